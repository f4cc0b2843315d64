import type * as Effect from "effect/Effect"
import { noPeer } from "../abi/address.js"
import { dual } from "../engine/dual.js"
import { Handle } from "../engine/Handle.js"
import { maxInt, wholeNumber } from "../model/arguments.js"
import type { BindError, ConnectError, DisconnectError, ListenError } from "../model/errors.js"
import { check } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { ReachesAny, Written } from "../model/reach.js"
import type {
  AddressFor,
  AddressInput,
  Bound,
  Connected,
  Family,
  Fits,
  Kind,
  Listening,
  Socket,
  Unbound
} from "../model/types.js"
import { withResolved } from "../names/resolving.js"
import { connectSocket } from "./connect.js"
import { isBound } from "./examine.js"
import { bindSocket, type SocketFileOptions } from "./socketFile.js"
import { traced } from "./spans.js"
import * as transitionTable from "./transitionTable.js"

/**
 * Gives a socket its local address, with bind(2). Port 0 asks for a free port, and `Addr.unnamed` for a free
 * abstract name. A host name must have exactly one address of the socket's family.
 * The options are for a Unix path. After a failure the socket is still Unbound and usable.
 *
 * @category transitions
 */
export const bind: {
  <A extends AddressInput, O extends SocketFileOptions | undefined = undefined>(
    address: A,
    options?: O
  ): <K extends Kind, F extends (O extends undefined ? Family : "unix")>(
    self: Socket<Unbound, K, F> & Fits<A, F>
  ) => Effect.Effect<Socket<Bound, K, F>, BindError>
  <K extends Kind, F extends Family, A extends AddressInput>(
    self: Socket<Unbound, K, F>,
    address: AddressFor<F, A>,
    options?: F extends "unix" ? SocketFileOptions : undefined
  ): Effect.Effect<Socket<Bound, K, F>, BindError>
} = dual(1, "options", (self, address, options) =>
  traced(
    "bind",
    self,
    withResolved(transitionTable.bind, self, address, undefined, (local) =>
      transitionTable.bind.run(
        self,
        (descriptor) => {
          bindSocket(descriptor, local, options)
          return phantom(Handle.transition(descriptor, "Bound"))
        },
        { address }
      )
    )
  )
)

/** Options of {@link listen}. */
export interface ListenOptions {
  /** How many connections may wait to be accepted. Default `SOMAXCONN`; the kernel caps it at `net.core.somaxconn`. */
  readonly backlog?: number | undefined
}

/**
 * Starts to take connections, with listen(2). After a failure the socket is still Bound and usable.
 *
 * @category transitions
 */
export const listen: {
  (
    options?: ListenOptions
  ): <K extends "stream" | "seqpacket", F extends Family>(
    self: Socket<Bound, K, F>
  ) => Effect.Effect<Socket<Listening, K, F>, ListenError>
  <K extends "stream" | "seqpacket", F extends Family>(
    self: Socket<Bound, K, F>,
    options?: ListenOptions
  ): Effect.Effect<Socket<Listening, K, F>, ListenError>
} = dual(0, "options", (self, options) =>
  traced(
    "listen",
    self,
    transitionTable.listen.run(self, (descriptor) => {
      const { driver } = descriptor.kernel
      const backlog = wholeNumber("backlog", options?.backlog ?? driver.constants.SOMAXCONN, 0, maxInt)
      check(driver.listen(descriptor.fd, backlog))
      return phantom(Handle.transition(descriptor, "Listening"))
    })
  )
)

/** The states from which a socket of kind `K` may connect. */
export type Connectable<K extends Kind> =
  Unbound | Bound | ([K & ("stream" | "seqpacket")] extends [never] ? Connected : never)

/**
 * Connects to a peer, with connect(2).
 *
 * A stream or seqpacket socket waits for the connection, at most for its write timeout. After a failure or
 * an interruption it is closed, since the kernel leaves it unfit for another attempt.
 * A datagram or raw socket only records its peer, may connect again, and is unchanged by a failure.
 * It takes the first address of a name or a list that connects; a stream needs exactly one, or `Tcp.connect`.
 * A stream that reaches only itself fails with reason `"ConnectionRefused"`.
 *
 * @category transitions
 */
export const connect: {
  <A extends AddressInput | ReadonlyArray<AddressInput>>(
    address: A
  ): <K extends Kind, F extends Family>(
    self: Socket<NoInfer<Connectable<K>>, K, F> & ReachesAny<A, K, F>
  ) => Effect.Effect<Socket<Connected, K, F>, ConnectError>
  <K extends Kind, F extends Family, A extends AddressInput | ReadonlyArray<AddressInput>>(
    self: Socket<NoInfer<Connectable<K>>, K, F>,
    address: A & NoInfer<ReachesAny<A, K, F, Written<F>, Written<F>>>
  ): Effect.Effect<Socket<Connected, K, F>, ConnectError>
} = dual(1, (self, address) => phantom(traced("connect", self, connectSocket(self, address))))

/**
 * Makes a datagram or raw socket forget its peer, with connect(2). Check `state` on the result: the kernel
 * keeps a port that was asked for by number, and drops one that it chose, which leaves the socket Unbound.
 *
 * @category transitions
 */
export const disconnect = <K extends "datagram" | "raw", F extends Family>(
  self: Socket<Connected, K, F>
): Effect.Effect<Socket<Bound, K, F> | Socket<Unbound, K, F>, DisconnectError> =>
  transitionTable.disconnect.run(self, (descriptor) => {
    const { endpoint, fd, kernel } = descriptor
    check(kernel.driver.connect(fd, noPeer))
    endpoint.peer = undefined
    return phantom(
      Handle.transition(descriptor, isBound(descriptor, endpoint.kind, endpoint.family) ? "Bound" : "Unbound")
    )
  })
