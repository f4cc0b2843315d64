// Rewrites one declaration file so that an editor shows what a call does. At a call, an editor shows the comment of the
// chosen overload and not that of the constant, and it prints an alias by its name.
import MagicString from "magic-string"
import ts from "typescript"

const commentOf = (node) => node.jsDoc?.at(-1).getText()

const descendantsOf = (node) => {
  const found = [node]
  ts.forEachChild(node, (child) => void found.push(...descendantsOf(child)))
  return found
}

const nameOf = (type) => (ts.isTypeReferenceNode(type) ? type.typeName.getText() : undefined)
const isCallable = (type) =>
  ts.isFunctionTypeNode(type) ||
  (ts.isTypeLiteralNode(type) && type.members.some(ts.isCallSignatureDeclaration))
const isEffectful = (type) => ["Effect.Effect", "Stream.Stream", "Sink.Sink"].includes(nameOf(type))
const isExported = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export

/** The file's private aliases that hide a signature, or the value and errors of a result. */
const hidingAliases = (file) =>
  new Map(
    file.statements
      .filter(ts.isTypeAliasDeclaration)
      .filter((alias) => !isExported(alias) && (isCallable(alias.type) || isEffectful(alias.type)))
      .map((alias) => [alias.name.text, alias])
  )

/** Whether a union or a function would bind differently in this place without parentheses. */
const isOperand = ({ parent }) =>
  ts.isIntersectionTypeNode(parent) ||
  ts.isIndexedAccessTypeNode(parent) ||
  ts.isArrayTypeNode(parent) ||
  ts.isTypeOperatorNode(parent)

/** The text of a node, with the aliases written out and each type parameter in `bound` replaced by its argument. */
const writeOut = (root, aliases, bound = new Map()) => {
  const text = new MagicString(root.getText())
  const visit = (node) => {
    const [name, start] = [nameOf(node), root.getStart()]
    if (!bound.has(name) && !aliases.has(name)) return ts.forEachChild(node, visit)
    if (bound.has(name) && node.parent.checkType === node)
      throw new Error(
        `Writing out ${name} in ${root.getText()} would stop it from distributing over a union.`
      )
    const type = bound.get(name) ?? instantiate(node, aliases, bound)
    const needsParentheses = ts.isUnionTypeNode(node.parent)
      ? / => /.test(type)
      : isOperand(node) && /\s/.test(type)
    text.update(node.getStart() - start, node.end - start, needsParentheses ? `(${type})` : type)
  }
  visit(root)
  return text.toString()
}

const instantiate = (reference, aliases, outer) => {
  const { type, typeParameters = [] } = aliases.get(nameOf(reference))
  const bound = new Map()
  typeParameters.forEach((parameter, index) => {
    const given = reference.typeArguments?.[index]
    const argument = given ? writeOut(given, aliases, outer) : writeOut(parameter.default, aliases, bound)
    bound.set(parameter.name.text, argument)
  })
  return writeOut(type, aliases, bound)
}

const writeOutAliases = (file, text) => {
  const aliases = hidingAliases(file)
  const visit = (node) => {
    if (aliases.has(nameOf(node))) text.update(node.getStart(), node.end, writeOut(node, aliases))
    else ts.forEachChild(node, visit)
  }
  visit(file)
}

/** The declaration whose comment stands for an overload: its constant or property, or the first overload of its name. */
const ownerOf = (node) => {
  if (ts.isCallSignatureDeclaration(node)) {
    const typed = ts.findAncestor(node.parent, (each) => !ts.isTypeNode(each))
    return ts.isVariableDeclaration(typed) ? typed.parent.parent : typed
  }
  if (ts.isFunctionDeclaration(node) || ts.isMethodSignature(node) || ts.isMethodDeclaration(node))
    return (node.parent.statements ?? node.parent.members).find(
      ({ kind, name }) => kind === node.kind && name.getText() === node.name.getText()
    )
}

const copyComments = (file, text) => {
  for (const node of descendantsOf(file)) {
    const owner = ownerOf(node)
    if (owner === undefined || commentOf(owner) === undefined || commentOf(node) !== undefined) continue
    const indent = " ".repeat(file.getLineAndCharacterOfPosition(node.getStart()).character)
    text.appendLeft(node.getStart(), `${commentOf(owner).replace(/\n */g, `\n${indent} `)}\n${indent}`)
  }
}

/** Gives the new text, and the source map of each edit, the last one first. */
export const showSignatures = (code) => {
  const maps = []
  for (const edit of [writeOutAliases, copyComments]) {
    const text = new MagicString(code)
    edit(ts.createSourceFile("file.d.ts", code, ts.ScriptTarget.Latest, true), text)
    maps.unshift(text.generateDecodedMap({ hires: "boundary" }))
    code = text.toString()
  }
  return { code, maps }
}
