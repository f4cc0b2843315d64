// How a connection ends, and that nothing is lost or mistaken on the way.
import { host, Readiness } from "@sockstate/native"
import { Effect, Fiber, Option, Stream } from "effect"
import { openSync, closeSync } from "node:fs"
import { CStruct, Fd, Opt, Socket, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  openCount,
  reasonOf,
  settle,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { hasEdges } from "../../../../test/support/platform.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { fill, reset, withEvents } from "../../../../test/support/sockets.js"

describe("closeGracefully", () => {
  const deliversAll = (pair: Effect.Effect<any, any, any>) =>
    function* () {
      const [near, far] = yield* pair
      yield* Socket.writeAll(far, "never read")
      const writing = yield* start(Socket.writeAll(near, new Uint8Array(8e6)))
      const closing = yield* start(Socket.closeGracefully(near))
      expect((yield* Socket.readToEnd(far)).length).toBe(8e6)
      yield* Effect.andThen(Fiber.join(writing), Socket.writeAll(far, new Uint8Array(1e6)))
      expect([isDone(closing), yield* reasonOf(Socket.read(near))]).toEqual([false, "Closed"])
      yield* Effect.andThen(Socket.close(far), Fiber.join(closing))
      yield* Effect.andThen(Socket.close(near), Socket.closeGracefully(near))
    }
  it("finishes the writes under way, and waits for a TCP peer's end", deliversAll(Fixtures.tcpPair()))
  it("does so on Unix", deliversAll(Unix.pair("stream")))
  itInMemory("does so in memory", deliversAll(Fixtures.tcpPair()))

  it("takes no empty packet for the end", function* () {
    const [near, far] = yield* Unix.pair("seqpacket")
    yield* Effect.all([Socket.send(far, ""), Socket.send(far, "unread"), Socket.send(near, "reply")])
    yield* Socket.shutdown(far, "write")
    yield* near.pipe(Socket.closeGracefully())
    expect(text(Option.getOrThrow(yield* Socket.recv(far)).data)).toBe("reply")
    expect(yield* Socket.recv(far)).toEqual(Option.none())
  })

  itOnTestClock(
    "closes at its timeout, at its limit of bytes, on a reset and on an interruption",
    function* () {
      const pairs = yield* Effect.forEach([1, 2, 3, 4], () => Fixtures.tcpPair())
      const before = yield* openCount
      const fibers = yield* Effect.forEach(pairs, ([near]) =>
        start(Socket.closeGracefully(near, { timeout: 1000, maxBytes: 3 }))
      )
      yield* Socket.writeAll(pairs[0]![1], "abc")
      yield* Socket.writeAll(pairs[1]![1], "abcd")
      yield* Effect.andThen(reset(pairs[2]![1]), Fiber.interrupt(fibers[3]!))
      yield* Effect.forEach(fibers.slice(1, 3), Fiber.join)
      yield* advance(999)
      expect(fibers.map(isDone)).toEqual([false, true, true, true])
      yield* advance(1)
      yield* Effect.forEach(fibers.slice(0, 3), Fiber.join)
      expect(yield* openCount).toBe(before - 5)
    }
  )

  itOnTestClock("does not wait past its timeout for a write, and wakes readers", function* () {
    const [near] = yield* Unix.pair("stream")
    yield* fill(near)
    const waiters = [yield* start(Socket.writeAll(near, "x")), yield* start(Socket.read(near))]
    const closing = yield* start(Socket.closeGracefully(near, { timeout: 1000 }))
    yield* Effect.andThen(advance(1000), Fiber.join(closing))
    for (const waiter of waiters) expect(((yield* failureOf(waiter as any)) as any).reason).toBe("Closed")
  })

  it("refuses a bad option, and leaves the socket open", function* () {
    const [near] = yield* Unix.pair("stream")
    expect(yield* reasonOf(Socket.closeGracefully(near, { timeout: -1 }))).toBe("InvalidArgument")
    yield* Socket.writeAll(near, "x")
  })
})

describe("after a reset, a reader gets the bytes that arrived and then the reset", () => {
  const file = Effect.acquireRelease(
    Effect.sync(() => openSync(import.meta.filename, "r")),
    (fd) => Effect.sync(() => closeSync(fd))
  )
  const meetings: Record<string, (socket: any) => Effect.Effect<any, any, any>> = {
    writeAll: (socket) => Socket.writeAll(socket, "x"),
    "a vectored write": (socket) => Socket.tryWrite(socket, ["x", "y"]),
    sendMsg: (socket) => Socket.sendMsg(socket, { data: "x" }),
    sendFile: (socket) => Effect.flatMap(file, (fd) => Socket.sendFile(socket, fd)),
    takeError: Socket.takeError,
    "a clone's write": (socket) => Effect.flatMap(Socket.clone(socket), Socket.writeAll("x") as any),
    "an unfinished read": (socket) => Socket.readExact(socket, 99),
    ...(hasEdges && { "a wait for urgent data": Socket.recvMsg({ queue: "outOfBand" }) })
  }
  const readers: Array<(socket: any) => Effect.Effect<any, any, any>> = [
    Socket.read(),
    Socket.tryRead(),
    Socket.peek(),
    Socket.readExact(1),
    Socket.readToEnd(),
    Socket.readInto(new Uint8Array(1)),
    Socket.readInto([new Uint8Array(1), new Uint8Array(1)]),
    Socket.recvMsg(),
    ...(hasEdges ? [Socket.recvMsg({ queue: "outOfBand" })] : []),
    (socket) => Stream.runDrain(Socket.readStream(socket)),
    ...(host.hasDescriptors ? [Socket.release] : [])
  ]
  for (const [name, meet] of Object.entries(meetings)) {
    it(`when ${name} met it first`, function* () {
      const [near, far] = yield* Fixtures.tcpPair()
      yield* Effect.all([Socket.writeAll(far, "half"), reset(far), settle, Effect.ignore(meet(near))])
      expect(text(yield* Socket.readExact(near, 4))).toBe("half")
      for (const read of readers) expect(yield* reasonOf(read(near))).toBe("ConnectionReset")
    })
  }

  for (const isShared of [false, true]) {
    it(`on ${isShared ? "a shared" : "a"} seqpacket socket, where the kernel puts the reset first`, function* () {
      const [near, far] = yield* Unix.pair("seqpacket")
      if (isShared) yield* Socket.fd(near)
      yield* Effect.all([
        Socket.send(near, "unread"),
        Socket.send(far, "a"),
        Socket.send(far, ""),
        Socket.close(far)
      ])
      const next = Effect.map(Socket.recv(near), (packet) => text(Option.getOrThrow(packet).data))
      expect([yield* next, yield* next, yield* reasonOf(next), yield* reasonOf(next)]).toEqual([
        "a",
        "",
        "ConnectionReset",
        "ConnectionReset"
      ])
    })
  }

  it("but a peer that had ended its stream first has ended it cleanly", function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    yield* Effect.all([
      Socket.writeAll(far, "whole"),
      Socket.close(far),
      Socket.writeAll(near, "late"),
      settle
    ])
    expect([yield* reasonOf(Socket.writeAll(near, "x")), text(yield* Socket.readToEnd(near))]).toEqual([
      "BrokenPipe",
      "whole"
    ])
  })
})

describe("a read goes past the urgent mark", () => {
  const takers: Record<string, (socket: any) => Effect.Effect<any, any, any>> = {
    "when the byte was taken": (socket) => Socket.recvMsg(socket, { queue: "outOfBand" }),
    "when another holder took it": (socket) =>
      Effect.flatMap(
        Effect.flatMap(Fd.duplicate(socket), Socket.fromAnyFd),
        Socket.recvMsg({ queue: "outOfBand" }) as any
      ),
    "when nobody did": () => Effect.void
  }
  for (const [name, take] of Object.entries(takers)) {
    it(name, function* () {
      const events: Array<number> = []
      const [near, far] = yield* withEvents(events)(Fixtures.tcpPair())
      yield* Socket.set(far, Opt.NoDelay, true)
      // A read that has waited trusts a short count.
      yield* Fiber.interrupt(yield* start(Socket.read(near)))
      events.length = 0
      yield* Socket.writeAll(far, "before")
      yield* Socket.sendMsg(far, { data: "!", flags: ["outOfBand"] })
      yield* Effect.all([Socket.writeAll(far, "after"), take(near)])
      // An event that came after the first read would wake the second, and hide the mistake.
      yield* until(() => events.some((readiness) => readiness & Readiness.readable))
      expect(text(yield* Socket.read(near))).toBe("before")
      expect(text(yield* Socket.readExact(near, 5))).toBe("after")
    })
  }
})

describe("the error queue", () => {
  const Timestamping = Opt.make({
    name: "Timestamping",
    level: "SOL_SOCKET",
    option: 37,
    codec: CStruct.int32
  })
  // A software timestamp of each transmission, without the packet.
  const stampsOnly = (1 << 1) | (1 << 4) | (1 << 11)
  const errorQueue = { queue: "errorQueue" } as const

  it("gives an entry with no bytes, which is no end", function* () {
    const [near] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(yield* Socket.set(near, Timestamping, stampsOnly), "x")
    const entry = Option.getOrThrow(yield* Socket.recvMsg(near, errorQueue))
    expect([entry.data.length, entry.flags, entry.control.length]).toEqual([0, ["errorQueue"], 2])
  })

  it("gives an entry that names nobody", function* () {
    const socket = yield* Socket.set(yield* Udp.bind("127.0.0.1:0"), Timestamping, stampsOnly)
    yield* Socket.sendTo(socket, "x", yield* Socket.localAddress(socket))
    expect(String((yield* Socket.recvMsg(socket, errorQueue)).from)).toBe("0.0.0.0:0")
    expect(yield* reasonOf(Socket.recvMsg(socket, { ...errorQueue, peek: true }))).toBe("InvalidArgument")
  })

  it("is refused on Unix, where the kernel would give ordinary data", function* () {
    for (const kind of ["stream", "datagram", "seqpacket"] as const) {
      const [near, far] = yield* Unix.pair(kind)
      yield* Socket.sendMsg(far, { data: "ordinary" })
      expect(yield* reasonOf(Socket.recvMsg(near, errorQueue))).toBe("WrongFamily")
    }
  })
})
