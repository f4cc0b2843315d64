import { Effect, Fiber, Option } from "effect"
import { randomBytes } from "node:crypto"
import { Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { withDriver } from "../../../../test/support/sockets.js"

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

it("a stream takes any number of pieces, in order, and fills at most 1,024 buffers", function* () {
  const [left, right] = yield* Unix.pair("stream")
  const pieces = [...Array(3000).fill(""), ...Array.from({ length: 200_000 }, (_, index) => String(index))]
  const whole = pieces.join("")
  for (const write of [Socket.writeAll(left, pieces), Socket.sendMsg(left, { data: pieces })]) {
    yield* Effect.forkScoped(write as any)
    expect(text(yield* Socket.readExact(right, whole.length)) === whole).toBe(true)
  }
  expect(yield* Socket.write(left, Array(1025).fill("x"))).toBe(1024)
  const many = Array.from({ length: 1025 }, () => new Uint8Array(1))
  expect(yield* reasonOf(Socket.readInto(left, many))).toBe("LimitExceeded")
})

it("writeAll goes past 2 GiB of one buffer", function* () {
  // Memory that is never touched costs nothing, so only the last bytes go to the kernel.
  const bytes = new Uint8Array(2 ** 31 + 2 ** 20 + 4)
  bytes.set(Buffer.from("last"), bytes.length - 4)
  let skipped = 0
  const skipping = withDriver((real) => ({
    send: (fd, data, offset, length, flags) => {
      if (skipped >= bytes.length - 4) return real.send(fd, data, offset, length, flags)
      skipped += length
      return length
    }
  }))
  const [left, right] = yield* skipping(Unix.pair("stream"))
  yield* Socket.writeAll(left, bytes)
  expect(text(yield* Socket.read(right))).toBe("last")
})
