// Loads Effect with one of its private names changed throughout, as a later release might, and uses sockets on it.
import { register } from "node:module"

const [major, from, to] = process.argv.slice(2)
const hooks = `
  export const resolve = (name, context, next) => next(name.replace(/^effect(?=$|\\/)/, ${JSON.stringify(major)}), context)
  export const load = async (url, context, next) => {
    const loaded = await next(url, context)
    if (!url.includes("/node_modules/effect/")) return loaded
    const source = String(loaded.source)
    const renamed = source.replaceAll(${JSON.stringify(from)}, ${JSON.stringify(to)})
    return { ...loaded, source: renamed === source ? source : renamed + "\\n;globalThis.wasRenamed = true" }
  }`
register(`data:text/javascript,${encodeURIComponent(hooks)}`)

const names = [
  "effect/Effect",
  "effect/Fiber",
  "sockstate/Codec",
  "sockstate/Framed",
  "sockstate/Socket",
  "sockstate/Unix"
]
const [Effect, Fiber, Codec, Framed, Socket, Unix] = await Promise.all(names.map((name) => import(name)))
const turn = Effect.promise(() => new Promise((resolve) => setImmediate(resolve)))
const start = (effect) => Effect.tap(Effect.forkScoped(effect), () => Effect.andThen(turn, turn))

const lines = await Effect.runPromise(
  Effect.scoped(
    Effect.gen(function* () {
      const [near, far] = yield* Unix.pair("stream")
      yield* Fiber.interrupt(yield* start(Socket.readLine(far)))
      const reader = yield* start(Socket.readLine(far))
      const [sender, receiver] = [
        yield* Framed.make(near, Codec.lines()),
        yield* Framed.make(far, Codec.lines())
      ]
      for (const line of ["one", "two"]) yield* Framed.send(sender, line)
      return [(yield* Fiber.join(reader)).value, (yield* Framed.recv(receiver)).value]
    })
  )
)
console.log(JSON.stringify({ lines, wasRenamed: globalThis.wasRenamed }))
