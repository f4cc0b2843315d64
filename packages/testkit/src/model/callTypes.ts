/** What `open` makes. */
export type Protocol = "tcp4" | "tcp6" | "udp4" | "udp6" | "unixStream" | "unixDatagram" | "unixSeqpacket"

/**
 * An address that fits any socket. For IP, `host` picks among the wildcard and loopback addresses, and `port`
 * among the site's ports; for Unix they pick a path or an abstract name. Binding to port -1 takes any.
 */
export interface Spot {
  readonly host: number
  readonly port: number
}

/** A spot, or a number that picks the address of one of the sequence's own sockets. */
export type Target = Spot | number

/** The options that a sequence sets and reads. */
export type Switch = "ReuseAddress" | "ReusePort" | "OnlyV6" | "Linger" | "PassCredentials"

/** One call, less its socket. Turning `"Linger"` on makes closing a reset. */
export type Action =
  | { readonly op: "bind"; readonly at: Spot }
  | { readonly op: "listen"; readonly backlog: number }
  | { readonly op: "connect"; readonly to: Target }
  | { readonly op: "write" | "send"; readonly text: string }
  | { readonly op: "sendTo"; readonly text: string; readonly to: Target }
  | { readonly op: "read" | "peek" | "recv" | "recvFrom" | "recvMsg"; readonly maxBytes: number }
  | { readonly op: "pass"; readonly passed: number }
  | { readonly op: "shutdown"; readonly direction: "read" | "write" | "both" }
  | { readonly op: "set"; readonly option: Switch; readonly on: boolean }
  | { readonly op: "get"; readonly option: Switch }
  | {
      readonly op: "accept" | "disconnect" | "close" | "clone" | "takeError" | "localAddress" | "peerAddress"
    }

/**
 * One step of a sequence. `socket` counts back from the newest of the sockets that allow the call, and wraps
 * round, so a sequence stays valid when steps are removed. With `misuse` it counts among those that do not:
 * handles of the wrong type, stale ones and closed ones.
 */
export type Call =
  | { readonly op: "open"; readonly protocol: Protocol }
  | { readonly op: "pair"; readonly kind: "stream" | "datagram" | "seqpacket" }
  | (Action & { readonly socket: number; readonly misuse?: boolean | undefined })

/** Where a sequence binds and connects. On real sockets, nothing else may use these. */
export interface Site {
  /** Loopback ports, all below 32,768. */
  readonly ports: ReadonlyArray<number>
  /** A directory for socket files. Abstract names begin with it too. */
  readonly directory: string
}
