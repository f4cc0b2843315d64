// The transition table. The one-step constructors report a bad address through the same entries.
import { Contract } from "../engine/Contract.js"
import { BindError, ConnectError, DisconnectError, ListenError } from "../model/errors.js"

export const bind = new Contract({
  error: BindError,
  syscall: "bind",
  action: "bind to",
  allowed: [{ states: ["Unbound"] }],
  cures: {
    EADDRINUSE: "Stop whatever holds it, or choose another address.",
    EACCES: "A port below 1024 needs the capability CAP_NET_BIND_SERVICE.",
    EADDRNOTAVAIL: "Bind to an address that one of this host's interfaces has."
  }
})

export const listen = new Contract({
  error: ListenError,
  syscall: "listen",
  action: "listen",
  allowed: [{ states: ["Bound"], kinds: ["stream", "seqpacket"] }]
})

export const connect = new Contract({
  error: ConnectError,
  syscall: "connect",
  action: "connect to",
  allowed: [
    { states: ["Unbound", "Bound"], kinds: ["stream", "seqpacket"] },
    { states: ["Unbound", "Bound", "Connected"], kinds: ["datagram", "raw"] }
  ],
  cures: { EADDRNOTAVAIL: "The host may have run out of local ports, or have no address of this family." }
})

export const disconnect = new Contract({
  error: DisconnectError,
  syscall: "connect",
  action: "disconnect",
  allowed: [{ states: ["Connected"], kinds: ["datagram", "raw"] }]
})
