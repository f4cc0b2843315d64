import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { BindError, CreateError, SetOptionError } from "./errors.js"
import * as calls from "./internal/calls.js"
import { configure, ipAddress } from "./internal/oneStep.js"
import { ip, open } from "./internal/open.js"
import { phantom } from "./internal/phantom.js"
import { ReuseAddress } from "./opt/socket.js"
import * as transitions from "./socket/transitions.js"
import type { Bound, IpFamily, IpFamilyOf, Socket, Unbound } from "./socket/types.js"

/** A new UDP socket, from socket(2), owned by the current scope. It has the kernel's defaults. */
export const socket = <F extends IpFamily>(
  family: F
): Effect.Effect<Socket<Unbound, "datagram", F>, CreateError, Scope.Scope> =>
  open(ip("datagram", family), Effect.succeed)

/** Options of {@link bind}. */
export interface BindOptions {
  /** `Opt.OnlyV6`, for an IPv6 address. Default false. */
  readonly onlyV6?: boolean | undefined
  /** `Opt.ReuseAddress`. Default false, since on UDP it lets a second socket take the port. */
  readonly reuseAddress?: boolean | undefined
}

/** Makes a socket and binds it. If a step fails, the socket is closed and the error names that step. */
export const bind = <const A extends Addr.Addr | string>(
  address: A,
  options?: BindOptions
): Effect.Effect<
  Socket<Bound, "datagram", IpFamilyOf<A>>,
  CreateError | SetOptionError | BindError,
  Scope.Scope
> =>
  Effect.flatMap(ipAddress(calls.bind, address), (local) =>
    open(ip("datagram", local.family), (unbound) =>
      configure(unbound, options?.onlyV6, [ReuseAddress, options?.reuseAddress]).pipe(
        Effect.flatMap(() => transitions.bind(unbound, local)),
        Effect.map(phantom)
      )
    )
  )
