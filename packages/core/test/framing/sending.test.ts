// Senders of frames at the limit of the buffer, and behind a kernel that is full.
import { Effect, Fiber } from "effect"
import { Codec, Framed, Socket } from "sockstate"
import { expect, vi } from "vitest"
import { isDone, it, reasonOf, settle, start, text, upTo } from "../../../../test/support/effect.js"
import { Valve } from "../../../../test/support/valve.js"
import { Handle } from "../../src/engine/Handle.js"

function* stalled(maxBufferedBytes: number, codec: Codec.Codec<string> = Codec.lines()) {
  const valve = new Valve()
  const [near, far] = yield* valve.pair
  valve.fit(near)
  const framed = yield* Framed.make(near, codec, { maxBufferedBytes })
  const heard = Effect.gen(function* () {
    yield* Effect.andThen(valve.allow(), Socket.shutdown(near, "write"))
    return text(yield* Socket.readToEnd(far))
  })
  return { far, framed, heard, near, valve }
}

it("a send that finds room does not pass one that has been waiting for it", function* () {
  const { framed, heard, near, valve } = yield* stalled(4)
  yield* Framed.send(framed, "first")
  const waiting = yield* start(Framed.send(framed, "second"))
  // tryWrite flushes the frames, so there is room before the waiting sender has heard of it.
  valve.fit(near, Infinity)
  yield* Effect.all([Socket.tryWrite(near, "plain\n"), Framed.send(framed, "third"), Fiber.join(waiting)])
  expect(yield* heard).toBe("first\nplain\nsecond\nthird\n")
})

it("a send that waits for room fails as soon as its codec is replaced", function* () {
  const { framed, heard } = yield* stalled(4)
  yield* Framed.send(framed, "first")
  const waiting = yield* start(reasonOf(Framed.send(framed, "second")))
  yield* Effect.andThen(Framed.withCodec(framed, Codec.ndjson()), settle)
  expect([isDone(waiting), yield* heard, yield* Fiber.join(waiting)]).toEqual([true, "first\n", "Stale"])
})

it("a kernel that is known to be full is not asked again by each call that flushes", function* () {
  const { framed, heard, near } = yield* stalled(1000)
  yield* Effect.andThen(Framed.send(framed, "first"), Effect.andThen(settle, settle))
  const sends = vi.spyOn(Handle.descriptorOf(near).kernel.driver, "send")
  for (const _ of upTo(20)) yield* start(Framed.flush(framed))
  expect(sends.mock.calls.length).toBeLessThan(5)
  expect(yield* heard).toBe("first\n")
})

it("a codec whose function flushes the connection lets no frame of a refused call out", function* () {
  let socket: any
  const encode = (word: string) => {
    if (word !== "bad") return word
    Effect.runSync(Effect.ignore(Socket.tryWrite(socket, "")))
    throw new Error("refused")
  }
  const { framed, heard, near, valve } = yield* stalled(
    1000,
    Codec.transform(Codec.lines(), { encode, decode: String })
  )
  valve.fit((socket = near), Infinity)
  yield* Framed.send(framed, "kept")
  yield* Effect.flip(Framed.sendMany(framed, ["dropped", "bad"]))
  expect(yield* heard).toBe("kept\n")
})
