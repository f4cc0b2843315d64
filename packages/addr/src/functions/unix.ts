import type * as Effect from "effect/Effect"
import { parser } from "../codecs/parse.js"
import { sunPathOf } from "../codecs/sockaddr.js"
import * as internal from "../codecs/unixText.js"
import type { AddressError } from "../model/AddressError.js"
import { expectedBytes, isBytes } from "../model/bytes.js"
import * as values from "../model/byteValues.js"
import { invalid, toEffect } from "../model/outcome.js"
import type { Unix, UnixAbstract, UnixPath, UnixUnnamed } from "../model/types.js"

/** The most bytes in a path. */
export const maxUnixPathLength: number = internal.sunPathSize
/** The most bytes in an abstract name. */
export const maxUnixAbstractLength: number = internal.sunPathSize - 1

/** The address of a Unix socket that has none. Binding to it asks the kernel for an abstract name. */
export const unnamed: UnixUnnamed = values.unnamed

/** How strictly to take an abstract name. */
export interface LooseOption {
  /** Also accept a name that is empty or contains NUL. These are legal, and usually mistakes. */
  readonly loose?: boolean | undefined
}

/** How to take bytes from C. */
export interface UntilNulOption {
  /** End the input at its first NUL. */
  readonly untilNul?: boolean | undefined
}

/**
 * Parses text that is known to be a Unix address, so a bare relative path is one, and `""` is unnamed.
 * Text that is a valid IP socket address is refused rather than taken for a file name.
 */
export const parseUnix = (text: string, options?: LooseOption): Effect.Effect<Unix, AddressError> =>
  toEffect(() => parser((valid) => internal.readUnix(valid, options?.loose === true))(text))

const fromBytes = <A extends object>(
  input: Uint8Array | string,
  options: UntilNulOption | undefined,
  read: (bytes: Uint8Array) => A | string
): Effect.Effect<A, AddressError> =>
  toEffect(() => {
    const bytes = typeof input === "string" ? internal.utf8(input) : input
    if (typeof bytes === "string") return invalid(input, bytes)
    if (!isBytes(bytes)) return invalid(input, `it is not a string or ${expectedBytes(bytes)}`)
    const value = read(options?.untilNul === true ? internal.untilNul(bytes) : bytes)
    return typeof value === "string"
      ? invalid(new TextDecoder().decode(bytes.subarray(0, 256)), value)
      : value
  })

/** A path, exactly as given: `@` and `unix:` mean nothing here. A string is taken as UTF-8. */
export const unixPath = (
  path: Uint8Array | string,
  options?: UntilNulOption
): Effect.Effect<UnixPath, AddressError> => fromBytes(path, options, internal.readPath)

/** An abstract name, given without the leading NUL. A string is taken as UTF-8. */
export const unixAbstract = (
  name: Uint8Array | string,
  options?: LooseOption & UntilNulOption
): Effect.Effect<UnixAbstract, AddressError> =>
  fromBytes(name, options, (bytes) => internal.readAbstract(bytes, options?.loose === true))

/** No bytes are unnamed, a leading NUL makes an abstract name, and anything else is a path, `@` included. */
export const unixFromBytes = (
  bytes: Uint8Array,
  options?: LooseOption & UntilNulOption
): Effect.Effect<Unix, AddressError> =>
  fromBytes(bytes, options, (cut) => internal.readBytes(cut, options?.loose === true))

/** Reads raw `sun_path` bytes as the kernel does: a path ends at its first NUL, and a name is exact. */
export const fromSunPath = (bytes: Uint8Array): Effect.Effect<Unix, AddressError> =>
  fromBytes(bytes, undefined, (raw) =>
    raw.length > internal.sunPathSize
      ? `sun_path holds ${internal.sunPathSize} bytes, not ${raw.length}`
      : internal.readSunPath(raw)
  )

/** The raw `sun_path` bytes. A path has its terminating NUL if there is room. */
export const toSunPath = (address: Unix): Uint8Array => sunPathOf(address)

const slash = 0x2f

/** Whether an address is a path that starts with `/`. */
export const isAbsolutePath = (address: Unix): boolean =>
  address._tag === "UnixPath" && address.path[0] === slash

/** Whether an address is a path that does not start with `/`. */
export const isRelativePath = (address: Unix): boolean =>
  address._tag === "UnixPath" && address.path[0] !== slash
