import { Effect, Option } from "effect"
import fc from "fast-check"
import { Opt, Socket, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { alice, ca, identity, only, trusting, versions } from "../../../../test/support/tls.js"

it("a changed byte anywhere in a mutual handshake, or behind it, ends in tagged errors", function* () {
  const damages = fc.sample(
    fc.tuple(fc.nat(1), fc.nat(1500), fc.integer({ min: 1, max: 255 }), fc.constantFrom(...versions)),
    { seed: 23, numRuns: 80 }
  )
  const server = yield* Tls.serverContext({ ...identity, ca, clientCertificate: "required" })
  const talk = (handshake: any) =>
    Effect.flip(
      Effect.flatMap(handshake, (end: any) =>
        Effect.andThen(Socket.writeAll(end, "x".repeat(1500)), Socket.readExact(end, 1501))
      )
    )
  for (const [direction, at, mask, version] of damages) {
    const meeting = Effect.gen(function* () {
      const [[near, left], [right, far]] = [yield* Fixtures.tcpPair(), yield* Fixtures.tcpPair()]
      for (const end of [near, left, right, far]) yield* Socket.set(end, Opt.NoDelay, true)
      const [from, to] = direction === 0 ? [left, right] : [right, left]
      const passOn = (source: any, sink: any, limit: number) =>
        Effect.gen(function* () {
          for (let passed = 0; passed <= limit;) {
            const bytes = Buffer.from(yield* Effect.map(Socket.read(source), Option.getOrThrow))
            if (limit - passed < bytes.length) bytes[limit - passed]! ^= mask
            passed += bytes.length
            yield* Socket.writeAll(sink, bytes)
          }
          // The end follows the damage, so that a changed length cannot leave anyone waiting.
          for (const end of [sink, source]) yield* Socket.shutdown(end, "write")
        })
      yield* Effect.forkScoped(Effect.exit(passOn(from, to, at)))
      yield* Effect.forkScoped(Effect.exit(passOn(to, from, Infinity)))
      const ends = [Tls.client(near, { ...trusting, ...alice, ...only(version) }), Tls.server(far, server)]
      return yield* Effect.forEach(ends, talk, { concurrency: 2 })
    })
    for (const { _tag } of yield* Effect.scoped(meeting)) expect(_tag).toMatch(/^(Tls|Read|Write)Error$/)
  }
})
