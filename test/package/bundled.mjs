// An app for a bundler. It has no top-level await, which CommonJS lacks.
import { Effect } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"

Effect.gen(function* () {
  const [near, far] = yield* Fixtures.tlsPair()
  yield* Socket.writeAll(near, "hello")
  console.log(Buffer.from(yield* Socket.readExact(far, 5)).toString())
}).pipe(Effect.scoped, Effect.runPromise)
