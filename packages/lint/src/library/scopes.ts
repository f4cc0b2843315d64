// Which scope owns what is made, and what its end closes.
import { run, runCallback } from "../model/calls.js"
import { checkFibers } from "../model/fibers.js"
import { andThen, succeed } from "../model/paths.js"
import { closingOf, retire } from "../model/retirements.js"
import type { AbstractState, Allocation, Node, Path, Paths, Transfer, Value } from "../model/types.js"
import { contentsOf } from "../model/values.js"
import { combinators } from "./Combinator.js"
import { success } from "./outcomes.js"

/** Checks a scope's fibers and finalizers, at its end. */
export const finalize = ({ exit, state }: Path): void => {
  if (exit !== undefined) return
  checkFibers(state)
  state.finalizers.reduceRight(
    (paths, finalizer) => andThen(paths, (_, before) => finalizer(before)),
    succeed(state)
  )
}

const deferring = (finalizer: Transfer, state: AbstractState): AbstractState => ({
  ...state,
  finalizers: [...state.finalizers, finalizer]
})

const runIn = (self: Value, scope: AbstractState["scope"], state: AbstractState): Paths =>
  run(self, { ...state, scope, finalizers: [], fibers: undefined, unstarted: undefined }).map((path) => {
    if (scope !== undefined) finalize(path)
    return {
      ...path,
      state: { ...path.state, scope: state.scope, finalizers: state.finalizers, fibers: state.fibers }
    }
  })

/** Runs an Effect in a new scope, which the `call` at `site` then closes. */
export const scoped = (self: Value, state: AbstractState, site: Node, call: string): Paths => {
  const scope: Array<Allocation> = []
  return runIn(self, scope, state).map((path) => {
    const returned = path.exit === undefined ? contentsOf(path.value, true) : []
    const closed = scope.reduce<AbstractState>(
      (after, allocation) => {
        const { handle } = allocation
        if (closingOf(handle, after) !== undefined) return after
        const escapes = returned.some((value) => value.handle.descriptor === handle.descriptor)
        // A server discards what its handler returns.
        const escape = escapes && call === "Effect.scoped" ? { scoped: site, allocation } : undefined
        return retire(after, { handle, call, site, leaves: "closed", escape })
      },
      { ...path.state, unstarted: undefined }
    )
    for (const { body, isManaged } of path.state.unstarted ?? [])
      if (path.exit === undefined && !isManaged) run(body, closed)
    return { ...path, state: closed }
  })
}

export const scopes = [
  ...combinators("scoped", 1, ([self], state, site) => scoped(self, state, site, "Effect.scoped")),
  ...combinators("addFinalizer", 1, ([finalizer], state, site) =>
    succeed(deferring((last) => runCallback(finalizer, [success], last, site), state))
  ),
  ...combinators("acquireRelease", 2, ([acquire, release], state, site) =>
    andThen(run(acquire, state), (resource, after) =>
      succeed(
        deferring((last) => runCallback(release, [resource, success], last, site), after),
        resource
      )
    )
  ),
  ...combinators("provideService", 3, ([self, key], state) =>
    key.name?.startsWith("effect.") && key.name !== "effect.Scope.Scope"
      ? run(self, state)
      : runIn(self, undefined, state)
  ),
  ...combinators("Scope.extend Scope.provide", 2, ([self], state) => runIn(self, undefined, state))
]
