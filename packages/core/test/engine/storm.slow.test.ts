// Fibers read, write, interrupt, end and hand over each other's connections, and every byte is accounted for.
//
// SOCKSTATE_STORM_SEEDS=2,3 runs other seeds, SOCKSTATE_STORM_CONNECTIONS=5000 runs each for longer, and
// SOCKSTATE_STORM_COUNTS=1 prints what happened. A seed fixes the choices but not the kernel's timing, so a failure may
// take several runs to come back.
import { host } from "@sockstate/native"
import { Effect } from "effect"
import assert from "node:assert/strict"
import { it, openCount, turn } from "../../../../test/support/effect.js"
import { Storm } from "./storm/Storm.js"

const { SOCKSTATE_STORM_CONNECTIONS, SOCKSTATE_STORM_COUNTS, SOCKSTATE_STORM_SEEDS } = process.env
const seeds = (SOCKSTATE_STORM_SEEDS ?? "1").split(",").map(Number)
const connections = Number(SOCKSTATE_STORM_CONNECTIONS ?? 300)

/** Each of these must happen this often. Timing decides some, so the storm goes on a while longer if one is short. */
const often = 10
const events = [
  ...["bytes", "framed", "bytes over TLS", "framed over TLS"].flatMap((kind) => [kind, `${kind}, relayed`]),
  ...["read", "readExact", "recv", "writeAll", "relay"].flatMap((call) =>
    ["ok", "interrupted", "Timeout"].map((result) => `${call}: ${result}`)
  ),
  ...["send", "trySend", "flush", "end", "detach", "shutdown", "close", "closeGracefully"].map(
    (call) => `${call}: ok`
  ),
  "read: Closed",
  "writeAll: Closed",
  "writeAll: PartialWrite",
  "send: interrupted",
  "Effect.timeout",
  "shutdown behind frames",
  "ended intact",
  "ended broken",
  "cut",
  "cut under TLS",
  "close_notify",
  ...(host.hasDescriptors ? ["release: ok", "release: UnreadData", "sendMsg: ok"] : [])
]

for (const seed of seeds) {
  it(
    `no byte is lost, repeated or misplaced in a storm with seed ${seed}`,
    function* () {
      const storm = new Storm(seed)
      const rare = () => events.filter((event) => (storm.counts[event] ?? 0) < often)
      const before = yield* openCount
      yield* Effect.promise(() =>
        storm.run(() => storm.opened < connections + (rare().length > 0 ? 2000 : 0))
      )
      if (SOCKSTATE_STORM_COUNTS) console.log(Object.fromEntries(Object.entries(storm.counts).sort()))
      assert.deepEqual(rare(), [], `these happened too rarely: ${rare().join("; ")}`)
      // Node closes its sockets in a later turn, and a close may go on with no fiber. The harness reports what is left.
      const deadline = performance.now() + 10_000
      while ((yield* openCount) > before && performance.now() < deadline) yield* turn
    },
    120_000 + 500 * connections
  )
}
