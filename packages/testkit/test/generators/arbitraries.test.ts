import { Effect, Equal, Exit } from "effect"
import fc from "fast-check"
import { createHash } from "node:crypto"
import { Addr, Opt } from "sockstate"
import { Arbitraries, Calls, Network } from "sockstate/testkit"
import { expect, test } from "vitest"

const arbitraries = Arbitraries.make(fc)
const seeded = { seed: 3, numRuns: 300 }
const smallest = <A>(arbitrary: fc.Arbitrary<A>, holds: (value: A) => boolean) =>
  fc.check(fc.property(arbitrary, holds), seeded).counterexample?.[0]
const site = { ports: [2000, 2001], directory: "/site" }
const inMemory = (calls: Array<Calls.Call>) =>
  Effect.runPromise(Effect.provide(Calls.run(calls, site), Network.layer()))

test("valid text parses, and invalid text does not", () => {
  fc.assert(
    fc.property(arbitraries.addr, (address) => Equal.equals(Addr.unsafeParse(String(address)), address)),
    seeded
  )
  fc.assert(
    fc.property(arbitraries.addressText, (text) => Exit.isSuccess(Effect.runSyncExit(Addr.parse(text)))),
    seeded
  )
  fc.assert(
    fc.property(arbitraries.invalidAddressText, (text) =>
      Exit.isFailure(Effect.runSyncExit(Addr.parse(text)))
    ),
    seeded
  )
})

test("edge cases come up, and failures shrink to the simplest", () => {
  expect(String(smallest(arbitraries.ipSocket, ({ port }) => port < 1000))).toBe("0.0.0.0:1000")
  expect(String(smallest(arbitraries.ipv6, (ip) => !Addr.isMapped(ip)))).toBe("::ffff:0.0.0.0")
  expect(smallest(arbitraries.unixPath, ({ path }) => path.length < 108)?.path).toHaveLength(108)
  expect(smallest(arbitraries.payload(), ({ length }) => length < 300)).toEqual(new Uint8Array(300))
  expect(smallest(arbitraries.faults({ lossy: true }), ({ loss = 0 }) => loss === 0)).toEqual({
    seed: 0,
    loss: 0.125
  })
  expect(smallest(arbitraries.split(Uint8Array.of(1, 2, 3, 4)), ({ length }) => length < 2)).toEqual([
    Uint8Array.of(1),
    Uint8Array.of(2, 3, 4)
  ])
})

test("payloads keep to their bounds, and the pieces of a split make the whole", () => {
  const splits = arbitraries
    .payload({ minLength: 2, maxLength: 70_000 })
    .chain((bytes) => fc.tuple(fc.constant(bytes), arbitraries.split(bytes)))
  fc.assert(
    fc.property(
      splits,
      ([bytes, pieces]) =>
        bytes.length >= 2 &&
        bytes.length <= 70_000 &&
        pieces.every(({ length }) => length > 0) &&
        Buffer.concat(pieces).equals(bytes)
    ),
    seeded
  )
})

test("every option that can be set has values, and accepts them all", () => {
  const options = Object.values<any>(Opt).filter(({ use }) => use === "readWrite" || use === "writeOnly")
  const descriptor = {
    fd: 0,
    endpoint: { family: "ipv4", reads: {}, writes: {} },
    kernel: {
      driver: {
        constants: new Proxy({}, { get: () => 1 }),
        getsockopt: () => 4,
        setsockopt: () => 0,
        interfaceIndex: () => 1
      }
    }
  }
  expect(options.length).toBeGreaterThan(60)
  for (const option of options)
    fc.assert(
      fc.property(arbitraries.optionValue(option), (value) => void option.access.set(descriptor, value)),
      { ...seeded, numRuns: 50 }
    )
  expect(() =>
    arbitraries.optionValue(Opt.make({ name: "Mine", level: 1, option: 1, codec: Opt.booleanCodec }))
  ).toThrow("Mine")
})

test("every fault plan is accepted", async () => {
  await fc.assert(
    fc.asyncProperty(arbitraries.faults({ lossy: true }), (faults) =>
      Effect.runPromise(Network.run(Effect.succeed(true), { faults }))
    ),
    seeded
  )
})

test("without hosts, a seed gives the plans that it gave in 0.1.0", () => {
  const digests = [false, true].map((lossy) =>
    createHash("sha256")
      .update(JSON.stringify(fc.sample(arbitraries.faults({ lossy }), seeded)))
      .digest("hex")
      .slice(0, 16)
  )
  expect(digests).toEqual(["57add241f096ac97", "df20ce647e015620"])
})

test("legal sequences never misuse a socket, and illegal ones shrink to one misuse", async () => {
  const isClean = async (calls: Array<Calls.Call>) =>
    !(await inMemory(calls)).some((line) => /Error (Wrong\w+|Stale|Closed)$/.test(line))
  const protocols = ["tcp4", "udp4", "unixStream"] as const
  await fc.assert(fc.asyncProperty(arbitraries.legalCalls({ protocols }), isClean), {
    ...seeded,
    numRuns: 100
  })
  const { counterexample } = await fc.check(
    fc.asyncProperty(arbitraries.illegalCalls({ protocols }), isClean),
    seeded
  )
  expect(counterexample![0].length).toBeLessThanOrEqual(7)
  expect(counterexample![0].filter((call: any) => call.misuse)).toHaveLength(1)
})
