// Which scope owns what is made, and what its end closes.
import { run } from "../model/calls.js"
import { closingOf, retire } from "../model/retirements.js"
import type { Made, Node, Paths, Value, World } from "../model/types.js"
import { contentsOf } from "../model/values.js"
import { combinators } from "./Combinator.js"

const runIn = (self: Value, scope: World["scope"], world: World): Paths =>
  run(self, { ...world, scope }).map((path) => ({ ...path, world: { ...path.world, scope: world.scope } }))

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
  ...combinators("provideService", 3, ([self, key], world) =>
    key.name?.startsWith("effect.") && key.name !== "effect.Scope.Scope"
      ? run(self, world)
      : runIn(self, undefined, world)
  ),
  ...combinators("Scope.extend Scope.provide", 2, ([self], world) => runIn(self, undefined, world))
]
