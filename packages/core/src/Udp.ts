import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { ip, open } from "./lifecycle/open.js"
import * as transitions from "./lifecycle/transitions.js"
import type { BindError, CreateError, SetOptionError } from "./model/errors.js"
import type { Watched } from "./model/inference.js"
import { phantom } from "./model/phantom.js"
import type { Bound, IpFamily, Socket, Unbound } from "./model/types.js"
import { uses } from "./names/spelled.js"
import { ReceiveOffload } from "./options/ip.js"
import { ReuseAddress, ReusePort } from "./options/socket.js"
import { bindFirst as first, bindOne, type LocalOptions } from "./setup/binding.js"
import type { FamilyMade, Local, OnlyIp } from "./setup/ipTypes.js"
import { configure, onlyIfOn, type WithSetup } from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"

/** A new UDP socket, from socket(2), owned by the current scope. It has the kernel's defaults. */
export const socket = <F extends IpFamily>(
  family: F
): Effect.Effect<Socket<Unbound, "datagram", F>, CreateError, Scope.Scope> =>
  open(ip("datagram", family), Effect.succeed)

/** Options of {@link bind}. */
export interface BindOptions<F extends IpFamily = IpFamily> extends LocalOptions<F> {
  /** `Opt.ReuseAddress`. Default false, since on UDP it lets a second socket take the port. */
  readonly reuseAddress?: boolean | undefined
  /** `Opt.ReceiveOffload`. Default false. */
  readonly receiveOffload?: boolean | undefined
}

type Bind<A, F, E = never, R = never, Given = []> = Effect.Effect<
  Socket<Bound, "datagram", FamilyMade<A, F, Given>>,
  CreateError | SetOptionError | BindError | E,
  Scope.Scope | R
>

const bindOn =
  (options: BindOptions) =>
  (local: Addr.IpSocket): Bind<never, never> =>
    open(ip("datagram", local.family), (unbound) =>
      configure(
        unbound,
        options,
        [ReuseAddress, options.reuseAddress],
        [ReusePort, onlyIfOn(options.reusePort)],
        [ReceiveOffload, options.receiveOffload]
      ).pipe(
        Effect.flatMap(() => transitions.bind(unbound, local)),
        Effect.map(phantom)
      )
    )

/**
 * Makes a socket and binds it. A port alone means every interface of both families, or of IPv4 on a host
 * without IPv6. A name must have exactly one address, but `localhost` may have both, and then means IPv4.
 * If a step fails, the socket is closed.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Udp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const socket = yield* Udp.bind("127.0.0.1:9000")
 *   const { data, from } = yield* Socket.recvFrom(socket)
 *   yield* Socket.sendTo(socket, data, from)
 * }).pipe(Effect.scoped)
 * ```
 */
export const bind = <const A extends Local, F extends IpFamily = IpFamily, E = never, R = never, Given = []>(
  address: A & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [options?: BindOptions<F> & WithSetup<Same, "datagram", FamilyMade<A, F, Given>, E, R>]
  >
): Bind<A, F, E, R, Given> => bindOne(address, uses.udpLocal, options ?? {}, bindOn(options ?? {}))

/** {@link bind} to the first of these addresses that works. A name stands for all of its addresses. */
export const bindFirst = <
  const A extends Local,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  addresses: ReadonlyArray<A & OnlyIp<A>>,
  ...[options]: Watched<
    Given,
    [options?: BindOptions<F> & WithSetup<Same, "datagram", FamilyMade<A, F, Given>, E, R>]
  >
): Bind<A, F, E, R, Given> => first(addresses, uses.udpLocal, options ?? {}, bindOn(options ?? {}))
