// A route of a Next.js app.
import { Effect } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"

export const dynamic = "force-dynamic"

export const GET = () =>
  Effect.gen(function* () {
    const [near, far] = yield* Fixtures.tlsPair()
    yield* Socket.writeAll(near, "hello\n")
    return new Response(yield* Socket.readExact(far, 6))
  }).pipe(Effect.scoped, Effect.runPromise)
