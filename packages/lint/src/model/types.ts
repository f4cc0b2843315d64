// What the rules know while they follow a program. Nothing here is ever run for real.
import type { Row } from "@sockstate/core/table"
import type { TSESTree } from "@typescript-eslint/types"

export type Node = TSESTree.Node
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression

/** The identity of a value. Any value may turn out to be a handle, so each has one. */
export interface Handle {
  /** Shared with the handles before and after it in a chain of transitions. */
  readonly descriptor: object
  /** Shared with its clones too. */
  readonly endpoint: object
  /** Whether it is surely a handle. */
  isCertain: boolean
  kind?: string | undefined
  states?: ReadonlyArray<string> | undefined
}

/** One call's retiring of one handle. */
export interface Retirement {
  readonly handle: Handle
  readonly call: string
  readonly site: Node
  readonly leaves: Row["leaves"]
  readonly byFailure?: boolean
  readonly encrypts?: boolean
  readonly successor?: Handle
  /** For the end of a scope that returned the handle: the `Effect.scoped`, and the call that made it. */
  readonly escape?: Escape | undefined
}

export interface Escape {
  readonly scoped: Node
  readonly allocation: Allocation
}

export interface Allocation {
  readonly handle: Handle
  readonly call: string
  readonly site: Node
}

/** What running an Effect does. */
export type Transfer = (state: AbstractState) => Paths

export interface Value {
  readonly handle: Handle
  /** Two values with one key are taken to be equal in conditions. */
  readonly key: string
  /** The expression that gave it. */
  readonly at?: Node | undefined
  /** Whether `at` stays, so that a helper's caller is blamed rather than the helper. */
  readonly isBlamePinned?: boolean
  /** Whether `at` is not the value, but a function that a combinator gave it to. */
  readonly isPiped?: boolean
  readonly constant?: { readonly is: unknown }
  /** For a condition: it holds when the value with this key equals `is`, or is truthy. */
  readonly predicate?: { readonly key: string; readonly is?: Value["constant"]; readonly holds: boolean }
  /** The known members of a literal. They are forgotten when it is changed in an unknown way. */
  readonly fields?: Map<string, Value>
  readonly isList?: boolean
  /** Whether it is an Either, Result, Exit or Option. */
  readonly isOutcome?: boolean
  /** For an import: what it names, such as `Socket.bind`. */
  readonly name?: string
  readonly call?: (args: ReadonlyArray<Value>, state: AbstractState, site: Node) => Paths
  readonly run?: Transfer
  /** For a function of this file. */
  readonly definition?: FunctionNode
  /** For a call of the library, whose arguments it uses when it runs. */
  readonly applied?: { readonly name: string; readonly args: ReadonlyArray<Value>; readonly site: Node }
  /** For a Setup: its transitions. A step that cannot be seen is undefined. */
  readonly steps?: ReadonlyArray<string | undefined>
  /** For an outcome or error: retirements that a test of it, which the rules cannot decide, may rule out. */
  readonly correlated?: ReadonlyArray<Retirement> | undefined
  /** For an error: whether it is a guess that the step can fail at all. */
  readonly isSpeculative?: boolean
}

/** Where a variable or a member keeps its value. */
export interface Cell {
  readonly value: Value
  /** The identifier that declares a variable. */
  readonly declared?: Node | undefined
  /** Whether code out of sight could replace it. */
  readonly isShared?: boolean
}

/** A use of a handle that is retired. */
export interface Misuse {
  readonly node: Node
  readonly handle: Handle
  readonly isPiped: boolean
  readonly retirement: Retirement
  readonly state: AbstractState
}

/** What all paths from one starting point share. */
export interface Search {
  fuel: number
  depth: number
  /** The combinators whose Effects are running, innermost last. */
  readonly running: Array<Node>
  readonly reportMisuse: (misuse: Misuse) => void
  readonly reportEscape: (escape: Escape) => void
}

/** All that is known at one point of one path. */
export interface AbstractState {
  readonly search: Search
  readonly store: ReadonlyMap<string, Cell>
  /** What the branches taken so far imply, by the key of a value. */
  readonly pathCondition: ReadonlyMap<string, boolean | { readonly is: unknown }>
  readonly retired: ReadonlyArray<Retirement>
  /** The descriptors that a failed call has closed if they are of some kinds, and their kind is not known. */
  readonly perhapsClosed?: ReadonlyArray<Handle["descriptor"]>
  /** What has been made in the innermost `Effect.scoped`. */
  readonly scope?: Array<Allocation> | undefined
  /** The finalizers of that scope, the last to run first. */
  readonly finalizers: ReadonlyArray<Transfer>
  /** Whether this turn of a loop has branched on a counter. */
  readonly hasBranchedOnCounter?: boolean
}

/** How one path leaves an expression, a statement or an Effect. */
export interface Path {
  readonly state: AbstractState
  readonly value: Value
  /** `"fail"` is an Effect's failure, which passes a generator's `catch` and `finally` by. */
  readonly exit?: "fail" | "throw" | "return" | "break" | "continue" | undefined
  readonly label?: string | undefined
}

export type Paths = ReadonlyArray<Path>
