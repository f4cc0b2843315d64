// Tries an adapter on real fibers with a scripted call, so that a release of Effect with other internals costs only speed.
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { isEffect4, isInterruptedOnly, type Running, signalInterrupt } from "../effect/compat.js"
import { Failed, type Outcome, type Parking, waiting } from "../engine/Waiter.js"
import { phantom } from "../model/phantom.js"
import type { Adapter, Call, Primitive } from "./Adapter.js"

const check = (adapter: Adapter): boolean => {
  const log: Array<unknown> = []

  /** It gives each of its outcomes in turn. */
  class Scripted implements Primitive, Call<string, string> {
    parking: Parking | undefined = undefined
    readonly effect: Effect.Effect<string, string> = phantom(this)

    constructor(private readonly outcomes: Array<Outcome<string, string>>) {}

    evaluateOn(fiber: object): Effect.Effect<string, string> {
      return adapter.recognises(fiber) ? adapter.start(this, fiber) : Effect.fail("unrecognised")
    }
    advance = (): Outcome<string, string> => this.outcomes.shift()!
    retry = this.advance
    interrupted = (): void => void log.push("interrupted")
  }
  adapter.makeEffect(Scripted)

  const note = ({ effect }: Scripted): Effect.Effect<unknown> =>
    Effect.match(effect, { onSuccess: (value) => log.push(value), onFailure: (error) => log.push(error) })
  const observe = (fiber: Running): Running => {
    fiber.addObserver((exit) => log.push(Exit.isSuccess(exit) ? "ended" : isInterruptedOnly(exit.cause)))
    return fiber
  }

  // Results arrive at once, after waits, and in an uninterruptible region.
  const late = new Scripted([waiting, waiting, "late"])
  const masked = new Scripted([waiting, new Failed(Effect.fail("failed"))])
  const results = Effect.andThen(note(new Scripted(["at once"])), note(late))
  observe(Effect.runFork(Effect.andThen(results, Effect.uninterruptible(note(masked)))))
  for (const call of [late, late, masked]) call.parking?.wake()

  // A fiber is still interruptible after a wait. The call hears of the interruption first, and finalizers run.
  const [first, second] = [new Scripted([waiting, "first"]), new Scripted([waiting])]
  const finalizer = Effect.sync(() => log.push("finalized"))
  // The test must end synchronously, and Effect 3 interrupts a fiber only in a task of its scheduler.
  const tasks: Array<() => void> = []
  const scheduler = { scheduleTask: (task: () => void) => tasks.push(task), shouldYield: () => false }
  const runTasks = (): void => {
    while (tasks.length > 0) tasks.shift()!()
  }
  const waits = Effect.ensuring(Effect.andThen(note(first), note(second)), finalizer)
  const fiber = observe(Effect.runFork(waits, isEffect4 ? undefined : phantom({ scheduler })))
  first.parking?.wake()
  runTasks()
  signalInterrupt(fiber)
  runTasks()

  return log.join() === "at once,late,failed,ended,first,interrupted,finalized,true"
}

/** The adapter, if it can be made and behaves as it should. */
export const tested = (make: () => Adapter): Adapter | undefined => {
  try {
    const adapter = make()
    return check(adapter) ? adapter : undefined
  } catch {
    return undefined
  }
}
