import { Option } from "effect"
import { Socket, Unix } from "sockstate"
import { expect } from "vitest"
import { it, reasonOf, text } from "../../../../test/support/effect.js"

it("the try forms of a stream never wait, and a short send carries its descriptors", function* () {
  const [near, far] = yield* Unix.pair("stream")
  const into = new Uint8Array(2)
  for (const call of [
    Socket.tryReadInto(far, into),
    Socket.tryRecvMsg(far),
    Socket.tryRecvMsgInto(far, into)
  ])
    expect(yield* reasonOf(call as any)).toBe("WouldBlock")
  const data = new Uint8Array(4_000_000).fill(97)
  expect(yield* Socket.trySendMsg(near, { data, fds: [near] })).toBeLessThan(data.length)
  expect(yield* reasonOf(Socket.trySendMsg(near, { data }))).toBe("WouldBlock")
  expect(Option.getOrThrow(yield* Socket.tryRecvMsg(far, { maxBytes: 1 })).fds).toHaveLength(1)
  expect([yield* Socket.tryReadInto(far, into), text(into)]).toEqual([Option.some(2), "aa"])
})

it("nor do those of a datagram socket", function* () {
  const [near, far] = yield* Unix.pair("datagram")
  const into = new Uint8Array(2)
  expect(yield* reasonOf(Socket.tryRecvInto(far, into))).toBe("WouldBlock")
  expect(yield* Socket.trySendMsg(near, { data: "abc" })).toBe(3)
  expect(yield* Socket.tryRecvInto(far, into)).toMatchObject({ length: 2, truncated: true })
})
