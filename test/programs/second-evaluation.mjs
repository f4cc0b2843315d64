// Evaluates the package's JavaScript twice on one thread, as a test runner or a dev server does.
import { Effect, Fiber } from "effect"
import { register } from "node:module"
import * as first from "sockstate"
import { openCount } from "./descriptors.mjs"
import { main, turn } from "./run.mjs"

const hook = `export const resolve = async (specifier, context, next) => {
  const found = await next(specifier, context)
  return context.parentURL?.endsWith("?again") && specifier.startsWith(".") ? { ...found, url: found.url + "?again" } : found
}`
register(`data:text/javascript,${encodeURIComponent(hook)}`)
const second = await import(`${import.meta.resolve("sockstate")}?again`)

await main(function* () {
  yield* Effect.scoped(first.Unix.pair("stream"))
  const before = openCount()
  yield* Effect.scoped(second.Unix.pair("stream"))
  const added = openCount() - before

  const readers = yield* Effect.forEach([first, second], ({ Socket, Unix }) =>
    Effect.flatMap(Unix.pair("stream"), ([near, far]) =>
      Effect.map(Effect.forkScoped(Socket.read(near)), (fiber) => ({
        fiber,
        write: (word) => Socket.writeAll(far, word)
      }))
    )
  )
  yield* turn
  const read = []
  for (const [index, { fiber, write }] of readers.entries()) {
    // The timer does not keep the process alive, so the waiter must.
    setTimeout(() => Effect.runSync(write(["first", "second"][index])), 1).unref()
    read.push(String(Buffer.from((yield* Fiber.join(fiber)).value)))
  }
  return { isFresh: first.Socket.read !== second.Socket.read, read, added }
})
