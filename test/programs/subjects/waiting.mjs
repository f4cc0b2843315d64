// How the programs in this folder wait, in virtual time.
import { Effect } from "effect"

/** Polls until `holds` does. */
export const until = (holds, interval = "50 millis") =>
  Effect.gen(function* () {
    while (!holds()) yield* Effect.sleep(interval)
  })

/** A check of liveness: fails unless `effect`, which has no errors of its own, ends within half a minute. */
export const eventually = (what, effect) =>
  Effect.mapError(Effect.timeout(effect, "30 seconds"), () => new Error(`It never happens that ${what}`))
