// The addresses that are held as bytes. A typed array cannot be frozen, so each getter gives a copy.
import { hex, isPrintable } from "./quote.js"
import type { Other, UnixAbstract, UnixPath, UnixUnnamed } from "./types.js"
import { Value } from "./Value.js"

export const escapedScheme = "unix-escaped:"

const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

/** The bytes as text, if that text survives a log, a config file and trimming. */
const plainText = (bytes: Uint8Array): string | undefined => {
  try {
    const text = decoder.decode(bytes)
    return text === "" || text !== text.trim() || !isPrintable(text) ? undefined : text
  } catch {
    return undefined
  }
}

const percentEncode = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes).replace(/[^\w./~-]/g, (byte) => `%${hex(Uint8Array.of(byte.charCodeAt(0)))}`)

/** Whether text can only be a path. */
export const isAnchored = (text: string): boolean => /^\.{0,2}\//.test(text)

abstract class ByteValue extends Value {
  readonly #bytes: Uint8Array
  /** An own property, so that a test runner's deep equality tells two of these apart. */
  readonly text: string

  constructor(bytes: Uint8Array, text: string) {
    super()
    this.#bytes = new Uint8Array(bytes)
    this.text = text
  }

  protected copy(): Uint8Array {
    return this.#bytes.slice()
  }

  protected render(): string {
    return this.text
  }
}

const pathText = (path: Uint8Array): string => {
  const text = plainText(path)
  if (text === undefined || text.startsWith("@")) return escapedScheme + percentEncode(path)
  return isAnchored(text) ? text : `unix:${text}`
}

export class UnixPathValue extends ByteValue implements UnixPath {
  readonly _tag = "UnixPath"
  readonly family = "unix"

  constructor(path: Uint8Array) {
    super(path, pathText(path))
    Object.freeze(this)
  }

  get path(): Uint8Array {
    return this.copy()
  }
}

export class UnixAbstractValue extends ByteValue implements UnixAbstract {
  readonly _tag = "UnixAbstract"
  readonly family = "unix"

  constructor(name: Uint8Array) {
    const text = plainText(name)
    super(name, text === undefined ? `${escapedScheme}@${percentEncode(name)}` : `@${text}`)
    Object.freeze(this)
  }

  get name(): Uint8Array {
    return this.copy()
  }
}

class UnixUnnamedValue extends Value implements UnixUnnamed {
  readonly _tag = "UnixUnnamed"
  readonly family = "unix"

  protected render(): string {
    return "unix:"
  }
}

export const unnamed: UnixUnnamed = new UnixUnnamedValue()
Object.freeze(unnamed)

export class OtherValue extends ByteValue implements Other {
  readonly _tag = "Other"
  readonly family = "other"

  constructor(
    readonly domain: number,
    data: Uint8Array
  ) {
    super(data, `sockaddr:${domain}:${hex(data)}`)
    Object.freeze(this)
  }

  get data(): Uint8Array {
    return this.copy()
  }
}
