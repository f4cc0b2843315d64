import { Effect, Fiber, Option, Stream } from "effect"
import fc from "fast-check"
import { Codec, Framed, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, reasonOf, start, text, turn, until } from "../../../../test/support/effect.js"
import { anyCuts, asStreamed, cases, cut, errorEvent, observe, valueEvent } from "../codec/models.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { reset, withDriver } from "../../../../test/support/sockets.js"
import { shake } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Handle } from "../../src/engine/Handle.js"
import { leftover } from "../../src/stream/readAttempt.js"

/** Receives up to the end, or to an error that is not passed over. */
const drain = (receive: Effect.Effect<Option.Option<Array<unknown>>, any>) =>
  Effect.gen(function* () {
    const events: Array<string> = []
    const step = Effect.match(receive, {
      onSuccess: (values) => Option.isSome(values) && events.push(...values.value.map(valueEvent)) > 0,
      onFailure: (error) => events.push(errorEvent(error)) > 0 && error.skipped === true
    })
    while (yield* step);
    return events
  })

const receivers: Record<
  string,
  [(framed: any) => Effect.Effect<unknown, any, any>, (events: Array<string>) => unknown]
> = {
  recv: [
    (framed) =>
      drain(
        Effect.map(
          Framed.recv(framed),
          Option.map((value) => [value])
        )
      ),
    (events) => events
  ],
  recvMany: [(framed) => drain(Framed.recvMany(framed)), (events) => events],
  recvStream: [(framed) => observe((each) => Stream.runForEach(Framed.recvStream(framed), each)), asStreamed]
}

const transports: Array<[string, typeof itInMemory, Effect.Effect<any, any, any>, number]> = [
  ["TCP in memory", itInMemory, Fixtures.tcpPair(), 2],
  ["a Unix socket", (name, body) => it(name, body, 60_000), Fixtures.unixPair("stream"), 3],
  ["TLS", (name, body) => it(name, body, 60_000), shake({}, {}, Fixtures.unixPair("stream")), 1]
]

for (const [transport, run, pair, numRuns] of transports)
  for (const [seed, [name, [receive, expected]]] of Object.entries(receivers).entries())
    run(`${name} over ${transport} agrees with the model of every combination of options`, function* () {
      for (const [index, { codec, model, name, streams }] of cases.entries())
        for (const [stream, cuts] of fc.sample(fc.tuple(streams, anyCuts), {
          seed: 1000 * seed + index,
          numRuns
        })) {
          const exchange = Effect.gen(function* () {
            const [near, far] = yield* pair
            const reader = yield* Effect.forkScoped(receive(yield* Framed.make(near, codec)))
            for (const piece of cut(stream, cuts)) yield* Effect.andThen(Socket.writeAll(far, piece), turn)
            yield* Socket.shutdown(far, "write")
            return yield* Fiber.join(reader)
          })
          const seen = yield* Effect.scoped(exchange)
          expect(seen, `${name} on ${JSON.stringify(stream)} cut by ${cuts}`).toEqual(expected(model(stream)))
        }
    })

const skipping = Codec.lines({ maxBytes: 4, tooLong: "skip" })
const delivering = Codec.lines({ unterminated: "deliver" })

onEveryStream((it, pair, isTcp) => {
  it("the rest of a skipped frame is discarded after an interruption and a change of codec", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, skipping)
    yield* Socket.writeAll(far, "too long")
    expect(yield* Effect.flip(Framed.recv(framed))).toMatchObject({
      skipped: true,
      message: expect.stringContaining("was skipped")
    })
    yield* Fiber.interrupt(yield* start(Framed.recv(framed)))
    expect(yield* reasonOf(Framed.detach(framed))).toBe("UnreadData")
    const changed = yield* Framed.withCodec(framed, Codec.fixed(2))
    yield* Socket.writeAll(far, " by far\nok")
    expect(text(yield* Framed.next(changed))).toBe("ok")
    expect(yield* Framed.detach(changed)).toBe(near)
  })

  it("a byte order mark goes only at the first byte framed, and readLine keeps it", function* () {
    const [near, far] = yield* pair
    yield* Socket.writeAll(far, "\ufeffa\n\ufeffb\n\ufeffc\n")
    expect(yield* Socket.readLine(near)).toEqual(Option.some("\ufeffa"))
    const framed = yield* Framed.withCodec(yield* Framed.make(near, Codec.fixed(1)), Codec.lines())
    expect(yield* Framed.next(framed)).toBe("b")
    expect(yield* Framed.next(yield* Framed.withCodec(framed, Codec.lines()))).toBe("\ufeffc")
  })

  it("a line that our own shutdown cut off is not delivered", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, delivering)
    yield* Socket.writeAll(far, "a\nhalf")
    yield* Framed.next(framed)
    yield* Socket.shutdown(near, "read")
    expect(yield* reasonOf(Framed.recv(framed))).toBe("UnexpectedEnd")
  })

  if (isTcp)
    it("a line that a reset cut off is not delivered", function* () {
      const [near, far] = yield* pair
      const framed = yield* Framed.make(near, delivering)
      yield* Socket.writeAll(far, "a\nhalf")
      yield* Framed.next(framed)
      yield* reset(far)
      expect(yield* reasonOf(Framed.recv(framed))).toBe("ConnectionReset")
    })

  it("next fails at the end, and connection gives the socket", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, Codec.lines())
    yield* Socket.shutdown(far, "write")
    expect(yield* Effect.flip(Framed.next(framed))).toMatchObject({
      _tag: "ReadError",
      reason: "UnexpectedEnd"
    })
    expect(Framed.connection(framed)).toBe(near)
    expect(() => Framed.connection(near)).toThrow("what Framed.make gave")
  })
})

for (const [name, codec, header, ending] of [
  ["line", skipping, "", "\nok\n"],
  ["frame", Codec.lengthPrefixed("u32be", { maxBytes: 4, tooLong: "skip" }), "\x01\0\0\0", "\0\0\0\x02ok"]
] as const)
  it(`a skipped ${name} of 16 MiB is never held`, function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const framed = yield* Framed.make(near, codec as Codec.Codec<never, any>)
    const { endpoint } = Handle.descriptorOf(near as any)
    const reader = yield* start(Effect.andThen(Effect.flip(Framed.next(framed)), Framed.next(framed)))
    yield* Socket.writeAll(far, header)
    for (let sent = 1; sent <= 16; sent++) {
      yield* Socket.writeAll(far, new Uint8Array(2 ** 20))
      yield* until(() => endpoint.reads.bytes >= sent * 2 ** 20)
      expect(leftover.get(endpoint)?.length ?? 0).toBeLessThanOrEqual(256 * 1024)
    }
    yield* Socket.writeAll(far, ending)
    expect(Buffer.from(yield* Fiber.join(reader)).toString()).toBe("ok")
  })

it("skipping a frame that is always ready lets the event loop turn", function* () {
  let [reads, readsAtTurn] = [0, Infinity]
  const flood = withDriver(() => ({
    recv: (_fd: number, into: Uint8Array, _at: number, length: number) => {
      if (++reads === 1) setImmediate(() => (readsAtTurn = reads))
      into.fill(reads < 200 ? 0x61 : 0x0a, 0, length)
      return length
    }
  }))
  const [near] = yield* flood(Fixtures.tcpPair())
  const framed = yield* Framed.make(near, skipping)
  yield* Effect.flip(Framed.next(framed))
  expect(yield* Framed.next(framed)).toBe("")
  expect(readsAtTurn).toBeLessThan(32)
})
