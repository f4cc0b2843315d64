// Running the probes, and their results as a table in Markdown.
import { firstOf } from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { pause } from "../runtime/realTime.js"
import type { Probe } from "./probes.js"

export interface Row {
  readonly feature: string
  readonly result: "ok" | "unsupported" | "unavailable" | "FAILED"
  readonly detail: string
}

const rootOf = (error: unknown): unknown =>
  Object(error)._tag === "ConformanceError" && Object(error).cause?.reason ? Object(error).cause : error

const rowOf = (feature: string, error: unknown): Row => {
  const { address, reason } = Object(rootOf(error))
  // A machine may have no IPv6 on loopback.
  const lacksIpv6 = reason === "AddressNotAvailable" && String(address).startsWith("[")
  const result = reason === "Unsupported" ? "unsupported" : lacksIpv6 ? "unavailable" : "FAILED"
  const { message = String(error) } = Object(result === "FAILED" ? error : rootOf(error))
  return { feature, result, detail: String(message).replace(/\s+/g, " ").replaceAll("|", "\\|") }
}

export const runProbe = (feature: string, probe: Probe): Effect.Effect<Row> =>
  Effect.matchCause(
    firstOf(Effect.scoped(probe), Effect.andThen(pause("60 seconds"), Effect.fail(new Error("It hung.")))),
    {
      onSuccess: () => ({ feature, result: "ok", detail: "" }),
      onFailure: (cause) => rowOf(feature, Cause.squash(cause))
    }
  )

export const lineOf = (feature: string, result: string, detail: string): string =>
  `| ${feature.padEnd(42)} | ${result.padEnd(11)} | ${detail} |`

export const header = `${lineOf("Feature", "Result", "Detail")}\n${lineOf("-".repeat(42), "-".repeat(11), "------")}`
