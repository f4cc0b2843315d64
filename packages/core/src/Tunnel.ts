import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { tracedDial } from "./lifecycle/spans.js"
import type { ConnectError, CreateError, ProxyError, SetOptionError } from "./model/errors.js"
import type { Watched } from "./model/inference.js"
import { phantom } from "./model/phantom.js"
import type { Bound, IpFamily } from "./model/types.js"
import { type HostAndPort, uses } from "./names/spelled.js"
import type { FamilyMade, OnlyIp, Remote } from "./setup/ipTypes.js"
import type { WithSetup } from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"
import type * as Tcp from "./Tcp.js"
import { connectThrough } from "./tunnel/connect.js"
import type { Connection, ProxyOptions, ProxyUrl } from "./tunnel/tunnelTypes.js"

export { type ProxyHeaderOptions, readProxyHeader, writeProxyHeader } from "./proxyHeader/calls.js"
export type { OutgoingHeader, ProxyHeader, Tlv } from "./proxyHeader/format.js"
export type { Connection, ProxyOptions, ProxyUrl }

/** Options of {@link connect}. Those of `Tcp.connect` apply to the socket to the proxy, and `timeout` covers the whole call. */
export interface ConnectOptions<P extends ProxyUrl = ProxyUrl, F extends IpFamily = IpFamily>
  extends Tcp.ConnectOptions<F>, ProxyOptions<P> {
  /** The proxy. With `socks5://` the target's name is resolved here, and with the other schemes by the proxy. */
  readonly proxy: P
}

/**
 * Connects to a target through a SOCKS 5 proxy, or an HTTP one by CONNECT. It reads no byte beyond the proxy's answer.
 * The connection's peer is the proxy, but `Tls.client` on it verifies the target. Any failure or interruption closes
 * the socket. A proxy that cannot be reached is a `ConnectError`, and one that makes no tunnel a `ProxyError`.
 */
export const connect = <
  const A extends Remote,
  P extends ProxyUrl,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  target: A & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [
      options: ConnectOptions<P, F> &
        WithSetup<Same | Bound, "stream", FamilyMade<HostAndPort, F, Given>, E, R>
    ]
  >
): Effect.Effect<
  Connection<P, FamilyMade<HostAndPort, F, Given>>,
  CreateError | SetOptionError | ConnectError | ProxyError | E,
  Scope.Scope | R
> => phantom(tracedDial(target, uses.tcpPeer, connectThrough(target, uses.tcpPeer, options ?? {})))
