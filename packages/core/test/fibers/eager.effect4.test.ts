import { Effect, Option } from "effect"
import { Codec, Framed, Socket } from "sockstate"
import { expect } from "vitest"
import { text } from "../../../../test/support/effect.js"
import { onEveryStream } from "../../../../test/support/transports.js"

const eagerly = (Effect as any).fnUntracedEager(function* (call: Effect.Effect<unknown, unknown>) {
  return yield* call
})

onEveryStream((it, pair) => {
  it("an eager function sends nothing until it runs, and sends each time that it runs", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, Codec.lines())
    for (const send of [Framed.send(framed, "frame"), Socket.writeAll(near, "plain\n")]) {
      eagerly(send)
      const twice = eagerly(send)
      yield* Effect.all([twice, twice])
    }
    yield* Framed.end(framed)
    expect(text(yield* Socket.readToEnd(far))).toBe("frame\nframe\nplain\nplain\n")
  })

  it("an eager function takes no frame until it runs, and takes one each time that it runs", function* () {
    const [near, far] = yield* pair
    const framed = yield* Framed.make(near, Codec.lines())
    yield* Effect.andThen(Socket.writeAll(far, "0\n1\n2\n3\n"), Framed.recv(framed))
    eagerly(Framed.recv(framed))
    const next = eagerly(Framed.recv(framed))
    expect([yield* next, yield* next]).toEqual([Option.some("1"), Option.some("2")])
  })
})
