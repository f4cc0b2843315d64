import { Effect, Fiber, Option } from "effect"
import { randomBytes } from "node:crypto"
import { Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, reasonOf, start, text } from "../../../test/support/effect.js"

const buffers = (...sizes: Array<number>) => sizes.map((size) => new Uint8Array(size))

for (const [name, pair] of Object.entries({ TCP: Fixtures.tcpPair(), Unix: Unix.pair("stream") }) as any) {
  it(`a ${name} stream gathers, peeks and scatters`, function* () {
    const [left, right] = yield* pair
    expect(yield* Socket.write(left, ["ab", "", Uint8Array.of(99), "de"])).toBe(5)
    for (const peek of [true, false]) {
      const parts = buffers(1, 0, 3)
      expect(yield* Socket.readInto(right, parts, { peek })).toEqual(Option.some(4))
      expect(parts.map(text)).toEqual(["a", "", "bcd"])
    }
    // What an interrupted read left is scattered the same way.
    yield* Socket.writeAll(left, "fg")
    yield* Fiber.interrupt(yield* start(Socket.readExact(right, 9)))
    const parts = buffers(2, 2)
    expect(Option.getOrThrow(yield* Socket.recvMsgInto(right, parts))).toMatchObject({ length: 3 })
    expect(parts.map(text)).toEqual(["ef", "g\0"])
  })

  it(`a ${name} writeAll of many buffers survives partial writes`, function* () {
    const [left, right] = yield* pair
    const parts = Array.from({ length: 1024 }, (_, index) => randomBytes((index * 7919) % 20_000))
    yield* Effect.forkScoped(Effect.andThen(Socket.writeAll(left, parts), Socket.close(left)))
    expect(Buffer.concat(parts).equals(yield* Socket.readToEnd(right))).toBe(true)
  })
}

for (const [name, pair] of Object.entries({
  UDP: Fixtures.udpPair(),
  "Unix datagram": Unix.pair("datagram"),
  seqpacket: Unix.pair("seqpacket")
}) as any) {
  it(`a ${name} message is gathered whole, and scattering reports truncation`, function* () {
    const [left, right] = yield* pair
    yield* Socket.send(left, ["ab", "cde"])
    for (const [sizes, peek, expected, truncated] of [
      [[1, 3], true, ["a", "bcd"], true],
      [[2, 3], false, ["ab", "cde"], false]
    ] as const) {
      const parts = buffers(...sizes)
      const message: any = yield* Socket.recvInto(right, parts, { peek })
      expect(message.value ?? message).toMatchObject({ length: sizes[0] + sizes[1], truncated })
      expect(parts.map(text)).toEqual(expected)
    }
  })
}

it("more than 1,024 buffers are refused", function* () {
  const [left] = yield* Unix.pair("stream")
  const many = Array.from({ length: 1025 }, () => new Uint8Array(1))
  expect([
    yield* reasonOf(Socket.writeAll(left, many)),
    yield* reasonOf(Socket.readInto(left, many))
  ]).toEqual(["LimitExceeded", "LimitExceeded"])
})
