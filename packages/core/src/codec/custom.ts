// Codecs that run the user's functions.
import { piecesOf, totalLength } from "../buffers/Gather.js"
import { copyOut } from "../buffers/landing.js"
import { wholeNumber } from "../model/arguments.js"
import type { Reader, Reading } from "./codecTypes.js"
import { carriageReturn, delimiterOf, find, lineFeed, mayBeginBy } from "./delimiters.js"
import { Flaw, flawOf, tooLong } from "./Flaw.js"
import { blank, Format } from "./Format.js"
import type { Framing } from "./options.js"
import { textOf } from "./text.js"
import { uintOf } from "./uints.js"

const newline = Uint8Array.of(lineFeed)

/** One frame's run of a decoder, which is suspended wherever it needs more bytes. */
class Parse<A> implements Reader {
  value: A | undefined = undefined
  private arrived: Uint8Array = newline
  private position = 0
  /** Where the latest read began, which is the best guess at what the decoder objects to. */
  private latest = 0
  private readonly decoding: Reading<A>
  /** It is set once the stream has ended, and says what becomes of a line or record that has no ending. */
  declare unterminated: "fail" | "deliver" | undefined

  constructor(
    decode: (read: Reader) => Reading<A>,
    private readonly maxBytes: number
  ) {
    this.decoding = decode(this)
  }

  /** Goes on with all the bytes that have arrived, and gives the frame's length, or zero. */
  resume(arrived: Uint8Array): number {
    this.arrived = arrived
    try {
      const { done, value } = this.decoding.next()
      if (!done && value === undefined) return 0
      if (!done)
        throw new Flaw("InvalidArgument", "a decoder may yield only to its reader, and not to an Effect")
      if (this.position === 0) throw new Flaw("InvalidArgument", "the decoder gave a value and read no byte")
      this.value = value
      return this.position
    } catch (thrown) {
      throw flawOf(thrown, "Malformed", this.latest)
    } finally {
      // Or a decoder that waits would pin a buffer that its queue has left.
      this.arrived = newline
    }
  }

  readonly bytes = (count: number): Reading<Uint8Array> => this.counted(count, copyRange)
  readonly text = (count: number): Reading<string> => this.counted(count, textOf)
  readonly until: Reader["until"] = (delimiter) => this.before(delimiterOf(delimiter), copyRange)
  readonly line = (): Reading<string> => this.before(newline, lineOf)
  readonly uint: Reader["uint"] = (format) => this.number(format)
  readonly peek = (): Reading<number> => this.counted(1, (bytes, start) => bytes[(this.position = start)]!)

  // A getter, so that a frame whose decoder never asks pays for no closure.
  get atEnd(): Reader["atEnd"] {
    return () => this.nextOrEnd()
  }

  private *nextOrEnd(): Reading<boolean> {
    while (this.arrived.length === this.position && this.unterminated === undefined) yield
    return this.arrived.length === this.position
  }

  private *counted<B>(count: number, cut: Cut<B>): Reading<B> {
    if (count > this.maxBytes - this.position) throw tooLong(this.maxBytes)
    const end = this.position + wholeNumber("a count of bytes", count, 0, this.maxBytes)
    while (this.arrived.length < end) yield
    return this.advance(end, 0, cut)
  }

  private *before<B>(delimiter: Uint8Array, cut: Cut<B>): Reading<B> {
    const last = this.maxBytes - delimiter.length
    for (let from = this.position; ; yield) {
      const end = find(this.arrived, delimiter, from)
      if (
        end > last ||
        from > last ||
        (end < 0 && this.arrived.length > last && !mayBeginBy(this.arrived, delimiter, last))
      )
        throw tooLong(this.maxBytes)
      if (end >= 0) return this.advance(end, delimiter.length, cut)
      if (this.unterminated === "deliver" && this.arrived.length > this.position)
        return this.advance(this.arrived.length, 0, cut)
      from = Math.max(from, this.arrived.length - delimiter.length + 1)
    }
  }

  private *number(name: unknown): Reading<number> {
    const [format, start] = [uintOf(name), this.position]
    for (; ; yield) {
      const allowed = this.arrived.subarray(0, this.maxBytes)
      const size = format.sizeAt(allowed, start)
      if (size > 0) {
        const value = this.advance(start + size, 0, format.read)
        if (value > format.max) throw new Flaw("Malformed", `a ${name} is above 2^53 - 1`, start)
        return value
      }
      if (allowed.length === this.maxBytes) throw tooLong(this.maxBytes)
    }
  }

  private advance<B>(end: number, skipped: number, cut: Cut<B>): B {
    this.latest = this.position
    this.position = end + skipped
    return cut(this.arrived, this.latest, end)
  }
}

type Cut<A> = (bytes: Uint8Array, start: number, end: number) => A

const copyRange: Cut<Uint8Array> = (bytes, start, end) => copyOut(bytes, start, end - start)

const lineOf: Cut<string> = (bytes, start, end) =>
  textOf(bytes, start, end > start && bytes[end - 1] === carriageReturn ? end - 1 : end)

export const custom = <A>(
  decode: (read: Reader) => Reading<A>,
  encode: (value: never) => unknown,
  { deliversUnterminated, maxBytes }: Framing
): Format<A> =>
  new Format(
    (queue, scan) => ((scan.state ??= new Parse(decode, maxBytes)) as Parse<A>).resume(queue.view()),
    (_, { state }) => (state as Parse<A>).value as A,
    (value, out) => {
      const parts = piecesOf(encode(value as never))
      const length = totalLength(parts)
      if (length > maxBytes) throw tooLong(maxBytes)
      if (length === 0)
        throw new Flaw("InvalidArgument", "its frame has no bytes, so the peer would never see it")
      for (const part of parts) out.push(part)
    },
    {
      measureAtEnd: (queue, { state }) => {
        const parse = state as Parse<A>
        parse.unterminated = deliversUnterminated ? "deliver" : "fail"
        return parse.resume(queue.view())
      }
    }
  )

export const transformed = (
  { edges, measure, value, write }: Format,
  decode: (value: never) => unknown,
  encode: (value: never) => unknown
): Format =>
  new Format(
    measure,
    (queue, scan) => {
      const inner = value(queue, scan)
      return inner === blank ? blank : decode(inner as never)
    },
    (outer, out) => write(encode(outer as never), out),
    edges
  )
