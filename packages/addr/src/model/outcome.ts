import * as Effect from "effect/Effect"
import { AddressError } from "./AddressError.js"
import { describe } from "./quote.js"

/** What the synchronous parsers return. The public functions, schemas and sockets all wrap these. */
export type Outcome<A> = A | AddressError

export const invalid = (input: unknown, problem: string): AddressError =>
  new AddressError({ input: typeof input === "string" ? input : describe(input), problem })

export const toEffect = <A>(run: () => Outcome<A>): Effect.Effect<A, AddressError> =>
  Effect.suspend(() => {
    const outcome = run()
    return outcome instanceof AddressError ? Effect.fail(outcome) : Effect.succeed(outcome)
  })

export const orThrow = <A>(outcome: Outcome<A>): A => {
  if (outcome instanceof AddressError) throw outcome
  return outcome
}
