// Parks an Effect 3 fiber.
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Effectable from "effect/Effectable"
import * as Fibers from "effect/Fiber"
import { AsyncContext } from "../effect/AsyncContext.js"
import { defaultScheduler } from "../effect/compat.js"
import { Failed, isWaiting, type Parking } from "../engine/Waiter.js"
import type { Adapter, Call } from "./Adapter.js"

type Any = Effect.Effect<unknown, unknown>
type Resume = (effect: Any) => void

interface Fiber {
  readonly currentRuntimeFlags: number
  readonly currentScheduler: unknown
  readonly _running: boolean
  _asyncInterruptor: unknown
  readonly currentDefaultServices: { readonly unsafeMap: ReadonlyMap<string, unknown> }
  pushStack(frame: object): void
  popStack(): void
  start(effect: Any): void
  /** The interpreter's own handlers. Each gives the fiber's next step. */
  Success<A>(effect: Effect.Effect<A>): Effect.Effect<A>
  Async(instruction: typeof suspension): Effect.Effect<never>
}

const members = [
  "currentRuntimeFlags",
  "currentDefaultServices",
  "_running",
  "_asyncInterruptor",
  "pushStack",
  "popStack",
  "start",
  "Success",
  "Async"
]
const interruptionFlag = 1
const enableInterruption = { _op: "RevertFlags", patch: 0x101 }
const disableInterruption = { _op: "RevertFlags", patch: 0x001 }

/** `FiberId.none`, from a module that Effect 4 has too. */
const blockedOnNobody: unknown = Reflect.get(Fibers, "void")?.id()

let registered: Resume | undefined

/** What `Effect.async` comes down to. The fiber registers at once, so one serves all. */
const suspension = {
  _op: "Async",
  effect_instruction_i0: (resume: Resume): void => void (registered = resume),
  effect_instruction_i1: blockedOnNobody
}

/** It is also the frame, on the fiber's stack, that catches an interruption. */
class Parked<A, E> implements Parking {
  readonly _op = "OnFailure"
  private readonly isGuarded: boolean
  private readonly context = new AsyncContext()
  private resume: Resume | undefined = undefined

  constructor(
    private readonly call: Call<A, E>,
    private readonly fiber: Fiber
  ) {
    call.parking = this
    this.isGuarded = (fiber.currentRuntimeFlags & interruptionFlag) !== 0
    if (!this.isGuarded) return
    // What a mask around a handler would leave there.
    fiber.pushStack(enableInterruption)
    fiber.pushStack(this)
    fiber.pushStack(disableInterruption)
  }

  effect_instruction_i1(cause: Cause.Cause<never>): Any {
    this.call.interrupted()
    return Effect.failCause(cause)
  }

  suspend(): Effect.Effect<never> {
    const yielded = this.fiber.Async(suspension)
    this.resume = registered
    registered = undefined
    return yielded
  }

  wake(): void {
    this.context.runInAsyncScope(this.resumeFiber, this)
  }

  private resumeFiber(): void {
    const { fiber, resume } = this
    if (resume === undefined) return
    // The fiber has a message to read first, perhaps an interruption; or its own scheduler must decide when it runs.
    const hasPendingMessage = fiber._running
    if (hasPendingMessage || fiber.currentScheduler !== defaultScheduler) return this.retryLater(resume)
    const outcome = this.call.retry()
    if (isWaiting(outcome)) return
    fiber._asyncInterruptor = null
    fiber.start(this.finish(outcome))
  }

  private retryLater(resume: Resume): void {
    this.resume = undefined
    resume(
      Effect.suspend(() => {
        const outcome = this.call.retry()
        return isWaiting(outcome) ? this.suspend() : this.finish(outcome)
      })
    )
  }

  private finish(outcome: A | Failed<E>): Effect.Effect<A, E> {
    if (this.isGuarded) for (let frame = 0; frame < 3; frame++) this.fiber.popStack()
    return outcome instanceof Failed ? outcome.failure : Effect.succeed(outcome)
  }
}

export const effect3 = (): Adapter => {
  const effect: object = Reflect.get(Effectable, "EffectPrototype")
  let isAsExpected: boolean | undefined
  return {
    makeEffect: ({ prototype }) => {
      Object.setPrototypeOf(prototype, effect)
      Object.assign(prototype, { _op: "WithRuntime", effect_instruction_i0: prototype.evaluateOn })
    },
    recognises: (fiber) => (isAsExpected ??= members.every((member) => member in fiber)),
    clockOf: (fiber) => (fiber as Fiber).currentDefaultServices.unsafeMap.get("effect/Clock"),
    succeed: (value, fiber) => (fiber as Fiber).Success(Effect.succeed(value)),
    start: (call, fiber) => {
      const outcome = call.advance()
      if (isWaiting(outcome)) return new Parked(call, fiber as Fiber).suspend()
      return outcome instanceof Failed ? outcome.failure : (fiber as Fiber).Success(Effect.succeed(outcome))
    }
  }
}
