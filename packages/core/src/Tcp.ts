import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { BindError, ConnectError, CreateError, ListenError, SetOptionError } from "./errors.js"
import * as calls from "./internal/calls.js"
import type { OrOff } from "./internal/codecs.js"
import type { DurationInput } from "./internal/compat.js"
import { configure, ipAddress, type Setting } from "./internal/oneStep.js"
import { ip, open } from "./internal/open.js"
import { phantom } from "./internal/phantom.js"
import { ReuseAddress } from "./opt/socket.js"
import { KeepAlive, NoDelay } from "./opt/tcp.js"
import * as transitions from "./socket/transitions.js"
import type { Connected, IpFamily, IpFamilyOf, Listening, Socket, Unbound } from "./socket/types.js"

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

const settingsOf = (options: Options | undefined): ReadonlyArray<Setting> => [
  [NoDelay, options?.noDelay],
  [KeepAlive, options?.keepAlive]
]

/** Options of {@link listen}. */
export interface ListenOptions extends Options, transitions.ListenOptions {
  /** `Opt.ReuseAddress`. Default true, so that a server can restart at once. */
  readonly reuseAddress?: boolean | undefined
}

/** Makes a socket, binds it and listens. If a step fails, the socket is closed and the error names that step. */
export const listen = <const A extends Addr.Addr | string>(
  address: A,
  options?: ListenOptions
): Effect.Effect<
  Socket<Listening, "stream", IpFamilyOf<A>>,
  CreateError | SetOptionError | BindError | ListenError,
  Scope.Scope
> =>
  Effect.flatMap(ipAddress(calls.bind, address), (local) =>
    open(ip("stream", local.family), (unbound) =>
      configure(
        unbound,
        options?.onlyV6,
        [ReuseAddress, options?.reuseAddress ?? true],
        ...settingsOf(options)
      ).pipe(
        Effect.flatMap(() => transitions.bind(unbound, local)),
        Effect.flatMap((bound) => transitions.listen(bound, options)),
        Effect.map(phantom)
      )
    )
  )

/** Makes a socket and connects it. After a failure or an interruption, nothing stays open. */
export const connect = <const A extends Addr.Addr | string>(
  address: A,
  options?: Options
): Effect.Effect<
  Socket<Connected, "stream", IpFamilyOf<A>>,
  CreateError | SetOptionError | ConnectError,
  Scope.Scope
> =>
  Effect.flatMap(ipAddress(calls.connect, address), (peer) =>
    open(ip("stream", peer.family), (unbound) =>
      configure(unbound, options?.onlyV6, ...settingsOf(options)).pipe(
        Effect.flatMap(() => transitions.connect(unbound, peer)),
        Effect.map(phantom)
      )
    )
  )
