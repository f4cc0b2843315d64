import { Effect, Stream } from "effect"
import fc from "fast-check"
import { Codec } from "sockstate"
import { describe, expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { anyCuts, asStreamed, cases, cut, errorEvent, observe, valueEvent } from "./models.js"
import { codecError } from "../../src/codec/Flaw.js"
import { formatOf } from "../../src/codec/Format.js"
import { decodePieces } from "../../src/codec/PieceDecoder.js"

/** The events up to the first error that is not a skipped frame, and the messages of the errors. */
const decoded = (codec: unknown, pieces: Array<Uint8Array>) => {
  const [events, messages]: [Array<string>, Array<string>] = [[], []]
  const note = (flaw: any) => {
    const error = codecError(flaw, "decode")
    events.push(errorEvent(error))
    messages.push(error.message)
  }
  try {
    for (const value of decodePieces(formatOf(codec), pieces, note)) events.push(valueEvent(value))
  } catch (flaw) {
    note(flaw)
  }
  return { events, messages }
}

describe.each(cases)("$name", ({ codec, model, streams }) => {
  test("agrees with the model, and gives the same messages however the stream is cut", () =>
    fc.assert(
      fc.property(streams, anyCuts, (stream, cuts) => {
        const expected = model(stream)
        const end = expected.indexOf("!Malformed+")
        const whole = decoded(codec, cut(stream, 0n))
        expect(whole.events).toEqual(end < 0 ? expected : expected.slice(0, end + 1))
        expect(decoded(codec, cut(stream, cuts))).toEqual(whole)
      }),
      { seed: 3, numRuns: 100 }
    ))

  test("gives the same for every way of cutting a short stream", () => {
    for (const stream of fc.sample(streams, { seed: 4, numRuns: 2 }).map((each) => each.slice(0, 9))) {
      const results = new Set<string>()
      for (let cuts = 0n; cuts < 256n; cuts++) results.add(JSON.stringify(decoded(codec, cut(stream, cuts))))
      expect([...results]).toHaveLength(1)
    }
  })

  it("is the same in decodeStream, and behind transform and asymmetric", function* () {
    const same = { decode: (value: unknown) => value, encode: (value: unknown) => value }
    const wrapped = Codec.asymmetric({ send: Codec.fixed(1), recv: Codec.transform(codec, same) })
    for (const [stream, cuts] of fc.sample(fc.tuple(streams, anyCuts), { seed: 5, numRuns: 6 })) {
      const values = Codec.decodeStream(Stream.fromIterable(cut(stream, cuts)), wrapped)
      expect(yield* observe((each) => Stream.runForEach(values, each))).toEqual(asStreamed(model(stream)))
    }
  })
})

it("decode logs each frame that it skips, and goes on", function* () {
  const values = Codec.decode(Codec.lines({ maxBytes: 1, tooLong: "skip" }), "aa\nb\ncc\n")
  expect(yield* observe((each) => Effect.flatMap(values, each))).toEqual({ events: ['=["b"]'], warnings: 2 })
})
