// The part of ESLint's interface that the rules use. oxlint gives the same.
import type { TSESTree } from "@typescript-eslint/types"
import type { Node } from "../model/types.js"

export interface Reference {
  readonly identifier: Node
  readonly from: Scope
  readonly init?: boolean
  isWrite(): boolean
}

export interface Variable {
  readonly name: string
  readonly scope: Scope
  readonly identifiers: ReadonlyArray<Node>
  readonly references: ReadonlyArray<Reference>
  readonly defs: ReadonlyArray<{ readonly type: string; readonly node: Node }>
}

export interface Scope {
  readonly block: Node
  readonly upper: Scope | null
  readonly variableScope: Scope
  readonly variables: ReadonlyArray<Variable>
}

export interface SourceCode {
  readonly ast: TSESTree.Program
  readonly scopeManager: { readonly scopes: ReadonlyArray<Scope> }
  getScope(node: Node): Scope
  getText(node: Node): string
}

export interface Message {
  readonly messageId: string
  readonly data: { readonly [name: string]: string }
}

export interface Report extends Message {
  readonly node: Node
  readonly suggest?: ReadonlyArray<
    Message & { readonly fix: (fixer: { replaceText(node: Node, text: string): unknown }) => unknown }
  >
}

export interface Context {
  readonly sourceCode: SourceCode
  /** `settings.ts` checks them. */
  readonly settings: { readonly sockstate?: unknown }
  report(report: Report): void
}
