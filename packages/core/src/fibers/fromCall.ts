// An Effect for a wait that is not a socket's, such as that for a reply. It parks its fiber as cheaply as a read does.
import type * as Effect from "effect/Effect"
import { phantom } from "../model/phantom.js"
import type { Call, Primitive } from "./Adapter.js"
import { currentAdapter } from "./fromOperation.js"
import { runMasked } from "./masked.js"

class CallEffect<A, E> implements Primitive {
  constructor(private readonly begin: () => Call<A, E>) {}

  evaluateOn(fiber: object): Effect.Effect<A, E> {
    const adapter = currentAdapter()!
    return adapter.recognises(fiber) ? adapter.start(this.begin(), fiber) : runMasked(this.begin)
  }
}

let isPrepared = false

/** Makes a call each time it runs. */
export const fromCall = <A, E>(begin: () => Call<A, E>): Effect.Effect<A, E> => {
  const adapter = currentAdapter()
  if (adapter === null) return runMasked(begin)
  if (!isPrepared) adapter.makeEffect(CallEffect)
  isPrepared = true
  return phantom(new CallEffect(begin))
}
