// Compiled and run with each major's @effect/vitest. On Effect 4 the entry is sockstate/testkit/effect4.
import { expect, it } from "@effect/vitest"
import { Duration, Effect, Equal, Exit, Schema } from "effect"
import { Addr, Opt, Socket } from "sockstate"
import { Calls, Faults, Fixtures, Network } from "sockstate/testkit"
import { arbitraries, planSchema } from "sockstate/testkit/schema"

// Each major reads its own key.
const seeded = (runs: number) => ({ fastCheck: { seed: 1, numRuns: runs }, arbitrary: { seed: 1, runs } })
const hosts = { db: "10.0.0.2", cache: "10.0.0.3" }
const options = { hosts: Object.keys(hosts), within: "2 seconds", lossy: true } as const

it.effect.prop(
  "a payload arrives under any plan",
  { body: arbitraries.payload({ minLength: 1 }), faults: planSchema() },
  ({ body, faults }) =>
    Network.run(
      Effect.gen(function* () {
        // @ts-expect-error The values have their types.
        void (body satisfies string)
        const [client, server] = yield* Fixtures.tcpPair()
        yield* Socket.writeAll(client, body)
        expect([...(yield* Socket.readExact(server, body.length))]).toEqual([...body])
      }),
      { faults }
    ),
  seeded(20)
)

it.effect.prop(
  "addresses, option values, splits and call sequences are what they claim",
  [
    arbitraries.addr,
    arbitraries.invalidAddressText,
    arbitraries.optionValue(Opt.MulticastTtlV4),
    arbitraries.split(Uint8Array.of(1, 2, 3)),
    arbitraries.legalCalls({ maxLength: 20 })
  ],
  ([address, text, ttl, pieces, calls]) =>
    Effect.gen(function* () {
      expect(Equal.equals(yield* Addr.parse(String(address)), address)).toBe(true)
      expect(Exit.isFailure(yield* Effect.exit(Addr.parse(text)))).toBe(true)
      expect(ttl).toBeLessThan(256)
      expect(pieces.flatMap((piece) => [...piece])).toEqual([1, 2, 3])
      const lines = yield* Network.run(Calls.run(calls, { ports: [2000, 2001], directory: "/site" }))
      expect(lines.join()).not.toMatch(/WrongState|Stale/)
    }),
  seeded(30)
)

for (const [name, plans] of [
  ["arbitrary", arbitraries.faults(options)],
  ["schema", planSchema(options)]
] as const) {
  const seen: Array<Faults.Plan> = []
  it.effect.prop(
    `the network accepts each plan of the ${name}`,
    [plans as ReturnType<typeof planSchema>],
    ([faults]) =>
      Network.run(
        Effect.sync(() => void seen.push(faults)),
        { hosts, faults, clock: "auto" }
      ),
    seeded(100)
  )
  it(`the ${name} has every timed fault, within bounds, and spares main`, () => {
    const crashes = seen.flatMap((plan) => plan.crashes ?? [])
    const partitions = seen.flatMap((plan) => plan.partitions ?? [])
    expect(seen.flatMap(Object.keys)).toEqual(
      expect.arrayContaining(["latency", "jitter", "shuffle", "errors"])
    )
    expect(new Set(crashes.map(({ host }) => host))).toEqual(new Set(options.hosts))
    expect(new Set(crashes.map(({ how }) => how))).toEqual(new Set([undefined, "kill", "pause"]))
    expect(new Set(partitions.map(({ oneWay }) => oneWay))).toEqual(new Set([undefined, true]))
    for (const { after = 0, lasting } of [...crashes, ...partitions])
      expect(Math.max(Number(after), Number(lasting))).toBeLessThanOrEqual(2000)
  })

  let smallest: Faults.Plan | undefined
  it.effect.prop(
    `a property that a crash breaks fails with the ${name}`,
    [plans as ReturnType<typeof planSchema>],
    ([plan]) => (plan.crashes === undefined ? Effect.void : Effect.fail((smallest = plan))),
    { ...seeded(100), fails: true }
  )
  it(`the ${name} shrinks it to one crash`, () =>
    expect(smallest).toEqual({ seed: 0, crashes: [{ host: "db", lasting: 1 }] }))
}

it("a stored plan decodes, and a wrong one is refused with its place", () => {
  const [decode, encode] = [Schema.decodeUnknownSync(planSchema()), Schema.encodeSync(planSchema())]
  const drawn = Faults.fromSeed(7, options)
  expect(decode(JSON.parse(JSON.stringify(encode(drawn))))).toEqual(drawn)
  expect(encode({ jitter: Duration.seconds(1), crashes: [{ host: "any", after: "2 seconds" }] })).toEqual({
    jitter: 1000,
    crashes: [{ host: "any", after: 2000 }]
  })
  expect(() => decode({ loss: 2 })).toThrow("faults.loss must be from 0 to 1")
  expect(() => decode({ los: 0.5 })).toThrow("each key of faults")
  expect(() => decode({ crashes: [{ host: "db", how: "melt" }] })).toThrow("faults.crashes[0].how")
  for (const value of [null, [], "{}"]) expect(() => decode(value)).toThrow("must be an object")
  expect(() => Schema.decodeUnknownSync(planSchema(options))({ crashes: [{ host: "web" }] })).toThrow("web")
})
