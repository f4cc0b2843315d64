import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { DurationInput } from "./effect/compat.js"
import { ip, open } from "./lifecycle/open.js"
import * as transitions from "./lifecycle/transitions.js"
import type { BindError, ConnectError, CreateError, ListenError, SetOptionError } from "./model/errors.js"
import { phantom } from "./model/phantom.js"
import type {
  AddressInput,
  Bound,
  Connected,
  IpFamily,
  IpFamilyOf,
  Listening,
  Socket,
  Unbound
} from "./model/types.js"
import type { OrOff } from "./options/codecs.js"
import { ReuseAddress, ReusePort } from "./options/socket.js"
import { KeepAlive, NoDelay } from "./options/tcp.js"
import { dial, type DialOptions } from "./setup/dial.js"
import {
  bindFirst,
  bindOne,
  configure,
  type LocalOptions,
  onlyIfOn,
  type Setting,
  type WithSetup
} from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"

/** A new TCP socket, from socket(2), owned by the current scope. It has the kernel's defaults. */
export const socket = <F extends IpFamily>(
  family: F
): Effect.Effect<Socket<Unbound, "stream", F>, CreateError, Scope.Scope> =>
  open(ip("stream", family), Effect.succeed)

/** Options that {@link listen} and {@link connect} share. A listener's connections inherit them. */
export interface Options {
  /** `Opt.OnlyV6`, for an IPv6 address. Default false. */
  readonly onlyV6?: boolean | undefined
  /** `Opt.NoDelay`. Default false. */
  readonly noDelay?: boolean | undefined
  /** `Opt.KeepAlive`. Default off. */
  readonly keepAlive?: OrOff<DurationInput> | undefined
}

const settingsOf = (options: Options): ReadonlyArray<Setting> => [
  [NoDelay, options.noDelay],
  [KeepAlive, options.keepAlive]
]

/** Options of {@link listen}. */
export interface ListenOptions<F extends IpFamily = IpFamily>
  extends Options, LocalOptions<F>, transitions.ListenOptions {
  /** `Opt.ReuseAddress`. Default true, so that a server can restart at once. */
  readonly reuseAddress?: boolean | undefined
}

type Listen<A, F, E = never, R = never> = Effect.Effect<
  Socket<Listening, "stream", IpFamilyOf<A> & NoInfer<F>>,
  CreateError | SetOptionError | BindError | ListenError | E,
  Scope.Scope | R
>

const listenOn =
  (options: ListenOptions) =>
  (local: Addr.IpSocket): Listen<never, never> =>
    open(ip("stream", local.family), (unbound) =>
      configure(
        unbound,
        options,
        [ReuseAddress, options.reuseAddress ?? true],
        [ReusePort, onlyIfOn(options.reusePort)],
        ...settingsOf(options)
      ).pipe(
        Effect.flatMap(() => transitions.bind(unbound, local)),
        Effect.flatMap((bound) => transitions.listen(bound, options)),
        Effect.map(phantom)
      )
    )

/**
 * Makes a socket, binds it and listens. A port alone means every interface of both families, or of IPv4 on a
 * host without IPv6. A name must have exactly one address. If a step fails, the socket is closed.
 */
export const listen = <
  const A extends AddressInput | number,
  F extends IpFamily = IpFamily,
  E = never,
  R = never
>(
  address: A,
  options?: ListenOptions<F> & WithSetup<Same, "stream", IpFamilyOf<A> & F, E, R>
): Listen<A, F, E, R> => bindOne(address, options ?? {}, listenOn(options ?? {}))

/** {@link listen} on the first of these addresses that is free. A name stands for all of its addresses. */
export const listenFirst = <
  const A extends AddressInput,
  F extends IpFamily = IpFamily,
  E = never,
  R = never
>(
  addresses: ReadonlyArray<A>,
  options?: ListenOptions<F> & WithSetup<Same, "stream", IpFamilyOf<A> & F, E, R>
): Listen<A, F, E, R> => bindFirst(addresses, options ?? {}, listenOn(options ?? {}))

/** Options of {@link connect}. */
export interface ConnectOptions<F extends IpFamily = IpFamily> extends Options, DialOptions<F> {}

/**
 * Connects to an address, a name, or the first of a list that answers. Each attempt has a new socket with the
 * same options. Only the winner stays open; when all fail, the error's `attempts` has the error of each.
 */
export const connect = <const A extends AddressInput, F extends IpFamily = IpFamily, E = never, R = never>(
  address: A | ReadonlyArray<A>,
  options?: ConnectOptions<F> & WithSetup<Same | Bound, "stream", IpFamilyOf<A> & F, E, R>
): Effect.Effect<
  Socket<Connected, "stream", IpFamilyOf<A> & NoInfer<F>>,
  CreateError | SetOptionError | ConnectError | E,
  Scope.Scope | R
> =>
  dial(address, options ?? {}, (peer, onReady) =>
    open(ip("stream", peer.family), (unbound) =>
      configure(unbound, options ?? {}, ...settingsOf(options ?? {})).pipe(
        Effect.flatMap((ready) => (onReady(ready), transitions.connect(ready, peer))),
        Effect.map(phantom)
      )
    )
  )
