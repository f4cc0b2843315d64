// The contracts of the transitions. The one-step constructors report a bad address through the same entries.
import { Contract } from "../engine/Contract.js"
import { BindError, ConnectError, DisconnectError, ListenError } from "../model/errors.js"
import { table } from "../table/index.js"

export const bind = new Contract({
  error: BindError,
  syscall: "bind",
  action: "bind to",
  allowed: table["Socket.bind"].from,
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
  allowed: table["Socket.listen"].from
})

export const connect = new Contract({
  error: ConnectError,
  syscall: "connect",
  action: "connect to",
  allowed: table["Socket.connect"].from,
  cures: { EADDRNOTAVAIL: "The host may have run out of local ports, or have no address of this family." }
})

export const disconnect = new Contract({
  error: DisconnectError,
  syscall: "connect",
  action: "disconnect",
  allowed: table["Socket.disconnect"].from
})
