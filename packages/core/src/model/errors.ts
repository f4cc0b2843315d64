import { quote } from "@sockstate/addr/siblings"
import * as Data from "effect/Data"

/** Why a call failed, for matching. Later releases may give a reason to an errno that is `"Unknown"` now. */
export type Reason =
  | "AddressInUse"
  | "AddressNotAvailable"
  | "AlreadyConnected"
  | "AmbiguousAddress"
  | "BadDescriptor"
  | "BadKey"
  | "BrokenPipe"
  | "Closed"
  | "ConnectionAborted"
  | "ConnectionRefused"
  | "ConnectionReset"
  | "Expired"
  | "HostNotFound"
  | "HostUnreachable"
  | "InvalidAddress"
  | "InvalidArgument"
  | "LimitExceeded"
  | "Malformed"
  | "MessageTooLarge"
  | "NetworkUnreachable"
  | "NoSharedProtocol"
  | "NoSuchDevice"
  | "NotConnected"
  | "NotFound"
  | "NotTls"
  | "OutOfMemory"
  | "PartialWrite"
  | "PermissionDenied"
  | "Rejected"
  | "ResolverFailed"
  | "Stale"
  | "Timeout"
  | "TooManyOpenFiles"
  | "UnexpectedEnd"
  | "Unknown"
  | "UnreadData"
  | "Unsupported"
  | "Untrusted"
  | "WouldBlock"
  | "WrongFamily"
  | "WrongKind"
  | "WrongName"
  | "WrongState"

/** What every socket error carries. */
export interface ErrorFields {
  /** Why the call failed. */
  readonly reason: Reason
  /** The syscall that failed, or that would have been made. */
  readonly syscall: string
  /** The errno's name, such as `"EADDRINUSE"`. Undefined when no syscall failed or the errno has no name. */
  readonly code: string | undefined
  /** The errno, a positive number. Undefined when no syscall failed. */
  readonly errno: number | undefined
  /** The address concerned, as text. */
  readonly address?: string
  /** The name of the option concerned. */
  readonly option?: string
  /** What was tried, on what, what happened and, where there is a usual cure, the cure. */
  readonly message: string
  /** The error behind this one, such as an `AddressError`. */
  readonly cause?: unknown
}

/** A socket could not be made. */
export class CreateError extends Data.TaggedError("CreateError")<ErrorFields> {}

/** A bind failed. The socket is still Unbound and usable. */
export class BindError extends Data.TaggedError("BindError")<
  ErrorFields & {
    /** When several addresses were tried, the error of each, in order. */
    readonly attempts?: ReadonlyArray<BindError | CreateError>
  }
> {}

/** A listen failed. The socket is still Bound and usable. */
export class ListenError extends Data.TaggedError("ListenError")<ErrorFields> {}

/** A connect failed. A stream or seqpacket socket is now closed; any other is unchanged. */
export class ConnectError extends Data.TaggedError("ConnectError")<
  ErrorFields & {
    /** When a name or a list was dialled, the error of each attempt in the order they began, then of each name that gave no address. */
    readonly attempts?: ReadonlyArray<Attempt>
  }
> {}

/** How one attempt to connect can fail. */
export type Attempt = CreateError | SetOptionError | BindError | ConnectError

/** A datagram socket could not be disconnected. It is unchanged. */
export class DisconnectError extends Data.TaggedError("DisconnectError")<ErrorFields> {}

/** A name could not be resolved. A socket call reports that under its own tag, with this as `cause`. */
export class ResolveError extends Data.TaggedError("ResolveError")<ErrorFields> {}

/** A wait for readiness failed. */
export class WaitError extends Data.TaggedError("WaitError")<ErrorFields> {}

/** An accept failed. The listener is unchanged. */
export class AcceptError extends Data.TaggedError("AcceptError")<ErrorFields> {}

/** A read from a byte stream failed. Bytes that had arrived can still be read. */
export class ReadError extends Data.TaggedError("ReadError")<ErrorFields> {}

/** A write to a byte stream failed. */
export class WriteError extends Data.TaggedError("WriteError")<
  ErrorFields & {
    /** How many bytes of the call the kernel had taken, when it had taken any. */
    readonly written?: number
    /** On a framed connection, how many bytes had been sent and will never be written. */
    readonly unsent?: number
  }
> {}

/** A TLS handshake failed, and the socket is now closed; or keys, certificates or options for one were refused. */
export class TlsError extends Data.TaggedError("TlsError")<ErrorFields> {}

/** A proxy made no tunnel, and the socket to it is now closed; or the options for one were refused. `address` is the target. */
export class ProxyError extends Data.TaggedError("ProxyError")<
  ErrorFields & {
    /** The proxy, as `scheme://host:port`, with no credentials. */
    readonly proxy?: string
    /** The reply code with which a SOCKS proxy refused to connect. */
    readonly replyCode?: number
    /** The status with which an HTTP proxy refused. */
    readonly status?: number
    /** The text after that status, escaped and shortened. It is `"***"` if it repeats the credentials. */
    readonly statusText?: string
  }
> {}

/** A codec could not be put on a connection. The connection is unchanged. */
export class FramedError extends Data.TaggedError("FramedError")<ErrorFields> {}

/** A codec refused some bytes or a value, or was defined wrongly. No syscall is involved. */
export class CodecError extends Data.TaggedError("CodecError")<
  Pick<ErrorFields, "reason" | "message" | "address" | "cause"> & {
    /** In decoding, where the fault lies: a count of bytes from the first that was decoded. */
    readonly offset?: number
    /** The bytes of a whole frame whose contents were wrong. With these, it was passed over and the next can be read. */
    readonly frame?: Uint8Array
    /** The frame was passed over and the next can be read: its contents were wrong, or `tooLong: "skip"` applied. */
    readonly skipped?: true
  }
> {}

/** A `Client` could not make a request or get its answer, or has ended. A failure of its connection is the `cause`. */
export class ClientError extends Data.TaggedError("ClientError")<
  ErrorFields & {
    /** False if no byte of the request has left or ever will, so that it is safe to send again on another connection. */
    readonly mayHaveBeenSent: boolean
  }
> {}

/** A relay failed or timed out. */
export class RelayError extends Data.TaggedError("RelayError")<
  ErrorFields & {
    /** How many bytes had been written in each direction, if it had begun. */
    readonly aToB?: number
    readonly bToA?: number
    /** Which of the two connections failed. It is left out when the relay's own timeout ran out. */
    readonly side?: "a" | "b"
  }
> {}

/** A message was not sent. */
export class SendError extends Data.TaggedError("SendError")<
  ErrorFields & {
    /** In a batch, how many datagrams went before the failure. */
    readonly sent?: number
    /** On a stream, how many bytes of the call the kernel had taken, when it had taken any. */
    readonly written?: number
  }
> {}

/** A message was not received. */
export class RecvError extends Data.TaggedError("RecvError")<ErrorFields> {}

/** A shutdown failed. */
export class ShutdownError extends Data.TaggedError("ShutdownError")<ErrorFields> {}

/** A close failed. */
export class CloseError extends Data.TaggedError("CloseError")<ErrorFields> {}

/** A descriptor could not be duplicated. */
export class CloneError extends Data.TaggedError("CloneError")<ErrorFields> {}

/** An option could not be set. */
export class SetOptionError extends Data.TaggedError("SetOptionError")<ErrorFields> {}

/** An option could not be read. */
export class GetOptionError extends Data.TaggedError("GetOptionError")<ErrorFields> {}

/** A socket's address, descriptor or pending error could not be looked up. */
export class InspectError extends Data.TaggedError("InspectError")<ErrorFields> {}

/** An error that the kernel had stored on a socket. `Socket.takeError` returns it as a value. */
export class PendingError extends Data.TaggedError("PendingError")<ErrorFields> {}

/** A descriptor could not be adopted, or is not what it was claimed to be. It keeps its owner. */
export class AdoptError extends Data.TaggedError("AdoptError")<ErrorFields> {}

/** A descriptor could not be given up. It keeps its owner. */
export class ReleaseError extends Data.TaggedError("ReleaseError")<ErrorFields> {}

/** Bytes do not fit a C layout, or a value does not fit its field. No syscall is involved. */
export class LayoutError extends Data.TaggedError("LayoutError")<Pick<ErrorFields, "reason" | "message">> {}

/** A description of a socket is wrong. The message names the path and says what is wrong there. */
export class SpecError extends Data.TaggedError("SpecError")<{
  /** The keys that lead to the value, as the input spells them. */
  readonly path: ReadonlyArray<string | number>
  readonly problem: string
  /** Where in a document, counted from 1. */
  readonly line?: number
  readonly column?: number
  readonly message: string
}> {
  constructor(fields: {
    readonly path: ReadonlyArray<string | number>
    readonly problem: string
    readonly line?: number
    readonly column?: number
  }) {
    const key = fields.path.length === 0 ? "" : ` at ${quote(fields.path.join("."))}`
    const place = fields.line === undefined ? "" : ` (line ${fields.line}, column ${fields.column})`
    super({ ...fields, message: `Invalid description of a socket${key}${place}: ${fields.problem}` })
    // On Bun every error has these two, for its place in the code.
    if (fields.line === undefined) for (const name of ["line", "column"]) Reflect.deleteProperty(this, name)
  }
}
