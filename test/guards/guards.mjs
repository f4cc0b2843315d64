// Finds the guards in the TLS code, and rewrites a file so that each can be switched off.
import { basename } from "node:path"
import ts from "typescript"

export const folders = ["packages/core/src/tls", "packages/core/src/x509"]

const checks =
  /^(assert|verify|check|admit|abandon|release|look|restore|setSessionId|oneOf|wholeNumber|delete)/

const refuses = /\b(throw|fail|refuse|PathError|needsCa|damaged|return (false|true)|break|held)/
const limits = /clock\.now|most[A-Z]|clientCertificate === undefined|foreign === undefined|chain\.some/
const isAnd = (node) =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken

/** Each `if` that refuses something or looks for a failure, each call of a check, and each limit within a conjunction. */
export const guardsIn = (path, text) => {
  const guards = []
  const add = (node, before, after) => {
    const name = `${basename(path)}: ${node.getText().replace(/\s+/g, " ")}`
    const twins = guards.filter((each) => each.name === name).length
    guards.push({ name, id: twins === 0 ? name : `${name} #${twins + 1}`, node, before, after })
  }
  const visit = (node) => {
    if (ts.isIfStatement(node) && refuses.test(node.getText()))
      add(node.expression, (id) => `isGuardOn(${id}, (`, "))")
    const callee =
      ts.isExpressionStatement(node) && ts.isCallExpression(node.expression) && node.expression.expression
    if (node.parent && isAnd(node.parent) && !isAnd(node) && limits.test(node.getText()))
      add(node, (id) => `!isGuardOn(${id}, !(`, "))")
    if (callee && checks.test((callee.name ?? callee).getText()))
      add(node.expression, (id) => `isGuardOn(${id}, true) && `, "")
    ts.forEachChild(node, visit)
  }
  visit(ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true))
  return guards
}

export const instrument = (path, text) =>
  guardsIn(path, text)
    .flatMap(({ after, before, id, node }) => [
      [node.getStart(), before(JSON.stringify(id))],
      [node.end, after]
    ])
    .sort(([one], [other]) => other - one)
    .reduce((code, [at, insert]) => code.slice(0, at) + insert + code.slice(at), text)
