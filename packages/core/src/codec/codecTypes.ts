import type { Pipeable } from "effect/Pipeable"
import type { TypeId } from "../model/phantom.js"

/** How values of type `Send` become frames of bytes, and frames become values of type `Recv`. It has no state and does no I/O. */
export interface Codec<in Send, out Recv = Send> extends Pipeable {
  readonly [TypeId]: TypeId
  /** For the compiler only. */
  readonly "~codec": (sent: Send) => Recv
}

/** An unsigned integer on the wire. `"varint"` is LEB128, as in Protocol Buffers and MQTT. */
export type Uint = "u8" | "u16be" | "u16le" | "u24be" | "u32be" | "u32le" | "varint"

/** Part of a decoder that gives an `A`. Use it with `yield*`, which waits until its bytes have arrived. */
export type Reading<A> = Generator<undefined, A, unknown>

/** What a decoder reads its frame with. Text is UTF-8, and any other bytes there are malformed. */
export interface Reader {
  readonly bytes: (count: number) => Reading<Uint8Array>
  /** `count` bytes, as text. */
  readonly text: (count: number) => Reading<string>
  /** The bytes before the delimiter, which is read too. */
  readonly until: (delimiter: Uint8Array | string) => Reading<Uint8Array>
  /** A line, without its LF or CRLF. */
  readonly line: () => Reading<string>
  /** An unsigned integer. One above 2^53 - 1 is malformed, since a number would round it. */
  readonly uint: (format: Uint | "u64be" | "u64le") => Reading<number>
  /** The next byte, which is left to be read. */
  readonly peek: () => Reading<number>
  /** Whether the stream ends here. It waits for the next byte, which is left to be read, or for the end. */
  readonly atEnd: () => Reading<boolean>
}
