// Imports the package while node:test's fake timers are on, and does enough I/O to need several turns of the event loop.
import { mock } from "node:test"
import { main } from "./run.mjs"

process.removeAllListeners("warning")
mock.timers.enable({ apis: ["setImmediate", "setTimeout"] })
const { Socket, Unix } = await import("sockstate")
if (process.argv[2] === "off") mock.timers.reset()

await main(function* () {
  const [near, far] = yield* Unix.pair("stream")
  let trips = 0
  for (; trips < 500; trips++) {
    yield* Socket.writeAll(near, "x")
    yield* Socket.read(far)
  }
  return { trips }
})
