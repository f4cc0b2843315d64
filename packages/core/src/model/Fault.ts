import type { Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import type { Reason } from "./errors.js"

/** What a fault may say beyond its cause; each replaces what the call would say. */
export interface Particulars {
  readonly syscall?: string
  readonly cure?: string
  readonly cause?: unknown
}

/**
 * Why a step failed, thrown inside a call and turned into that call's tagged error at its edge.
 * It is no `Error`, since a second stack trace would only cost time.
 */
export class Fault {
  constructor(
    /** A positive errno, or a reason of the library's own with its explanation. */
    readonly why: number | readonly [Reason, string],
    readonly particulars: Particulars = {}
  ) {}
}

export const refuse = (reason: Reason, explanation: string, particulars?: Particulars): Fault =>
  new Fault([reason, explanation], particulars)

/** Returns a syscall's result, or throws its errno. */
export const check = (result: Result, particulars?: Particulars): number => {
  if (result < 0) throw new Fault(-result, particulars)
  return result
}

/** Runs a step, and gives the fallback if it throws a fault. */
export const orElse = <A>(fallback: A, step: () => A): A => {
  try {
    return step()
  } catch (thrown) {
    if (thrown instanceof Fault) return fallback
    throw thrown
  }
}

/** Runs a step, and fails with the fault that it throws. */
export const catchFault = <A>(step: () => A): Effect.Effect<A, Fault> =>
  Effect.suspend(() => {
    try {
      return Effect.succeed(step())
    } catch (thrown) {
      return thrown instanceof Fault ? Effect.fail(thrown) : Effect.die(thrown)
    }
  })
