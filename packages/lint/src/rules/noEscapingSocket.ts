import type { Context } from "../source/linter.js"
import { withFindings } from "./findings.js"
import type { Rule } from "./Rule.js"

export const noEscapingSocket: Rule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow returning a socket out of the Effect.scoped that closes it" },
    messages: {
      escapes:
        "This scope closes what {{call}} made on line {{line}}, and then returns it. Use it inside the scope, or leave the scope to the caller."
    },
    schema: []
  },
  create: (context: Context) =>
    withFindings(context, ({ escapes }) => {
      for (const { allocation, scoped } of escapes) {
        context.report({
          node: scoped.type === "CallExpression" ? scoped.callee : scoped,
          messageId: "escapes",
          data: { call: allocation.call, line: String(allocation.site.loc.start.line) }
        })
      }
    })
}
