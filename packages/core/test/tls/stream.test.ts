import { Effect, Fiber, Option, Stream } from "effect"
import { Codec, Fd, Framed, Opt, Socket, Tls, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { advance, failureOf, isDone, it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { fill, untilConsumed } from "../../../../test/support/sockets.js"
import { pingPong, shake } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Handle } from "../../src/engine/Handle.js"
import { large } from "./payload.js"
const engineOf = (connection: any) => (Handle.descriptorOf(connection).filter as any).engine

onEveryStream((it, plain) => {
  const pair = shake({}, {}, plain)

  it("has every kind of read", function* () {
    const [a, b] = yield* pair
    expect(yield* reasonOf(Socket.tryRead(b))).toBe("WouldBlock")
    const waiting = yield* start(Socket.waitReadable(a))
    yield* Socket.writeAll(a, ["one\ntw", "", "o;three"])
    yield* Socket.writeAll(a, "")
    yield* Socket.write(a, ["four", "five"])
    expect(text(yield* Socket.peek(b, { maxBytes: 3 }))).toBe("one")
    const parts = [Buffer.alloc(1), Buffer.alloc(1)]
    expect(yield* Socket.readInto(b, parts)).toEqual(Option.some(2))
    expect(parts.join()).toBe("o,n")
    expect(yield* Socket.readLine(b)).toEqual(Option.some("e"))
    expect(text(yield* Socket.readUntil(b, ";"))).toBe("two")
    expect(text(yield* Socket.readExact(b, 7))).toBe("threefo")
    // The server's tickets are bytes on the socket, but nothing to read.
    expect(isDone(waiting)).toBe(false)
    yield* Socket.shutdown(a, "write")
    expect(text(yield* Socket.readToEnd(b))).toBe("urfive")
    yield* Socket.writeAll(b, "!")
    yield* Fiber.join(waiting)
  })

  it("has Streams, and frames", function* () {
    const [a, b] = yield* pair
    yield* Effect.forkScoped(Stream.run(Socket.readStream(b), Socket.writeSink(b)))
    const framed = yield* Framed.make(a, Codec.lengthPrefixed("u32be"))
    const frames = [large.subarray(0, 1), large.subarray(0, 900_000), large.subarray(5, 20_000)]
    yield* Effect.forkScoped(Effect.andThen(Framed.sendMany(framed, frames), Framed.end(framed)))
    const back: any = yield* Stream.runCollect(Framed.recvStream(framed))
    expect([...back].map((frame, index) => frames[index]!.equals(frame))).toEqual([true, true, true])
  })

  it("times a read out, and loses nothing", function* () {
    const [a, b] = yield* pair
    yield* Socket.set(b, Opt.ReadTimeout, "1 second")
    yield* Socket.writeAll(a, "ha")
    const reader = yield* start(Socket.readExact(b, 4))
    yield* untilConsumed(b)
    yield* advance("1 second")
    expect((yield* failureOf(reader)).reason).toBe("Timeout")
    yield* Socket.writeAll(a, "lf")
    expect(text(yield* Socket.readExact(b, 4))).toBe("half")
  })

  it("holds little at either end for a peer that does not read, and times the write out", function* () {
    const [a, b] = yield* pair
    yield* Socket.set(a, Opt.WriteTimeout, "1 second")
    const writer = yield* start(Socket.writeAll(a, Buffer.concat([large, large, large, large])))
    yield* Socket.readExact(b, 1)
    while (!isDone(writer)) yield* advance("1 second")
    expect(yield* failureOf(writer)).toMatchObject({ reason: "Timeout", written: expect.any(Number) })
    for (const held of [engineOf(a).output, engineOf(b).input])
      expect(Buffer.concat(held).length).toBeLessThan(150_000)
    expect(yield* reasonOf(Socket.writeAll(a, "more"))).toBe("PartialWrite")
  })

  it("delivers all that tryWrite took, with no further call", function* () {
    const [a, b] = yield* pair
    const count = yield* fill(a)
    const room = yield* start(Socket.waitWritable(a))
    expect((yield* Socket.readExact(b, count)).length).toBe(count)
    yield* Fiber.join(room)
  })

  it("ends a write, or a flush, only once the kernel has its records", function* () {
    const piece = large.subarray(0, 50_000)
    const writes = [
      (a: any) => Effect.succeed(Socket.writeAll(a, piece)),
      (a: any) => Effect.succeed(Socket.writeAll(a, [piece, piece])),
      (a: any) =>
        Effect.map(Framed.make(a, Codec.fixed(piece.length)), (framed) =>
          Effect.andThen(Framed.send(framed, piece), Framed.flush(framed))
        )
    ]
    for (const make of writes) {
      const [a, b] = yield* pair
      const write = yield* make(a)
      const held: Array<number> = []
      const writer = yield* start(
        Effect.forEach(Array(200), () => Effect.map(write, () => held.push(engineOf(a).output.length)))
      )
      yield* Effect.forkScoped(Stream.runDrain(Socket.readStream(b)))
      yield* Fiber.join(writer)
      expect(held).toEqual(Array(200).fill(0))
    }
  })

  it("ends its input when reading is shut down", function* () {
    const [a, b] = yield* pair
    const reader = yield* start(Socket.read(b))
    yield* Socket.shutdown(b, "read")
    expect(yield* Fiber.join(reader)).toEqual(Option.none())
    yield* Socket.writeAll(b, "still")
    expect(text(yield* Socket.read(a))).toBe("still")
  })

  it("is relayed to a plain socket and back, in bulk and with both ends", function* () {
    const [[a, left], [right, b]] = [yield* pair, yield* plain]
    const relaying = yield* Effect.forkScoped(Socket.relay(left, right))
    for (const [from, to] of [
      [a, b],
      [b, a]
    ]) {
      yield* Effect.forkScoped(Effect.andThen(Socket.writeAll(from, large), Socket.shutdown(from, "write")))
      expect(large.equals(yield* Socket.readToEnd(to))).toBe(true)
    }
    expect(yield* Fiber.join(relaying)).toEqual({ aToB: large.length, bToA: large.length })
  })
})

it("keeps the socket's addresses, options and peer identity", function* () {
  const [a, b] = yield* Fixtures.tlsPair()
  expect(yield* Socket.peerAddress(a)).toEqual(yield* Socket.localAddress(b))
  expect(yield* Socket.set(a, Opt.NoDelay, true)).toBe(a)
  expect(yield* Socket.get(a, Opt.NoDelay)).toBe(true)
  expect(String(a)).toMatch(/^Tls.Connection<ipv4>\(fd \d+\) .*with peer /)
  expect([Tls.isConnection(a), Socket.isSocket(a)]).toEqual([true, false])
  const [local] = yield* shake({}, {}, Fixtures.unixPair("stream"))
  expect(Option.getOrThrow(yield* Unix.peerCredentials(local)).pid).toEqual(Option.some(process.pid))
})

it("refuses, in JavaScript too, each call that would go around the encryption", function* () {
  const secured = yield* shake({}, {}, Fixtures.unixPair("stream"))
  const [a] = secured
  const [carrier] = yield* Fixtures.unixPair("stream")
  const calls: Array<any> = [
    Socket.sendFile(a, 0),
    Socket.sendMsg(a, { data: "clear" }),
    Socket.recvMsg(a),
    Socket.recvMsgInto(a, [Buffer.alloc(1)]),
    Socket.clone(a),
    Socket.fd(a),
    Socket.atMark(a),
    Socket.release(a),
    Fd.duplicate(a),
    Node.toNetSocket(a),
    Socket.sendMsg(carrier, { data: "x", fds: [a] })
  ]
  for (const call of calls)
    expect(yield* Effect.flip(call)).toMatchObject({
      reason: "WrongKind",
      message: expect.stringContaining("encryption")
    })
  expect(yield* reasonOf(Tls.session(carrier as any))).toBe("WrongKind")
  expect(yield* pingPong(secured)).toBe("ping")
})

it("shows no plain text on the wire, and a changed bit fails the read after the good bytes", function* () {
  const [[near, left], [right, far]] = [
    yield* Fixtures.unixPair("stream"),
    yield* Fixtures.unixPair("stream")
  ]
  const relaying = yield* start(Socket.relay(left, right))
  const [a, b] = yield* shake({}, {}, Effect.succeed([near, far]))
  yield* pingPong([a, b])
  yield* Fiber.interrupt(relaying)
  yield* Socket.writeAll(a, "password")
  yield* Socket.writeAll(a, "password")
  const records = Buffer.from(Option.getOrThrow(yield* Socket.read(left)))
  expect(records.includes("password")).toBe(false)
  records[records.length - 1]! ^= 1
  yield* Socket.writeAll(right, records)
  expect(text(yield* Socket.read(b))).toBe("password")
  for (const call of [Socket.read(b), Socket.read(b), Socket.writeAll(b, "x")] as Array<any>)
    expect(yield* reasonOf(call)).toBe("Malformed")
})
