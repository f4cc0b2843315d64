import { Effect, Fiber, Option } from "effect"
import fc from "fast-check"
import { randomBytes } from "node:crypto"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import { fill, withLog } from "../../../../test/support/sockets.js"

describe("reading", () => {
  it("a half-closed connection still carries the answer", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(client, "grüß")
    yield* Socket.shutdown(client, "write")
    expect(text(yield* Socket.readToEnd(server))).toBe("grüß")
    expect(yield* Socket.read(server)).toEqual(Option.none())
    yield* Socket.writeAll(server, "answer")
    expect(text(yield* Socket.read(client))).toBe("answer")
    expect(yield* reasonOf(Socket.write(client, "x"))).toBe("BrokenPipe")
  })

  it("shutting down reading ends a waiting read", function* () {
    const [client] = yield* Fixtures.tcpPair()
    const reading = yield* start(Socket.read(client))
    yield* Socket.shutdown(client, "read")
    expect(yield* Fiber.join(reading)).toEqual(Option.none())
  })

  it("a short read does not hide an end of stream that was already queued", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const reading = yield* start(
      Effect.all([Socket.read(server), Effect.andThen(settle, Socket.read(server))])
    )
    yield* Effect.andThen(Socket.writeAll(client, "last"), Socket.close(client))
    const [last, end] = yield* Fiber.join(reading)
    expect([text(last), end]).toEqual(["last", Option.none()])
  })

  it("a request and its answer cost one recv and one send", function* () {
    const log: Array<string> = []
    const [client, server] = yield* Fixtures.tcpPair().pipe(withLog(log))
    yield* start(
      Effect.forever(Effect.flatMap(Socket.read(server), (bytes) => Socket.writeAll(server, text(bytes))))
    )
    const roundTrip = Effect.andThen(Socket.writeAll(client, "ping"), Socket.read(client))
    yield* roundTrip
    log.length = 0
    yield* roundTrip
    expect(log).toEqual(["send", "recv", "send", "recv"])
  })

  it("peek leaves the bytes, and maxBytes bounds a read", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const peeking = yield* start(Socket.peek(server, { maxBytes: 2 }))
    yield* Socket.writeAll(client, "abcdef")
    expect(text(yield* Fiber.join(peeking))).toBe("ab")
    expect(text(yield* Socket.peek(server))).toBe("abcdef")
    expect(text(yield* Socket.read(server, { maxBytes: 4 }))).toBe("abcd")
    const buffer = new Uint8Array(5)
    expect(yield* Socket.readInto(server, buffer.subarray(1))).toEqual(Option.some(2))
    expect(text(buffer)).toBe("\0ef\0\0")
  })

  it("readExact keeps what arrived when the stream ends early", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Effect.andThen(Socket.writeAll(client, "abc"), Socket.close(client))
    const error = yield* Effect.flip(Socket.readExact(server, 1 << 30))
    expect(error.reason).toBe("UnexpectedEnd")
    expect(error.message).toContain("after 3 of 1073741824 bytes")
    expect(text(yield* Socket.peek(server))).toBe("abc")
    expect(text(yield* Socket.readExact(server, 1))).toBe("a")
    expect(text(yield* Socket.read(server))).toBe("bc")
  })

  it("readToEnd refuses one byte past its limit, and loses none", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Effect.andThen(Socket.writeAll(client, "123456"), Socket.close(client))
    expect(yield* reasonOf(Socket.readToEnd(server, { maxBytes: 2 }))).toBe("LimitExceeded")
    expect(yield* reasonOf(Socket.readToEnd(server, { maxBytes: 5 }))).toBe("LimitExceeded")
    expect(text(yield* Socket.readToEnd(server, { maxBytes: 6 }))).toBe("123456")
  })

  it("any mix of reads gives the bytes in order", function* () {
    const size = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 400_000 }))
    const plan = fc.array(fc.tuple(fc.constantFrom("read", "exact", "into", "limit"), size), {
      maxLength: 12
    })
    for (const steps of fc.sample(plan, { seed: 7, numRuns: 40 })) {
      const [client, server] = yield* Fixtures.tcpPair()
      const sent = randomBytes(steps.reduce((sum, [, count]) => sum + count, 1))
      yield* Effect.forkScoped(Effect.andThen(Socket.writeAll(client, sent), Socket.close(client)))
      const parts: Array<Uint8Array> = []
      for (const [how, count] of steps) {
        const buffer = new Uint8Array(count)
        if (how === "read") parts.push(Option.getOrThrow(yield* Socket.read(server, { maxBytes: count })))
        if (how === "exact") parts.push(yield* Socket.readExact(server, count))
        if (how === "into")
          parts.push(buffer.subarray(0, Option.getOrThrow(yield* Socket.readInto(server, buffer))))
        if (how === "limit") yield* Effect.flip(Socket.readToEnd(server, { maxBytes: count }))
      }
      expect(Buffer.concat([...parts, yield* Socket.readToEnd(server)]).equals(sent)).toBe(true)
    }
  })
})

describe("the try forms", () => {
  it("return at once", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    expect(yield* reasonOf(Socket.tryRead(server))).toBe("WouldBlock")
    expect(yield* reasonOf(Socket.tryPeek(server))).toBe("WouldBlock")
    expect(yield* Socket.tryWrite(client, "now")).toBe(3)
    expect(text(yield* Socket.tryPeek(server))).toBe("now")
    expect(text(yield* Socket.tryRead(server))).toBe("now")
    expect(yield* fill(client)).toBeGreaterThan(0)
  })

  it("do not overtake a waiter", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const reading = yield* start(Socket.read(server))
    expect(yield* Effect.andThen(Socket.writeAll(client, "x"), reasonOf(Socket.tryRead(server)))).toBe(
      "WouldBlock"
    )
    expect(text(yield* Fiber.join(reading))).toBe("x")
  })
})

describe("bad arguments", () => {
  it("are typed errors that name the argument", function* () {
    const [client] = yield* Fixtures.tcpPair()
    for (const [call, words] of [
      [Socket.read(client, { maxBytes: 0 }), "maxBytes must be a whole number from 1"],
      [Socket.readExact(client, 1.5), "the length must be a whole number"],
      [Socket.readInto(client, new Uint8Array(0)), "length must be a whole number from 1"],
      [Socket.writeAll(client, 5 as never), "must be a Uint8Array, not 5"],
      [Socket.shutdown(client, "up" as never), `"read" or "write" or "both", not "up"`]
    ] as any) {
      expect(yield* Effect.flip(call)).toMatchObject({
        reason: "InvalidArgument",
        message: expect.stringContaining(words)
      })
    }
  })

  it("a buffer that is detached during a write fails the write", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const bytes = new Uint8Array(64 << 20)
    const writing = yield* start(Socket.writeAll(client, bytes))
    structuredClone(bytes.buffer, { transfer: [bytes.buffer] })
    yield* Effect.forkScoped(Effect.forever(Socket.read(server)))
    expect((yield* failureOf(writing)).message).toContain("detached")
  })
})
