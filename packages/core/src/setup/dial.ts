// Connecting to the first of several addresses that answers: RFC 8305, or strictly in order.
import type { Addr } from "@sockstate/addr"
import type { Use } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { DurationInput } from "../effect/compat.js"
import { firstOf } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import { Handle } from "../engine/Handle.js"
import { summary } from "../lifecycle/attempts.js"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { ipFamilies } from "../model/allowed.js"
import { oneOf, positiveDuration } from "../model/arguments.js"
import { type Attempt, BindError, ConnectError, CreateError, SetOptionError } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { IpFamily, Socket } from "../model/types.js"
import { noteDialled } from "../names/dialled.js"
import {
  checkFor,
  inputsOf,
  lookupFor,
  needsLookup,
  notFound,
  queriesOf,
  type Query
} from "../names/resolving.js"
import { respelled } from "../names/spelled.js"
import { connectBefore, lookUpWithin } from "./timeLimits.js"

/** How `Tcp.connect` goes through addresses. */
export interface DialOptions<F extends IpFamily = IpFamily> {
  /** `"happyEyeballs"`, the default, overlaps attempts and alternates families. `"inOrder"` makes one at a time. */
  readonly strategy?: "happyEyeballs" | "inOrder" | undefined
  /** How long an attempt runs alone before the next starts. Default 250 ms, and at least 10 ms. */
  readonly attemptDelay?: DurationInput | undefined
  /** The limit for each attempt, and for the lookup of each name. */
  readonly attemptTimeout?: DurationInput | undefined
  /** The limit for the whole call, lookups included. */
  readonly timeout?: DurationInput | undefined
  /** Use only addresses of this family. */
  readonly family?: F | undefined
}

interface Policy {
  /** Undefined when attempts do not overlap. */
  readonly attemptDelay: Duration.Duration | undefined
  readonly attemptTimeout: Duration.Duration | undefined
  readonly timeout: Duration.Duration | undefined
  readonly family: IpFamily | undefined
}

/** Checks the options, or throws a fault. */
export const policyOf = (options: DialOptions): Policy => {
  const limit = (name: "timeout" | "attemptTimeout"): Duration.Duration | undefined =>
    options[name] === undefined ? undefined : positiveDuration(name, options[name])
  const strategy = oneOf("strategy", options.strategy ?? "happyEyeballs", ["happyEyeballs", "inOrder"])
  const attemptDelay = positiveDuration("attemptDelay", options.attemptDelay ?? 250)
  if (Duration.toMillis(attemptDelay) < 10)
    throw refuse("InvalidArgument", "attemptDelay must be at least 10 ms")
  return {
    attemptDelay: strategy === "inOrder" ? undefined : attemptDelay,
    attemptTimeout: limit("attemptTimeout"),
    timeout: limit("timeout"),
    family: options.family === undefined ? undefined : oneOf("family", options.family, ipFamilies)
  }
}

/** How long IPv4 answers wait for the IPv6 ones. */
const resolutionDelay = 50

const isAttempt = (error: unknown): error is Attempt =>
  [ConnectError, CreateError, SetOptionError, BindError].some((type) => error instanceof type)

/** Makes a socket, and gives it to `ready` just before connecting it. It leaves nothing open unless it succeeds. */
type Connect<A, E, R> = (address: Addr.IpSocket, ready: (socket: Socket) => void) => Effect.Effect<A, E, R>

/** One of the caller's addresses or names. */
interface Entry {
  readonly input: unknown
  readonly queries: ReadonlyArray<Query>
  /** For each query, the addresses not yet tried; undefined until it has answered. */
  readonly answers: Array<Array<Addr.IpSocket> | undefined>
  /** An IPv4 answer that is waiting for the IPv6 one. */
  held?: Array<Addr.IpSocket>
  fault?: Fault
  /** Its addresses, once it has any. */
  found?: ReadonlyArray<Addr.IpSocket>
}

const isSpent = ({ answers }: Entry): boolean => answers.every((list) => list?.length === 0)

/** The state of one dial. Its fibers change it and signal; the loop in `run` decides. */
class Race<A extends Socket, E, R> {
  /** In the order they began. */
  readonly #attempts: Array<{ readonly address: Addr.IpSocket; error?: Attempt }> = []
  readonly #connected: Array<A> = []
  readonly #signal = new Signal()
  /** How many entries' lookups have begun. */
  #asked = 0
  #abort: Effect.Effect<never, E> | undefined
  #mayStart = true
  #expired = false
  #changed = false

  constructor(
    private readonly target: string,
    private readonly entries: ReadonlyArray<Entry>,
    private readonly policy: Policy,
    private readonly connect: Connect<A, E, R>
  ) {}

  /** Closes every connection but the one that is being returned. */
  closeLosers(winner: A | undefined): Effect.Effect<void> {
    const losers = this.#connected.filter((socket) => socket !== winner)
    return Effect.forEach(losers, (socket) => Handle.descriptorOf(phantom(socket)).closeEarly(), {
      discard: true
    })
  }

  run(fibers: Scope.Scope): Effect.Effect<A, E | ConnectError, R> {
    const fork = (work: Effect.Effect<unknown, never, R>): Effect.Effect<unknown, never, R> =>
      Effect.forkIn(Effect.interruptible(Effect.map(work, () => this.#notify())), fibers)
    const { attemptDelay, timeout } = this.policy

    const decide: Effect.Effect<A, E | ConnectError, R> = Effect.suspend((): typeof decide => {
      this.#changed = false
      if (this.#connected.length > 0) return Effect.succeed(this.#connected[0]!)
      if (this.#abort !== undefined) return this.#abort
      const lookups = this.#expired ? [] : this.#dueLookups()
      if (lookups.length > 0) return Effect.andThen(Effect.forEach(lookups, fork), decide)
      const address = this.#mayStart && !this.#expired ? this.#take() : undefined
      if (address !== undefined) {
        this.#mayStart = false
        const count = this.#attempts.push({ address })
        const gate = (): unknown => (this.#mayStart ||= this.#attempts.length === count)
        const stagger =
          attemptDelay === undefined ? Effect.void : fork(Effect.map(Effect.sleep(attemptDelay), gate))
        return fork(this.#attempt(count - 1)).pipe(Effect.andThen(stagger), Effect.andThen(decide))
      }
      const isOver =
        this.#attempts.every(({ error }) => error !== undefined) &&
        (this.#expired || this.entries.every(isSpent))
      if (isOver) return Effect.fail(this.#failure())
      return Effect.andThen(
        this.#signal.until(() => this.#changed),
        decide
      )
    })

    return timeout === undefined
      ? decide
      : Effect.andThen(fork(Effect.map(Effect.sleep(timeout), () => (this.#expired = true))), decide)
  }

  #notify(): void {
    this.#changed = true
    this.#signal.changed()
  }

  /** In order, a name is looked up only when its turn has come. */
  #dueLookups(): Array<Effect.Effect<unknown>> {
    const { entries, policy } = this
    const isNext = this.#mayStart && entries.slice(0, this.#asked).every(isSpent)
    const count = policy.attemptDelay !== undefined ? entries.length : Number(isNext)
    const due = entries.slice(this.#asked, this.#asked + count)
    this.#asked += due.length
    const literal = policy.attemptDelay === undefined ? due[0]?.queries[0]!.literal : undefined
    if (literal === undefined)
      return due.flatMap((entry) => entry.queries.map((_, index) => this.#lookUp(entry, index)))
    Object.assign(due[0]!, { answers: [[literal]], found: [literal] })
    return []
  }

  #lookUp(entry: Entry, index: number): Effect.Effect<unknown> {
    const { answers, input, queries } = entry
    const { addresses } = queries[index]!
    const answered = (found: ReadonlyArray<Addr.IpSocket>): Effect.Effect<unknown> => {
      if (found.length > 0) entry.found = [...(entry.found ?? []), ...found]
      if (index > 0 && answers[0] === undefined) {
        const held = (entry.held = [...found])
        return Effect.map(Effect.sleep(resolutionDelay), () => (answers[index] = held))
      }
      answers[index] = [...found]
      if (entry.held !== undefined) answers[1] = entry.held
      return Effect.void
    }
    const limit = needsLookup(input) ? this.policy.attemptTimeout : undefined
    return this.#guard(
      Effect.matchEffect(limit === undefined ? addresses : lookUpWithin(limit, addresses), {
        onSuccess: answered,
        onFailure: (fault) => {
          entry.fault ??= fault
          return answered([])
        }
      })
    )
  }

  #attempt(index: number): Effect.Effect<unknown, never, R> {
    const record = this.#attempts[index]!
    const { attemptTimeout, timeout } = this.policy
    let socket: Socket | undefined
    const connecting = Effect.uninterruptibleMask((restore) =>
      Effect.map(restore(this.connect(record.address, (ready) => (socket = ready))), (connection) => {
        const entry = this.entries.find(({ found }) => found?.includes(record.address))
        noteDialled(connection, entry?.input)
        this.#connected.push(connection)
      })
    )
    const limits = [
      ...(attemptTimeout === undefined ? [] : [Effect.sleep(attemptTimeout)]),
      ...(timeout === undefined ? [] : [this.#signal.until(() => this.#expired)])
    ]
    const limited =
      limits.length === 0
        ? connecting
        : connectBefore(limits.reduce(firstOf), record.address, () => socket, connecting)
    return this.#guard(
      Effect.matchEffect(limited, {
        onSuccess: Effect.succeed,
        onFailure: (error) => {
          if (!isAttempt(error)) return Effect.fail(error)
          record.error = error
          this.#mayStart = true
          return Effect.void
        }
      })
    )
  }

  /** A defect, or an error of the caller's own setup, ends the whole dial. */
  #guard<X>(work: Effect.Effect<unknown, E, X>): Effect.Effect<unknown, never, X> {
    return Effect.matchCause(work, {
      onSuccess: () => {},
      onFailure: (cause) => void (this.#abort ??= Effect.failCause(cause))
    })
  }

  #take(): Addr.IpSocket | undefined {
    const lists = this.entries.flatMap(({ answers }) => answers)
    if (this.policy.attemptDelay === undefined) return lists.find((list) => list?.length !== 0)?.shift()
    const last = this.#attempts.at(-1)?.address.family
    for (const list of lists) {
      const index = list?.findIndex(({ family }) => family !== last) ?? -1
      if (index >= 0) return list!.splice(index, 1)[0]
    }
    return lists.find((list) => list?.length)?.shift()
  }

  #failure(): E | ConnectError {
    const attempts = this.#attempts.map(({ error }) => error!)
    const unresolved = this.entries
      .filter((entry) => entry.found === undefined && isSpent(entry))
      // A lookup that failed says more than one that found nothing.
      .toSorted((a, b) => Number(a.fault === undefined) - Number(b.fault === undefined))
      .map(({ fault = notFound(this.policy.family), input }) =>
        transitionTable.connect.error(fault, undefined, { address: input })
      )
    if (this.entries.length === 1 && unresolved.length === 1) return unresolved[0]!
    return summary(this.target, attempts, unresolved, this.#expired) as E | ConnectError
  }
}

/** Connects to one of the addresses behind `target`. */
export const dial = <A extends Socket, E, R>(
  target: unknown,
  use: Use,
  options: DialOptions,
  connect: Connect<A, E, R>
): Effect.Effect<A, E | ConnectError, R> =>
  Effect.gen(function* () {
    const contract = transitionTable.connect
    const [policy, given] = yield* checkFor(
      contract,
      target,
      () => [policyOf(options), inputsOf(target)] as const
    )
    const inputs = yield* Effect.forEach(given, (each) =>
      checkFor(contract, each, () => respelled(each, use))
    )
    const entries: Array<Entry> = []
    for (const input of inputs) {
      const queries = yield* lookupFor(contract, undefined, input, queriesOf(input, policy.family))
      entries.push({ input, queries, answers: queries.map(() => undefined) })
    }
    if (
      !Array.isArray(target) &&
      !needsLookup(inputs[0]) &&
      (policy.timeout ?? policy.attemptTimeout) === undefined
    ) {
      return yield* connect(entries[0]!.queries[0]!.literal!, () => {})
    }
    const race = new Race(inputs.join(", "), entries, policy, connect)
    return yield* Effect.onExit(
      Effect.scopedWith((fibers) => race.run(fibers)),
      (exit) => race.closeLosers(exit._tag === "Success" ? exit.value : undefined)
    )
  })
