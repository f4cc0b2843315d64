// What the one-step constructors of TCP and UDP share.
import { Addr } from "@sockstate/addr"
import { maxPort, socketAddress } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { ipFamilies } from "../model/allowed.js"
import { oneOf, wholeNumber } from "../model/arguments.js"
import { BindError, CreateError, ListenError, type SetOptionError } from "../model/errors.js"
import { catchFault, type Fault } from "../model/Fault.js"
import type { Writable } from "../model/optionTypes.js"
import type { Family, IpFamily, Kind, Socket, State, Unbound } from "../model/types.js"
import { inputsOf, lookupFor, resolveAll, resolveOne } from "../names/resolving.js"
import { OnlyV6 } from "../options/ip.js"
import { setOption } from "../options/OptionEntry.js"
import { runOptional } from "./Pipeline.js"
import type { Same, Setup } from "./setupTypes.js"

export type Setting = readonly [option: Writable<never, never, never, never>, value: unknown]

/** For an option that is off by default, and that some systems lack. */
export const onlyIfOn = (value: unknown): unknown => (value === false ? undefined : value)

/** The option of every one-step constructor that takes a setup. */
export interface WithSetup<To extends State | Same, K extends Kind, F extends Family, E, R> {
  /** Runs on each new socket, after the other options and before it is bound or connected. */
  readonly setup?: Setup<Unbound, To, NoInfer<K>, NoInfer<F>, E, R> | undefined
}

/** Sets each option that has a value, and runs the setup. Only-v6 is always set, since its default is a system setting. */
export const configure = <S extends Socket>(
  socket: S,
  { onlyV6, setup }: { readonly onlyV6?: boolean | undefined; readonly setup?: unknown },
  ...settings: ReadonlyArray<Setting>
): Effect.Effect<S, SetOptionError> => {
  const stack: Setting = [OnlyV6, socket.family === "ipv6" ? (onlyV6 ?? false) : undefined]
  return Effect.forEach(
    [stack, ...settings].filter(([, value]) => value !== undefined),
    ([option, value]) => setOption(socket, option, value),
    { discard: true }
  ).pipe(Effect.flatMap(() => runOptional(setup, socket)))
}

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

const checked = <A>(address: unknown, step: Effect.Effect<A, Fault>): Effect.Effect<A, BindError> =>
  lookupFor(transitionTable.bind, undefined, address, step)

const familyOf = (
  address: unknown,
  { family }: LocalOptions
): Effect.Effect<IpFamily | undefined, BindError> =>
  checked(
    address,
    catchFault(() => (family === undefined ? undefined : oneOf("family", family, ipFamilies)))
  )

const lacksIpv6 = (error: unknown): boolean =>
  (error instanceof CreateError && error.reason === "Unsupported") ||
  (error instanceof BindError && error.reason === "AddressNotAvailable")

/** Binds to exactly one address. A port alone is every interface: dual-stack, or IPv4 on a host without IPv6. */
export const bindOne = <A, E, R>(
  address: unknown,
  options: LocalOptions,
  bind: Binder<A, E, R>
): Effect.Effect<A, E | BindError, R> =>
  Effect.flatMap(familyOf(address, options), (family) => {
    if (typeof address !== "number")
      return Effect.flatMap(checked(address, resolveOne(address, family)), bind)
    return Effect.flatMap(
      checked(
        address,
        catchFault(() => wholeNumber("the port", address, 0, maxPort))
      ),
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
    for (const input of yield* checked(
      addresses,
      catchFault(() => inputsOf(addresses))
    )) {
      for (const local of (yield* orNote(input, checked(input, resolveAll(input, family)))) ?? []) {
        const socket = yield* orNote(local, bind(local))
        if (socket !== undefined) return socket
      }
    }
    const last = attempts.at(-1)!
    if (last instanceof CreateError) return yield* Effect.fail(last)
    const { address = "", code, errno, message, reason, syscall } = last
    return yield* Effect.fail(new BindError({ address, code, errno, message, reason, syscall, attempts }))
  })
