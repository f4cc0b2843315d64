// This library's errors, in the shape that Node's libraries look for.
import * as Cause from "effect/Cause"
import type { ConnectError, Reason } from "../../model/errors.js"

/** For the failures that no syscall reported. */
const codes: { readonly [Key in Reason]?: string } = {
  BrokenPipe: "EPIPE",
  Closed: "ECANCELED",
  ConnectionAborted: "ECONNABORTED",
  ConnectionRefused: "ECONNREFUSED",
  ConnectionReset: "ECONNRESET",
  HostNotFound: "ENOTFOUND",
  HostUnreachable: "EHOSTUNREACH",
  InvalidAddress: "EINVAL",
  InvalidArgument: "EINVAL",
  NetworkUnreachable: "ENETUNREACH",
  PartialWrite: "EPIPE",
  PermissionDenied: "EACCES",
  ResolverFailed: "EAI_AGAIN",
  Timeout: "ETIMEDOUT",
  UnexpectedEnd: "ECONNRESET",
  Unsupported: "ENOTSUP"
}

export const errorWithCode = (code: string, message: string, fields?: object): NodeJS.ErrnoException =>
  Object.assign(new Error(message), { code }, fields)

export const socketClosed = (): Error => errorWithCode("ERR_SOCKET_CLOSED", "Socket is closed")

export const closedBeforeConnection = (): Error =>
  errorWithCode("ERR_SOCKET_CLOSED_BEFORE_CONNECTION", "Socket closed before the connection was established")

/** For a connect that is refused before any syscall. */
export const connectError = (code: string, why: string): Error =>
  errorWithCode(code, `connect ${code}: ${why}`, { syscall: "connect" })

/** An error with Node's `code`, `errno` and `syscall`, and the tagged error as its `cause`. Any other failure stays as it is. */
export const toNodeError = (
  cause: Cause.Cause<unknown>,
  syscall: string,
  fields?: { readonly address?: string; readonly port?: number }
): Error => {
  const error = Cause.squash(cause)
  if (!(error instanceof Error)) return new Error(String(error), { cause: error })
  if (!("reason" in error && "syscall" in error)) return error
  const tagged = error as unknown as ConnectError
  const { attempts, message, reason } = tagged
  const { code, errno } = [tagged, ...(attempts ?? [])].find((each) => each.code !== undefined) ?? {}
  const isLookup = reason === "HostNotFound" || reason === "ResolverFailed"
  const [name, call] = [
    (isLookup ? undefined : code) ?? codes[reason] ?? "EPROTO",
    isLookup ? "getaddrinfo" : syscall
  ]
  // Some libraries look for the code in the message.
  return errorWithCode(name, `${call} ${name}: ${message}`, {
    errno: errno && -errno,
    syscall: call,
    cause: error,
    ...(isLookup ? { hostname: fields?.address } : fields)
  })
}
