// A timeout counts from the last progress, including progress that raises no event or gives the caller nothing.
import { Effect, Fiber } from "effect"
import { Codec, Framed, Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  itOnTestClock as it,
  reasonOf,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { withDriver } from "../../../../test/support/sockets.js"
import { pingPong, shake } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Valve } from "../../../../test/support/valve.js"
import { Handle } from "../../src/engine/Handle.js"

const timeout = 1000
const data = "x".repeat(100)

/** The fibers outlive several timeouts' worth of steps, and time out once those stop. A gauge may be a quarter late. */
function* lastsWhile(step: Effect.Effect<unknown, unknown>, ...fibers: Array<Fiber.Fiber<unknown, any>>) {
  for (let round = 0; round < 5; round++) yield* Effect.andThen(advance(0.9 * timeout), step)
  yield* advance(timeout - 1)
  expect(fibers.filter(isDone)).toEqual([])
  yield* advance(timeout / 4 + 1)
  yield* until(() => fibers.every(isDone))
  expect((yield* failureOf(fibers[0]!)).reason).toBe("Timeout")
}

const slowly = {
  "the send queue shrinks with no edge": (valve: Valve) => Effect.sync(() => valve.queued--),
  "the kernel takes a byte now and then": (valve: Valve) => valve.allow(1)
}

describe.each([
  ["plain", (valve: Valve) => valve.pair],
  ["under TLS", (valve: Valve) => Effect.tap(shake({}, {}, valve.pair), pingPong)]
])("%s", (_, pairOn) => {
  function* blocked() {
    const valve = new Valve()
    const [near, far] = yield* pairOn(valve)
    valve.fit(near)
    valve.queued = 1000
    // Or closing would wait for records that the valve holds back.
    yield* Effect.addFinalizer(() => {
      valve.queued = 0
      return valve.allow()
    })
    return { far, near, valve }
  }

  for (const [name, step] of Object.entries(slowly)) {
    it(`a write, and one queued behind it, do not time out while ${name}`, function* () {
      const { near, valve } = yield* blocked()
      yield* Socket.set(near, Opt.WriteTimeout, timeout)
      const write = start(Socket.writeAll(near, data))
      yield* lastsWhile(step(valve), yield* write, yield* write)
    })

    it(`frames do not time out while ${name}`, function* () {
      const { near, valve } = yield* blocked()
      yield* Socket.set(near, Opt.WriteTimeout, timeout)
      const framed = yield* Framed.make(near, Codec.lines())
      yield* Framed.send(framed, data)
      yield* lastsWhile(step(valve), yield* start(Framed.flush(framed)))
    })

    it(`a relay is not idle while ${name}`, function* () {
      const { near, valve } = yield* blocked()
      const [upstream, origin] = yield* valve.pair
      const relaying = yield* start(Socket.relay(upstream, near, { idleTimeout: timeout }))
      const before = valve.received
      yield* Socket.writeAll(origin, data)
      yield* until(() => valve.received === before + data.length)
      yield* lastsWhile(step(valve), relaying)
    })
  }
})

describe("a TLS record that trickles in", () => {
  function* trickling() {
    const valve = new Valve()
    const [near, far] = yield* Effect.tap(shake({}, {}, valve.pair), pingPong)
    valve.fit(near)
    yield* start(Socket.writeAll(near, data))
    yield* Effect.addFinalizer(() => valve.allow())
    const drip = Effect.suspend(() => {
      const before = valve.received
      return Effect.andThen(
        valve.allow(3),
        until(() => valve.received === before + 3)
      )
    })
    return { drip, far, valve }
  }

  it("restarts the read timeout, and is still read whole after one", function* () {
    const { drip, far, valve } = yield* trickling()
    yield* Socket.set(far, Opt.ReadTimeout, timeout)
    yield* lastsWhile(drip, yield* start(Socket.read(far)))
    yield* valve.allow()
    expect(text(yield* Socket.read(far))).toBe(data)
  })

  it("keeps a relay from being idle", function* () {
    const { drip, far, valve } = yield* trickling()
    const [onward] = yield* valve.pair
    yield* lastsWhile(drip, yield* start(Socket.relay(far, onward, { idleTimeout: timeout })))
  })
})

it("a write whose time is up tries once more, and goes on with a new timeout if the kernel has made room", function* () {
  const valve = new Valve()
  const [near] = yield* valve.pair
  yield* Socket.set(near, Opt.WriteTimeout, timeout)
  valve.fit(near)
  const writer = yield* start(Socket.writeAll(near, data))
  yield* advance(timeout - 1)
  valve.fit(near, 1)
  yield* Effect.andThen(advance(1), advance(timeout - 1))
  expect(isDone(writer)).toBe(false)
  yield* advance(1)
  expect(yield* failureOf(writer)).toMatchObject({ reason: "Timeout", written: 1 })
})

onEveryStream((it, pair) => {
  it("a read does not time out while the reads ahead of it are served", function* () {
    const [near, far] = yield* pair
    yield* Socket.set(far, Opt.ReadTimeout, timeout)
    const readers = yield* Effect.forEach([..."abc"], () => start(Socket.readExact(far, 1)))
    const last = yield* start(reasonOf(Socket.read(far)))
    for (const reader of readers)
      yield* Effect.all([advance(timeout - 1), Socket.writeAll(near, "x"), Fiber.join(reader)])
    yield* advance(timeout - 1)
    expect(isDone(last)).toBe(false)
    yield* advance(1)
    expect(yield* Fiber.join(last)).toBe("Timeout")
  })
})

it("a read whose time is up takes the bytes that no edge has told of yet", function* () {
  let isDeaf = false
  const deaf = withDriver((real) => ({
    now: undefined,
    watch: (...args) => (isDeaf ? 0 : real.watch(...args))
  }))
  const [near, far] = yield* deaf(Fixtures.tcpPair())
  const { fd, kernel } = Handle.descriptorOf(far as any)
  yield* Socket.set(far, Opt.ReadTimeout, timeout)
  isDeaf = true
  // The first read is short, after which the second takes the kernel's queue for empty.
  for (const word of ["first", "second"]) {
    const reader = yield* start(Socket.read(far))
    yield* Socket.writeAll(near, word)
    yield* until(() => kernel.driver.poll(fd, kernel.driver.constants.POLLIN) !== 0)
    yield* advance(timeout)
    expect(text(yield* Fiber.join(reader))).toBe(word)
  }
})
