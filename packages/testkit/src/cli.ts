#!/usr/bin/env node
// `sockstate check`: the conformance suite and a probe of each feature, on this machine's loopback.
import type { Socket } from "@sockstate/core"
import { host } from "@sockstate/native"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { createRequire } from "node:module"
import { release } from "node:os"
import { authority } from "./Certificates.js"
import { differencesOf } from "./check/differences.js"
import { type Probe, probesOf } from "./check/probes.js"
import { header, lineOf, runProbe } from "./check/report.js"
import * as Conformance from "./Conformance.js"
import * as Fixtures from "./Fixtures.js"
import * as Leaks from "./Leaks.js"

const conforms = (pair: Effect.Effect<ReadonlyArray<Socket.ByteStream>, never, Scope.Scope>): Probe =>
  Conformance.run(
    Effect.map(pair, ([a, b]) => [Conformance.fromSocket(a!), Conformance.fromSocket(b!)] as const)
  )

const versionOf = (name: string): string => {
  try {
    return `${name} ${createRequire(import.meta.url)(`${name}/package.json`).version}`
  } catch {
    return name
  }
}

const check = async (): Promise<number> => {
  const probes = {
    "Conformance, TCP over IPv4": conforms(Fixtures.tcpPair("ipv4")),
    "Conformance, TCP over IPv6": conforms(Fixtures.tcpPair("ipv6")),
    "Conformance, TLS": conforms(Fixtures.tlsPair()),
    "Conformance, Unix streams": conforms(Fixtures.unixPair("stream")),
    ...probesOf({ ...Fixtures, authority }),
    ...differencesOf({ ...Fixtures, authority })
  }
  const machine = `${host.system} ${release()} ${process.arch}`
  console.log(
    `${["sockstate", "effect"].map(versionOf).join(", ")}, ${host.runtime}, ${machine}\n\n${header}`
  )
  let [passed, failed] = [0, 0]
  // A runtime opens descriptors of its own at the first use of an addon, which are no leak.
  await Effect.runPromise(runProbe("", Fixtures.tcpPair()))
  for (const [name, probe] of Object.entries(probes)) {
    const { detail, feature, result } = await Effect.runPromise(
      runProbe(name, Leaks.check(Effect.scoped(probe)))
    )
    console.log(lineOf(feature, result, detail))
    if (result === "ok") passed++
    if (result === "FAILED") failed++
    // Where the first is unsupported, the addon did not load.
    if (result === "unsupported" && passed + failed === 0) return 1
  }
  console.log(`\n${passed} passed, ${failed} failed.`)
  return Number(failed > 0)
}

const command = process.argv.slice(2).join(" ")
if (command === "check") {
  process.exitCode = await check()
} else {
  console.error(
    "Usage: sockstate check\nTests each feature on this machine's loopback, and prints a table for a bug report."
  )
  process.exitCode = command === "--help" ? 0 : 2
}
