import { Effect, Fiber, Option } from "effect"
import { Socket, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { failureOf, it, reasonOf, start, text } from "../../../../test/support/effect.js"

it("an empty datagram is a message", function* () {
  const [left, right] = yield* Fixtures.udpPair()
  expect([yield* Socket.send(left, ""), yield* Socket.send(left, "x")]).toEqual([0, 1])
  expect([text((yield* Socket.recv(right)).data), text((yield* Socket.recv(right)).data)]).toEqual(["", "x"])
})

it("101 bytes into 100 are flagged, and 100 into 100 are not", function* () {
  const [left, right] = yield* Fixtures.udpPair("ipv6")
  for (const size of [101, 100]) {
    yield* Socket.send(left, new Uint8Array(size))
    const { data, truncated } = yield* Socket.recv(right, { maxBytes: 100 })
    expect([data.length, truncated]).toEqual([100, size > 100])
  }
})

it("65,507 bytes arrive whole over IPv4, and 65,508 are refused", function* () {
  const [left, right] = yield* Fixtures.udpPair()
  expect(yield* Effect.flip(Socket.send(left, new Uint8Array(65_508)))).toMatchObject({
    _tag: "SendError",
    reason: "MessageTooLarge",
    code: "EMSGSIZE"
  })
  yield* Socket.send(left, new Uint8Array(65_507))
  const { data, truncated } = yield* Socket.recv(right)
  expect([data.length, truncated]).toEqual([65_507, false])
})

it("peeking leaves the message, and each message names its own sender", function* () {
  const [server, first, second] = [
    yield* Udp.bind("127.0.0.1:0"),
    yield* Udp.bind("127.0.0.1:0"),
    yield* Udp.bind("127.0.0.1:0")
  ]
  const address = yield* Socket.localAddress(server)
  const peeking = yield* start(Socket.peekFrom(server, { maxBytes: 1 }))
  yield* Socket.sendTo(first, "one", address)
  yield* Socket.trySendTo(second, "two", String(address))
  expect(yield* Fiber.join(peeking)).toMatchObject({
    truncated: true,
    from: yield* Socket.localAddress(first)
  })
  expect(text((yield* Socket.tryPeekFrom(server)).data)).toBe("one")
  expect(text((yield* Socket.recvFrom(server)).data)).toBe("one")
  expect((yield* Socket.tryRecvFrom(server)).from).toEqual(yield* Socket.localAddress(second))
  expect(yield* reasonOf(Socket.tryRecvFrom(server))).toBe("WouldBlock")
})

it("a connected socket peeks, and has try forms", function* () {
  const [left, right] = yield* Fixtures.udpPair()
  expect(yield* reasonOf(Socket.tryRecv(right))).toBe("WouldBlock")
  yield* Socket.trySend(left, "x")
  expect(text((yield* Socket.peek(right)).data)).toBe("x")
  expect(text((yield* Socket.tryRecv(right)).data)).toBe("x")
})

it("an ICMP refusal wakes a waiting receive, and the next receive works", function* () {
  const [left, right] = yield* Fixtures.udpPair()
  const address = yield* Socket.localAddress(right)
  yield* Socket.close(right)
  const waiting = yield* start(Socket.recv(left))
  yield* Socket.send(left, "anyone?")
  expect(yield* failureOf(waiting)).toMatchObject({ _tag: "RecvError", code: "ECONNREFUSED" })
  const again = yield* start(Socket.recv(left))
  yield* Socket.sendTo(yield* Udp.bind(address), "back", yield* Socket.localAddress(left))
  expect(text((yield* Fiber.join(again)).data)).toBe("back")
})

it("takeError returns a stored error once", function* () {
  const [left, right] = yield* Fixtures.udpPair()
  expect(yield* Socket.takeError(left)).toEqual(Option.none())
  yield* Socket.close(right)
  yield* Socket.send(left, "anyone?")
  expect(Option.getOrThrow(yield* Socket.takeError(left))).toMatchObject({
    _tag: "PendingError",
    reason: "ConnectionRefused"
  })
  expect(yield* Socket.takeError(left)).toEqual(Option.none())
})

it("an address of the other family is refused with the cure", function* () {
  const error = yield* Effect.flip(Socket.sendTo(yield* Udp.bind("[::1]:0"), "x", "127.0.0.1:9"))
  expect(error).toMatchObject({
    reason: "WrongFamily",
    message: expect.stringContaining("A dual-stack socket is")
  })
})

it("shutting down reading ends a waiting receive", function* () {
  const [left] = yield* Fixtures.udpPair()
  const waiting = yield* start(Socket.recv(left))
  yield* Socket.shutdown(left, "read")
  expect((yield* failureOf(waiting)).reason).toBe("UnexpectedEnd")
})
