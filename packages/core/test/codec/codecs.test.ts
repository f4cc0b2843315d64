import { Effect } from "effect"
import fc from "fast-check"
import { Codec, CodecError } from "sockstate"
import { Conformance } from "sockstate/testkit"
import { describe, expect, test } from "vitest"

const outcome = (effect: any): any =>
  Effect.runSync(Effect.match(effect, { onFailure: (error) => error, onSuccess: (value) => value }) as any)
const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(" ", ""), "hex"))
const singly = (stream: Uint8Array | string) => Array.from(Buffer.from(stream), (byte) => Uint8Array.of(byte))

/** Uses every function of the reader. */
const record = Codec.make({
  maxBytes: 40,
  *decode(read) {
    if ((yield* read.peek()) === 0xff) throw new Error("no such type")
    const name = yield* read.text(yield* read.uint("u8"))
    const data = yield* read.bytes(yield* read.uint("varint"))
    return { name, data, note: yield* read.line(), rest: yield* read.until("aab") }
  },
  encode: ({ data, name, note, rest }: any) => [
    Uint8Array.of(Buffer.byteLength(name)),
    name,
    Uint8Array.of(data.length),
    data,
    `${note}\r\n`,
    rest,
    "aab"
  ]
})

const blobs = (minLength: number, maxLength: number) => fc.uint8Array({ minLength, maxLength, size: "max" })
const line = fc.string({ unit: "grapheme", maxLength: 3 })
const limit = { maxBytes: 200 }
const uints = ["u8", "u16be", "u16le", "u24be", "u32be", "u32le", "u64be", "u64le", "varint"] as const

const table: Record<string, [any, fc.Arbitrary<any>]> = {
  lines: [Codec.lines({ maxBytes: 12 }), fc.oneof(line, fc.constant("a\ufeff\r\ufffd"))],
  "lines with CRLF": [Codec.lines({ maxBytes: 16, ending: "\r\n" }), line.map((text) => `${text}\r`)],
  delimited: [Codec.delimited("aab", { maxBytes: 6 }), fc.uint8Array({ min: 96, max: 97, maxLength: 6 })],
  fixed: [Codec.fixed(5), blobs(5, 5)],
  ndjson: [Codec.ndjson(), fc.jsonValue({ maxDepth: 2 }).map((json) => JSON.parse(JSON.stringify(json)))],
  ...Object.fromEntries(uints.map((name) => [name, [Codec.lengthPrefixed(name, limit), blobs(0, 200)]])),
  postgres: [Codec.lengthPrefixed("u32be", { ...limit, offset: 1, adjustment: -4 }), blobs(1, 20)],
  "varint after a header": [
    Codec.lengthPrefixed("varint", { ...limit, offset: 2, adjustment: 3 }),
    blobs(5, 200)
  ],
  make: [record, fc.record({ name: line, data: blobs(0, 4), note: line, rest: fc.constant(bytes("61")) })],
  transform: [Codec.transform(Codec.lines(), { decode: BigInt, encode: String }), fc.bigInt()]
}

describe.each(Object.entries(table))("%s", (_, [codec, value]) => {
  test("gives back what it was given, however the bytes are split", () => {
    const property = fc.property(
      fc.array(value, { minLength: 1, maxLength: 4 }),
      fc.nat(),
      (values, seed) => {
        const frames = values.map((each) => Effect.runSync(Codec.encode(codec, each)))
        expect(outcome(Codec.decode(codec, frames))).toEqual(values)
        Effect.runSync(Conformance.checkCodec(codec, { values, seed }))
      }
    )
    fc.assert(property, { seed: 1, numRuns: 8 })
  })

  test("makes frames or a located error of any bytes, the same for any split", () => {
    const byte = fc.oneof(fc.constantFrom(0, 0, 1, 2, 10, 13, 97, 98, 0x80, 0xc3), fc.nat(255))
    const property = fc.property(fc.array(byte, { maxLength: 50, size: "max" }), (list) => {
      const stream = Uint8Array.from(list)
      const [whole, split] = [stream, singly(stream)].map((each) => outcome(Codec.decode(codec, each)))
      if (Array.isArray(whole)) return void expect(split).toEqual(whole)
      expect(whole).toBeInstanceOf(CodecError)
      expect(["LimitExceeded", "Malformed", "UnexpectedEnd"]).toContain(whole.reason)
      expect(whole.offset).toBeLessThanOrEqual(stream.length)
      expect(split.message).toBe(whole.message)
    })
    fc.assert(property, { seed: 2, numRuns: 300 })
  })
})

test.each<[string, object, string, string]>([
  ["u8", {}, "aabb", "02 aabb"],
  ["u16be", {}, "aa", "0001 aa"],
  ["u16le", {}, "aa", "0100 aa"],
  ["u32be", {}, "", "00000000"],
  ["u32le", {}, "aa", "01000000 aa"],
  ["varint", {}, "aa".repeat(300), `ac02 ${"aa".repeat(300)}`],
  // PostgreSQL's ReadyForQuery, and an HTTP/2 WINDOW_UPDATE.
  ["u32be", { offset: 1, adjustment: -4 }, "5a 49", "5a 00000005 49"],
  ["u24be", { adjustment: 6 }, "08 00 00000000 0000ffff", "000004 08 00 00000000 0000ffff"]
])("%s with %j has the wire's layout", (format: any, options, value, wire) => {
  const codec = Codec.lengthPrefixed(format, options)
  expect(outcome(Codec.encode(codec, bytes(value)))).toEqual(bytes(wire))
  expect(outcome(Codec.decode(codec, bytes(wire)))).toEqual([bytes(value)])
})

test("a character that is split between reads is decoded whole, and blank lines hold no JSON", () => {
  expect(outcome(Codec.decode(Codec.lines(), singly("é😀\r\n\n")))).toEqual(["é😀", ""])
  expect(outcome(Codec.decode(Codec.ndjson(), singly('"😀"\r\n \n\nnull\n\n')))).toEqual(["😀", null])
})

const four = { maxBytes: 4 }

// Each stream ends at the first byte that shows the fault.
test.each<[string, any, Uint8Array | string, string, number]>([
  ["a long line", Codec.lines(four), "ok\nabcde", "LimitExceeded", 3],
  ["a long line with a CR", Codec.lines(four), "abcd\rx", "LimitExceeded", 0],
  ["a delimiter that comes too late", Codec.delimited("--", four), "abcd-x", "LimitExceeded", 0],
  ["the default limit", Codec.delimited("-"), "a".repeat(2 ** 20 + 1), "LimitExceeded", 0],
  ["a made-up length", Codec.lengthPrefixed("u32be"), bytes("00000000 ff"), "LimitExceeded", 4],
  ["a made-up varint", Codec.lengthPrefixed("varint"), bytes("ffffff"), "LimitExceeded", 0],
  ["a made-up count", record, bytes("00 27"), "LimitExceeded", 0],
  ["an endless varint", Codec.lengthPrefixed("varint"), bytes("80".repeat(10)), "Malformed", 0],
  ["a length below its header's", table["postgres"]![0], bytes("5a 00000003"), "Malformed", 1],
  ["bad UTF-8", Codec.lines(), bytes("610a efbfbd 61 efbf 0a"), "Malformed", 6],
  ["bad JSON", Codec.ndjson(), "1\n{\n", "Malformed", 2],
  ["a decoder that throws", record, bytes("ff"), "Malformed", 0],
  ["bad text in a decoder", record, bytes("02 61ff"), "Malformed", 2],
  ["an end in a line", Codec.lines(), "a\nb", "UnexpectedEnd", 2]
])("%s is refused as soon as it shows", (_, codec, stream, reason, offset) => {
  const error = outcome(Codec.decode(codec, stream))
  expect(error).toMatchObject({
    _tag: "CodecError",
    reason,
    offset,
    message: expect.stringContaining(`byte ${offset}`)
  })
  const before = outcome(Codec.decode(codec, Buffer.from(stream).subarray(0, -1)))
  expect(before.reason ?? "none").not.toBe(reason)
})

test.each<[string, any, unknown, string]>([
  ["a newline in a line", Codec.lines(), "a\nb", "InvalidArgument"],
  ["a CR that would be lost", Codec.lines(), "a\r", "InvalidArgument"],
  ["no string", Codec.lines(), 1, "InvalidArgument"],
  ["a long line", Codec.lines(four), "ééé", "LimitExceeded"],
  ["the delimiter", Codec.delimited("--"), "a--b", "InvalidArgument"],
  ["half of the delimiter", Codec.delimited("--"), "a-", "InvalidArgument"],
  ["the wrong size", Codec.fixed(2), "abc", "InvalidArgument"],
  ["more than the field holds", Codec.lengthPrefixed("u8"), "a".repeat(256), "LimitExceeded"],
  ["less than the header", Codec.lengthPrefixed("u24be", { adjustment: 6 }), "abc", "InvalidArgument"],
  ["no JSON", Codec.ndjson(), undefined, "InvalidArgument"],
  ["a bigint", Codec.ndjson(), 1n, "InvalidArgument"],
  ["an encoder that throws", record, null, "InvalidArgument"]
])("%s is not encoded", (_, codec, value, reason) => {
  expect(outcome(Codec.encode(codec, value))).toMatchObject({ _tag: "CodecError", reason })
})

test("an error does not repeat the peer's control characters", () => {
  expect(outcome(Codec.decode(Codec.ndjson(), "\x1b[2J\n")).message).toMatch(/^[ -~]+$/)
})

test("a wrong definition throws an error that names it", () => {
  const wrong: Record<string, () => unknown> = {
    maxBytes: () => Codec.lines({ maxBytes: -1 }),
    delimiter: () => Codec.delimited(""),
    size: () => Codec.fixed(0),
    format: () => Codec.lengthPrefixed("toString" as any),
    decode: () => Codec.make({} as any),
    "Codec.lines()": () => Codec.transform(Codec.lines as any, {} as any)
  }
  for (const [name, define] of Object.entries(wrong)) {
    expect(define).toThrow(CodecError)
    expect(define).toThrow(name)
  }
})

test("a decoder that reads nothing, or yields an Effect, fails and does not spin", () => {
  const decoders = [
    function* () {},
    function* () {
      yield Effect.void
    }
  ]
  for (const decode of decoders)
    expect(outcome(Codec.decode(Codec.make({ decode, encode: String } as any), "a")).reason).toBe(
      "InvalidArgument"
    )
})

test("a decoder runs once for a frame that arrives byte by byte", () => {
  let runs = 0
  const codec = Codec.make({
    decode: (read) => {
      runs++
      return read.until("\0")
    },
    encode: String
  })
  expect([outcome(Codec.decode(codec, singly(`${"a".repeat(1000)}\0`)))[0].length, runs]).toEqual([1000, 1])
})

test("asymmetric sends with one codec and receives with the other", () => {
  const codec = Codec.asymmetric({ send: Codec.lengthPrefixed("u8"), recv: Codec.lines() })
  expect([outcome(Codec.encode(codec, "a")), outcome(Codec.decode(codec, "a\n"))]).toEqual([
    bytes("0161"),
    ["a"]
  ])
})

test("the testkit's check finds a decoder with a memory, and an encoder that disagrees", () => {
  let count = 0
  const counting = Codec.transform(Codec.lines(), { decode: () => count++, encode: String })
  const unequal = Codec.make({ decode: (read) => read.bytes(2), encode: (text: string) => text })
  const problems = [
    Conformance.checkCodec(counting, { streams: ["a\n"] }),
    Conformance.checkCodec(unequal, { values: ["abc"] }),
    Conformance.checkCodec(unequal, {})
  ].map((check) => outcome(check).message)
  expect(problems).toEqual(
    ["when cut at", "come back as", "nothing to check"].map((part) => expect.stringContaining(part))
  )
})
