// A length-prefixed protocol whose first parser assumes whole reads. An ordinary test passes; the testkit finds
// the fault and shrinks it; the fixed parser passes both. docs/testing.md walks through it.
import { Effect, Option } from "effect"
import fc from "fast-check"
import { type Connected, type ReadError, Socket } from "sockstate"
import { Arbitraries, Fixtures, Network } from "sockstate/testkit"

type Connection = Socket.Socket<Connected, "stream">
type Parser = (connection: Connection) => Effect.Effect<Uint8Array, ReadError>

const frame = (body: Uint8Array) => [Uint8Array.of(body.length >> 8, body.length), body]

const naive: Parser = (connection) =>
  Effect.map(Socket.read(connection), (chunk) => {
    const bytes = Option.getOrThrow(chunk)
    return bytes.subarray(2, 2 + ((bytes[0]! << 8) | bytes[1]!))
  })

const fixed: Parser = (connection) =>
  Effect.flatMap(Socket.readExact(connection, 2), (header) =>
    Socket.readExact(connection, (header[0]! << 8) | header[1]!)
  )

const roundTrip = (parse: Parser, body: Uint8Array) =>
  Effect.gen(function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(client, frame(body))
    const got = yield* parse(server)
    if (Buffer.compare(got, body) !== 0) yield* Effect.fail(new Error(`sent [${body}], got [${got}]`))
  })

const { faults, payload } = Arbitraries.make(fc)

for (const [name, parse] of Object.entries({ naive, fixed })) {
  await Effect.runPromise(Effect.scoped(roundTrip(parse, Buffer.from("hello"))))
  console.log(`${name}: the ordinary test passes`)

  const property = fc.asyncProperty(payload(), faults(), (body, plan) =>
    Effect.runPromise(Network.run(roundTrip(parse, body), { faults: plan }))
  )
  const { counterexample, numRuns } = await fc.check(property, { seed: 1 })
  if (counterexample === null) {
    console.log(`${name}: the property holds for ${numRuns} runs`)
  } else {
    const [body, plan] = counterexample
    const error = await Effect.runPromise(Effect.flip(Network.run(roundTrip(parse, body), { faults: plan })))
    console.log(`${name}: the property fails for [${body}] with ${JSON.stringify(plan)}\n${error.message}`)
  }
}
