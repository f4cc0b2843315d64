import * as Effect from "effect/Effect"
import type { Call, Site } from "./model/callTypes.js"
import { Session } from "./sequences/Session.js"

export type { Action, Call, Protocol, Site, Spot, Switch, Target } from "./model/callTypes.js"

/**
 * Runs a sequence, and gives one line for each step: the call, and its result or error. A call that would wait
 * is interrupted. Ports and names that the kernel chose are numbered in order of appearance, so two runs can be
 * compared. Every socket is closed at the end.
 */
export const run = (calls: ReadonlyArray<Call>, site: Site): Effect.Effect<ReadonlyArray<string>> =>
  Effect.scoped(
    Effect.suspend(() => {
      const session = new Session(site)
      return Effect.forEach(calls, (call) => session.step(call))
    })
  )
