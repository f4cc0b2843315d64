// No peer, and no number of peers, keeps the event loop from turning.
import { host, Readiness, type Watcher } from "@sockstate/native"
import { Effect, Fiber, Option } from "effect"
import { createCipheriv, createHmac } from "node:crypto"
import { Codec, Framed, Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { isEffect4, it, settle, start, text, turn, until, upTo } from "../../../../test/support/effect.js"
import { withDriver } from "../../../../test/support/sockets.js"
import { shake } from "../../../../test/support/tls.js"
import { Budget } from "../../src/engine/Budget.js"
import { Handle } from "../../src/engine/Handle.js"

const isAdapted = process.env["SOCKSTATE_FIBERS"] !== "public"

/** On a clock that stands still, only the count of work can make a call yield. */
const pair = withDriver(() => ({ now: () => 0 }))(Fixtures.tcpPair())

const untilReadable = (socket: any) => {
  const { fd, kernel } = Handle.descriptorOf(socket)
  return until(() => kernel.driver.poll(fd, kernel.driver.constants.POLLIN) !== 0)
}

/** Gives a program's result, and how often the event loop turned meanwhile. */
const counted = <A, E, R>(program: Effect.Effect<A, E, R>) =>
  Effect.suspend(() => {
    let turns = 0
    const count = () => {
      turns++
      next = setImmediate(count)
    }
    let next = setImmediate(count)
    return Effect.ensuring(
      Effect.map(program, (value) => ({ turns, value })),
      Effect.sync(() => clearImmediate(next))
    )
  })

const flooded = (codec: Codec.Codec<any, any>, bytes: string | Uint8Array) =>
  Effect.gen(function* () {
    const [near, far] = yield* pair
    yield* Effect.all([Socket.writeAll(far, bytes), Socket.shutdown(far, "write"), untilReadable(near)])
    return yield* Framed.make(near, codec)
  })

describe("the event loop turns during a flood", () => {
  for (const [name, receive] of Object.entries({ recv: Framed.recv, recvMany: Framed.recvMany })) {
    it(`of blank lines, in one ${name}`, function* () {
      const framed = yield* flooded(Codec.ndjson(), `${"\n".repeat(60_000)}1\n`)
      const { turns, value } = yield* counted<any, any, any>(receive(framed))
      expect(String(Option.getOrThrow(value))).toBe("1")
      expect(turns).toBeGreaterThan(10)
    })
  }

  it("of empty frames, which are all at hand", function* () {
    const framed = yield* flooded(Codec.lines(), "\n".repeat(10_000))
    const { turns, value } = yield* counted(
      Effect.gen(function* () {
        let frames = 0
        while (Option.isSome(yield* Framed.recv(framed))) frames++
        return frames
      })
    )
    expect(value).toBe(10_000)
    expect(turns).toBeGreaterThan(30)
  })

  it("of frames that recvMany takes, at most 4,096 at a time", function* () {
    const framed = yield* flooded(Codec.lines(), "\n".repeat(10 * 4096))
    const { turns, value } = yield* counted(Effect.forEach(upTo(10), () => Framed.recvMany(framed)))
    const sizes = value.map((frames) => Option.getOrThrow(frames).length)
    expect(Math.max(...sizes)).toBe(4096)
    expect(turns).toBeGreaterThan(5)
  })

  it("of frames that are sent", function* () {
    const framed = yield* Framed.make((yield* pair)[0], Codec.lines())
    const sendAll = Effect.gen(function* () {
      for (let frame = 0; frame < 40_000; frame++) yield* Framed.send(framed, "")
    })
    expect((yield* counted(sendAll)).turns).toBeGreaterThan(2)
  })

  it("of tiny TLS records", function* () {
    const [near, far] = yield* shake({}, {}, pair)
    for (let record = 0; record < 2000; record++) yield* Socket.writeAll(near, "x")
    const { turns, value } = yield* counted(Socket.readExact(far, 2000))
    expect(text(value)).toBe("x".repeat(2000))
    expect(turns).toBeGreaterThan(8)
  })

  function* keyUpdates(skip: (why: string) => void, pair: Effect.Effect<any, any, any>) {
    if (!host.isNode) skip("it needs OpenSSL's key log and its choice of a TLS 1.3 cipher")
    let secret = Buffer.alloc(0)
    const keylog = (line: string) => {
      const [label, , hex] = line.trim().split(" ")
      if (label === "CLIENT_TRAFFIC_SECRET_0") secret = Buffer.from(hex!, "hex")
    }
    const [near, far] = yield* shake({ keylog, node: { ciphers: "TLS_AES_128_GCM_SHA256" } }, {}, pair)
    // RFC 8446, 7.1 to 7.3. Each record is the first under its secret, so its nonce is the IV itself.
    const derive = (label: string, length: number) =>
      createHmac("sha256", secret)
        .update(Buffer.from([0, length, label.length + 6, ...Buffer.from(`tls13 ${label}`), 0, 1]))
        .digest()
        .subarray(0, length)
    const seal = (...content: Array<number>) => {
      const header = Buffer.of(23, 3, 3, 0, content.length + 16)
      const cipher = createCipheriv("aes-128-gcm", derive("key", 16), derive("iv", 12)).setAAD(header)
      const parts = [header, cipher.update(Buffer.from(content)), cipher.final(), cipher.getAuthTag()]
      secret = derive("traffic upd", 32)
      return Buffer.concat(parts)
    }
    const records = [...upTo(2000).map(() => seal(24, 0, 0, 1, 0, 22)), seal(...Buffer.from("end"), 23)]
    const flood = Buffer.concat(records)
    expect(Handle.descriptorOf(near).send([flood])).toBe(flood.length)
    const { turns, value } = yield* counted(Socket.read(far))
    expect(text(value)).toBe("end")
    return turns
  }

  it("of key updates, which give the reader nothing", function* ({ skip }) {
    expect(yield* keyUpdates(skip, pair)).toBeGreaterThan(8)
  })

  it("of key updates, after each batch of them if the machine is slow", function* ({ skip }) {
    let now = 0
    const slow = withDriver(() => ({ now: () => (now += 100) }))(Fixtures.tcpPair())
    // Effect 3's public API runs a fiber where the slice cannot time it.
    expect(yield* keyUpdates(skip, slow)).toBeGreaterThan(isAdapted || isEffect4 ? 2000 / 32 - 10 : 8)
  })
})

describe("once a time slice is over", () => {
  /** The test raises the edges and moves the clock. */
  const scripted = () => {
    const script = { now: 0, watchers: [] as Array<Watcher> }
    const provide = withDriver(() => ({
      now: () => script.now,
      watch: (_fd, _interest, watcher) => {
        script.watchers.push(watcher)
        return 0
      }
    }))
    const connect = Effect.gen(function* () {
      const { address, listener } = yield* provide(Fixtures.tcpListener())
      const far = yield* Tcp.connect(address)
      yield* untilReadable(listener)
      return [yield* Socket.accept(listener), far] as const
    })
    return { connect, script }
  }

  it("sockets that are ready are put off, in order, and none is lost", function* () {
    const { connect, script } = scripted()
    const served: Array<number> = []
    for (const index of upTo(30)) {
      const [near, far] = yield* connect
      const work = () => {
        served.push(index)
        script.now++
      }
      yield* start(Effect.map(Socket.read(near), work))
      yield* Effect.andThen(Socket.writeAll(far, "x"), untilReadable(near))
    }
    const raise = (watchers: Array<Watcher>) => watchers.forEach((each) => each.onReady(Readiness.readable))
    setImmediate(() => raise(script.watchers.slice(0, 20)))
    let most = 0
    for (let turns = 0, before = 0; served.length < 30; turns++) {
      yield* turn
      // These come while others are still put off, and one of those has a second edge.
      if (turns === 1) setImmediate(() => raise(script.watchers.slice(19)))
      most = Math.max(most, served.length - before)
      before = served.length
    }
    expect(served).toEqual(upTo(30))
    // With the public API alone, Effect 3 runs a fiber after the call that woke it, where the slice cannot time it.
    if (isAdapted || isEffect4) expect(most).toBeLessThanOrEqual(10)
  })

  it("the fiber that was woken yields, but a runSync within it or outside it does not", function* () {
    let now = 0
    const [near, far] = yield* withDriver(() => ({ now: () => (now += 100) }))(Fixtures.tcpPair())
    const framed = yield* Framed.make(near, Codec.lines())
    const writes = Effect.forEach(upTo(30), () => Socket.writeAll(near, "x"))
    const frames = Effect.forEach(upTo(30), () => Framed.send(framed, "y"))
    const synchronously = Effect.sync(() => Effect.runSync(Effect.andThen(writes, frames)))
    yield* synchronously
    const woken = yield* start(Effect.all([Socket.read(near), synchronously, counted(writes)]))
    yield* Socket.writeAll(far, "go")
    const [, , { turns }] = yield* Fiber.join(woken)
    // With the public API alone, a call cannot tell which fiber makes it.
    if (isAdapted) expect(turns).toBeGreaterThan(0)
  })

  test("a task that comes late does not pass those that were put off", () => {
    const deferred: Array<() => void> = []
    const order: Array<string> = []
    let now = 0
    const budget = new Budget({ now: () => now, defer: (call: () => void) => deferred.push(call) } as any)
    const task = (name: string, then = () => {}) => ({
      run: () => {
        order.push(name)
        then()
      }
    })
    budget.schedule(task("slow", () => (now += 10)))
    budget.schedule(task("first", () => budget.schedule(task("late"))))
    budget.schedule(task("second"))
    expect(order).toEqual(["slow"])
    while (deferred.length > 0) deferred.shift()!()
    expect(order).toEqual(["slow", "first", "second", "late"])
  })
})

it("each turn brings a full budget, however much the turns before it used", function* () {
  const [near] = yield* pair
  const writes = Effect.forEach(upTo(100), () => Socket.writeAll(near, "x"))
  for (let round = 0; round < 4; round++) {
    yield* settle
    expect(Effect.runSync(writes)).toHaveLength(100)
  }
})

it("a large read counts for its bytes, and not as one call", function* () {
  const endless = withDriver(() => ({ now: () => 0, recv: (_fd, _into, _offset, length) => length }))
  const [near] = yield* endless(Fixtures.tcpPair())
  expect(
    (yield* counted(Effect.forEach(upTo(64), () => Socket.read(near), { discard: true }))).turns
  ).toBeGreaterThan(4)
})

test("a fiber counts as woken only until it suspends", () => {
  let now = 0
  const budget = new Budget({ now: () => (now += 100), defer: () => {} } as any)
  const fiber = {}
  const order: Array<string> = []
  const isRefused = () => upTo(40).some(() => !budget.spend(1, fiber))
  budget.enterFiber(fiber)
  budget.afterFiber(() => order.push("at its exit"))
  expect([isRefused(), order]).toEqual([true, []])
  budget.exitFiber()
  budget.afterFiber(() => order.push("at once"))
  expect([isRefused(), order]).toEqual([false, ["at its exit", "at once"]])
})
