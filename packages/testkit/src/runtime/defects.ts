// Finds the fibers that die of a defect which nobody hears of. Effect has no public way to tell whether a fiber was
// joined, so this file uses private fields of a fiber. On a version of Effect that lacks them it finds nothing.
import { defectsOf as allDefectsOf, isEffect4 } from "@sockstate/core/siblings"
import type * as Cause from "effect/Cause"
import type * as Exit from "effect/Exit"

type AnyExit = Exit.Exit<unknown, unknown>
type AnyCause = Cause.Cause<unknown>
type Continuation = Record<string, (cause: AnyCause, ...rest: Array<unknown>) => unknown>
type Observer = (exit: AnyExit) => void

interface Fiber {
  _observers?: Array<Observer> | undefined
  /** Effect 4 keeps the result here, and Effect 3 in `_exitValue`. */
  _exit?: AnyExit | undefined
  _exitValue?: AnyExit | null
  /** Effect 3 calls it just before the observers. */
  reportExitValue?: Observer
  /** Effect 3 raises a failure with it. */
  Failure?: (failure: { readonly cause: AnyCause }) => unknown
  /** Effect 4 asks it for the next continuation of a kind. */
  getCont?: (kind: string) => Continuation | undefined
}

export interface Defect {
  readonly defect: unknown
  readonly who: string
}

const httpAnswerKeys = [
  Symbol.for("@effect/platform/HttpServerResponse"),
  Symbol.for("@effect/platform/HttpServerRespondable"),
  "~effect/http/HttpServerResponse",
  "~effect/http/HttpServerRespondable"
]

/** Effect's HTTP server ends each request that failed, a 404 too, with its response as a defect. That is no bug. */
const defectsOf = (cause: AnyCause): Array<unknown> =>
  allDefectsOf(cause).filter((defect) => !httpAnswerKeys.some((key) => key in Object(defect)))

/** Calls back once the fiber has ended, before any of its observers. */
const beforeObservers = (fiber: Fiber, ended: (exit: AnyExit, observers: Array<Observer>) => void): void => {
  const { reportExitValue } = fiber
  if (isEffect4 && "_observers" in fiber) {
    const observers = (fiber._observers ??= [])
    observers.unshift((exit) => ended(exit, observers))
  } else if (reportExitValue !== undefined && Array.isArray(fiber._observers)) {
    fiber.reportExitValue = (exit) => {
      reportExitValue.call(fiber, exit)
      ended(exit, fiber._observers!)
    }
  }
}

/** Calls back for each failure that is raised in the fiber, at least if a handler or a finalizer awaits it. */
const whenRaised = (fiber: Fiber, raised: (cause: AnyCause) => void): void => {
  const { Failure, getCont } = fiber
  if (Failure !== undefined) {
    fiber.Failure = (failure) => {
      raised(failure.cause)
      return Failure.call(fiber, failure)
    }
  } else if (getCont !== undefined) {
    fiber.getCont = (kind) => {
      const next = getCont.call(fiber, kind)
      if (next === undefined || kind !== "~effect/Effect/failureCont") return next
      return {
        [kind]: (cause, ...rest) => {
          raised(cause)
          return next[kind]!(cause, ...rest)
        }
      }
    }
  }
}

/**
 * A defect counts as handled once any code looks into its fiber's Exit, as `Fiber.join`, a race and a match on the
 * result of `Fiber.await` do. Merely waiting for the fiber's end, as a scope or a parent does, does not look.
 * A defect that is raised again in another fiber, as when a Stream passes it on through a queue, becomes that fiber's.
 */
export class Defects {
  readonly #watched = new WeakSet<Fiber>()
  readonly #unhandled = new Set<Defect>()
  /** For each defect, the fibers that have raised it, in the order of their first time. */
  readonly #raisers = new Map<unknown, Set<Fiber>>()
  #last: Fiber | undefined = undefined

  get firstUnhandled(): Defect | undefined {
    return this.#unhandled.values().next().value
  }

  /** The scheduler calls it at each step of each fiber. */
  watch(fiber: Fiber, describe: () => string): void {
    if (fiber === this.#last) return
    this.#last = fiber
    if (this.#watched.has(fiber)) return
    this.#watched.add(fiber)
    whenRaised(fiber, (cause) => defectsOf(cause).forEach((defect) => this.#takeOver(defect, fiber)))
    beforeObservers(fiber, (exit, observers) => {
      const defects = (exit._tag === "Failure" ? defectsOf(exit.cause) : []).filter((defect) =>
        this.#takeOver(defect, fiber)
      )
      if (defects.length === 0) return
      const watchedExit = this.#untilRead(exit, { defect: defects[0], who: describe() })
      fiber[isEffect4 ? "_exit" : "_exitValue"] = watchedExit
      observers.forEach((observer, index) => (observers[index] = () => observer(watchedExit)))
    })
  }

  /** Gives false if the fiber has already passed the defect on. */
  #takeOver(defect: unknown, fiber: Fiber): boolean {
    const raisers = this.#raisers.get(defect) ?? new Set()
    if (raisers.has(fiber)) return [...raisers].at(-1) === fiber
    this.#raisers.set(defect, raisers.add(fiber))
    for (const each of this.#unhandled) if (each.defect === defect) this.#unhandled.delete(each)
    return true
  }

  #untilRead(exit: AnyExit, defect: Defect): AnyExit {
    this.#unhandled.add(defect)
    return new Proxy(exit, {
      get: (target, key) => {
        this.#unhandled.delete(defect)
        return Reflect.get(target, key) as unknown
      }
    })
  }
}
