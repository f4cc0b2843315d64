// A codec may count its frames, as a cipher's nonce does, so its functions must run once for each.
import { Cause, Effect, Fiber, Option } from "effect"
import { Codec, Framed, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, vi } from "vitest"
import { isDone, it, reasonOf, settle, start, text, upTo } from "../../../../test/support/effect.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Valve } from "../../../../test/support/valve.js"
import { Waiter } from "../../src/engine/Waiter.js"

const words = ["a", "bad", "b", "c", "bad", "bad", "d"]
const outcomes = words.map((word) => (word === "bad" ? "refused" : word))

const noting = (seen: Array<string>) => {
  const note = (word: string) => {
    seen.push(word)
    if (word === "bad") throw new Error("refused")
    return word
  }
  return Codec.transform(Codec.lines(), { decode: note, encode: note })
}

type Call = Effect.Effect<any, any>
const styles = {
  "yield*": (call: Call) =>
    Effect.gen(function* () {
      return yield* call
    }),
  flatMap: (call: Call) => Effect.flatMap(call, Effect.succeed)
}

onEveryStream((it, pair) => {
  for (const [style, run] of Object.entries(styles)) {
    for (const [name, receive] of Object.entries({ recv: Framed.recv, recvMany: Framed.recvMany })) {
      it(`${name} with ${style} decodes each frame once, refused or not, however the bytes are split`, function* () {
        const lines = words.map((word) => `${word}\n`)
        for (const pieces of [[lines.join("")], lines, [...lines.join("")]]) {
          const [near, far] = yield* pair
          const [seen, results]: Array<Array<string>> = [[], []]
          const next = Effect.match(run(receive(yield* Framed.make(near, noting(seen!)))), {
            onSuccess: (value) => results!.push(...[Option.getOrThrow<any>(value)].flat()),
            onFailure: () => results!.push("refused")
          })
          const reader = yield* start(
            Effect.gen(function* () {
              while (results!.length < words.length) yield* next
            })
          )
          for (const piece of pieces) yield* Effect.andThen(Socket.writeAll(far, piece), settle)
          yield* Fiber.join(reader)
          expect({ results, seen }).toEqual({ results: outcomes, seen: words })
        }
      })
    }

    it(`send with ${style} encodes each frame once, refused or not, with room or without`, function* () {
      for (const maxBufferedBytes of [1, 1000]) {
        const [near, far] = yield* pair
        const seen: Array<string> = []
        const framed = yield* Framed.make(near, noting(seen), { maxBufferedBytes })
        for (const word of words) yield* Effect.ignore(run(Framed.send(framed, word)))
        yield* Framed.end(framed)
        expect([seen, text(yield* Socket.readToEnd(far))]).toEqual([words, "a\nb\nc\nd\n"])
      }
    })
  }
})

it("a continuation that throws is a defect of its own, and does not repeat the call", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const seen: Array<string> = []
  const framed = yield* Framed.make(near, noting(seen))
  yield* Socket.writeAll(far, "a\nb\nc\n")
  yield* Framed.recv(framed)
  for (const call of [Framed.recv(framed), Framed.send(framed, "sent")] as Array<Call>) {
    const throwing = Effect.flatMap(call, () => {
      throw "the user's bug"
    })
    expect(Cause.squash(yield* Effect.flip(Effect.sandbox(throwing)))).toBe("the user's bug")
  }
  expect(seen).toEqual(["a", "b", "sent"])
})

it("fibers that each send and flush behind a full socket are woken a few times each", function* () {
  const valve = new Valve()
  const [near, far] = yield* valve.pair
  valve.fit(near)
  const framed = yield* Framed.make(near, Codec.fixed(1))
  const answer = Effect.andThen(Framed.send(framed, "x"), Framed.flush(framed))
  const retries = yield* Effect.acquireRelease(
    Effect.sync(() => vi.spyOn(Waiter.prototype, "retry")),
    (spy) => Effect.sync(() => spy.mockRestore())
  )
  const flushes = yield* Effect.forEach(upTo(100), () => start(answer))
  for (let taken = 1; taken <= flushes.length; taken++) {
    yield* valve.allow(1)
    expect(flushes.filter(isDone)).toHaveLength(taken)
  }
  expect(retries.mock.calls.length).toBeLessThan(5 * flushes.length)
  expect(yield* Socket.readExact(far, 100)).toHaveLength(100)
})

it("a frame at hand goes to the recv that has waited longest", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const framed = yield* Framed.make(near, Codec.lines())
  const eager = yield* start(Effect.all([Framed.recv(framed), Framed.recv(framed)]))
  const patient = yield* start(Framed.recv(framed))
  yield* Socket.writeAll(far, "1\n2\n3\n")
  const frames = [...(yield* Fiber.join(eager)), yield* Fiber.join(patient)]
  expect(frames.map(Option.getOrThrow)).toEqual(["1", "3", "2"])
})

it("a frame that its scope gave up on part-way makes later writes fail", function* () {
  const valve = new Valve()
  const [near] = yield* valve.pair
  valve.fit(near, 2)
  const send = Effect.flatMap(Framed.make(near, Codec.lines(), { closeTimeout: 0 }), Framed.send("a frame"))
  yield* Effect.andThen(Effect.exit(Effect.scoped(send)), valve.allow())
  expect(yield* reasonOf(Socket.writeAll(near, "more"))).toBe("PartialWrite")
})
