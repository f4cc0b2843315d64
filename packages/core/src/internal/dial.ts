// Connecting to the first of several addresses that answers: RFC 8305, or strictly in order.
import type { Addr } from "@sockstate/addr"
import { escape } from "@sockstate/addr/internal/quote"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { type Attempt, BindError, ConnectError, CreateError, SetOptionError } from "../errors.js"
import type { IpFamily, Socket } from "../socket/types.js"
import { oneOf, positiveDuration } from "./arguments.js"
import * as calls from "./calls.js"
import { callback, type DurationInput } from "./compat.js"
import { attempt, type Fault, refuse } from "./Fault.js"
import { Handle } from "./Handle.js"
import { inputsOf, lookupFor, needsLookup, notFound, queriesOf, type Query } from "./names.js"
import { phantom } from "./phantom.js"
import { firstOf } from "./race.js"
import { ipFamilies } from "./where.js"

/** How `Tcp.connect` goes through addresses. */
export interface DialOptions<F extends IpFamily = IpFamily> {
  /** `"happyEyeballs"`, the default, overlaps attempts and alternates families. `"inOrder"` makes one at a time. */
  readonly strategy?: "happyEyeballs" | "inOrder" | undefined
  /** How long an attempt runs alone before the next starts. Default 250 ms, and at least 10 ms. */
  readonly attemptDelay?: DurationInput | undefined
  /** The limit for each attempt. */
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

const policyOf = (options: DialOptions): Policy => {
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

const timedOut = (address: unknown): ConnectError =>
  calls.connect.error(refuse("Timeout", "there was no answer in time"), undefined, { address })

/** Limits the time of one attempt. */
export const within = <A, E, R>(
  timeout: unknown,
  address: unknown,
  connecting: Effect.Effect<A, E, R>
): Effect.Effect<A, E | ConnectError, R> =>
  timeout === undefined
    ? connecting
    : Effect.flatMap(
        lookupFor(
          calls.connect,
          undefined,
          address,
          attempt(() => positiveDuration("timeout", timeout))
        ),
        (limit) =>
          firstOf(
            connecting,
            Effect.flatMap(Effect.sleep(limit), () => Effect.fail(timedOut(address)))
          )
      )

/** One error for all that went wrong. It has the fields of the most telling attempt. */
const summary = (target: string, attempts: ReadonlyArray<Attempt>, expired: boolean): Attempt => {
  const connects = attempts.filter((error) => error instanceof ConnectError)
  // A refusal comes from the peer; "no route" often says only that this host lacks IPv6.
  const telling = expired
    ? timedOut(target)
    : (connects.find(({ reason }) => reason === "ConnectionRefused") ?? connects[0])
  if (telling === undefined) return attempts[0]!
  const { code, errno, reason, syscall } = telling
  const outcome = expired ? "there was no answer in time" : "every address failed"
  const lines = attempts.map(({ message }) => `\n  ${message}`).join("")
  const message =
    attempts.length === 0 ? telling.message : `Could not connect to ${escape(target)}: ${outcome}.${lines}`
  return new ConnectError({ reason, syscall, code, errno, address: target, message, attempts })
}

type Connect<A, E, R> = (address: Addr.IpSocket) => Effect.Effect<A, E, R>

/** The state of one dial. Its fibers change it and signal; the loop in `run` decides. */
class Race<A extends Socket, E, R> {
  /** For each query, the addresses not yet tried; undefined until it has answered. */
  readonly #answers: Array<Array<Addr.IpSocket> | undefined>
  /** In the order they began. One that has not ended counts as timed out. */
  readonly #attempts: Array<{ readonly address: Addr.IpSocket; error?: Attempt }> = []
  readonly #connected: Array<A> = []
  /** How to publish each IPv4 answer that is waiting for its IPv6 one. */
  readonly #held = new Map<number, () => void>()
  #lookupFault: Fault | undefined
  #abort: Effect.Effect<never, E> | undefined
  #mayStart = true
  #expired = false
  #changed = false
  #resume: ((effect: Effect.Effect<void>) => void) | undefined

  constructor(
    private readonly target: string,
    private readonly queries: ReadonlyArray<Query>,
    private readonly policy: Policy,
    private readonly connect: Connect<A, E, R>
  ) {
    this.#answers = queries.map(() => undefined)
  }

  /** Closes every connection but the one that is being returned. */
  closeLosers(winner: A | undefined): Effect.Effect<void> {
    const losers = this.#connected.filter((socket) => socket !== winner)
    return Effect.forEach(losers, (socket) => Handle.descriptorOf(phantom(socket)).closeEarly(), {
      discard: true
    })
  }

  run(fibers: Scope.Scope): Effect.Effect<A, E | ConnectError, R> {
    const fork = (work: Effect.Effect<unknown, never, R>): Effect.Effect<unknown, never, R> =>
      Effect.forkIn(Effect.interruptible(Effect.map(work, () => this.#signal())), fibers)
    const { attemptDelay, timeout } = this.policy

    const decide: Effect.Effect<A, E | ConnectError, R> = Effect.suspend((): typeof decide => {
      this.#changed = false
      if (this.#connected.length > 0) return Effect.succeed(this.#connected[0]!)
      if (this.#abort !== undefined) return this.#abort
      const address = this.#mayStart && !this.#expired ? this.#take() : undefined
      if (address !== undefined) {
        this.#mayStart = false
        const count = this.#attempts.push({ address })
        const gate = (): unknown => (this.#mayStart ||= this.#attempts.length === count)
        const stagger =
          attemptDelay === undefined ? Effect.void : fork(Effect.map(Effect.sleep(attemptDelay), gate))
        return fork(this.#attempt(count - 1)).pipe(Effect.andThen(stagger), Effect.andThen(decide))
      }
      if (this.#expired || this.#isExhausted()) return Effect.fail(this.#failure())
      const changed = callback<void>((resume) =>
        this.#changed ? resume(Effect.void) : void (this.#resume = resume)
      )
      return Effect.andThen(changed, decide)
    })

    const lookups = this.queries.map((_, index) => this.#lookUp(index))
    const deadline =
      timeout === undefined ? [] : [Effect.map(Effect.sleep(timeout), () => (this.#expired = true))]
    return Effect.andThen(Effect.forEach([...lookups, ...deadline], fork), decide)
  }

  #signal(): void {
    const resume = this.#resume
    this.#changed = true
    this.#resume = undefined
    // Later, so that the loop never runs inside the fiber that it may go on to interrupt.
    if (resume !== undefined) queueMicrotask(() => resume(Effect.void))
  }

  #lookUp(index: number): Effect.Effect<unknown> {
    const { addresses, family } = this.queries[index]!
    const followsIpv6 = family === "ipv4" && this.queries[index - 1]?.family === "ipv6"
    const answered = (found: ReadonlyArray<Addr.IpSocket>): Effect.Effect<unknown> => {
      const publish = Effect.sync(() => (this.#answers[index] ??= [...found]))
      if (!followsIpv6 || this.#answers[index - 1] !== undefined) {
        return Effect.andThen(
          publish,
          Effect.sync(() => this.#held.get(index + 1)?.())
        )
      }
      this.#held.set(index, () => void (this.#answers[index] ??= [...found]))
      return Effect.andThen(Effect.sleep(resolutionDelay), publish)
    }
    return this.#guard(
      Effect.matchEffect(addresses, {
        onSuccess: answered,
        onFailure: (fault) => {
          this.#lookupFault ??= fault
          return answered([])
        }
      })
    )
  }

  #attempt(index: number): Effect.Effect<unknown, never, R> {
    const record = this.#attempts[index]!
    const { attemptTimeout } = this.policy
    const connecting = Effect.uninterruptibleMask((restore) =>
      Effect.map(restore(this.connect(record.address)), (socket) => void this.#connected.push(socket))
    )
    const limited = within(attemptTimeout, record.address, connecting)
    return this.#guard(
      Effect.catchIf(limited, isAttempt, (error) =>
        Effect.sync(() => {
          record.error = error
          this.#mayStart = true
        })
      ) as Effect.Effect<void, E, R>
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
    if (this.policy.attemptDelay === undefined)
      return this.#answers.find((list) => list?.length !== 0)?.shift()
    const last = this.#attempts.at(-1)?.address.family
    const ready = this.#answers.filter((list) => list !== undefined && list.length > 0)
    return (ready.find((list) => list![0]!.family !== last) ?? ready[0])?.shift()
  }

  #isExhausted(): boolean {
    return (
      this.#answers.every((list) => list?.length === 0) &&
      this.#attempts.every(({ error }) => error !== undefined)
    )
  }

  #failure(): E | ConnectError {
    const attempts = this.#attempts.map(({ address, error }) => error ?? timedOut(address))
    return attempts.length > 0 || this.#expired
      ? (summary(this.target, attempts, this.#expired) as E | ConnectError)
      : calls.connect.error(this.#lookupFault ?? notFound(this.policy.family), undefined, {
          address: this.target
        })
  }
}

/** Connects to one of the addresses behind `target`. `connect` leaves nothing open unless it succeeds. */
export const dial = <A extends Socket, E, R>(
  target: unknown,
  options: DialOptions,
  connect: Connect<A, E, R>
): Effect.Effect<A, E | ConnectError, R> =>
  Effect.gen(function* () {
    const checked = <X>(address: unknown, step: Effect.Effect<X, Fault>): Effect.Effect<X, ConnectError> =>
      lookupFor(calls.connect, undefined, address, step)
    const [policy, inputs] = yield* checked(
      target,
      attempt(() => [policyOf(options), inputsOf(target)] as const)
    )
    const queries = (yield* Effect.forEach(inputs, (input) =>
      checked(input, queriesOf(input, policy.family))
    )).flat()
    if (
      !Array.isArray(target) &&
      !needsLookup(target) &&
      (policy.timeout ?? policy.attemptTimeout) === undefined
    ) {
      return yield* connect((yield* checked(target, queries[0]!.addresses))[0]!)
    }
    const race = new Race(inputs.join(", "), queries, policy, connect)
    return yield* Effect.onExit(
      Effect.scopedWith((fibers) => race.run(fibers)),
      (exit) => race.closeLosers(exit._tag === "Success" ? exit.value : undefined)
    )
  })
