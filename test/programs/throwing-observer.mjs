// Five sockets become readable and writable in one batch, and the observer of every waiter throws.
import { Effect } from "effect"
import { Socket, Unix } from "sockstate"
import { main, turn } from "./run.mjs"

const counts = { ended: 0, uncaught: 0 }
// If a waiter is stranded, this never settles, and the test times out.
const allThrown = new Promise((resolve) =>
  process.on("uncaughtException", () => ++counts.uncaught === 10 && resolve())
)

const observe = (effect) =>
  Effect.runFork(effect).addObserver(() => {
    counts.ended++
    throw new Error("a bug in one observer")
  })

await main(function* () {
  const pairs = yield* Effect.forEach([1, 2, 3, 4, 5], () => Unix.pair("stream"))
  for (const [near] of pairs) {
    observe(Socket.read(near))
    observe(Socket.writeAll(near, new Uint8Array(2 ** 22)))
  }
  yield* turn
  for (const [, far] of pairs) yield* Socket.close(far)
  yield* Effect.promise(() => allThrown)
  yield* turn
  return { ...counts }
})
