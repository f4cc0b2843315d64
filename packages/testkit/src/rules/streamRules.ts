// The rules of the conformance suite, each by the sentence that it proves.
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { Buffer } from "node:buffer"
import { Random } from "../model/Random.js"
import { pause, turns } from "../runtime/realTime.js"
import type { Duplex } from "./Duplex.js"

export class Violation {
  constructor(readonly problem: string) {}
}

type Step<A = void> = Effect.Effect<A, unknown, Scope.Scope>

const must = (holds: boolean, problem: string): Step =>
  holds ? Effect.void : Effect.fail(new Violation(problem))

const noise = (seed: number, length: number): Uint8Array => {
  const random = new Random(seed)
  // Of a prime length, so that no two nearby blocks are alike.
  return Buffer.alloc(
    length,
    Uint8Array.from({ length: 4099 }, () => random.below(256))
  )
}

const same = (got: Uint8Array, ...wanted: Array<Uint8Array>): boolean => Buffer.concat(wanted).equals(got)

/** Reads `length` bytes or to the end. The pieces are joined last, so that overwriting one shows. */
const gather = (end: Duplex, length: number = Infinity, pieces: Array<Uint8Array> = []): Step<Uint8Array> =>
  Effect.gen(function* () {
    for (let total = 0; total < length;) {
      const piece = yield* end.read
      if (Option.isNone(piece)) break
      pieces.push(piece.value)
      total += piece.value.length
    }
    return Buffer.concat(pieces)
  })

// That nothing happens is no event, so it takes a while of real time.
const quiet = Effect.andThen(pause(20), turns(20))

const start = <A>(step: Step<A>): Step<Fiber.Fiber<A, unknown>> =>
  Effect.tap(Effect.forkScoped(step), () => quiet)

const block = noise(1, 256 * 1024)

/** Writes blocks to a peer that does not read, until one has to wait. `stop` makes that one the last. */
const flood = (
  end: Duplex,
  maxBuffered: number
): Step<{ writer: Fiber.Fiber<void, unknown>; blocks: number; stop: () => void }> =>
  Effect.gen(function* () {
    let [blocks, isStopped] = [0, false]
    const writer = yield* Effect.forkScoped(
      Effect.gen(function* () {
        while (!isStopped && blocks * block.length <= maxBuffered) {
          yield* end.write(block)
          blocks++
        }
      })
    )
    for (let seen = -1; seen !== blocks; yield* quiet) seen = blocks
    yield* must(
      blocks * block.length <= maxBuffered,
      `${maxBuffered} bytes were taken for a peer that reads nothing.`
    )
    return { writer, blocks, stop: () => void (isStopped = true) }
  })

const repeated = (count: number): Array<Uint8Array> => Array.from({ length: count }, () => block)

const [question, answer] = [noise(2, 1000), noise(3, 1000)]

export const rules: { readonly [name: string]: (a: Duplex, b: Duplex, maxBuffered: number) => Step } = {
  "bytes arrive whole and in order, both ways at once": (a, b) => {
    const oneWay = (from: Duplex, to: Duplex, seed: number): Step => {
      const pieces = [1, 2, 300_000, 7, 65_536, 1, 1000, 1_000_000, 3].map((length, index) =>
        noise(seed + index, length)
      )
      const sending = Effect.forEach(pieces, (piece) => from.write(piece))
      return Effect.flatMap(
        Effect.all([gather(to, Buffer.concat(pieces).length), sending], { concurrency: 2 }),
        ([got]) => must(same(got, ...pieces), "what was read differs from what was written.")
      )
    }
    return Effect.all([oneWay(a, b, 100), oneWay(b, a, 200)], { concurrency: 2, discard: true })
  },

  "two writes at once do not interleave": (a, b) =>
    Effect.gen(function* () {
      const [first, second] = [noise(4, 6_000_000), noise(5, 6_000_000)]
      yield* start(Effect.all([a.write(first), a.write(second)], { concurrency: 2 }))
      const got = yield* gather(b, first.length + second.length)
      yield* must(same(got, first, second) || same(got, second, first), "their bytes were mixed.")
    }),

  "after a half-close the peer reads the end, and can still answer": (a, b) =>
    Effect.gen(function* () {
      yield* Effect.forkScoped(Effect.andThen(a.write(question), a.end))
      yield* must(same(yield* gather(b), question), "the bytes before the end were lost or changed.")
      yield* must(Option.isNone(yield* b.read), "a read after the end gave bytes.")
      yield* Effect.forkScoped(Effect.andThen(b.write(answer), b.end))
      yield* must(same(yield* gather(a), answer), "the answer was lost or changed.")
      yield* must(Exit.isFailure(yield* Effect.exit(a.write(question))), "a write after the end succeeded.")
    }),

  "a writer waits for a peer that does not read, and goes on when it does": (a, b, maxBuffered) =>
    Effect.gen(function* () {
      const { blocks, stop, writer } = yield* flood(a, maxBuffered)
      stop()
      const got = yield* gather(b, (blocks + 1) * block.length)
      yield* Fiber.join(writer)
      yield* must(same(got, ...repeated(blocks + 1)), "bytes were lost or changed during the wait.")
    }),

  "an interrupted read consumes nothing": (a, b) =>
    Effect.gen(function* () {
      yield* Fiber.interrupt(yield* start(b.read))
      yield* start(Effect.andThen(a.write(question), a.end))
      yield* must(same(yield* gather(b), question), "the bytes that came next were lost.")
    }),

  "an interrupted write never corrupts the stream": (a, b, maxBuffered) =>
    Effect.gen(function* () {
      const { blocks, writer } = yield* flood(a, maxBuffered)
      yield* Fiber.interrupt(writer)
      const pieces: Array<Uint8Array> = []
      const reader = yield* Effect.forkScoped(gather(b, Infinity, pieces))
      const wentOn = Exit.isSuccess(yield* Effect.exit(a.write(question)))
      yield* Effect.matchEffect(a.end, { onFailure: () => a.close, onSuccess: () => Effect.void })
      // A stream that was cut may end in an error, as TLS does.
      yield* wentOn ? Fiber.join(reader) : Effect.ignore(Fiber.join(reader))
      const got = Buffer.concat(pieces)
      const isSound = wentOn
        ? same(got, ...repeated(blocks), question) || same(got, ...repeated(blocks + 1), question)
        : same(got, Buffer.concat(repeated(blocks + 1)).subarray(0, got.length))
      yield* must(isSound, "a later write followed part of the interrupted one.")
    }),

  "closing wakes a waiting read": (a) =>
    Effect.gen(function* () {
      const reader = yield* start(a.read)
      yield* a.close
      const exit = yield* Fiber.await(reader)
      yield* must(Exit.isFailure(exit) || Option.isNone(exit.value), "the read gave bytes that nobody wrote.")
    }),

  "closing fails a waiting write": (a, _, maxBuffered) =>
    Effect.gen(function* () {
      const { stop, writer } = yield* flood(a, maxBuffered)
      stop()
      yield* a.close
      yield* must(Exit.isFailure(yield* Fiber.await(writer)), "the write claimed to succeed.")
    }),

  "closing delivers what was written, can be repeated, and refuses later writes": (a, b) =>
    Effect.gen(function* () {
      const reader = yield* Effect.forkScoped(gather(b))
      yield* Effect.all([a.write(question), a.close, a.close])
      yield* must(
        same(yield* Fiber.join(reader), question),
        "the bytes before the close were lost or changed."
      )
      yield* must(Exit.isFailure(yield* Effect.exit(a.write(answer))), "a write after the close succeeded.")
    })
}
