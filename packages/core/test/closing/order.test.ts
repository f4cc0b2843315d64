// A connection has one output queue, whichever feature writes to it and however it is ended.
import { Effect, Fiber, Option } from "effect"
import { Codec, Framed, Opt, Socket, Unix } from "sockstate"
import { describe, expect } from "vitest"
import { isDone, it, reasonOf, start, text, upTo } from "../../../../test/support/effect.js"
import { shake } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Transport } from "../../src/bridges/Transport.js"

/** More than the kernel takes from a socket whose peer does not read. */
const long = "x".repeat(2 << 20)
const frame = (socket: any) =>
  Framed.make(socket, Codec.lines({ maxBytes: 4 << 20 }), { maxBufferedBytes: 8 << 20 })
const heardBy = (socket: any) =>
  Effect.map(Socket.readToEnd(socket), (bytes) => text(bytes).replace(long, "long").split("\n").join(" "))

onEveryStream((it, plain) => {
  const narrow = Effect.tap(plain, ([near]) => Socket.set(near, Opt.SendBufferSize, 65_536))
  const ends = {
    "a shutdown": Socket.shutdown("write"),
    "a close": Socket.close,
    "a graceful close": Socket.closeGracefully()
  }

  describe.each([
    ["plain", narrow],
    ["under TLS", shake({}, {}, narrow)]
  ])("%s", (layer, pair) => {
    for (const [name, end] of Object.entries(ends)) {
      for (const isFull of [false, true]) {
        it(`frames, bridge writes, plain writes and ${name} leave in order${isFull ? " behind a full kernel" : ""}`, function* () {
          const [near, far] = yield* pair
          const [framed, bridge] = [yield* frame(near), yield* new Transport("given").use(near)]
          yield* Framed.send(framed, isFull ? long : "long")
          const bridged = bridge.write("bridged\n")
          const writer = yield* start(Socket.writeAll(near, "plain\n"))
          yield* Framed.send(framed, "last")
          const ending = yield* start(end(near) as any)
          // A close wakes every waiter, and a write that waits has promised nothing.
          const isCancelled = isFull && end === Socket.close
          expect(yield* heardBy(far)).toBe(`long bridged ${isCancelled ? "" : "plain "}last `)
          yield* Effect.all([Socket.close(far), Fiber.join(ending), bridged, Framed.flush(framed)])
          if (isCancelled) expect(yield* reasonOf(Fiber.join(writer))).toBe("Closed")
          else yield* Fiber.join(writer)
        })
      }
    }

    it("a shutdown behind a full kernel returns at once, refuses later frames, and leaves reading open", function* () {
      const [near, far] = yield* pair
      const framed = yield* frame(near)
      yield* Framed.send(framed, long)
      yield* Socket.shutdown(near, "write")
      expect(yield* reasonOf(Framed.send(framed, "late"))).toBe("BrokenPipe")
      expect(yield* heardBy(far)).toBe("long ")
      yield* Socket.writeAll(far, "answer\n")
      expect(yield* Framed.recv(framed)).toEqual(Option.some("answer"))
    })

    it("a shutdown of both directions ends the input now, and the output behind the frames", function* () {
      const [near, far] = yield* pair
      yield* Framed.send(yield* frame(near), long)
      yield* Socket.shutdown(near, "both")
      expect(yield* Socket.read(near)).toEqual(Option.none())
      expect(yield* heardBy(far)).toBe("long ")
    })

    it("trySend takes every frame while the kernel has room", function* () {
      const [near, far] = yield* pair
      const framed = yield* Framed.make(near, Codec.lines(), { maxBufferedBytes: 100 })
      for (const number of upTo(500)) yield* Framed.trySend(framed, String(number))
      yield* Socket.shutdown(near, "write")
      expect(yield* heardBy(far)).toBe(`${upTo(500).join(" ")} `)
    })

    if (layer !== "plain") return

    it("a close behind a full kernel returns at once, and still delivers", function* () {
      const [near, far] = yield* pair
      yield* Framed.send(yield* frame(near), long)
      expect(isDone(yield* start(Socket.close(near)))).toBe(true)
      expect(yield* heardBy(far)).toBe("long ")
    })

    it("closing a clone wakes only its own waiters", function* () {
      const [near, far] = yield* pair
      const clone: any = yield* Socket.clone(near as Socket.Socket)
      const [own, other] = [yield* start(reasonOf(Socket.read(clone))), yield* start(Socket.read(near))]
      yield* Effect.andThen(Socket.close(clone), Socket.writeAll(far, "x"))
      expect([yield* Fiber.join(own), text(yield* Fiber.join(other))]).toEqual(["Closed", "x"])
    })

    it("closing a clone leaves the frames and the input of the original alone", function* () {
      const [near, far] = yield* pair
      const [clone, framed] = [yield* Socket.clone(near as Socket.Socket), yield* frame(near)]
      yield* Socket.writeAll(far, "unread\n")
      yield* Framed.send(framed, long)
      yield* Socket.close(clone)
      expect(yield* Framed.recv(framed)).toEqual(Option.some("unread"))
      yield* Socket.shutdown(near, "write")
      expect(yield* heardBy(far)).toBe("long ")
    })
  })

  for (const [name, end] of Object.entries(ends)) {
    it(`a write, a frame and ${name} keep their order when their fibers wake in one turn`, function* () {
      const [[near, far], [admin, operator]] = [yield* plain, yield* plain]
      const framed = yield* frame(near)
      const answering = yield* start(Effect.andThen(Socket.read(near), Socket.writeAll(near, "pong\n")))
      const dismiss = Effect.andThen(Framed.send(framed, "bye"), end(near) as Effect.Effect<void>)
      yield* start(Effect.all([Socket.read(admin), Fiber.join(answering), dismiss]))
      yield* Effect.all([Socket.writeAll(far, "ping"), Socket.writeAll(operator, "kick")])
      expect(yield* heardBy(far)).toBe("pong bye ")
      yield* Socket.close(far)
    })
  }
})

describe("sendMsg passes descriptors", () => {
  const adopt = (channel: any) =>
    Effect.flatMap(Socket.recvMsg(channel, { maxFds: 1 }), (message: any) =>
      Socket.fromAnyFd((Option.getOrThrow(message) as any).fds[0])
    ) as Effect.Effect<any, any, any>

  it("behind the frames that a socket had buffered", function* () {
    const [[near, far], [here, there]] = [yield* Unix.pair("stream"), yield* Unix.pair("stream")]
    yield* Framed.send(yield* frame(near), "first")
    yield* Socket.sendMsg(here, { data: "x", fds: [near] })
    const heir = yield* adopt(there)
    yield* Effect.andThen(Socket.writeAll(heir, "second"), Socket.shutdown(heir, "write"))
    expect(yield* heardBy(far)).toBe("first second")
  })

  it("but not while the kernel has no room for those frames", function* () {
    const [[near, far], [here]] = [yield* Unix.pair("stream"), yield* Unix.pair("stream")]
    yield* Framed.send(yield* frame(near), long)
    expect(yield* reasonOf(Socket.sendMsg(here, { data: "x", fds: [near] }))).toBe("PartialWrite")
    yield* Socket.shutdown(near, "write")
    expect(yield* heardBy(far)).toBe("long ")
  })

  it("and a socket through itself, behind its own frames", function* () {
    const [near, far] = yield* Unix.pair("stream")
    yield* Framed.send(yield* frame(near), long)
    const passing = yield* start(Socket.sendMsg(near, { data: "x", fds: [near] }))
    expect(text(yield* Socket.readExact(far, long.length + 1)) === `${long}\n`).toBe(true)
    yield* Effect.andThen(adopt(far), Fiber.join(passing))
  })

  it("with the bytes that came in the turn in which their reader was interrupted", function* () {
    const [[near, far], [admin, operator]] = [yield* Unix.pair("stream"), yield* Unix.pair("stream")]
    const [here, there] = yield* Unix.pair("stream")
    let seen = ""
    const reader = yield* start(Effect.map(Socket.read(near), (bytes) => (seen = text(bytes))))
    yield* start(
      Effect.all([
        Socket.read(admin),
        Fiber.interrupt(reader),
        Socket.sendMsg(here, { data: "x", fds: [near] })
      ])
    )
    yield* Effect.all([Socket.writeAll(operator, "move"), Socket.writeAll(far, "bytes"), Socket.close(far)])
    const rest = yield* heardBy(yield* adopt(there))
    expect(seen + rest).toBe("bytes")
  })
})
