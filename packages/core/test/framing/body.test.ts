import { Effect, Exit, Fiber, Option, Stream } from "effect"
import fc from "fast-check"
import { Codec, Framed, Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  interruptedAtStep,
  isDone,
  it,
  itOnTestClock,
  reasonOf,
  settle,
  start,
  text,
  turn,
  until
} from "../../../../test/support/effect.js"
import { anyCuts, cut } from "../codec/models.js"
import { shake } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Handle } from "../../src/engine/Handle.js"
import { unreadLength } from "../../src/stream/readAttempt.js"

const lines = Codec.lines()
const collect = (body: Stream.Stream<Uint8Array, any>) =>
  Effect.map(Stream.runCollect(body), (pieces) => Buffer.concat([...pieces]).toString())

/** Two ways to bound the body "1\n2\n3\n", and what follows it on the wire. */
const bounds = [
  [{ length: 6 }, ""],
  [{ until: "--" }, "--"]
] as const

const suite: Parameters<typeof onEveryStream>[0] = (it, pair) => {
  const open = (sent: string, codec: Codec.Codec<string> = lines) =>
    Effect.gen(function* () {
      const [near, far] = yield* pair
      if (sent !== "") yield* Socket.writeAll(far, sent)
      return { near, far, framed: yield* Framed.make(near, codec) }
    })

  it("frames go on after a body, however the stream is cut", function* () {
    const { far, framed } = yield* open("")
    const contents = fc.string({ unit: fc.constantFrom(..."a\r\n."), maxLength: 12 })
    for (const [raw, cuts] of fc.sample(fc.tuple(contents, anyCuts), { seed: 6, numRuns: 15 })) {
      const ended = `${raw}\r\n.\r\n`.slice(0, `${raw}\r\n.\r\n`.indexOf("\r\n.\r\n"))
      const reader = yield* Effect.forkScoped(
        Effect.all([
          Framed.next(framed),
          collect(Framed.body(framed, { length: raw.length })),
          collect(framed.pipe(Framed.body({ until: "\r\n.\r\n" }))),
          Framed.next(framed)
        ])
      )
      for (const piece of cut(`head\n${raw}${ended}\r\n.\r\ntail\n`, cuts))
        yield* Effect.andThen(Socket.writeAll(far, piece), turn)
      expect(yield* Fiber.join(reader)).toEqual(["head", raw, ended, "tail"])
    }
  })

  for (const [bound, ending] of bounds)
    describe(JSON.stringify(bound), () => {
      it("receivers before and after a body keep their order", function* () {
        const { far, framed, near } = yield* open("")
        const fibers: Array<any> = []
        for (const step of [Framed.next(framed), collect(Framed.body(framed, bound)), Framed.next(framed)])
          fibers.push(yield* start(step))
        fibers.push(yield* start(Effect.map(Socket.readExact(near, 1), text)))
        for (const piece of ["a\n1\n", "2\n", `3\n${ending}b\nc`])
          yield* Effect.andThen(Socket.writeAll(far, piece), settle)
        expect(yield* Effect.forEach(fibers, Fiber.join)).toEqual(["a", "1\n2\n3\n", "b", "c"])
      })

      it("the rest of a body that was stopped is discarded, and offsets count it", function* () {
        const { far, framed } = yield* open("1\n")
        const both = Stream.concat(
          Stream.map(Stream.take(Framed.body(framed, bound), 1), text),
          Stream.take(Framed.recvStream(framed), 1)
        )
        const reader = yield* start(Stream.runCollect(both))
        yield* Socket.writeAll(far, `2\n3\n${ending}next\nhalf`)
        yield* Socket.shutdown(far, "write")
        expect([...(yield* Fiber.join(reader))]).toEqual(["1\n", "next"])
        expect(yield* Effect.flip(Framed.recv(framed))).toMatchObject({ offset: 11 + ending.length })
      })

      it("a body that is interrupted before its turn is discarded in its place", function* () {
        const { far, framed } = yield* open("")
        const first = yield* start(Framed.next(framed))
        yield* Fiber.interrupt(yield* start(collect(Framed.body(framed, bound))))
        yield* Socket.writeAll(far, `a\n1\n2\n3\n${ending}b\n`)
        expect([yield* Fiber.join(first), yield* Framed.next(framed)]).toEqual(["a", "b"])
      })

      it("a body that timed out is not resumed, and its connection is not given back", function* () {
        const { far, framed, near } = yield* open("1\n")
        yield* Socket.set(near, Opt.ReadTimeout, "1 second")
        const seen: Array<unknown> = []
        const reader = yield* start(
          Stream.runForEach(Framed.body(framed, bound), (piece) => Effect.sync(() => seen.push(piece)))
        )
        yield* until(() => seen.length > 0)
        expect((yield* Effect.flip(Framed.detach(framed))).message).toContain("a body is being read")
        yield* advance("1 second")
        expect((yield* failureOf(reader)).reason).toBe("Timeout")
        expect(yield* reasonOf(collect(Framed.body(framed, bound)))).toBe("UnreadData")
        expect(yield* reasonOf(Framed.detach(framed))).toBe("UnreadData")
        yield* Socket.writeAll(far, `2\n3\n${ending}next\n`)
        expect(yield* Framed.next(framed)).toBe("next")
      })

      it("a stream that ends within a body fails after its bytes, and so does the next receive", function* () {
        const { far, framed } = yield* open("a\n1\n-")
        yield* Socket.shutdown(far, "write")
        yield* Framed.next(framed)
        let seen = ""
        const run = Stream.runForEach(Framed.body(framed, bound), (piece) =>
          Effect.sync(() => (seen += text(piece)))
        )
        const error = {
          reason: "UnexpectedEnd",
          offset: 2,
          message: expect.stringContaining("3 bytes of a body")
        }
        expect([yield* Effect.flip(run), seen]).toMatchObject([error, "1\n-"])
        expect(yield* Effect.flip(Framed.recv(framed))).toMatchObject(error)
      })

      it("a change of codec stops a body, and the new codec discards its rest", function* () {
        const { far, framed } = yield* open("1\n")
        const reader = yield* start(collect(Framed.body(framed, bound)))
        const changed = yield* Framed.withCodec(framed, Codec.fixed(2))
        expect((yield* failureOf(reader)).reason).toBe("Stale")
        yield* Socket.writeAll(far, `2\n3\n${ending}ok`)
        expect(text(yield* Framed.next(changed))).toBe("ok")
      })

      it("a later Framed discards what an earlier one left, unless a plain read took it", function* () {
        for (const isRead of [false, true]) {
          const [near, far] = yield* pair
          yield* Socket.writeAll(far, "1\n")
          yield* Effect.scoped(
            Effect.flatMap(Framed.make(near, lines), (framed) => Stream.runHead(Framed.body(framed, bound)))
          )
          yield* Socket.writeAll(far, `2\n3\n${ending}next\n`)
          if (isRead) yield* Socket.readExact(near, 4 + ending.length)
          expect(yield* Framed.next(yield* Framed.make(near, lines))).toBe("next")
        }
      })
    })

  it("a slow consumer meets no read timeout, and nothing comes between its pulls", function* () {
    const { far, framed, near } = yield* open("a")
    let seen = ""
    const slowly = (piece: Uint8Array) =>
      Effect.andThen(
        Effect.sync(() => (seen += text(piece))),
        Effect.sleep("1 minute")
      )
    const reader = yield* start(Stream.runForEach(Framed.body(framed, { length: 3 }), slowly))
    yield* until(() => seen === "a")
    const behind = yield* start(Framed.next(framed))
    yield* Socket.set(near, Opt.ReadTimeout, "1 second")
    yield* Socket.writeAll(far, "b\nnext\n")
    yield* settle
    expect(isDone(behind)).toBe(false)
    yield* advance("1 minute")
    // The last byte frees the connection, although the Stream has not ended yet.
    expect([yield* Fiber.join(behind), seen, isDone(reader)]).toEqual(["next", "ab\n", false])
  })

  it("a body whose consumer is busy does not hold up the next codec", function* () {
    const { far, framed } = yield* open("1")
    let isBusy = false
    const forever = () =>
      Effect.andThen(
        Effect.sync(() => (isBusy = true)),
        Effect.never
      )
    yield* start(Stream.runForEach(Framed.body(framed, { length: 2 }), forever))
    yield* until(() => isBusy)
    const changed = yield* Framed.withCodec(framed, Codec.fixed(2))
    yield* Socket.writeAll(far, "2ok")
    expect(text(yield* Framed.next(changed))).toBe("ok")
  })

  it("a body that waits for its turn does not time out while bytes arrive", function* () {
    const { far, framed, near } = yield* open("")
    yield* Socket.set(near, Opt.ReadTimeout, "1 second")
    yield* start(Framed.next(framed))
    const reader = yield* start(collect(Framed.body(framed, { length: 2 })))
    const { reads } = Handle.descriptorOf(near).endpoint
    for (const [index, byte] of [..."slow"].entries()) {
      yield* Socket.writeAll(far, byte)
      yield* until(() => reads.bytes > index)
      yield* advance("600 millis")
    }
    yield* Socket.writeAll(far, "\nok")
    expect(yield* Fiber.join(reader)).toBe("ok")
  })

  it("a body keeps a byte order mark, and comes after the rest of a skipped frame", function* () {
    const { framed } = yield* open(
      "\ufeff|too long\nbody|ok\n",
      Codec.lines({ maxBytes: 4, tooLong: "skip" })
    )
    const body = collect(Framed.body(framed, { until: "|" }))
    expect([
      yield* body,
      yield* reasonOf(Framed.next(framed)),
      yield* body,
      yield* Framed.next(framed)
    ]).toEqual(["\ufeff", "LimitExceeded", "body", "ok"])
  })

  it("closing the connection fails a body that waits", function* () {
    const { framed, near } = yield* open("")
    const reader = yield* start(collect(Framed.body(framed, { length: 1 })))
    yield* Socket.close(near)
    expect((yield* failureOf(reader)).reason).toBe("Closed")
  })

  it("wrong bounds are refused, and consume nothing", function* () {
    const { framed } = yield* open("a\n")
    for (const bound of [
      undefined,
      {},
      { length: 1, until: "a" },
      { length: -1 },
      { length: NaN },
      { until: "" }
    ])
      expect(yield* reasonOf(collect(Framed.body(framed, bound as any)))).toBe("InvalidArgument")
    expect(yield* Framed.next(framed)).toBe("a")
  })
}

onEveryStream(suite)
describe("TLS", () => suite(itOnTestClock, shake({}, {}, Fixtures.unixPair("stream")), false))

it("an interruption at any step leaves all of a body or none of it", function* () {
  const outcomes = new Set<string>()
  for (let step = 1, isFinished = false; !isFinished; step++) {
    const attempt = Effect.gen(function* () {
      const [near, far] = yield* Fixtures.unixPair("stream")
      const framed = yield* Framed.make(near, lines)
      yield* Socket.writeAll(far, "1\n")
      let pieces = 0
      const sendMore = () =>
        Effect.suspend(() => (++pieces === 1 ? Socket.writeAll(far, "2\n") : Effect.void)).pipe(
          Effect.uninterruptible,
          Effect.andThen(turn)
        )
      const exit = yield* interruptedAtStep(
        Stream.runForEach(Framed.body(framed, { length: 4 }), sendMore),
        step
      )
      yield* Socket.writeAll(far, pieces === 0 ? "2\nnext\n" : "next\n")
      outcomes.add(`${pieces > 0 ? "begun" : "unseen"} ${yield* Framed.next(framed)}`)
      return Exit.isSuccess(exit)
    })
    isFinished = yield* Effect.scoped(attempt)
  }
  // A body may be interrupted after its first pull and before its first piece is seen.
  outcomes.delete("unseen next")
  expect([...outcomes]).toEqual(["unseen 1", "begun next"])
}, 30_000)

for (const bound of [{ length: 2 ** 24 }, { until: "--" }])
  it(`a body of 16 MiB with ${JSON.stringify(bound)} holds one read at a time`, function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const { endpoint } = Handle.descriptorOf(near as any)
    yield* start(Socket.writeAll(far, [new Uint8Array(2 ** 24), "--"]))
    let [total, most] = [0, 0]
    yield* Stream.runForEach(Framed.body(yield* Framed.make(near, lines), bound), ({ length }) => {
      total += length
      most = Math.max(most, length + unreadLength(endpoint), endpoint.reads.bytes - total)
      return turn
    })
    expect(total).toBe(2 ** 24)
    expect(most).toBeLessThanOrEqual(256 * 1024 + 1)
  })

it("a byte that only shows where a frame ends keeps its descriptors", function* () {
  const [near, far] = yield* Fixtures.unixPair("stream")
  const framed = yield* Framed.make(near, Codec.delimited(["\r\n", "\r"]))
  yield* Socket.writeAll(far, "a\r")
  const reader = yield* start(Framed.next(framed))
  yield* Socket.sendMsg(far, { data: "b", fds: [far] })
  expect(text(yield* Fiber.join(reader))).toBe("a")
  const message: any = Option.getOrThrow(yield* Socket.recvMsg(near))
  expect([text(message.data), message.fds.length]).toEqual(["b", 1])
})
