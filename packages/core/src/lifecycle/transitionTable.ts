// The transition table. The one-step constructors report a bad address through the same entries.
import { BindError, ConnectError, DisconnectError, ListenError } from "../model/errors.js"
import { Call } from "../engine/Contract.js"
import { ipFamilies, type Where } from "../model/allowed.js"

export const bind = new Call({
  error: BindError,
  syscall: "bind",
  action: "bind to",
  where: [{ states: ["Unbound"] }],
  cures: {
    EADDRINUSE: "Stop whatever holds it, or choose another address.",
    EACCES: "A port below 1024 needs the capability CAP_NET_BIND_SERVICE.",
    EADDRNOTAVAIL: "Bind to an address that one of this host's interfaces has."
  }
})

export const listen = new Call({
  error: ListenError,
  syscall: "listen",
  action: "listen",
  where: [{ states: ["Bound"], kinds: ["stream", "seqpacket"] }]
})

export const connect = new Call({
  error: ConnectError,
  syscall: "connect",
  action: "connect to",
  where: [
    { states: ["Unbound", "Bound"], kinds: ["stream", "seqpacket"] },
    { states: ["Unbound", "Bound", "Connected"], kinds: ["datagram", "raw"] }
  ],
  cures: { EADDRNOTAVAIL: "The host may have run out of local ports, or have no address of this family." }
})

export const disconnect = new Call({
  error: DisconnectError,
  syscall: "connect",
  action: "disconnect",
  where: [{ states: ["Connected"], kinds: ["datagram", "raw"] }]
})

/** A raw IP socket needs no address of its own. Any other would be bound silently, unless it is a Unix one. */
export const canRecvFrom: ReadonlyArray<Where> = [
  { states: ["Bound", "Connected"], kinds: ["datagram", "raw"] },
  { states: ["Unbound"], kinds: ["raw"], families: ipFamilies }
]

export const canSendTo: ReadonlyArray<Where> = [
  ...canRecvFrom,
  { states: ["Unbound"], kinds: ["datagram"], families: ["unix"] }
]
