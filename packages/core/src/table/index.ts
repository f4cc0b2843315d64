// Every public call that retires a handle. It is plain data, which the lint plugin reads without loading Effect.
import type { Kind, State } from "../model/types.js"

/** Some of the sockets that a call allows, and what its failure leaves of them. */
export interface Source {
  readonly states?: ReadonlyArray<State>
  readonly kinds?: ReadonlyArray<Kind>
  /** `"either"` is closed after some failures only. */
  readonly afterFailure: "usable" | "closed" | "either"
}

export interface Row {
  readonly from: ReadonlyArray<Source>
  /** What success leaves of the handle. One that is given away is closed, as far as this library goes. */
  readonly leaves: "stale" | "closed" | "given away" | "usable"
  /** The states that the new socket may have. */
  readonly to?: ReadonlyArray<State>
  /** The tag of its error. */
  readonly error: string
  /** For a call that also works data-last: how many arguments it needs beside the handle. */
  readonly dual?: number
  /** Whether even clones in the same state become stale. */
  readonly encrypts?: boolean
  /** The option without which it retires nothing. */
  readonly option?: string
  /** Whether it takes a bare number too, which nothing can retire. */
  readonly takesNumber?: boolean
  /** Whether it succeeds on a handle that is closed already, and on one that a clone has left behind. */
  readonly forgives?: ReadonlyArray<"closed" | "left behind">
}

const any = [{ afterFailure: "usable" }] as const

const upgrade = {
  from: [{ states: ["Connected"], kinds: ["stream"], afterFailure: "closed" }],
  leaves: "stale",
  to: ["Connected"],
  error: "TlsError",
  encrypts: true
} as const

const closing = { from: [{ afterFailure: "either" }], leaves: "closed", error: "CloseError" } as const
const handOver = { from: any, leaves: "given away", error: "ReleaseError" } as const
const adoption = { from: any, leaves: "stale", error: "AdoptError", takesNumber: true } as const

export const table = {
  "Socket.bind": {
    from: [{ states: ["Unbound"], afterFailure: "usable" }],
    leaves: "stale",
    to: ["Bound"],
    error: "BindError",
    dual: 1
  },
  "Socket.listen": {
    from: [{ states: ["Bound"], kinds: ["stream", "seqpacket"], afterFailure: "usable" }],
    leaves: "stale",
    to: ["Listening"],
    error: "ListenError",
    dual: 0
  },
  "Socket.connect": {
    from: [
      { states: ["Unbound", "Bound"], kinds: ["stream", "seqpacket"], afterFailure: "closed" },
      { states: ["Unbound", "Bound", "Connected"], kinds: ["datagram", "raw"], afterFailure: "usable" }
    ],
    leaves: "stale",
    to: ["Connected"],
    error: "ConnectError",
    dual: 1
  },
  "Socket.disconnect": {
    from: [{ states: ["Connected"], kinds: ["datagram", "raw"], afterFailure: "usable" }],
    leaves: "stale",
    to: ["Bound", "Unbound"],
    error: "DisconnectError"
  },
  "Tls.client": { ...upgrade, dual: 0 },
  "Tls.server": { ...upgrade, dual: 1 },

  "Socket.close": { ...closing, forgives: ["closed", "left behind"] },
  "Socket.closeGracefully": { ...closing, dual: 0, forgives: ["closed"] },
  "Socket.serve": { ...closing, error: "AcceptError", dual: 1, option: "closeListener" },
  "Node.serve": { ...closing, error: "AcceptError", dual: 1, option: "closeListener" },
  "Socket.relay": { from: [{ afterFailure: "either" }], leaves: "usable", error: "RelayError", dual: 1 },

  "Socket.release": handOver,
  "Node.toNetSocket": handOver,
  "Node.toDgramSocket": handOver,
  "Node.toListenOptions": handOver,
  "Node.listen": handOver,
  "Node.toChild": handOver,

  "Framed.withCodec": { from: any, leaves: "stale", error: "FramedError", dual: 1 },
  "Framed.detach": { from: any, leaves: "stale", error: "WriteError" },

  "Fd.close": { ...closing, forgives: ["closed"] },
  "Fd.release": handOver,
  "Socket.fromFd": adoption,
  "Socket.fromAnyFd": adoption
} as const satisfies { readonly [call: string]: Row }
