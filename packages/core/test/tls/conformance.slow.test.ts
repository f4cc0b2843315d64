import { Effect } from "effect"
import { Conformance, Faults, Fixtures, Network } from "sockstate/testkit"
import { afterEach, beforeEach, describe, vi } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { only, shake } from "../../../../test/support/tls.js"
import { Engine } from "../../src/tls/Engine.js"

const checksOf = (pair: any) =>
  Conformance.checks(Effect.map(pair, (ends: any) => ends.map(Conformance.fromSocket)) as any) as Array<any>

const pairs = {
  "TLS 1.3 on TCP": Fixtures.tlsPair(),
  "TLS 1.2 on Unix": shake(only("TLSv1.2"), {}, Fixtures.unixPair("stream")),
  "TLS within TLS": shake({}, {}, Fixtures.tlsPair())
}

for (const [name, pair] of Object.entries(pairs)) {
  describe(name, () => {
    for (const check of checksOf(pair)) it(check.name, () => check.run[Symbol.iterator]())
  })
}

describe("in memory, where the handshake and two whole records come a byte at a time", () => {
  const faults = {
    ...Faults.fromSeed(1),
    readSizes: Array(40_000).fill(1),
    shortReads: 0.5,
    shortWrites: 0.5
  }
  for (const check of checksOf(Fixtures.tlsPair())) {
    it(check.name, function* () {
      yield* Network.run(check.run, { faults })
    })
  }
})

describe("through node:tls's public interface alone", () => {
  beforeEach(() => void vi.spyOn(Engine.prototype as any, "takeOver").mockReturnValue(undefined))
  afterEach(() => void vi.restoreAllMocks())
  for (const check of checksOf(Fixtures.tlsPair())) it(check.name, () => check.run[Symbol.iterator]())
})
