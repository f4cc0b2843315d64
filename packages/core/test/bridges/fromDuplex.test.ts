import { Effect, Exit, Fiber, Option, Stream } from "effect"
import { once } from "node:events"
import * as net from "node:net"
import { Duplex, PassThrough, Readable, Writable } from "node:stream"
import * as zlib from "node:zlib"
import { Codec, Framed, Opt, Socket, Tcp } from "sockstate"
import * as Node from "sockstate/node"
import { Conformance, Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  reasonOf,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { ask, echo, itSimulated } from "../../../../test/support/simulation.js"
import { shake } from "../../../../test/support/tls.js"

const crossed = ([there, back] = [new PassThrough(), new PassThrough()]) => [
  Duplex.from({ readable: back, writable: there }),
  Duplex.from({ readable: there, writable: back })
]
const adoptBoth = (streams: Array<Duplex>) => Effect.forEach(streams, (each) => Node.fromDuplex(each))
const overPipes = Effect.suspend(() => adoptBoth(crossed()))

const netPair = Effect.promise(async () => {
  const server = net.createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const near = net.connect((server.address() as any).port, "127.0.0.1")
  const [[far]] = await Promise.all([once(server, "connection"), once(near, "connect")])
  server.close()
  return [near, far] as Array<net.Socket>
}).pipe((made) =>
  Effect.acquireRelease(made, (both) => Effect.sync(() => both.forEach((each) => each.destroy())))
)

const readAll = (connection: Socket.ByteStream) =>
  Effect.map(Stream.runCollect(Socket.readStream(connection)), (pieces) => Buffer.concat([...pieces]))

const pairs = {
  "a pair of PassThroughs": overPipes,
  "node:net": Effect.flatMap(netPair, adoptBoth),
  "toDuplex of our own sockets": Effect.flatMap(Fixtures.tcpPair(), (both) =>
    Effect.forEach(both, (each) => Effect.flatMap(Node.toDuplex(each), Node.fromDuplex))
  ),
  "TLS over a pair of PassThroughs": shake({}, {}, overPipes)
}

for (const [name, pair] of Object.entries(pairs))
  describe(`fromDuplex over ${name}`, () => {
    const ends: any = Effect.map(pair as any, (both: any) => both.map(Conformance.fromSocket))
    for (const check of Conformance.checks(ends))
      it(check.name, function* () {
        yield* check.run
      })
  })

describe("fromDuplex", () => {
  it("carries frames through gzip, whose trailer a close does not lose", function* () {
    const [gzip, pieces] = [zlib.createGzip(), [] as Array<Buffer>]
    const file = gzip.pipe(
      new Writable({
        highWaterMark: 1,
        write: (piece, _, done) => setImmediate(() => done(void pieces.push(piece)))
      })
    )
    const lines = Array.from({ length: 20_000 }, (_, index) => String(Math.sin(index)))
    yield* Effect.scoped(
      Effect.gen(function* () {
        const connection = yield* Node.fromDuplex(
          Duplex.from({ readable: new PassThrough(), writable: gzip })
        )
        yield* Framed.sendMany(yield* Framed.make(connection, Codec.lines()), lines)
      })
    )
    yield* until(() => file.writableFinished)
    expect(zlib.gunzipSync(Buffer.concat(pieces)).toString()).toBe(`${lines.join("\n")}\n`)
  })

  it("is relayed to a real socket, in bulk and with both ends passed on", function* () {
    const [[client, front], [back, server]]: any = [yield* Fixtures.tcpPair(), yield* overPipes]
    const relaying = yield* start(Socket.relay(front, back))
    yield* start(Stream.run(Socket.readStream(server), Socket.writeSink(server)))
    const bytes = Buffer.alloc(3_000_000, "a prime number of bytes")
    yield* start(Effect.andThen(Socket.writeAll(client, bytes), Socket.shutdown(client, "write")))
    expect((yield* readAll(client)).equals(bytes)).toBe(true)
    expect(yield* Fiber.join(relaying)).toEqual({ aToB: bytes.length, bToA: bytes.length })
  })

  it("keeps a chunk whole although the stream reads from one of our sockets when it is asked for more", function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const connection = yield* Node.fromDuplex(yield* Node.toDuplex(far))
    const bytes = Buffer.from(Uint32Array.from({ length: 2_000_000 }, (_, index) => index).buffer)
    yield* start(Effect.andThen(Socket.writeAll(near, bytes), Socket.shutdown(near, "write")))
    expect((yield* readAll(connection)).equals(bytes)).toBe(true)
  })

  it("gives the stream's error as the cause, after the bytes that came before it", function* () {
    const stream = new PassThrough()
    const connection = yield* Node.fromDuplex(stream)
    const cause = Object.assign(new Error("the channel broke"), { code: "ECONNRESET" })
    stream.push("last words")
    stream.destroy(cause)
    expect(text(yield* Socket.read(connection))).toBe("last words")
    const error = yield* Effect.flip(Socket.read(connection))
    expect(error).toMatchObject({ _tag: "ReadError", reason: "ConnectionReset" })
    expect(error.cause).toBe(cause)
    expect(error.message).toContain("the channel broke")
    expect((yield* Effect.flip(Socket.writeAll(connection, "more"))).cause).toBe(cause)
  })

  it("names an error that has no errno, such as zlib's", function* () {
    const connection = yield* Node.fromDuplex(zlib.createGunzip())
    yield* Socket.writeAll(connection, "this is not gzip")
    expect((yield* Effect.flip(Socket.read(connection))).message).toContain("incorrect header check")
  })

  it("does not take a stream that was destroyed for one that ended", function* () {
    const stream = new PassThrough()
    const reading = yield* start(Socket.read(yield* Node.fromDuplex(stream)))
    stream.destroy()
    expect(yield* failureOf(reading)).toMatchObject({ reason: "ConnectionReset" })
  })

  it("reads text as its bytes, and refuses other values", function* () {
    const readable = Readable.from(["é", "", Buffer.from("!"), { not: "bytes" }])
    const connection = yield* Node.fromDuplex(Duplex.from({ readable, writable: new PassThrough() }))
    expect(text(yield* Socket.readExact(connection, 3))).toBe("é!")
    expect((yield* Effect.flip(Socket.read(connection))).message).toContain("neither bytes nor text")

    const hex = new PassThrough({ encoding: "hex" })
    expect(text(yield* Socket.read(yield* Node.fromDuplex(hex.end("bytes"))))).toBe("bytes")
  })

  it("has no addresses, options or descriptor", function* () {
    const connection: any = yield* Node.fromDuplex(new PassThrough())
    const calls: Array<any> = [
      Socket.localAddress(connection),
      Socket.peerAddress(connection),
      Socket.get(connection, Opt.ReceiveBufferSize),
      Socket.clone(connection)
    ]
    for (const call of calls) expect(yield* reasonOf(call)).toBe("Unsupported")
  })

  it("refuses what is no stream, and a stream that has an owner", function* () {
    const stream = new PassThrough()
    yield* Node.fromDuplex(stream)
    for (const bad of [stream, undefined, 7, {}, new Readable()])
      expect(yield* Effect.flip(Node.fromDuplex(bad as any))).toMatchObject({
        _tag: "AdoptError",
        reason: "InvalidArgument"
      })
  })

  itOnTestClock("has its scope wait 10 seconds for a stream that does not write", function* () {
    const stream = new Duplex({ read: () => {}, write: () => {} })
    const scoped = yield* start(
      Effect.scoped(Effect.flatMap(Node.fromDuplex(stream), Socket.writeAll("stuck")))
    )
    yield* advance(9999)
    expect([isDone(scoped), stream.destroyed]).toEqual([false, false])
    yield* advance(1)
    expect([isDone(scoped), stream.destroyed]).toEqual([true, true])
  })

  it("is destroyed, and not ended, by a scope that fails", function* () {
    const stream = new PassThrough()
    const exit = yield* Effect.exit(Effect.scoped(Effect.andThen(Node.fromDuplex(stream), Effect.fail("no"))))
    expect([Exit.isFailure(exit), stream.destroyed, stream.writableFinished]).toEqual([true, true, false])
  })

  itSimulated("runs on virtual time, over a simulated connection", function* () {
    yield* Network.host("db", echo)
    const connection = yield* Node.fromDuplex(yield* Node.toDuplex(yield* Tcp.connect("db:7")))
    expect(yield* ask(connection)).toBe("hello")
    expect(Option.isNone(yield* Effect.timeoutOption(Socket.read(connection), "1 hour"))).toBe(true)
  })
})
