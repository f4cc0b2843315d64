import { Cause, Effect, Exit, Fiber, Option, Stream } from "effect"
import { Codec, Framed, Opt, Socket } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  failureOf,
  interruptedAtStep,
  isDone,
  it as itOnKernel,
  reasonOf,
  settle,
  start,
  text
} from "../../../../test/support/effect.js"
import { fill, reset, withDriver, withLog } from "../../../../test/support/sockets.js"
import { onEveryStream } from "../../../../test/support/transports.js"

const lines = Codec.lines()
const next = (framed: any) => Effect.map(Framed.recv(framed), Option.getOrNull)
const all = (framed: any) => Effect.map(Stream.runCollect(Framed.recvStream(framed)), (values) => [...values])

/** Fills a connection so that it stays full. It gives the count of bytes. */
const stall = (socket: any) =>
  Effect.gen(function* () {
    if (socket.family !== "unix") yield* Socket.set(socket, Opt.SendBufferSize, 4096)
    return yield* fill(socket)
  })
/** More than any socket's buffers take once they were full. */
const big = "x".repeat(1_000_000)

onEveryStream((it, pair, isTcp) => {
  it("frames leave by themselves, and end half-closes", function* () {
    const [near, far] = yield* pair
    const [a, b] = [yield* Framed.make(near, lines), yield* far.pipe(Framed.make(lines, {}))]
    yield* Framed.send(a, "one")
    yield* a.pipe(Framed.sendMany(["two", "three"]))
    yield* Framed.trySend(a, "four")
    expect(yield* next(b)).toBe("one")
    expect(yield* Framed.recvMany(b)).toEqual(Option.some(["two", "three", "four"]))
    yield* Framed.end(a)
    yield* Framed.end(a)
    expect(yield* reasonOf(Framed.send(a, "late"))).toBe("BrokenPipe")
    expect([yield* next(b), yield* Framed.recvMany(b)]).toEqual([null, Option.none()])
    yield* Stream.run(Stream.make("x", "y"), Framed.sendSink(b))
    expect(yield* all(a)).toEqual(["x", "y"])
  })

  it("an interrupted or timed-out recv loses nothing, whoever reads next", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, lines)
    yield* Socket.writeAll(far, "abc")
    yield* Fiber.interrupt(yield* start(Framed.recv(framed)))
    yield* Socket.set(near, Opt.ReadTimeout, "1 second")
    const timed = yield* start(Framed.recv(framed))
    yield* advance("1 second")
    expect((yield* failureOf(timed)).reason).toBe("Timeout")
    expect(text(yield* Socket.readExact(near, 1))).toBe("a")
    yield* Socket.unread(near, "\n")
    yield* Socket.writeAll(far, "d\n")
    expect([yield* next(framed), yield* next(framed)]).toEqual(["", "bcd"])
  })

  it("wrong contents are passed over, and wrong framing stays", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, Codec.ndjson({ maxBytes: 4 }))
    yield* Socket.writeAll(far, '1\n{\n2\n"long"\n')
    expect(yield* Framed.recvMany(framed)).toEqual(Option.some([1]))
    const error: any = yield* Effect.flip(Framed.recv(framed))
    expect([error._tag, error.reason, error.offset, text(error.frame)]).toEqual([
      "CodecError",
      "Malformed",
      2,
      "{\n"
    ])
    expect(yield* next(framed)).toBe(2)
    for (const _ of [1, 2])
      expect(yield* Effect.flip(Framed.recv(framed))).toMatchObject({ reason: "LimitExceeded", offset: 6 })
    expect(yield* next(yield* Framed.withCodec(framed, Codec.ndjson()))).toBe("long")
  })

  it("a refused value sends nothing of its call", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, Codec.delimited(";"))
    yield* Framed.send(framed, "a")
    expect(yield* Effect.flip(Framed.sendMany(framed, ["b", "c;"]))).toMatchObject({ _tag: "CodecError" })
    yield* Framed.send(framed, "d")
    yield* Framed.end(framed)
    expect(text(yield* Socket.readToEnd(far))).toBe("a;d;")
  })

  it("the codec changes in mid-stream, and the connection comes back with its unread bytes", function* () {
    const [near, far] = yield* pair
    const first = yield* Framed.make(near, lines)
    yield* Socket.writeAll(far, "hello\n\x02abrest")
    expect(yield* next(first)).toBe("hello")
    const waiting = yield* start(Framed.recv(first))
    yield* Framed.send(first, "ok")
    const second = yield* Framed.withCodec(first, Codec.lengthPrefixed("u8"))
    expect([(yield* failureOf(waiting)).reason, yield* reasonOf(Framed.send(first, ""))]).toEqual([
      "Stale",
      "Stale"
    ])
    expect(text(yield* Framed.recv(second))).toBe("ab")
    yield* Framed.send(second, "c")
    expect(text(yield* Socket.read(yield* Framed.detach(second)))).toBe("rest")
    expect(yield* reasonOf(Framed.recv(second))).toBe("Stale")
    expect(text(yield* Socket.readExact(far, 5))).toBe("ok\n\x01c")
  })

  it("a plain write, shutdown or close comes after the frames", function* () {
    for (const finish of [Socket.shutdown("write"), Socket.close, Socket.closeGracefully({ timeout: 0 })]) {
      const [near, far] = yield* pair
      const framed = yield* Framed.make(near, lines)
      yield* Framed.send(framed, "a")
      yield* Socket.writeAll(near, "b\n")
      yield* Framed.send(framed, "c")
      yield* finish(near) as any
      expect(text(yield* Socket.readToEnd(far))).toBe("a\nb\nc\n")
    }
  })

  it("at the limit trySend fails and senders wait in order; an interrupted one sends nothing", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, lines, { maxBufferedBytes: 4 })
    for (const word of ["a peer", "that reads", "is never behind"]) yield* Framed.trySend(framed, word)
    yield* Framed.flush(framed)
    const filled = 34 + (yield* stall(near))
    yield* Framed.send(framed, big)
    expect(yield* reasonOf(Framed.trySend(framed, "no"))).toBe("WouldBlock")
    const senders = yield* Effect.forEach(["1", "2", "3"], (word) => start(Framed.send(framed, word)))
    const ending = yield* start(Framed.end(framed))
    expect([...senders, ending].map(isDone)).toEqual([false, false, false, false])
    yield* Fiber.interrupt(senders[0]!)
    expect(text((yield* Socket.readToEnd(far)).subarray(filled + big.length))).toBe("\n2\n3\n")
    yield* Fiber.join(ending)
  })

  it("frames of concurrent senders never interleave", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, lines)
    const received = yield* start(all(yield* Framed.make(far, lines)))
    const framesOf = (letter: string) => [300_000, 1, 70_000, 5].map((size) => letter.repeat(size))
    yield* Effect.forEach(
      "abcd",
      (letter) => Effect.forEach(framesOf(letter), (frame) => Framed.send(framed, frame)),
      { concurrency: 4 }
    )
    yield* Framed.end(framed)
    const frames: Array<any> = yield* Fiber.join(received)
    for (const letter of "abcd")
      expect(frames.filter((frame) => frame[0] === letter)).toEqual(framesOf(letter))
  })

  it("a failed write surfaces at the next call, and the peer's last frames can still be read", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, lines)
    yield* Socket.writeAll(far, "bye\n")
    yield* isTcp ? reset(far) : Socket.close(far)
    yield* Framed.send(framed, "lost")
    yield* settle
    expect(yield* Effect.flip(Framed.recv(framed))).toMatchObject({ _tag: "WriteError", unsent: 5 })
    expect(yield* next(framed)).toBe("bye")
    for (const call of [Framed.send(framed, ""), Framed.flush(framed), Framed.detach(framed)])
      expect((yield* Effect.flip(call as any) as any)._tag).toBe("WriteError")
  })

  it("the write timeout reaches a recv that waits for the answer", function* () {
    const [near] = yield* pair
    yield* stall(near)
    yield* Socket.set(near, Opt.WriteTimeout, "1 second")
    const framed = yield* Framed.make(near, lines)
    yield* Framed.send(framed, big)
    const waiting = yield* start(Framed.recv(framed))
    while (!isDone(waiting)) yield* advance("1 second")
    expect(yield* failureOf(waiting)).toMatchObject({ _tag: "WriteError", reason: "Timeout" })
  })

  const sendInScope = (connection: any, then: any = Effect.void) =>
    Effect.scoped(
      Effect.andThen(Effect.flatMap(Framed.make(connection, lines), Framed.send(big)), then)
    ) as any

  it("a scope that ends well delivers, even with input left unread", function* () {
    const [near, far] = yield* pair
    yield* Socket.writeAll(far, "greeting")
    const filled = yield* stall(near)
    const sending = yield* start(Effect.andThen(sendInScope(near), Socket.close(near)))
    expect(isDone(sending)).toBe(false)
    expect((yield* Socket.readToEnd(far)).length).toBe(filled + big.length + 1)
    yield* Fiber.join(sending)
  })

  it("or says that it could not", function* () {
    const [near] = yield* pair
    yield* stall(near)
    const sending = yield* start(sendInScope(near))
    yield* advance("10 seconds")
    const exit: any = yield* Fiber.await(sending)
    expect(Cause.squash(exit.cause)).toMatchObject({ _tag: "WriteError", reason: "Timeout" })
  })

  it("an interruption does not wait for a stalled peer, before the scope's end or during it", function* () {
    for (const then of [Effect.never, Effect.void]) {
      const [near] = yield* pair
      let isFinalized = false
      const outer = Effect.addFinalizer(() => Effect.sync(() => (isFinalized = true)))
      const framed = Effect.flatMap(
        Framed.make(near, Codec.lines({ maxBytes: 1e8 })),
        Framed.send(big.repeat(20))
      )
      yield* Fiber.interrupt(
        yield* start(Effect.scoped(outer.pipe(Effect.andThen(framed), Effect.andThen(then))))
      )
      expect([isFinalized, yield* reasonOf(Socket.writeAll(near, "x"))]).toEqual([true, "PartialWrite"])
    }
  })

  it("misuse is a typed error", function* () {
    const [near] = yield* pair
    const closed = yield* Effect.scoped(Framed.make(near, lines))
    const calls: Array<any> = [
      Framed.recv(closed),
      Framed.send(closed, ""),
      Framed.recv(near),
      Framed.flush(near),
      Framed.make(near, Codec.lines as any),
      Framed.make(near, lines, { maxBufferedBytes: 0 }),
      Framed.sendMany(yield* Framed.make(near, lines), "ab" as any)
    ]
    expect(yield* Effect.forEach(calls, reasonOf as any)).toEqual([
      "Closed",
      "Closed",
      ...Array(5).fill("InvalidArgument")
    ])
  })
})

itOnKernel("the answers to a batch leave in one write, before recv waits", function* () {
  const log: Array<string> = []
  const [near, far] = yield* withLog(log)(Fixtures.tcpPair())
  const framed = yield* Framed.make(near, lines)
  yield* Socket.writeAll(far, "a\n".repeat(16))
  log.length = 0
  for (let frame = 0; frame < 16; frame++) yield* Framed.send(framed, yield* next(framed) as any)
  yield* Socket.shutdown(far, "write")
  expect(yield* next(framed)).toBe(null)
  expect(log.filter((call) => call.startsWith("send"))).toHaveLength(1)
})

itOnKernel("an interruption at any step leaves whole frames, and no sender in the way", function* () {
  for (let step = 1, isFinished = false; !isFinished; step++) {
    yield* Effect.scoped(
      Effect.gen(function* () {
        const [near, far] = yield* Fixtures.unixPair("stream")
        const framed = yield* Framed.make(near, lines, { maxBufferedBytes: 1 })
        const received = yield* start(all(yield* Framed.make(far, lines)))
        const sends = Effect.forEach([big, "b"], (frame) => Framed.send(framed, frame))
        isFinished = Exit.isSuccess(yield* interruptedAtStep(sends, step))
        yield* Framed.send(framed, "last")
        yield* Framed.end(framed)
        const sizes = (yield* Fiber.join(received)).map((frame: any) => frame.length)
        expect(["4", "1000000,4", "1000000,1,4"]).toContain(sizes.join())
      })
    )
  }
})

itOnKernel("frames are never overwritten, and a send runs each time and no earlier", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const [a, b] = [yield* Framed.make(near, Codec.fixed(2)), yield* Framed.make(far, Codec.fixed(2))]
  const again = Framed.send(a, "zz")
  const kept: Array<any> = []
  for (const letter of "abc") {
    yield* Framed.sendMany(a, [`${letter}1`, `${letter}2`, `${letter}3`])
    yield* again
    kept.push(yield* next(b), yield* next(b))
    yield* Socket.unread(far, "--")
    kept.push(...Option.getOrThrow(yield* Framed.recvMany(b)))
  }
  expect(kept.map(text).join("")).toBe("a1a2--a3zzb1b2--b3zzc1c2--c3zz")
})

itOnKernel("a sender whose peer never falls behind still lets the event loop turn", function* () {
  const bottomless = withDriver(() => ({ send: (_fd, _bytes, _offset, length) => length }))
  const framed = yield* Framed.make((yield* bottomless(Fixtures.tcpPair()))[0], lines)
  let [hasTurned, count] = [false, 0]
  setImmediate(() => (hasTurned = true))
  for (; !hasTurned && count < 100_000; count++) yield* Framed.send(framed, "x".repeat(1000))
  expect(count).toBeLessThan(1000)
})

itOnKernel("frames survive seeded short reads and writes", function* () {
  const values = Array.from({ length: 40 }, (_, index) => ({ index, text: "é😀".repeat(index) }))
  const exchange = Effect.gen(function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const [a, b] = [
      yield* Framed.make(near, Codec.ndjson()),
      yield* Framed.make(far, Codec.ndjson(), { maxBufferedBytes: 50 })
    ]
    yield* Effect.forkScoped(Stream.run(Framed.recvStream(b), Framed.sendSink(b)))
    yield* Framed.sendMany(a, values)
    yield* Framed.end(a)
    expect(yield* all(a)).toEqual(values)
  })
  for (let seed = 0; seed < 10; seed++)
    yield* Network.run(exchange, { faults: { seed, shortReads: 0.9, shortWrites: 0.9 } })
})
