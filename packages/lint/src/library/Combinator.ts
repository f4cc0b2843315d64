import type { AbstractState, Node, Paths, Value } from "../model/types.js"

/** What the Effect that a combinator gives does. Missing arguments are `undefined` as a value. */
export type Meaning = (args: readonly [Value, Value, Value], state: AbstractState, site: Node) => Paths

export interface Combinator {
  /** With fewer arguments than this it is data-last. `"effect"` is for one that looks at its first instead. */
  readonly arity: number | "effect"
  readonly meaning: Meaning
}

/** Entries for several names that mean the same. */
export const combinators = (
  names: string,
  arity: Combinator["arity"],
  meaning: Meaning
): ReadonlyArray<readonly [string, Combinator]> => names.split(" ").map((name) => [name, { arity, meaning }])
