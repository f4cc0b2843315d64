import { Effect, Fiber, Option } from "effect"
import { randomBytes } from "node:crypto"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it as itOnKernel,
  reasonOf,
  start,
  text
} from "../../../../test/support/effect.js"
import { reset, withDriver } from "../../../../test/support/sockets.js"
import { onEveryStream } from "../../../../test/support/transports.js"

const chain = (pair: any, options?: Socket.RelayOptions) =>
  Effect.gen(function* () {
    const [[client, a], [b, server]]: Array<any> = [yield* pair, yield* pair]
    return { client, a, b, server, relaying: yield* start(Socket.relay(a, b, options)) }
  }) as any

const sendAll = (socket: any, bytes: any) =>
  Effect.andThen(Socket.writeAll(socket, bytes), Socket.shutdown(socket, "write"))
const bulk = randomBytes(20_000_000)

onEveryStream((it, pair, isTcp) => {
  it("unread bytes go first, a half-close is passed on, and both counts come back", function* () {
    const [[client, a], [b, server]] = [yield* pair, yield* pair]
    yield* sendAll(client, "CONNECT\nrequest")
    yield* Socket.readLine(a)
    const relaying = yield* start(a.pipe(Socket.relay(b)))
    expect(text(yield* Socket.readToEnd(server))).toBe("request")
    yield* sendAll(server, "reply")
    expect(text(yield* Socket.readToEnd(client))).toBe("reply")
    expect(yield* Fiber.join(relaying)).toEqual({ aToB: 7, bToA: 5 })
  })

  it("one stalled direction does not hold up the other, and every byte arrives", function* () {
    const { client, relaying, server } = yield* chain(pair)
    for (const end of [client, server]) yield* start(sendAll(end, bulk))
    for (const end of [client, server]) expect(bulk.equals(yield* Socket.readToEnd(end))).toBe(true)
    expect(yield* Fiber.join(relaying)).toEqual({ aToB: bulk.length, bToA: bulk.length })
  })

  it("an interruption loses no byte", function* () {
    const { a, b, client, relaying, server } = yield* chain(pair)
    yield* start(sendAll(client, bulk))
    const first = yield* Socket.readExact(server, 1_000_000)
    yield* Fiber.interrupt(relaying)
    yield* Socket.shutdown(b, "write")
    expect(
      bulk.equals(Buffer.concat([first, yield* Socket.readToEnd(server), yield* Socket.readToEnd(a)]))
    ).toBe(true)
  })

  it("it is idle only when both directions are", function* () {
    const { a, client, relaying, server } = yield* chain(pair, { idleTimeout: "10 seconds" })
    for (let round = 0; round < 3; round++) {
      yield* advance("9 seconds")
      yield* Socket.writeAll(server, "x")
      yield* Socket.read(client)
    }
    yield* advance("9999 millis")
    expect(isDone(relaying)).toBe(false)
    yield* advance("1 millis")
    expect(yield* failureOf(relaying)).toMatchObject({
      _tag: "RelayError",
      reason: "Timeout",
      aToB: 0,
      bToA: 3
    })
    yield* Socket.writeAll(a, "still open")
  })

  it("misuse harms neither socket", function* () {
    const [a, b] = yield* pair
    const calls = [Socket.relay(a, a), Socket.relay(a, {} as any, {}), Socket.relay(a, b, { idleTimeout: 0 })]
    expect(yield* Effect.forEach(calls, (call) => reasonOf(call))).toEqual(Array(3).fill("InvalidArgument"))
    yield* Socket.writeAll(a, "x")
    expect(text(yield* Socket.read(b))).toBe("x")
  })

  if (!isTcp) return

  for (const isUploading of [false, true]) {
    it(`a reset is passed on behind its bytes${isUploading ? ", though a write meets it first" : ""}`, function* () {
      const { client, relaying, server } = yield* chain(pair)
      if (isUploading) yield* start(Effect.ignore(Socket.writeAll(client, bulk)))
      yield* Socket.writeAll(server, "sorry")
      yield* reset(server)
      expect(text(yield* Socket.read(client))).toBe("sorry")
      while (!isDone(relaying)) yield* advance("100 millis")
      expect(yield* failureOf(relaying)).toMatchObject({ reason: "ConnectionReset", bToA: 5 })
      expect(yield* reasonOf(Socket.read(client))).toBe("ConnectionReset")
    })
  }
})

itOnKernel("bulk between TCP sockets is spliced, also past an urgent byte", function* () {
  let spliced = 0
  const counting = withDriver((real) => ({
    splice: (...args) => {
      const count = real.splice!(...args)
      spliced += Math.max(count, 0)
      return count
    }
  }))
  const { client, server } = yield* chain(counting(Fixtures.tcpPair()))
  const urgent = Socket.sendMsg(client, { data: "!", flags: ["outOfBand"] })
  yield* start(
    Socket.writeAll(client, bulk).pipe(Effect.andThen(urgent), Effect.andThen(sendAll(client, bulk)))
  )
  expect(Buffer.concat([bulk, bulk]).equals(yield* Socket.readToEnd(server))).toBe(true)
  expect(spliced).toBeGreaterThan(0)
  expect(yield* Socket.read(server)).toEqual(Option.none())
})
