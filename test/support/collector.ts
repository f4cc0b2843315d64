import { Effect } from "effect"
import { once } from "node:events"
import { createServer } from "node:http"
import { json } from "node:stream/consumers"

/** An OTLP collector on loopback. `all("Spans")` and `all("Metrics")` give what it has received. */
export const collector = Effect.gen(function* () {
  const bodies: Array<any> = []
  const server = createServer(async (request, response) => {
    bodies.push(await json(request))
    response.end("{}")
  }).listen(0, "127.0.0.1")
  yield* Effect.addFinalizer(() => Effect.promise(() => once(server.close(), "close")))
  yield* Effect.promise(() => once(server, "listening"))
  const all = (kind: string) =>
    bodies
      .flatMap((body) => body[`resource${kind}`] ?? [])
      .flatMap((resource) => resource[`scope${kind}`])
      .flatMap((scope) => scope[kind.toLowerCase()])
  return { baseUrl: `http://127.0.0.1:${(server.address() as any).port}`, all }
})

export const attributesOf = ({ attributes }: any) =>
  Object.fromEntries(attributes.map(({ key, value }: any) => [key, Object.values(value)[0]]))
