// What the manual of net.Socket promises of one that is connected, held against a real one and against each kind of ours.
import { Duration, Effect, Fiber, Option } from "effect"
import type * as net from "node:net"
import { Opt, Socket } from "sockstate"
import { dialer, toDuplex } from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { isDone, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import {
  next,
  nodeSockets,
  optionOf,
  record,
  rest,
  type Sockets,
  type Test
} from "../../../../test/support/netSockets.js"
import { reset } from "../../../../test/support/sockets.js"
import { itSimulated } from "../../../../test/support/simulation.js"
import { shake } from "../../../../test/support/tls.js"

/** A socket that is connected, and our connection at its other end. */
type Open = (options?: { allowHalfOpen: boolean }) => Effect.Effect<[net.Socket, any], any, any>

const host = "127.0.0.1"
/** More than the buffers of both kernels hold. */
const flood = Buffer.alloc(16 * 1024 * 1024, "0123456")

const dialled =
  (sockets: Sockets): Open =>
  (options) =>
    Effect.gen(function* () {
      const { address, listener } = yield* Fixtures.tcpListener()
      const socket = (yield* sockets).connect({ host, port: address.port, ...options })
      yield* next(socket, "ready")
      return [socket, yield* Socket.accept(listener)]
    })

const wrapped =
  (pair: Effect.Effect<any, any, any>): Open =>
  (options) =>
    Effect.flatMap(pair, ([near, far]) => Effect.map(toDuplex(near, options), (socket) => [socket, far]))

const connected = (it: Test, open: Open) => {
  it("carries bytes both ways as Buffers, and counts them even after it has closed", function* () {
    const [socket, peer] = yield* open()
    socket.cork()
    socket.write("é")
    socket.write("21", "hex")
    socket.write(new Uint8Array([63]))
    expect(socket.bytesWritten).toBe(4)
    socket.uncork()
    expect(text(yield* Socket.readExact(peer, 4))).toBe("é!?")
    const data = next(socket, "data")
    yield* Socket.writeAll(peer, "hello")
    expect(yield* data).toStrictEqual(Buffer.from("hello"))
    yield* next(socket.destroy(), "close")
    expect([socket.bytesRead, socket.bytesWritten]).toEqual([5, 4])
  })

  it("holds a write back until the peer reads, and then drains", function* () {
    const [socket, peer] = yield* open()
    const drained = next(socket, "drain")
    expect(socket.write(flood)).toBe(false)
    const first = yield* Socket.readExact(peer, 1)
    yield* settle
    expect([socket.writableLength, socket.bytesWritten]).toEqual([flood.length, flood.length])
    expect(Buffer.concat([first, yield* Socket.readExact(peer, flood.length - 1)]).equals(flood)).toBe(true)
    yield* drained
    expect(socket.writableLength).toBe(0)
  })

  it("holds the peer back while it is paused, and loses nothing", function* () {
    const [socket, peer] = yield* open()
    const readable = next(socket, "readable")
    const writing = yield* start(Effect.andThen(Socket.writeAll(peer, flood), Socket.shutdown(peer, "write")))
    yield* Effect.andThen(readable, settle)
    expect([isDone(writing), socket.bytesRead < 1024 * 1024]).toEqual([false, true])
    const chunks: Array<Buffer> = []
    yield* next(socket.on("data", (chunk) => chunks.push(chunk)).resume(), "end")
    expect(Buffer.concat(chunks).equals(flood)).toBe(true)
    yield* Fiber.join(writing)
  })

  it("goes on reading after its own end, and closes after the peer's", function* () {
    const [socket, peer] = yield* open()
    const [{ closed }, data, finished] = [record(socket), next(socket, "data"), next(socket, "finish")]
    expect([socket.readyState, socket.pending, socket.connecting]).toEqual(["open", false, false])
    socket.end("question")
    expect(yield* Effect.andThen(finished, rest(peer))).toBe("question")
    expect(socket.readyState).toBe("readOnly")
    yield* Effect.andThen(Socket.writeAll(peer, "answer"), Socket.close(peer))
    expect([text(yield* data), yield* closed]).toEqual(["answer", ["finish", "end", "close false"]])
    expect([socket.readyState, socket.pending]).toEqual(["closed", true])
  })

  it("answers the peer's end with its own, though nobody reads, and then fails a write with EPIPE", function* () {
    const [socket, peer] = yield* open()
    const { closed } = record(socket)
    yield* Socket.shutdown(peer, "write")
    expect([yield* rest(peer), yield* closed]).toEqual(["", ["end", "finish", "close false"]])
    expect(yield* Effect.promise(() => new Promise((done) => socket.write("late", done)))).toMatchObject({
      code: "EPIPE"
    })
  })

  it("with allowHalfOpen goes on writing after the peer's end", function* () {
    const [socket, peer] = yield* open({ allowHalfOpen: true })
    const [{ closed }, ended] = [record(socket), next(socket, "end")]
    yield* Socket.shutdown(peer, "write")
    yield* Effect.andThen(ended, settle)
    expect(socket.readyState).toBe("writeOnly")
    socket.end("late")
    expect([yield* rest(peer), yield* closed]).toEqual(["late", ["end", "finish", "close false"]])
  })

  it("fails a write after its own end", function* () {
    const [socket] = yield* open()
    const { closed } = record(socket)
    socket.end().write("late")
    expect(yield* closed).toEqual(["ERR_STREAM_WRITE_AFTER_END", "close true"])
  })

  it("fails with EPIPE when it writes to a peer that has closed", function* () {
    const [socket, peer] = yield* open({ allowHalfOpen: true })
    const [ended, failed] = [next(socket, "end"), next(socket, "error")]
    yield* Effect.andThen(Socket.close(peer), ended)
    const write = (error?: Error | null): unknown =>
      error || socket.write("x", (again) => setImmediate(write, again))
    write()
    expect(yield* failed).toMatchObject({
      code: expect.stringMatching(/^(EPIPE|ECONNRESET)$/),
      syscall: "write"
    })
  })

  it("reports a reset as ECONNRESET, and no end", function* () {
    const [socket, peer] = yield* open()
    const [{ closed }, failed] = [record(socket), next(socket, "error")]
    yield* reset(peer)
    expect(yield* closed).toEqual(["ECONNRESET", "close true"])
    expect(yield* failed).toMatchObject({
      syscall: "read",
      message: expect.stringMatching(/^read ECONNRESET/)
    })
  })

  it("is destroyed at once, says so later, and leaves the peer what it had written", function* () {
    const [socket, peer] = yield* open()
    const { closed, events } = record(socket)
    yield* Effect.promise(() => new Promise((done) => socket.write("bye", done)))
    expect([socket.destroy().destroy().destroyed, events]).toEqual([true, []])
    expect([yield* rest(peer), yield* closed]).toEqual(["bye", ["close false"]])
  })

  it("emits the error that it is destroyed with", function* () {
    const [socket] = yield* open()
    const { closed } = record(socket)
    socket.destroy(Object.assign(new Error(), { code: "MINE" }))
    expect(yield* closed).toEqual(["MINE", "close true"])
  })

  it("calls back a write that a destroy cuts short, and then closes with no error", function* () {
    const [socket, peer] = yield* open()
    const { closed, events } = record(socket)
    socket.write(flood, () => events.push("called back"))
    yield* Socket.readExact(peer, 1)
    socket.destroy()
    expect(yield* closed).toEqual(["called back", "close false"])
  })

  it("destroySoon delivers what was written, and does not wait for the peer's end", function* () {
    const [socket, peer] = yield* open()
    const { closed } = record(socket)
    socket.write(flood)
    socket.destroySoon()
    expect([(yield* rest(peer)).length, yield* closed]).toEqual([flood.length, ["finish", "close false"]])
  })

  it("resetAndDestroy resets the peer", function* () {
    const [socket, peer] = yield* open()
    expect(yield* record(socket.resetAndDestroy()).closed).toEqual(["close false"])
    expect(yield* reasonOf(Socket.read(peer))).toBe("ConnectionReset")
  })

  it("has the addresses of both ends, and keeps the peer's once it has told it", function* () {
    const [socket, peer] = yield* open()
    const [near, far]: any = [yield* Socket.peerAddress(peer), yield* Socket.localAddress(peer)]
    expect(socket.address()).toEqual({ address: host, family: "IPv4", port: near.port })
    expect([socket.localAddress, socket.localFamily, socket.localPort]).toEqual([host, "IPv4", near.port])
    const remote = () => [socket.remoteAddress, socket.remoteFamily, socket.remotePort]
    expect(remote()).toEqual([host, "IPv4", far.port])
    yield* next(socket.destroy(), "close")
    expect(remote()).toEqual([host, "IPv4", far.port])
  })

  it("times out when it is idle, stays open, and times out again after more bytes", function* () {
    const [socket, peer] = yield* open()
    let calls = 0
    yield* next(
      socket.setTimeout(5, () => calls++),
      "timeout"
    )
    const again = next(socket, "timeout")
    yield* Effect.andThen(Socket.writeAll(peer, "x"), again)
    expect([calls, socket.timeout, socket.destroyed]).toEqual([1, 5, false])
  })

  it("setTimeout(0) cancels the timeout and its listener, and a bad one throws", function* () {
    const [socket] = yield* open()
    const listener = () => {}
    expect(socket.setTimeout(1, listener).setTimeout(0, listener).listenerCount("timeout")).toBe(0)
    const { events } = record(socket)
    yield* Effect.sleep(5)
    expect([events, socket.timeout]).toEqual([[], 0])
    for (const [bad, code] of [
      [-1, "ERR_OUT_OF_RANGE"],
      [NaN, "ERR_OUT_OF_RANGE"],
      ["1", "ERR_INVALID_ARG_TYPE"]
    ])
      expect(() => socket.setTimeout(bad as number)).toThrow(expect.objectContaining({ code }))
  })

  it("setNoDelay reaches the socket", function* () {
    const [socket] = yield* open()
    expect(yield* optionOf(socket.setNoDelay(), Opt.NoDelay)).toBe(true)
    expect(yield* optionOf(socket.setNoDelay(false), Opt.NoDelay)).toBe(false)
  })

  it("setKeepAlive sets whole seconds and ten probes a second apart, and keeps the delay if given none", function* () {
    const [socket] = yield* open()
    const delay = Effect.map(optionOf(socket, Opt.KeepAlive), (time) =>
      Option.getOrUndefined(Option.map(time, Duration.toMillis))
    )
    socket.setKeepAlive(true, 7900)
    expect(yield* delay).toBe(7000)
    expect(Duration.toMillis(yield* optionOf(socket, Opt.KeepAliveInterval))).toBe(1000)
    expect(yield* optionOf(socket, Opt.KeepAliveCount)).toBe(10)
    socket.setKeepAlive(false)
    expect(yield* delay).toBe(undefined)
    socket.setKeepAlive(true)
    expect(yield* delay).toBe(7000)
  })

  it("still reads after unref, and takes every setting after it has closed", function* () {
    const [socket, peer] = yield* open()
    const data = next(socket.unref().unref().ref().unref(), "data")
    expect(text(yield* Effect.andThen(Socket.writeAll(peer, "x"), data))).toBe("x")
    yield* next(socket.destroy(), "close")
    expect(socket.ref().unref().setNoDelay().setKeepAlive(true, 1000).setTimeout(1)).toBe(socket)
  })
}

describe("Node's own net.Socket", () => connected(it, dialled(nodeSockets)))

for (const [place, test] of Object.entries<Test>({ "on the kernel": it, "in memory": itSimulated })) {
  describe(`a dialer's socket ${place}`, () => connected(test, dialled(dialer())))
  describe(`toDuplex ${place}`, () => connected(test, wrapped(Fixtures.tcpPair())))
  describe(`toDuplex over TLS ${place}`, () => connected(test, wrapped(shake())))
}
