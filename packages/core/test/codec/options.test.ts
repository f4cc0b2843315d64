import { Effect } from "effect"
import { Codec, CodecError } from "sockstate"
import { Conformance } from "sockstate/testkit"
import { expect, test } from "vitest"
import { bytesOf, cut } from "./models.js"
import { formatOf } from "../../src/codec/Format.js"
import { PieceDecoder } from "../../src/codec/PieceDecoder.js"

const outcome = (effect: any): any =>
  Effect.runSync(Effect.match(effect, { onFailure: (error) => error, onSuccess: (value) => value }) as any)
const shown = (value: unknown) =>
  value instanceof Uint8Array ? Buffer.from(value).toString("latin1") : value
const deliver = { unterminated: "deliver" } as const

/** The values, with `!` for each frame that was skipped. */
const read = (codec: unknown, pieces: Array<Uint8Array>) => {
  const seen: Array<unknown> = []
  const decoder = new PieceDecoder(formatOf(codec), () => seen.push("!"))
  for (const piece of pieces) for (const value of decoder.push(piece)) seen.push(shown(value))
  for (const value of decoder.end()) seen.push(shown(value))
  return seen
}

/** Words between single spaces, with none after the last. */
const words = Codec.make({
  *decode({ atEnd, text }) {
    let word = ""
    while (!(yield* atEnd())) {
      const next = yield* text(1)
      if (next === " ") break
      word += next
    }
    return word
  },
  encode: (word: string) => `${word} `
})

const pairs = (options: object) =>
  Codec.make({
    ...options,
    *decode(read) {
      return [shown(yield* read.until("=")), yield* read.line()]
    },
    encode: ([name, value]: Array<string>) => `${name}=${value}\n`
  })

const wide = Codec.make({ decode: (read) => read.uint("u64le"), encode: String })

// Most are behaviours that the tests of tokio-util, Go's bufio.Scanner and Netty ask for.
test.each<[string, unknown, string, Array<unknown>]>([
  ["a last line needs no ending", Codec.lines(deliver), "one\r\ntwo", ["one", "two"]],
  ["a CR at the very end is dropped", Codec.lines(deliver), "one\ntwo\r", ["one", "two"]],
  ["a last line of only a CR is empty", Codec.lines(deliver), "one\n\r", ["one", ""]],
  ["a last ending adds no line", Codec.lines(deliver), "one\n\n", ["one", ""]],
  ["a CR within a last line stays", Codec.lines(deliver), "\r\n\rk", ["", "\rk"]],
  ["a long line is reported once", Codec.lines({ maxBytes: 1, tooLong: "skip" }), "aaaaaa\nb\n", ["!", "b"]],
  ["a CRLF does not count", Codec.lines({ maxBytes: 2, tooLong: "skip" }), "ab\r\nabc\r\n", ["ab", "!"]],
  ["endings are kept", Codec.lines({ keepDelimiter: true }), "one\r\n.\n", ["one\r\n", ".\n"]],
  ["any delimiter ends a frame", Codec.delimited([..."\n\r,;"]), "a,b;c\n\r", ["a", "b", "c", ""]],
  ["the end settles a delimiter", Codec.delimited(["\r\n", "\r"]), "a\r\nb\r", ["a", "b"]],
  ["the earliest delimiter wins", Codec.delimited(["abc", "b"], deliver), "xabcab", ["x", "a"]],
  ["bad UTF-8 is replaced", Codec.lines({ invalid: "replace" }), "a\x81b\n", ["a\ufffdb"]],
  ["Latin-1 is not Windows-1252", Codec.lines({ encoding: "latin1" }), "\xe9\x80\n", ["é\u0080"]],
  [
    "only the first mark goes",
    Codec.lines(),
    "\xef\xbb\xbf".repeat(2) + "\n\xef\xbb\xbf\n",
    ["\ufeff", "\ufeff"]
  ],
  ["a mark alone is an empty stream", Codec.ndjson(), "\xef\xbb\xbf", []],
  ["bytes keep a mark", Codec.delimited("\n"), "\xef\xbb\xbf\n", ["\xef\xbb\xbf"]],
  ["parse keeps an integer whole", Codec.ndjson({ parse: BigInt }), "9007199254740993\n\n", [2n ** 53n + 1n]],
  ["a decoder sees the end", words, "one two", ["one", "two"]],
  [
    "a reader's line needs no ending",
    pairs(deliver),
    "a=1\nb=2",
    [
      ["a", "1"],
      ["b", "2"]
    ]
  ],
  ["a reader takes 64 bits", wide, "\xff".repeat(6) + "\x1f\0", [2 ** 53 - 1]]
])("%s", (_, codec, stream, values) => {
  for (const cuts of [0n, -1n]) expect(read(codec, cut(stream, cuts))).toEqual(values)
})

test.each<[string, any, string, string, string]>([
  ["a reader's line with no ending", pairs({}), "a=1", "UnexpectedEnd", "after 3 bytes"],
  ["a reader's line with no byte", pairs(deliver), "a=", "UnexpectedEnd", "after 2 bytes"],
  ["an integer that would be rounded", wide, "\0".repeat(6) + "\x20\0", "Malformed", "u64le is above"],
  ["a length of 4 GiB", Codec.lengthPrefixed("u64be"), "\0\0\0\x01\0\0\0\0", "LimitExceeded", "longer than"],
  [
    "a length beyond counting",
    Codec.lengthPrefixed("u64be", { tooLong: "skip" }),
    "\xff".repeat(8),
    "LimitExceeded",
    "too long to skip"
  ],
  [
    "an endless varint",
    Codec.lengthPrefixed("varint", { tooLong: "skip" }),
    "\xff".repeat(10),
    "Malformed",
    "varint"
  ],
  ["lone CRs up to the end", Codec.lines(), "a\rb\r", "UnexpectedEnd", "lone CR"],
  ["lone CRs up to the limit", Codec.lines({ maxBytes: 4 }), "a\rb\rc\r", "LimitExceeded", "lone CR"],
  ["lone CRs between records", Codec.ndjson(), "1\r2\n", "Malformed", "lone CR"]
])("%s is an error that names its cause", (_, codec, stream, reason, cause) => {
  for (const cuts of [0n, -1n])
    expect(outcome(Codec.decode(codec, cut(stream, cuts)))).toMatchObject({
      reason,
      message: expect.stringContaining(cause)
    })
})

test("the CR of a CRLF is not blamed", () => {
  for (const stream of ["{\r\n", "12345\r\n", "1\r\n2"])
    expect(outcome(Codec.decode(Codec.ndjson({ maxBytes: 4 }), stream)).message).not.toContain("CR")
})

test("the testkit's check passes a codec that sees the end", () =>
  Effect.runPromise(Conformance.checkCodec(words, { values: ["a", "bc"], streams: ["a b"] })))

const keep = { keepDelimiter: true, maxBytes: 2 }
const keepField = Codec.lengthPrefixed("u8", { keepLengthField: true, maxBytes: 2, adjustment: -1 })

test.each<[string, any, string, string]>([
  ["a line with its own ending", Codec.lines(keep), "ab\r\n", "ab\r\n"],
  ["a frame with its own delimiter", Codec.delimited([",", ";"], keep), "ab;", "ab;"],
  ["a frame with its own length", keepField, "\x03ab", "\x03ab"],
  ["the first of several delimiters", Codec.delimited([",", ";"]), "a", "a,"],
  ["Latin-1", Codec.lines({ encoding: "latin1", maxBytes: 1, ending: "\r\n" }), "é", "\xe9\r\n"],
  ["a big-endian length of 64 bits", Codec.lengthPrefixed("u64be"), "a", "\0\0\0\0\0\0\0\x01a"],
  ["a little-endian one", Codec.lengthPrefixed("u64le"), "a", "\x01\0\0\0\0\0\0\0a"]
])("%s is sent", (_, codec, value, wire) => {
  expect(outcome(Codec.encode(codec, value))).toEqual(bytesOf(wire))
})

test.each<[any, unknown, string]>([
  [Codec.lines(keep), "", "must end with a newline"],
  [Codec.lines(keep), "a", "must end with a newline"],
  [Codec.lines(keep), "\n\n", "hold no other"],
  [Codec.lines(keep), "abc\n", "longer than 2"],
  [Codec.lines(keep), 1, "a string"],
  [Codec.delimited(",", keep), "a", "must end with a delimiter"],
  [Codec.delimited(",", keep), "a,b,", "hold no other"],
  [Codec.delimited(",", keep), "abc,", "longer than 2"],
  [keepField, "", "length field"],
  [keepField, "\0", "length field"],
  [keepField, "\x02ab", "length field"],
  [keepField, "\x03a", "length field"],
  [keepField, "\x04abc", "longer than 2"],
  [Codec.delimited([",", ";"]), "a;b", "found inside"],
  [Codec.delimited([",", "a,b"]), "a", "found inside"],
  [Codec.lines({ encoding: "latin1" }), "a€", "U+20AC"],
  [Codec.lines({ maxBytes: 1, tooLong: "skip" }), "ab", "longer than 1"]
])("a value that would not come back is not sent (%#)", (codec, value, cause) => {
  const error = outcome(Codec.encode(codec, value))
  expect(error.message).toContain(cause)
  expect(error.skipped).toBeUndefined()
})

const loose: any = Codec

test.each<[string, () => unknown]>([
  ["tooLong must be", () => loose.lines({ tooLong: true })],
  ["unterminated must be", () => loose.delimited(",", { unterminated: "keep" })],
  ["keepDelimiter must be", () => loose.lines({ keepDelimiter: 1 })],
  ["keepLengthField must be", () => loose.lengthPrefixed("u8", { keepLengthField: 1 })],
  ["invalid must be", () => loose.ndjson({ invalid: "ignore" })],
  ["encoding must be", () => loose.lines({ encoding: "utf16le" })],
  ["parse must be", () => loose.ndjson({ parse: "JSON" })],
  ["no effect on Latin-1", () => Codec.lines({ encoding: "latin1", invalid: "replace" })],
  ["no effect with keepDelimiter", () => Codec.lines({ ending: "\n", keepDelimiter: true })],
  ["is empty", () => Codec.delimited([])],
  ["at least one byte", () => Codec.delimited([",", ""])],
  ["Put the longer one first", () => Codec.delimited(["\r", "\r\n"])],
  ["tooLong is not an option of Codec.make", () => pairs({ tooLong: "skip" })],
  ["unterminated is not", () => loose.lengthPrefixed("u8", deliver)],
  ["keepDelimiter is not", () => loose.ndjson(keep)],
  ["encoding is not", () => loose.ndjson({ encoding: "latin1" })],
  ["invalid is not", () => loose.delimited(",", { invalid: "replace" })],
  ["parse is not", () => loose.lines({ parse: Number })]
])("a definition is refused with: %s", (cause, define) => {
  expect(define).toThrow(CodecError)
  expect(define).toThrow(cause)
})
