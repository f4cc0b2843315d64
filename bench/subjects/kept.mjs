// Keeps one 16-byte result in every so many reads, and prints the bytes that each one pins.
import { Effect } from "effect"
import { setTimeout as pause } from "node:timers/promises"
import { Socket, Unix } from "sockstate"

const retained = Effect.promise(async () => {
  for (let round = 0; round < 3; round++) await pause(50).then(globalThis.gc)
  const { arrayBuffers, heapUsed } = process.memoryUsage()
  return arrayBuffers + heapUsed
})

const program = Effect.gen(function* () {
  const [left, right] = yield* Unix.pair("stream")
  const pass = (size) => Effect.andThen(Socket.writeAll(left, new Uint8Array(size)), Socket.read(right))
  yield* pass(16)
  const [before, kept] = [yield* retained, []]
  while (kept.length < 1000) {
    kept.push(yield* pass(16))
    for (let other = 0; other < 300; other++) yield* pass(120)
  }
  console.log(((yield* retained) - before) / kept.length)
})

await Effect.runPromise(Effect.scoped(program))
