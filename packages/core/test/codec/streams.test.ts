import { Effect, Stream } from "effect"
import fc from "fast-check"
import { Codec } from "sockstate"
import { describe, expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"

/** The values, and then the error if there is one. */
const outcomeOf = (stream: Stream.Stream<any, any>) =>
  Effect.suspend(() => {
    const seen: Array<any> = []
    const run = Stream.runForEach(stream, (value) => Effect.sync(() => seen.push(value)))
    return Effect.match(run, { onSuccess: () => seen, onFailure: (error) => [...seen, error] })
  })

describe("a codec on a Stream", () => {
  test("gives back what was encoded, however the bytes are cut", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.jsonValue()), fc.integer({ min: 1, max: 9 }), async (values, size) => {
        const frames = await Effect.runPromise(
          outcomeOf(Codec.encodeStream(Stream.fromIterable(values), Codec.ndjson()))
        )
        const bytes = Buffer.concat(frames)
        const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size)
        )
        const decoded = await Effect.runPromise(
          outcomeOf(Stream.fromIterable(pieces).pipe(Codec.decodeStream(Codec.ndjson())))
        )
        expect(decoded).toEqual(JSON.parse(JSON.stringify(values)))
      }),
      { seed: 1, numRuns: 50 }
    ))

  it("gives the values before a bad frame, and then its offset", function* () {
    expect(yield* outcomeOf(Codec.decodeStream(Stream.make("1\n2\n{\n3\n"), Codec.ndjson()))).toMatchObject([
      1,
      2,
      { _tag: "CodecError", reason: "Malformed", offset: 4 }
    ])
  })

  it("fails at an end within a frame, and keeps nothing for its next run", function* () {
    const stream = Codec.decodeStream(Stream.make("a\nb"), Codec.lines())
    for (let run = 0; run < 2; run++)
      expect(yield* outcomeOf(stream)).toMatchObject(["a", { reason: "UnexpectedEnd" }])
  })

  it("keeps to the limit on an endless line, and passes the source's own error on", function* () {
    const endless = Stream.forever(Stream.make("x".repeat(100)))
    expect(yield* outcomeOf(Codec.decodeStream(endless, Codec.lines({ maxBytes: 1000 })))).toMatchObject([
      { reason: "LimitExceeded" }
    ])
    const broken = Stream.concat(Stream.make("a\nb"), Stream.fail("broken"))
    expect(yield* outcomeOf(Codec.decodeStream(broken, Codec.lines()))).toEqual(["a", "broken"])
  })

  it("refuses a value, a piece or a codec that is wrong", function* () {
    const refused = { _tag: "CodecError", reason: "InvalidArgument" }
    expect(yield* outcomeOf(Stream.make("a", "b\nc").pipe(Codec.encodeStream(Codec.lines())))).toMatchObject([
      { length: 2 },
      refused
    ])
    expect(yield* outcomeOf(Codec.decodeStream(Stream.make(7 as any), Codec.lines()))).toMatchObject([
      refused
    ])
    expect(yield* outcomeOf(Codec.decodeStream(Stream.make("a"), {} as any))).toMatchObject([refused])
  })
})
