// Calling and running values.
import { eitherWay, give, next } from "./paths.js"
import { forgive } from "./retirements.js"
import type { Node, Paths, Run, Value, World } from "./types.js"
import { afterUnseenCode, doubtsOf, fresh } from "./values.js"

export const effect = (run: Run): Value => fresh({ run })

const maxDepth = 300

/** Takes one step of a search. The path ends if the search has gone on too long, or too deep for the stack. */
export const spend = ({ search }: World, step: () => Paths): Paths => {
  if (search.stepsLeft-- <= 0 || search.depth >= maxDepth) return []
  search.depth++
  const paths = step()
  search.depth--
  return paths
}

export const run = (value: Value, world: World): Paths =>
  spend(world, () => value.run?.(world) ?? eitherWay(afterUnseenCode(world)))

/** An Effect that may hold itself, by recursion. Like a loop, it is followed for two turns. */
export const recurring =
  (site: Node, meaning: Run): Run =>
  (world) => {
    const { running } = world.search
    if (running.filter((each) => each === site).length >= 2) return eitherWay(afterUnseenCode(world))
    running.push(site)
    const paths = meaning(world)
    running.pop()
    return paths
  }

/** Effects that go out of sight may never run, so each is only checked against itself. It gives their ends. */
export const checkAlone = (args: ReadonlyArray<Value>, world: World): Paths =>
  args.flatMap((arg) => (arg.run && !arg.applied ? run(arg, { ...world, retired: [] }) : []))

/** The result of a function that cannot be seen into. */
export const unseenResult = (callee: Value, args: ReadonlyArray<Value>): Value =>
  fresh({ key: `${callee.key}(${args.map(({ key }) => key).join()})`, doubts: doubtsOf([callee, ...args]) })

export const call = (callee: Value, args: ReadonlyArray<Value>, world: World, site: Node): Paths => {
  if (callee.call !== undefined) return callee.call(args, world, site)
  checkAlone(args, world)
  // It may be an assertion of which way a step went.
  return give(forgive(afterUnseenCode(world), doubtsOf(args)), unseenResult(callee, args))
}

/** Calls a combinator's callback. No expression names what it is given, so the callback stands for that. */
export const callBack = (callback: Value, args: ReadonlyArray<Value>, world: World, site: Node): Paths =>
  call(
    callback,
    args.map((arg) => ({ ...arg, at: callback.at, isPinned: false, isPiped: true })),
    world,
    callback.at ?? site
  )

/** Calls a callback, and runs the Effect that it gives. */
export const runCallback = (callback: Value, args: ReadonlyArray<Value>, world: World, site: Node): Paths =>
  next(callBack(callback, args, world, site), run)

export const pipeThrough = (first: Value, steps: ReadonlyArray<Value>, world: World, site: Node): Paths =>
  steps.reduce(
    (paths, step) => next(paths, (value, after) => call(step, [value], after, step.at ?? site)),
    give(world, first)
  )
