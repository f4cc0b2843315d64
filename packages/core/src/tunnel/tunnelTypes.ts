import type * as Redacted from "effect/Redacted"
import type { DurationInput } from "../effect/compat.js"
import type { Connected, IpFamily, Socket } from "../model/types.js"
import type { HostAndPort } from "../names/spelled.js"
import type { ClientOptions, Connection as TlsConnection } from "../tls/tlsTypes.js"

/** A `URL`. It is described by its shape, so that an app needs neither Node's types nor the DOM's. */
interface Url {
  readonly href: string
}

/**
 * A proxy, as `scheme://user:password@host:port`. The scheme is `socks5`, `socks5h`, `http` or `https`. The credentials
 * are optional and percent-encoded, and reach no error, log or span.
 */
export type ProxyUrl = string | Url | Redacted.Redacted<string | Url>

/** The options by which `Tunnel.connect`, `Tls.connect` and `Node.dialer` dial through a proxy. */
export interface ProxyOptions<P extends ProxyUrl | undefined = ProxyUrl | undefined> {
  /** The proxy. With `socks5://` the target's name is resolved here, and with the other schemes by the proxy. */
  readonly proxy?: P | undefined
  /** The options of TLS with an `https://` proxy itself, such as its `ca`. They are refused for any other scheme. */
  readonly proxyTls?: ClientOptions | undefined
  /** The limit for the proxy's handshake, which includes its own connect to the target. The default is 30 seconds. */
  readonly proxyTimeout?: DurationInput | undefined
}

/**
 * A tunnel through the proxy `P`. It is a plain socket unless the proxy may be `https://`. Even then it does not pass
 * for a `Tls.Connection`, since that TLS ends at the proxy.
 */
export type Connection<P extends ProxyUrl = ProxyUrl, F extends IpFamily = IpFamily> =
  | Socket<Connected, "stream", F>
  | (P extends `${"http" | "socks5" | "socks5h"}://${string}` ? never : TlsConnection<F>)

/** `A`, unless there is sure to be no proxy. */
export type IfProxied<P, A> = [P] extends [undefined] ? never : A

/** The address that decides the socket's family. With a proxy that is not the target `A`, and may have either family. */
export type FirstHop<A, P> = [P] extends [undefined] ? A : HostAndPort
