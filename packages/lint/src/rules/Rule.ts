/** A rule, in the form that ESLint and oxlint both load. */
export interface Rule {
  readonly meta: {
    readonly type: "problem"
    readonly docs: { readonly description: string }
    readonly hasSuggestions?: boolean
    readonly messages: { readonly [id: string]: string }
    readonly schema: []
  }
  create(context: unknown): { readonly [selector: string]: (node: unknown) => void }
}
