// Keeps many connections busy, and counts the most messages that are served between two turns of the event loop.
// The library's clock moves with the messages, so that the count is the same on any machine.
import { Effect } from "effect"
import { performance } from "node:perf_hooks"
import { Socket, Unix } from "sockstate"
import { main, turn } from "./run.mjs"

process.env.SOCKSTATE_REACTOR = process.argv[2]
let messages = 0
performance.now = () => messages / 10

await main(function* () {
  const pairs = yield* Effect.all(Array(100).fill(Unix.pair("stream")))
  for (const socket of pairs.flat()) {
    const bounce = Effect.flatMap(Socket.read(socket), () => {
      messages++
      return Socket.writeAll(socket, "x")
    })
    yield* Effect.forkScoped(Effect.ignore(Effect.forever(bounce)))
  }
  yield* turn
  for (const [near] of pairs) yield* Socket.writeAll(near, "x")
  let most = 0
  for (let before = messages; before < 5000; before = messages) {
    yield* turn
    most = Math.max(most, messages - before)
  }
  return { most }
})
