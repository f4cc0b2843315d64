import type { Constants } from "@sockstate/native"
import type { Reason } from "./errors.js"

type Meaning = readonly [reason: Reason, explanation: string, cure?: string]

const descriptorCure = "Close sockets that are no longer needed, or raise the limit (ulimit -n)."

const meanings: { readonly [code: string]: Meaning } = {
  EACCES: ["PermissionDenied", "permission was denied"],
  EADDRINUSE: ["AddressInUse", "the address is already in use"],
  EADDRNOTAVAIL: ["AddressNotAvailable", "the address is not available on this host"],
  EAFNOSUPPORT: ["Unsupported", "the address family is not supported"],
  EAGAIN: ["WouldBlock", "it would have to wait"],
  EBADF: ["BadDescriptor", "the descriptor is not open"],
  ECONNABORTED: ["ConnectionAborted", "the connection was aborted"],
  ECONNREFUSED: ["ConnectionRefused", "the connection was refused", "Check that something listens there."],
  ECONNRESET: ["ConnectionReset", "the peer reset the connection"],
  EDESTADDRREQ: ["NotConnected", "the socket has no peer"],
  EDOM: ["InvalidArgument", "the kernel found a value out of range"],
  EFAULT: ["InvalidArgument", "a buffer shrank or was detached during the call"],
  EHOSTDOWN: ["HostUnreachable", "the host is down"],
  EHOSTUNREACH: ["HostUnreachable", "the host is unreachable"],
  EINVAL: ["InvalidArgument", "the kernel found an argument invalid"],
  EISCONN: ["AlreadyConnected", "the socket is already connected"],
  ELOOP: ["InvalidAddress", "the path has too many symbolic links"],
  EMFILE: ["TooManyOpenFiles", "the process has no descriptors left", descriptorCure],
  EMSGSIZE: ["MessageTooLarge", "the message is too large", "Send it in smaller messages."],
  ENETDOWN: ["NetworkUnreachable", "the network is down"],
  ENETRESET: ["ConnectionReset", "the network dropped the connection"],
  ENETUNREACH: ["NetworkUnreachable", "there is no route to the network"],
  ENFILE: ["TooManyOpenFiles", "the system has no descriptors left"],
  ENOBUFS: ["OutOfMemory", "the kernel has no buffer space"],
  ENODEV: ["NoSuchDevice", "there is no such network interface"],
  ENOENT: ["NotFound", "it does not exist"],
  ENOMEM: ["OutOfMemory", "the kernel is out of memory"],
  ENOPROTOOPT: ["Unsupported", "the protocol does not have this option"],
  ENOSYS: ["Unsupported", "the kernel lacks the call"],
  ENOTCONN: ["NotConnected", "the socket is no longer connected"],
  ENOTDIR: ["NotFound", "a part of the path is not a directory"],
  ENOTSUP: ["Unsupported", "the socket does not support this"],
  ENOTSOCK: ["BadDescriptor", "the descriptor is not a socket"],
  ENXIO: ["NoSuchDevice", "there is no such network interface"],
  EOPNOTSUPP: ["Unsupported", "the socket does not support this"],
  EPERM: ["PermissionDenied", "it is not permitted"],
  EPIPE: ["BrokenPipe", "the connection is closed for writing"],
  EPROTONOSUPPORT: ["Unsupported", "the protocol is not supported"],
  EPROTOTYPE: ["WrongKind", "the protocol or the peer is of another kind of socket"],
  EROFS: ["PermissionDenied", "the file system is read-only"],
  ESOCKTNOSUPPORT: ["Unsupported", "the kind of socket is not supported"],
  ESRCH: ["NotFound", "there is no such process"],
  ETIMEDOUT: ["Timeout", "the peer stopped answering"],
  ETOOMANYREFS: ["TooManyOpenFiles", "too many descriptors are in flight", descriptorCure]
}

// On Linux, second names for EAGAIN, EOPNOTSUPP and EDEADLK.
const aliases = ["EWOULDBLOCK", "ENOTSUP", "EDEADLOCK"]
const codeTables = new WeakMap<Constants, ReadonlyMap<number | undefined, string>>()

export const codeOf = (constants: Constants, errno: number): string | undefined => {
  let table = codeTables.get(constants)
  if (table === undefined) {
    const names = Object.keys(constants).filter((name) => /^E[A-Z0-9]+$/.test(name))
    // Of two names for one number, the later stands.
    const codes = names.toSorted((a, b) => Number(aliases.includes(b)) - Number(aliases.includes(a)))
    codeTables.set(constants, (table = new Map(codes.map((code) => [constants[code], code]))))
  }
  return table.get(errno)
}

export const meaningOf = (code: string | undefined): Meaning =>
  meanings[code ?? ""] ?? ["Unknown", "the kernel reported an error"]
