// What an editor shows of the installed package: documentation at a call, types on hover, and definitions.
import assert from "node:assert/strict"
import { readFileSync, realpathSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"
import { entriesOn } from "./entries.mjs"
import { openInEditor } from "./languageService.mjs"

/** The functions that people start with. */
const withExample = Object.entries({
  "sockstate.Tcp": ["socket", "listen", "connect"],
  "sockstate.Udp": ["bind"],
  "sockstate.Unix": ["listen", "connect"],
  "sockstate.Socket": ["serve", "accept", "read", "writeAll", "set"],
  "sockstate.Tls": ["connect", "server"],
  "sockstate.Framed": ["make"],
  "sockstate.Client": ["make"],
  "sockstate_testkit.Network": ["run", "explore"]
}).flatMap(([namespace, names]) => names.map((name) => `${namespace}.${name}`))

const textOf = ts.displayPartsToString

/** Every function that the imports reach, with `path`, an expression that names it. */
const functionsIn = (program, file, root) => {
  const checker = program.getTypeChecker()
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(root)
  const visit = (path, exported) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
    if (!(symbol.flags & ts.SymbolFlags.Value)) return []
    const type = checker.getTypeOfSymbol(symbol)
    const overloads = type.getCallSignatures().length
    if (overloads > 0) return [{ path, overloads, isExport: !(symbol.flags & ts.SymbolFlags.Property) }]
    // A namespace, or a record of functions such as `AddrConfig`.
    const isGroup = type.objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped)
    if (!isGroup || symbol.flags & ts.SymbolFlags.Class || !type.symbol.declarations.some(isOurs)) return []
    return type.getProperties().flatMap((member) => visit(`${path}.${member.name}`, member))
  }
  return program
    .getSourceFile(file)
    .statements.flatMap(({ importClause: { namedBindings } }) =>
      visit(namedBindings.name.text, checker.getSymbolAtLocation(namedBindings.name))
    )
}

/** `app` has this package installed beside that major of Effect. Gives the number of functions that it checked. */
export const checkEditor = (app, major) => {
  const root = realpathSync(join(app, "node_modules/sockstate"))
  const imports = entriesOn(major, root).map(
    ([name]) => `import * as ${name.replace(/\W/g, "_")} from "${name}"`
  )
  const editor = openInEditor(app)
  editor.type(imports.join("\n"))
  const functions = functionsIn(editor.service.getProgram(), editor.file, root)
  for (const path of withExample)
    assert.ok(
      functions.some((each) => each.path === path),
      `${path} was not found`
    )

  const problems = []
  const text = [...imports, ...functions.map(({ path }) => `${path}()`)].join("\n")
  editor.type(text)
  for (const { isExport, overloads, path } of functions) {
    const nameEnd = text.indexOf(`\n${path}()`) + 1 + path.length
    const { items } = editor.service.getSignatureHelpItems(editor.file, nameEnd + 1, undefined)
    assert.ok(items.length >= overloads, `${path} shows only ${items.length} of its overloads`)
    const wanted = [
      withExample.includes(path) && "example",
      path.startsWith("sockstate.Socket.") && "category"
    ]
    for (const [index, { documentation, tags }] of items.entries()) {
      const overload = `${path}, overload ${index + 1},`
      if (textOf(documentation).trim() === "") problems.push(`${overload} shows no documentation`)
      for (const tag of wanted.filter(Boolean))
        if (!tags.some(({ name }) => name === tag)) problems.push(`${overload} shows no @${tag}`)
    }
    if (isExport) problems.push(...wrongDefinitions(editor, nameEnd - 1, path, root))
  }
  assert.deepEqual(problems, [])
  checkHovers(editor)
  return functions.length
}

/** "Go to definition" must land in a shipped source, on the name that was asked for. */
const wrongDefinitions = (editor, position, path, root) => {
  const definitions = editor.service.getDefinitionAtPosition(editor.file, position)
  const places = definitions.map(({ fileName, textSpan }) =>
    editor.service.getSourceMapper().tryGetSourcePosition({ fileName, pos: textSpan.start })
  )
  if (!places.every((place) => place?.fileName.startsWith(join(root, "packages"))))
    return [`${path} leads to no source`]
  const isOnName = ({ fileName, pos }, index) =>
    readFileSync(fileName, "utf8").startsWith(definitions[index].name, pos)
  return places.some(isOnName) ? [] : [`${path} leads to the wrong place in ${places[0].fileName}`]
}

/** Each expression, and what a hover must show of it. */
const hovers = {
  "Tcp.listen(8080)": /Effect<Socket(\.Socket)?<"Listening", "stream", .*BindError.*ListenError/s,
  "Udp.bind(53)": /Effect<Socket(\.Socket)?<"Bound", "datagram", .*BindError/s,
  'Unix.listen("/a")': /Effect<Socket(\.Socket)?<"Listening", "stream", "unix">.*BindError/s,
  "Socket.read(connection)": /Effect<Option<Uint8Array.*ReadError/s,
  "Socket.writeAll(connection, 'a')": /Effect<void, WriteError/,
  "Tls.client(connection)": /Effect<(Tls\.)?Connection<"ipv4">, .*TlsError/s
}

const checkHovers = (editor) => {
  const text = [
    `import { Socket, Tcp, Tls, Udp, Unix } from "sockstate"`,
    `declare const connection: Socket.Socket<"Connected", "stream", "ipv4">`,
    ...Object.keys(hovers).map((call, index) => `const result${index} = ${call}`)
  ].join("\n")
  editor.type(text)
  assert.deepEqual(
    editor.service.getSemanticDiagnostics(editor.file).map(({ messageText }) => messageText),
    []
  )
  for (const [index, [call, shown]] of Object.entries(hovers).entries()) {
    const onFunction = text.indexOf(call) + call.indexOf("(") - 1
    for (const position of [onFunction, text.indexOf(`result${index}`)])
      assert.match(textOf(editor.service.getQuickInfoAtPosition(editor.file, position).displayParts), shown)
  }
}
