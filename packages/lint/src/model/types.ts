// The abstract domain of the lint rules. Start reading here.
//
// The rules are a typestate analysis, done by path-sensitive abstract interpretation in the style of bounded
// symbolic execution. Each expression, statement and Effect has a transfer function, which takes one
// `AbstractState` and returns the `Paths` that leave it. `syntax/` has the transfer functions of JavaScript,
// and `library/` those of Effect and sockstate. Calls to functions of the same file are inlined; other code
// is opaque.
//
// There is no join, widening or fixed point. A branch forks the state, loops and recursion are unrolled to a
// bound, and surplus paths are dropped. The analysis is therefore unsound, on purpose: it prefers a missed
// misuse to a false positive.
//
// To "retire" a handle is to make it unusable, by a transition such as `bind`, a close or a hand-over.
import type { Row } from "@sockstate/core/table"
import type { TSESTree } from "@typescript-eslint/types"

export type Node = TSESTree.Node
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionDeclaration | TSESTree.FunctionExpression

/**
 * The identity of a run-time object: two values must alias if they share a `Handle`. The rules have no type
 * information, so any value may turn out to be a socket's handle, and every value has one.
 *
 * `descriptor` and `endpoint` are tokens, compared by identity, for two coarser kinds of aliasing. A type
 * annotation refines `isCertain` and `kind` in place, and so for all paths.
 */
export interface Handle {
  /** The file descriptor. A transition returns a new handle with the same one. */
  readonly descriptor: object
  /** The kernel socket, which clones share too. */
  readonly endpoint: object
  /** Whether the value is known to be a handle of the library. */
  isCertain: boolean
  /** Such as `"stream"`. Undefined if unknown. */
  kind?: string | undefined
  /** The socket states that it may be in, such as `"Bound"`. Undefined if unknown. */
  states?: ReadonlyArray<string> | undefined
  /** The handle that this one works through: the connection of a Framed, or the Framed of a client. */
  over?: Handle | undefined
}

/** The fact that a call retired a handle. `retirements.ts` derives the typestate from these facts. */
export interface Retirement {
  readonly handle: Handle
  readonly call: string
  readonly site: Node
  /** What the call left of the handle. */
  readonly leaves: Row["leaves"]
  /** Whether the call closed the handle by failing, as a TCP `connect` does. */
  readonly byFailure?: boolean
  /** Whether it was a TLS upgrade, which makes even clones in the same socket state stale. */
  readonly encrypts?: boolean
  /** The handle that the call returned in place of a stale one. */
  readonly successor?: Handle
  /** Set if the end of an `Effect.scoped` closed the handle, and the result of the scope holds it. */
  readonly escape?: Escape | undefined
}

/** A handle that escapes, as a result, from the `Effect.scoped` that closes it. */
export interface Escape {
  readonly scoped: Node
  readonly allocation: Allocation
}

/** A handle and its allocation site, such as a call of `Tcp.connect`. */
export interface Allocation {
  readonly handle: Handle
  readonly call: string
  readonly site: Node
}

/** A transfer function: the paths that leave a piece of code, given the state on entry. */
export type Transfer = (state: AbstractState) => Paths

/** A call whose arguments are checked when its Effect runs, not when it is built. */
export interface Applied {
  readonly name: string
  readonly args: ReadonlyArray<Value>
  readonly site: Node
  /** Whether it is a consumer from the user's settings. */
  readonly isDeclared?: boolean
}

/** A forked fiber. `fibers.ts` says how it is checked. */
export interface Fiber {
  readonly body: Value
  /** The retirements on the path that forked it. */
  readonly retiredBefore: ReadonlyArray<Retirement>
  /** Whether the program has done anything with it, and so may have ended it. It is set in place, for all paths. */
  isManaged: boolean
}

/** An abstract value. Each optional member is something known about it; with none it is a bare symbol. */
export interface Value {
  readonly handle: Handle
  /**
   * The symbolic expression, as text. It works as a value number: values with one key are assumed equal,
   * which is how two tests of `options.secure` agree.
   */
  readonly key: string
  /** The expression that last evaluated to it, where a misuse is reported. */
  readonly at?: Node | undefined
  /**
   * Whether `at` is frozen. An argument that is already retired is reported at the call, not in the callee.
   */
  readonly isBlamePinned?: boolean
  /**
   * Whether `at` is the callback that a combinator passed the value to, since no expression names the value.
   */
  readonly isPiped?: boolean
  readonly constant?: { readonly is: unknown }
  /**
   * For a boolean: the atom that it tests, which is "the value with `key` is one of the constants `oneOf`" or,
   * without `oneOf`, "the value with `key` is truthy". `holds` is false if the atom is negated.
   */
  readonly predicate?: { readonly key: string; readonly oneOf?: Constants; readonly holds: boolean }
  /** The known members of an object or array literal. A possible mutation clears them, for all paths. */
  readonly fields?: Map<string, Value>
  readonly isList?: boolean
  /** Whether it is an Either, Result, Exit or Option. */
  readonly isOutcome?: boolean
  /** For an import: what it names, such as `Socket.bind`. */
  readonly name?: string
  /** For a function that is not opaque: the transfer function of calling it. */
  readonly call?: (args: ReadonlyArray<Value>, state: AbstractState, site: Node) => Paths
  /** For an Effect that is not opaque: the transfer function of running it. */
  readonly run?: Transfer
  /** For a function of this file. */
  readonly definition?: FunctionNode
  /** For an async function of this file, whose `call` is opaque: the transfer function of its body. */
  readonly callAndWait?: Value["call"]
  /** For a call of sockstate, of `Stream` or of a declared consumer. */
  readonly applied?: Applied
  /** For an import: the member of that name, if it is or holds a declared consumer. */
  readonly member?: (name: string) => Value | undefined
  readonly fiber?: Fiber
  /** For a Setup: the names of its transitions, with undefined for an opaque step. */
  readonly steps?: ReadonlyArray<string | undefined>
  /**
   * The retirements that this value may reveal, because it derives from the outcome or error of the Effect
   * that made them. It propagates like taint, through operators, members and opaque calls.
   *
   * After `const tried = yield* Effect.either(Socket.bind(s, at))`, the test in `if (wentWrong(tried))` is
   * opaque, but it probably separates the path that retired `s` from the one that did not. So a branch on it
   * kills these retirements, rather than report a path that is likely infeasible.
   */
  readonly correlated?: ReadonlyArray<Retirement> | undefined
  /** For an error: whether it comes from an opaque Effect, which may be unable to fail at all. */
  readonly isSpeculative?: boolean
}

/** Primitive values, as literals give them. */
export type Constants = ReadonlyArray<unknown>

/** What the branches of a path have shown about one value. `conditions.ts` describes the members. */
export interface Fact {
  readonly isTruthy?: boolean
  readonly oneOf?: Constants
  readonly noneOf?: Constants
}

/** What the store holds for one variable or member. */
export interface Cell {
  readonly value: Value
  /** The identifier that declares a variable. */
  readonly declared?: Node | undefined
  /** Whether opaque code could overwrite it. See `havocShared`. */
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

/** The mutable context that all paths from one entry point share. */
export interface Search {
  readonly budget: {
    /** How many more expressions and Effects may be interpreted. */
    fuel: number
    /** How deeply the interpreter has recursed. */
    depth: number
  }
  /** The call sites of the combinators whose Effects are running, innermost last. */
  readonly running: Array<Node>
  readonly reportMisuse: (misuse: Misuse) => void
  /** Takes the misuses that one path found at a site. Only those that every path finds there are reported. */
  readonly reportIfAlways: (site: Node, misuses: ReadonlyArray<Misuse>) => void
  readonly reportEscape: (escape: Escape) => void
}

/** All that is known at one point of one path. It is copied on write, so forking a path is free. */
export interface AbstractState {
  readonly search: Search
  /** Variables by `Frame.locationOf`, and members by `memberKey`. */
  readonly store: ReadonlyMap<string, Cell>
  /** What the branches taken so far imply, by the key of each value that they tested. */
  readonly pathCondition: ReadonlyMap<string, Fact>
  /** The retirements on this path, oldest first. */
  readonly retired: ReadonlyArray<Retirement>
  /** Descriptors of unknown kind on which a call failed that closes some kinds when it fails. */
  readonly perhapsClosed?: ReadonlyArray<Handle["descriptor"]>
  /** The allocations of the innermost `Effect.scoped`. All paths through the scope append to one array. */
  readonly scope?: Array<Allocation> | undefined
  /** The finalizers of that scope, in the order they were added. They run in reverse. */
  readonly finalizers: ReadonlyArray<Transfer>
  /** The clients that were made, each of which is the only reader of its Framed until it is closed. */
  readonly clients?: ReadonlyArray<Allocation>
  /** The fibers that were forked in the innermost scope. */
  readonly fibers?: ReadonlyArray<Fiber> | undefined
  /** Those that outlive the scope, and were forked after the last step that may have waited. */
  readonly unstarted?: ReadonlyArray<Fiber> | undefined
  /** While `checkFibers` runs a fiber: adds what the program has retired since the fork. */
  readonly meanwhile?: ((state: AbstractState) => AbstractState) | undefined
  /** Whether the current loop iteration has branched on a counter. See `executeBody` in `syntax/loops.ts`. */
  readonly hasBranchedOnCounter?: boolean
}

/**
 * One way out of an expression, a statement or an Effect, like a completion record of ECMAScript.
 *
 * | `exit`       | Completion       | `value`         | Ends at                           |
 * | ------------ | ---------------- | --------------- | --------------------------------- |
 * | undefined    | Normal           | The result      | The next step                     |
 * | `"fail"`     | An Effect failed | The error       | A combinator that handles errors  |
 * | `"throw"`    | An exception     | What was thrown | `catch`                           |
 * | `"return"`   | `return`         | The result      | The function call                 |
 * | `"break"`    | `break`          | Unused          | The loop, `switch` or `label`     |
 * | `"continue"` | `continue`       | Unused          | The loop, or the one with `label` |
 *
 * A failure skips a generator's `catch` and `finally`, as it does at run time.
 */
export interface Path {
  readonly state: AbstractState
  readonly value: Value
  readonly exit?: "fail" | "throw" | "return" | "break" | "continue" | undefined
  readonly label?: string | undefined
}

/** A disjunction of paths. It is empty if the code is unreachable, never completes, or exceeds a bound. */
export type Paths = ReadonlyArray<Path>
