// How the one-step constructors of TCP and UDP choose their local addresses.
import { Addr } from "@sockstate/addr"
import { maxPort, socketAddress, type Use } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { childScope, provideScope } from "../effect/compat.js"
import { localAddress } from "../lifecycle/inspect.js"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { ipFamilies } from "../model/allowed.js"
import { oneOf, wholeNumber } from "../model/arguments.js"
import { BindError, CreateError, ListenError } from "../model/errors.js"
import type { Fault } from "../model/Fault.js"
import type { IpFamily, Kind, Listening, Socket } from "../model/types.js"
import { checkFor, inputsOf, lookupFor, resolveAll, soleOf } from "../names/resolving.js"
import { respelled } from "../names/spelled.js"

/** The options of every one-step constructor that binds an IP socket. */
export interface LocalOptions<F extends IpFamily = IpFamily> {
  /** Use only addresses of this family, for a name or a port alone. */
  readonly family?: F | undefined
  /** `Opt.OnlyV6`, for an IPv6 address. Default false. */
  readonly onlyV6?: boolean | undefined
  /** `Opt.ReusePort`. Default false. */
  readonly reusePort?: boolean | undefined
}

type Binder<A, E, R> = (local: Addr.IpSocket) => Effect.Effect<A, E, R>

const checked = <A>(address: unknown, step: () => A): Effect.Effect<A, BindError> =>
  checkFor(transitionTable.bind, address, step)

const lookedUp = <A>(address: unknown, lookup: Effect.Effect<A, Fault>): Effect.Effect<A, BindError> =>
  lookupFor(transitionTable.bind, undefined, address, lookup)

const familyOf = (
  address: unknown,
  { family }: LocalOptions
): Effect.Effect<IpFamily | undefined, BindError> =>
  checked(address, () => (family === undefined ? undefined : oneOf("family", family, ipFamilies)))

const lacksIpv6 = (error: unknown): boolean =>
  (error instanceof CreateError && error.reason === "Unsupported") ||
  (error instanceof BindError && error.reason === "AddressNotAvailable")

/** Every interface: dual-stack, or IPv4 on a host without IPv6. */
const bindPort = <A, E, R>(
  given: number,
  family: IpFamily | undefined,
  options: LocalOptions,
  bind: Binder<A, E, R>
): Effect.Effect<A, E | BindError, R> =>
  Effect.flatMap(
    checked(given, () => wholeNumber("the port", given, 0, maxPort)),
    (port) => {
      const onIpv4 = bind(socketAddress(Addr.unspecifiedV4, port))
      if (family === "ipv4") return onIpv4
      const mayFallBack = family === undefined && options.onlyV6 !== true
      return Effect.catchIf(
        bind(socketAddress(Addr.unspecifiedV6, port)),
        (error) => mayFallBack && lacksIpv6(error),
        () => onIpv4
      )
    }
  )

const localOf = (given: unknown, use: Use): Effect.Effect<unknown, BindError> =>
  checked(given, () => respelled(given, use))

/** A client that dials `localhost` tries both families, and more of those that try one take IPv4. */
const oneLoopback = (
  address: unknown,
  all: ReadonlyArray<Addr.IpSocket>,
  { onlyV6 }: LocalOptions
): ReadonlyArray<Addr.IpSocket> =>
  typeof address === "string" && /(^|\.)localhost\.?:\d+$/i.test(address) && all.every(Addr.isLoopback)
    ? [all.find(({ family }) => family === (onlyV6 ? "ipv6" : "ipv4")) ?? all[0]!]
    : all

/** Binds to exactly one address, or to a port alone. */
export const bindOne = <A, E, R>(
  given: unknown,
  use: Use,
  options: LocalOptions,
  bind: Binder<A, E, R>
): Effect.Effect<A, E | BindError, R> =>
  Effect.gen(function* () {
    const [family, address] = [yield* familyOf(given, options), yield* localOf(given, use)]
    if (typeof address === "number") return yield* bindPort(address, family, options, bind)
    const sole = Effect.flatMap(resolveAll(address, family), (all) =>
      soleOf(oneLoopback(address, all, options))
    )
    return yield* bind(yield* lookedUp(address, sole))
  })

/** How often to look for a port that is free on every address. */
const mostPorts = 32

/** Binds to every address of a name, on one port, or to none. It passes over IPv6 on a host that has none. */
export const bindAll = <A extends Socket<Listening, Kind, IpFamily>, E, R>(
  given: unknown,
  use: Use,
  options: LocalOptions,
  bindWith: (options: LocalOptions) => Binder<A, E, R>
): Effect.Effect<ReadonlyArray<A>, E | BindError, R | Scope.Scope> =>
  Effect.gen(function* () {
    const [family, address] = [yield* familyOf(given, options), yield* localOf(given, use)]
    if (typeof address === "number") return [yield* bindPort(address, family, options, bindWith(options))]
    const all = yield* lookedUp(address, resolveAll(address, family))
    const hasIpv4 = all.some((each) => each.family === "ipv4")
    // Or `::` would claim IPv4's port as well.
    const bind = bindWith(hasIpv4 ? { ...options, onlyV6: true } : options)
    const bindEach = Effect.gen(function* () {
      const made: Array<A> = []
      let port = all[0]!.port
      for (const each of all) {
        const mayLack = (error: unknown): boolean =>
          hasIpv4 &&
          each.family === "ipv6" &&
          lacksIpv6(error) &&
          (error instanceof CreateError || Addr.isLoopback(each))
        const local = yield* Effect.orDie(Addr.make(each.ip, port, each.family === "ipv6" ? each : {}))
        const socket = yield* Effect.catchIf(bind(local), mayLack, () => Effect.succeed(undefined))
        if (socket === undefined) continue
        made.push(socket)
        port = (yield* Effect.orDie(localAddress<Socket<Listening, Kind, IpFamily>>(socket))).port
      }
      return made
    })
    const attempt = (left: number): Effect.Effect<ReadonlyArray<A>, E, R | Scope.Scope> =>
      Effect.flatMap(Effect.flatMap(Effect.scope, childScope), (scope) =>
        Effect.catchIf(
          Effect.onError(provideScope(bindEach, scope), () => Scope.close(scope, Exit.void)),
          (error) => left > 0 && Object(error).reason === "AddressInUse",
          () => attempt(left - 1)
        )
      )
    return yield* attempt(all[0]!.port === 0 ? mostPorts : 0)
  })

/** With reuse-address on, two sockets can both bind a port, and the one that listens second learns that it is taken. */
const asAttempt = (error: unknown, local: unknown): BindError | CreateError | undefined => {
  if (error instanceof ListenError && error.reason === "AddressInUse") {
    const { code, errno, message, reason, syscall } = error
    return new BindError({ address: String(local), code, errno, message, reason, syscall, cause: error })
  }
  // An address that is malformed is a mistake to report, not one to pass over.
  return error instanceof CreateError || (error instanceof BindError && error.reason !== "InvalidAddress")
    ? error
    : undefined
}

/** Binds to the first address that works. If none does, the last error stands, and a `BindError` keeps them all. */
export const bindFirst = <A, E, R>(
  addresses: unknown,
  use: Use,
  options: LocalOptions,
  bind: Binder<A, E, R>
): Effect.Effect<A, E | BindError | CreateError, R> =>
  Effect.gen(function* () {
    const family = yield* familyOf(addresses, options)
    const attempts: Array<BindError | CreateError> = []
    const orNote = <X, Y, Z>(
      local: unknown,
      step: Effect.Effect<X, Y, Z>
    ): Effect.Effect<X | undefined, Y, Z> =>
      Effect.matchEffect(step, {
        onSuccess: Effect.succeed,
        onFailure: (error) => {
          const failed = asAttempt(error, local)
          return failed === undefined ? Effect.fail(error) : Effect.succeed(void attempts.push(failed))
        }
      })
    for (const given of yield* checked(addresses, () => inputsOf(addresses))) {
      const input = yield* localOf(given, use)
      const locals =
        typeof input === "number" ? [input] : yield* orNote(input, lookedUp(input, resolveAll(input, family)))
      for (const local of locals ?? []) {
        const socket = yield* orNote(
          local,
          typeof local === "number" ? bindPort(local, family, options, bind) : bind(local)
        )
        if (socket !== undefined) return socket
      }
    }
    const last = attempts.at(-1)!
    if (last instanceof CreateError) return yield* Effect.fail(last)
    const { address = "", code, errno, message, reason, syscall } = last
    return yield* Effect.fail(new BindError({ address, code, errno, message, reason, syscall, attempts }))
  })
