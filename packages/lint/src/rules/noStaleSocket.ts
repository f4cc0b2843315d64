import { successorOf, whyRetiredItself } from "../model/retirements.js"
import type { Handle, Misuse } from "../model/types.js"
import type { Context, Report } from "../source/linter.js"
import type { Variables } from "../source/Variables.js"
import { withFindings } from "./findings.js"
import type { Rule } from "./Rule.js"

const messages = {
  stale: "{{handle}} is stale: {{call}} on line {{line}} consumed it. {{cure}}",
  leftBehind: "{{handle}} is stale: {{call}} on line {{line}} consumed a clone of it.",
  closed: "{{handle}} is closed: {{call}} on line {{line}} closed it.",
  failed:
    "{{handle}} is closed: {{call}} on line {{line}} closes it when it fails. Make a new socket for each attempt.",
  givenAway: "{{handle}} is closed: {{call}} on line {{line}} handed it over. Use what that call returned.",
  staleBeneath: "{{handle}} is stale: {{call}} on line {{line}} consumed what it was made on. {{cure}}",
  closedBeneath: "{{handle}} is closed: {{call}} on line {{line}} closed what it was made on.",
  hasReader:
    "{{handle}} has a reader: {{call}} on line {{line}} takes all its frames. Use that client's requests and pushes.",
  replace: "Use `{{successor}}`."
}

const kindOf = ({ handle, retirement, state }: Misuse): keyof typeof messages => {
  const { byFailure, leaves } = retirement
  if (leaves === "usable") return "hasReader"
  if (handle.over && !whyRetiredItself(handle, state))
    return leaves === "stale" ? "staleBeneath" : "closedBeneath"
  if (retirement.handle.descriptor !== handle.descriptor) return "leftBehind"
  if (leaves === "stale") return "stale"
  return byFailure ? "failed" : leaves === "closed" ? "closed" : "givenAway"
}

const successorName = (
  handle: Handle | undefined,
  { node, state }: Misuse,
  variables: Variables
): string | undefined => {
  const successor = handle && successorOf(handle, state)
  return [...state.store.values()]
    .map(({ declared, value }) =>
      declared && value.handle === successor ? variables.nameAt(declared, node) : undefined
    )
    .find((name) => name !== undefined)
}

/** The cure when no handle of the same sort is in scope. */
const cureOf = (misuse: Misuse, variables: Variables): string => {
  const { handle, retirement } = misuse
  if (retirement.handle === handle && retirement.successor) return "Use the handle that it returned."
  const under = successorName(handle.over, misuse, variables)
  return `Make a new one on ${under === undefined ? "the handle that it returned" : `\`${under}\``}.`
}

const reportOf = (misuse: Misuse, variables: Variables, { sourceCode }: Context): Report => {
  const { node, retirement } = misuse
  const text = sourceCode.getText(node)
  // A function that stands in a pipeline is blamed for the handle that it gets.
  const isNamed = /^[\w$#.[\]]+$/.test(text) && !misuse.isPiped
  const messageId = kindOf(misuse)
  const successor = messageId === "hasReader" ? undefined : successorName(misuse.handle, misuse, variables)
  const isShorthand = node.parent?.type === "Property" && node.parent.shorthand
  const data = {
    handle: isNamed ? `\`${text}\`` : "The socket that this gets",
    call: retirement.call,
    line: String(retirement.site.loc.start.line),
    cure: successor === undefined ? cureOf(misuse, variables) : `Use \`${successor}\`.`
  }
  return {
    node,
    messageId,
    data,
    suggest:
      successor === undefined || !isNamed
        ? []
        : [
            {
              messageId: "replace",
              data: { successor },
              fix: (fixer) => fixer.replaceText(node, isShorthand ? `${text}: ${successor}` : successor)
            }
          ]
  }
}

export const noStaleSocket: Rule = {
  meta: {
    type: "problem",
    docs: { description: "Disallow using a socket after a transition, a close or a hand-over" },
    hasSuggestions: true,
    messages,
    schema: []
  },
  create: (context: Context) =>
    withFindings(context, ({ misuses, variables }) => {
      for (const misuse of misuses) context.report(reportOf(misuse, variables, context))
    })
}
