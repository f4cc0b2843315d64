// Which scope owns what is made, and what its end closes.
import { run, runCallback } from "../model/calls.js"
import { give, next } from "../model/paths.js"
import { closingOf, retire } from "../model/retirements.js"
import type { Made, Node, Path, Paths, Run, Value, World } from "../model/types.js"
import { contentsOf } from "../model/values.js"
import { combinators } from "./Combinator.js"
import { success } from "./outcomes.js"

/** Checks a scope's finalizers, at its end. */
export const finalize = ({ exit, world }: Path): void => {
  if (exit !== undefined) return
  world.finalizers.reduceRight(
    (paths, finalizer) => next(paths, (_, before) => finalizer(before)),
    give(world)
  )
}

const deferring = (finalizer: Run, world: World): World => ({
  ...world,
  finalizers: [...world.finalizers, finalizer]
})

const runIn = (self: Value, scope: World["scope"], world: World): Paths =>
  run(self, { ...world, scope, finalizers: [] }).map((path) => {
    if (scope !== undefined) finalize(path)
    return { ...path, world: { ...path.world, scope: world.scope, finalizers: world.finalizers } }
  })

const scoped = (self: Value, world: World, site: Node): Paths => {
  const scope: Array<Made> = []
  return runIn(self, scope, world).map((path) => {
    const returned = path.exit === undefined ? contentsOf(path.value, true) : []
    const closed = scope.reduce((after, made) => {
      const { handle } = made
      if (closingOf(handle, after) !== undefined) return after
      const escapes = returned.some((value) => value.handle.descriptor === handle.descriptor)
      const escape = escapes ? { scoped: site, made } : undefined
      return retire(after, { handle, call: "Effect.scoped", site, leaves: "closed", escape })
    }, path.world)
    return { ...path, world: closed }
  })
}

export const scopes = [
  ...combinators("scoped", 1, ([self], world, site) => scoped(self, world, site)),
  ...combinators("addFinalizer", 1, ([finalizer], world, site) =>
    give(deferring((last) => runCallback(finalizer, [success], last, site), world))
  ),
  ...combinators("acquireRelease", 2, ([acquire, release], world, site) =>
    next(run(acquire, world), (resource, after) =>
      give(
        deferring((last) => runCallback(release, [resource, success], last, site), after),
        resource
      )
    )
  ),
  ...combinators("provideService", 3, ([self, key], world) =>
    key.name?.startsWith("effect.") && key.name !== "effect.Scope.Scope"
      ? run(self, world)
      : runIn(self, undefined, world)
  ),
  ...combinators("Scope.extend Scope.provide", 2, ([self], world) => runIn(self, undefined, world))
]
