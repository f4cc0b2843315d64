// Waits that a test clock does not stop.
import { callback, type DurationInput } from "@sockstate/core/siblings"
import { defer } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { afterReal } from "./eventLoop.js"
import { millisOf } from "../model/plans.js"
import { awaiting } from "./processor.js"

/** Lets the event loop turn this many times. */
export const turns = (count: number): Effect.Effect<void> =>
  callback((resume) => {
    const next = (left: number): void => (left === 0 ? resume(Effect.void) : defer(() => next(left - 1)))
    next(count)
  })

export const pause = (duration: DurationInput): Effect.Effect<void> =>
  Effect.suspend(() => {
    const millis = Math.min(millisOf("the timeout", duration), 2 ** 31 - 1)
    return awaiting((wake) => afterReal(millis, wake))
  })
