import { Effect } from "effect"
import { Fd, Socket, Unix } from "sockstate"
import { describe, expect } from "vitest"
import { finalizerCount, it, openCount } from "../../../../test/support/effect.js"
import { fileWith, receive } from "./passing.js"

describe("passing", () => {
  it("10,000 rounds of truncated, peeked and ignored descriptors leak none", function* () {
    const file = yield* fileWith("")
    const pairs = yield* Effect.forEach(["stream", "datagram", "seqpacket"] as const, Unix.pair)
    const scope = yield* Effect.scope
    const before = [yield* openCount, finalizerCount(scope)]
    for (let round = 0; round < 10_000; round++) {
      const [left, right] = pairs[round % 3]! as any
      yield* Socket.sendMsg(left, { data: "x", fds: [file, file, file] })
      expect((yield* Effect.scoped(receive(right, { peek: true }))).fds.length).toBe(3)
      if (round % 5 === 4) {
        yield* right.kind === "stream" ? Socket.read(right) : Socket.recv(right)
      } else {
        const maxFds = round % 2
        const { controlTruncated, fds } = yield* receive(right, {
          maxFds,
          controlBytes: round % 5 < 2 ? 0 : 512
        })
        expect([fds.length, controlTruncated]).toEqual([maxFds, true])
        yield* Effect.forEach(fds, Fd.close)
      }
    }
    expect([yield* openCount, finalizerCount(scope)]).toEqual(before)
  })
})
