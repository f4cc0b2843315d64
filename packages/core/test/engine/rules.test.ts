// The rules that every call obeys; docs/ownership.md states them.
import { Effect, Exit, Fiber, Option, Scope } from "effect"
import { readdirSync, readFileSync, readlinkSync } from "node:fs"
import { Opt, Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  failureOf,
  finalizerCount,
  isDone,
  it,
  openCount,
  provideScope,
  reasonOf,
  settle,
  start,
  text,
  turn,
  upTo
} from "../../../../test/support/effect.js"
import { fill, setLinger, withLog } from "../../../../test/support/sockets.js"

describe("immediate", () => {
  it("each step makes its syscall when it runs, and not when it is built", function* () {
    const log: Array<string> = []
    const socket = yield* Tcp.socket("ipv4").pipe(withLog(log))
    const [setting, binding] = [Socket.set(socket, Opt.NoDelay, true), Socket.bind(socket, "127.0.0.1:0")]
    expect(log.splice(0)).toEqual(["socket"])
    yield* setting
    expect(log.splice(0)).toEqual(["setsockopt"])
    yield* Socket.listen(yield* binding)
    // The lookups are for the tracing spans.
    expect(log).toEqual(["bind", "getsockname", "listen", "getsockname"])
  })
})

describe("owned", () => {
  it("made, accepted and cloned descriptors are close-on-exec", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    for (const socket of [client, server, yield* Socket.clone(server)]) {
      const flags = /flags:\s+(\d+)/.exec(
        readFileSync(`/proc/self/fdinfo/${yield* Socket.fd(socket)}`, "utf8")
      )![1]!
      expect(Number.parseInt(flags, 8) & 0o2000000).not.toBe(0)
    }
  })

  it("closing early is idempotent, and a long-lived scope does not grow", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const scope = yield* Effect.scope
    const before = finalizerCount(scope)
    for (const _ of upTo(200)) {
      yield* Effect.flip(Socket.tryAccept(listener))
      const pair = [yield* Tcp.connect(address), yield* Socket.accept(listener)]
      expect(finalizerCount(scope)).toBe(before + 2)
      for (const socket of [...pair, ...pair]) yield* Socket.close(socket)
    }
    expect(finalizerCount(scope)).toBe(before)
  })

  it("a closed scope gets no descriptor, and takes no connection", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const scope = yield* Scope.make()
    const accepting = yield* start(provideScope(Socket.accept(listener), scope))
    yield* Scope.close(scope, Exit.void)
    expect(yield* reasonOf(provideScope(Tcp.socket("ipv4"), scope))).toBe("Closed")
    yield* Tcp.connect(address)
    expect(yield* failureOf(accepting)).toMatchObject({ reason: "Closed" })
    expect((yield* Socket.tryAccept(listener)).state).toBe("Connected")
  })
})

describe("never blocking", () => {
  it("a loop on an always-ready socket lets timers and other sockets run", function* () {
    const [flooded, peer] = yield* Fixtures.tcpPair()
    const [left, right] = yield* Fixtures.udpPair()
    yield* Socket.writeAll(peer, "x")
    const other = yield* start(Socket.recv(right))
    let calls = 0
    let callsAtTurn = 0
    setImmediate(() => (callsAtTurn = calls))
    setTimeout(() => Effect.runFork(Socket.send(left, "from a timer")))
    // Two loops, since they could otherwise pass the turn between them for ever.
    const spin = Effect.gen(function* () {
      while (!isDone(other)) yield* Effect.map(Socket.peek(flooded), () => calls++)
    })
    yield* Effect.all([spin, spin], { concurrency: 2 })
    expect(callsAtTurn).toBeLessThanOrEqual(128)
  })

  it("a lingering close waits for its data while the event loop runs", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const total = yield* fill(client)
    yield* setLinger(client, 600)
    const closing = yield* start(Socket.close(client))
    expect(isDone(closing)).toBe(false)
    expect((yield* Socket.readToEnd(server)).length).toBe(total)
    yield* Fiber.join(closing)
  })
})

describe("pull-based", () => {
  it("nothing is read or accepted until it is asked for", function* () {
    const log: Array<string> = []
    const { address, listener } = yield* Fixtures.tcpListener().pipe(withLog(log))
    const client = yield* Tcp.connect(address)
    const server = yield* Socket.accept(listener)
    yield* Fiber.interrupt(
      yield* start(Effect.all([Socket.read(server), Socket.accept(listener)], { concurrency: 2 }))
    )
    log.length = 0
    yield* Tcp.connect(address)
    const writing = yield* start(Socket.writeAll(client, new Uint8Array(64 << 20)))
    expect([log, isDone(writing)]).toEqual([[], false])
  })
})

describe("interruptible", () => {
  it("an interrupted readExact has consumed nothing", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(client, "half")
    yield* Fiber.interrupt(yield* start(Socket.readExact(server, 8)))
    yield* Socket.writeAll(client, "more")
    expect(text(yield* Socket.readExact(server, 8))).toBe("halfmore")
  })
})

describe("concurrent", () => {
  it("waiters are served in order, and one that leaves is skipped", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    const order: Array<string> = []
    const waiters = yield* Effect.forEach(upTo(6), (index) =>
      start(Effect.map(Socket.recv(right), ({ data }) => order.push(`${index}${text(data)}`)))
    )
    for (const index of [0, 3]) yield* Fiber.interrupt(waiters[index]!)
    for (const letter of "abcd") yield* Socket.send(left, letter)
    yield* Effect.forEach(waiters, Fiber.await)
    expect(order).toEqual(["1a", "2b", "4c", "5d"])
  })

  it("writeAlls never interleave, even through a clone", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const writers = [client, yield* Socket.clone(client)]
    const blocks = upTo(6).map((index) => Buffer.alloc(6 << 20, index))
    for (const [index, block] of blocks.entries()) yield* start(Socket.writeAll(writers[index % 2]!, block))
    for (const block of blocks) expect(block.equals(yield* Socket.readExact(server, block.length))).toBe(true)
  })

  it("a writeAll interrupted part-way makes later writes fail; one that had not begun does not", function* () {
    const [client] = yield* Fixtures.tcpPair()
    const partial = yield* start(Socket.writeAll(client, new Uint8Array(64 << 20)))
    yield* Fiber.interrupt(yield* start(Socket.writeAll(client, "never begun")))
    const queued = yield* start(Socket.writeAll(client, "queued"))
    expect(isDone(queued) || isDone(partial)).toBe(false)
    yield* Fiber.interrupt(partial)
    expect((yield* failureOf(queued)).reason).toBe("PartialWrite")
    expect(yield* reasonOf(Socket.write(client, "later"))).toBe("PartialWrite")
  })
})

describe("closed means closed", () => {
  it("closing wakes every waiter", function* () {
    const [client] = yield* Fixtures.tcpPair()
    const waits = [
      Socket.read(client),
      Socket.read(client),
      Socket.writeAll(client, new Uint8Array(64 << 20)),
      Socket.write(client, "x")
    ]
    const waiters = yield* Effect.forEach(waits, (wait: any) => start(reasonOf(wait)))
    yield* Socket.close(client)
    expect(yield* Effect.forEach(waiters, Fiber.join)).toEqual(["Closed", "Closed", "Closed", "Closed"])
  })

  it("a reused descriptor number is never touched", function* () {
    const sender = yield* Udp.bind("127.0.0.1:0")
    const old = yield* Udp.bind("127.0.0.1:0")
    const number = yield* Socket.fd(old)
    const waiting = yield* start(Socket.recvFrom(old))
    yield* Socket.close(old)
    const fresh = yield* Udp.bind("127.0.0.1:0")
    expect(yield* Socket.fd(fresh)).toBe(number)
    yield* Socket.sendTo(sender, "for the new one", yield* Socket.localAddress(fresh))
    expect((yield* failureOf(waiting)).reason).toBe("Closed")
    yield* Socket.close(old)
    expect(text((yield* Socket.recvFrom(fresh)).data)).toBe("for the new one")
  })

  it("a descriptor with a duplicate leaves the epoll set when it closes", function* () {
    const registrations = () =>
      readdirSync("/proc/self/fdinfo")
        .flatMap((fd) =>
          Effect.runSync(
            Effect.orElseSucceed(
              Effect.try(() => readFileSync(`/proc/self/fdinfo/${fd}`, "utf8").split("\n")),
              () => []
            )
          )
        )
        .filter((line) => line.startsWith("tfd:") && line.includes(`ino:${inode} `)).length
    const [original] = yield* Fixtures.udpPair()
    const inode = Number(
      /\d+/.exec(readlinkSync(`/proc/self/fd/${yield* Socket.fd(original)}`))![0]
    ).toString(16)
    yield* Socket.clone(original)
    yield* start(Socket.recv(original))
    expect(registrations()).toBe(1)
    yield* Socket.close(original)
    expect(registrations()).toBe(0)
  })

  it("closing the scope closes its sockets", function* () {
    const before = yield* openCount
    const [client] = yield* Effect.scoped(Fixtures.tcpPair())
    expect([yield* reasonOf(Socket.read(client)), yield* openCount]).toEqual(["Closed", before])
  })
})

describe("bytes stay put", () => {
  it("results of every size survive later reads", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const sizes = upTo(300).map((index) => [1, 7, 64, 2048, 2049, 60_000, 200_000][index % 7]!)
    const kept: Array<Uint8Array> = []
    for (const [index, size] of sizes.entries()) {
      yield* Effect.forkScoped(Socket.writeAll(client, Buffer.alloc(size, index)))
      yield* turn
      kept.push(yield* Socket.readExact(server, size))
    }
    expect(kept.every((bytes, index) => Buffer.alloc(sizes[index]!, index).equals(bytes))).toBe(true)
  })

  it("pieces of what a failed read left pin at most a slab, or twice their length", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const sent = Buffer.alloc(500_010, "0123456")
    yield* Effect.forkScoped(Effect.andThen(Socket.writeAll(client, sent), Socket.shutdown(client, "write")))
    expect(yield* reasonOf(Socket.readExact(server, sent.length + 1))).toBe("UnexpectedEnd")
    const pieces = yield* Effect.forEach([300_000, 150_000, 50_000, 10], (size) =>
      Socket.readExact(server, size)
    )
    expect(Buffer.concat(pieces).equals(sent)).toBe(true)
    for (const { buffer, length } of pieces) {
      expect(buffer.byteLength).toBeLessThanOrEqual(Math.max(32 * 1024, 2 * length))
    }
  })

  it("transferring one result's buffer does not empty another", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Effect.andThen(Socket.writeAll(client, "ab"), settle)
    const first = Option.getOrThrow(yield* Socket.read(server, { maxBytes: 1 }))
    const second = yield* Socket.read(server)
    yield* Effect.ignore(
      Effect.try(() => structuredClone(first, { transfer: [first.buffer as ArrayBuffer] }))
    )
    expect(text(second)).toBe("b")
  })
})
