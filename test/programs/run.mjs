import { Effect } from "effect"

/** Runs a generator in a scope and prints its result as JSON. */
export const main = async (body) =>
  console.log(JSON.stringify(await Effect.runPromise(Effect.scoped(Effect.gen(body)))))

export const turn = Effect.promise(() => new Promise((resolve) => setImmediate(resolve)))
