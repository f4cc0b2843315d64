import { Effect, Option } from "effect"
import { Socket } from "sockstate"
import { Conformance, Faults, Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"

const wrapped = (
  pair: any,
  wrap: (socket: any) => Conformance.Duplex = Conformance.fromSocket
): Conformance.MakePair<never> => Effect.map(pair, (sockets: any) => sockets.map(wrap)) as any

for (const [name, pair] of Object.entries({ TCP: Fixtures.tcpPair(), Unix: Fixtures.unixPair("stream") })) {
  describe(name, () => {
    for (const check of Conformance.checks(wrapped(pair))) {
      it(check.name, function* () {
        yield* check.run
        yield* Network.run(check.run)
        yield* Network.run(check.run, {
          faults: { ...Faults.fromSeed(1), shortReads: 0.5, shortWrites: 0.5 }
        })
      })
    }
  })
}

const broken: Array<
  [string, RegExp, (socket: any, sound: Conformance.Duplex) => Partial<Conformance.Duplex>]
> = [
  [
    "drops the rest of a short write",
    /in order/,
    (socket) => ({ write: (bytes) => Effect.asVoid(Socket.write(socket, bytes)) })
  ],
  [
    "reuses its buffer",
    /in order/,
    (socket) => {
      const buffer = new Uint8Array(65_536)
      return {
        read: Effect.map(
          Socket.readInto(socket, buffer),
          Option.map((count: number) => buffer.subarray(0, count))
        )
      }
    }
  ],
  [
    "writes in pieces with no lock",
    /interleave/,
    (_, sound) => ({
      write: (bytes) =>
        Effect.forEach(
          [0, 1, 2, 3, 4, 5],
          (part) => sound.write(bytes.subarray(part * 1e6, (part + 1) * 1e6)),
          { discard: true }
        )
    })
  ],
  ["closes when asked to half-close", /half-close/, (_, sound) => ({ end: sound.close })],
  [
    "buffers without bound",
    /writer waits/,
    (_, sound) => ({
      write: (bytes) => Effect.sync(() => void Effect.runFork(Effect.ignore(sound.write(bytes))))
    })
  ],
  [
    "reads in a promise that outlives its fiber",
    /interrupted read/,
    (_, sound) => ({ read: Effect.promise(() => Effect.runPromise(sound.read)) })
  ],
  [
    "goes on after half a write",
    /interrupted write/,
    (socket) => {
      const write = (bytes: Uint8Array): Effect.Effect<void, unknown> =>
        bytes.length === 0
          ? Effect.void
          : Effect.flatMap(Socket.write(socket, bytes), (count) => write(bytes.subarray(count)))
      return { write }
    }
  ],
  ["leaves a reader waiting", /wakes a waiting read/, (_, sound) => ({ close: sound.end })],
  [
    "hides a failed write",
    /fails a waiting write/,
    (_, sound) => ({ write: (bytes) => Effect.ignore(sound.write(bytes)) })
  ],
  [
    "fails when closed twice",
    /can be repeated/,
    (_, sound) => ({ close: Effect.andThen(sound.end, sound.close) })
  ]
]

for (const [flaw, rule, change] of broken) {
  it(`the suite catches a wrapper that ${flaw}`, function* () {
    const pair = wrapped(Fixtures.unixPair("stream"), (socket) => ({
      ...Conformance.fromSocket(socket),
      ...change(socket, Conformance.fromSocket(socket))
    }))
    const check = Conformance.checks(pair, { timeout: "1 second", maxBuffered: 4_000_000 }).find(({ name }) =>
      rule.test(name)
    )!
    expect(yield* Network.run(Effect.flip(check.run))).toMatchObject({
      _tag: "ConformanceError",
      check: check.name
    })
  })
}
