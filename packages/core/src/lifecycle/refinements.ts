// Narrowing a socket whose type allows several states, kinds or families.
import { dual } from "effect/Function"
import { phantom } from "../model/phantom.js"
import type { Family, Kind, SocketLike, State } from "../model/types.js"

type Single<Value, Whole = Value> = Value extends unknown
  ? [Whole] extends [Value]
    ? unknown
    : never
  : never

// A value that is one of several does not narrow: that the test failed would rule out all of them.
type Refinement<Key extends "state" | "kind" | "family", All> = {
  <Value extends All>(
    value: Value & NoInfer<Single<Value>>
  ): <T extends SocketLike>(self: T) => self is T & { readonly [_ in Key]: Value }
  <T extends SocketLike, Value extends All>(
    self: T,
    value: Value & NoInfer<Single<Value>>
  ): self is T & { readonly [_ in Key]: Value }
  (value: All): (self: SocketLike) => boolean
  (self: SocketLike, value: All): boolean
}

const has = <Key extends "state" | "kind" | "family", All>(key: Key): Refinement<Key, All> =>
  phantom(dual(2, (self: SocketLike, value: unknown) => self[key] === value))

/**
 * Whether a handle was made in this state, which its type then has.
 *
 * @category guards
 */
export const hasState: Refinement<"state", State> = /* @__PURE__ */ has("state")

/**
 * Whether a socket is of this kind, which its type then has.
 *
 * @category guards
 */
export const hasKind: Refinement<"kind", Kind> = /* @__PURE__ */ has("kind")

/**
 * Whether a socket is of this family, which its type then has.
 *
 * @category guards
 */
export const hasFamily: Refinement<"family", Family> = /* @__PURE__ */ has("family")
