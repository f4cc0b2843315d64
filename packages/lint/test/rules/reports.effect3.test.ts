import { ESLint } from "eslint"
import { readFileSync } from "node:fs"
import { stripVTControlCharacters } from "node:util"
import plugin from "sockstate/lint"
import { expect, test } from "vitest"
import { fromRoot } from "../../../../test/support/processes.js"
import { makers } from "../../src/library/makers.js"
import { file, gen } from "../support/cases.js"
import { eslint, eslintMessages, oxlint } from "../support/linters.js"

test("the README shows what ESLint prints", async () => {
  const [, code, shown] = /```ts mistake\n(.*?)```\s+```text\n(.*?)\n```/s.exec(
    readFileSync(fromRoot("README.md"), "utf8")
  )!
  const linter = new ESLint({ overrideConfigFile: true, overrideConfig: plugin.configs.recommended })
  const printed = await (await linter.loadFormatter()).format(await linter.lintText(code!))
  expect(stripVTControlCharacters(printed)).toContain(`${shown}\n\n✖ 1 problem`)
})

test.each([eslint, oxlint])("a message names the line that retired the handle, and the cure", (lint) => {
  const bodies = [
    "const b = yield* Socket.bind(s, at)\nconst l = yield* Socket.listen(b)\nyield* Socket.accept(s)",
    "yield* Socket.bind(s, at)\nyield* Socket.listen(s)",
    "yield* Socket.close(c)\nyield* Effect.flatMap(Effect.succeed(c), Socket.read)",
    "yield* Effect.retry(Socket.connect(s, at), policy)",
    "yield* Node.toNetSocket(c)\nyield* Socket.read(c)",
    "const twin = yield* Socket.clone(c)\nyield* Tls.client(c)\nyield* Socket.read(twin)",
    "return yield* Effect.scoped(\nTcp.listen(at))"
  ]
  expect(
    lint(bodies.map((body) => file(gen(body))))
      .flat()
      .map(({ message }) => message)
  ).toEqual([
    "`s` is stale: Socket.bind on line 6 consumed it. Use `l`.",
    "`s` is stale: Socket.bind on line 6 consumed it. Use the handle that it returned.",
    "The socket that this gets is closed: Socket.close on line 6 closed it.",
    "`s` is closed: Socket.connect on line 6 closes it when it fails. Make a new socket for each attempt.",
    "`c` is closed: Node.toNetSocket on line 6 handed it over. Use what that call returned.",
    "`twin` is stale: Tls.client on line 7 consumed a clone of it.",
    "This scope closes what Tcp.listen made on line 7, and then returns it. Use it inside the scope, or leave the scope to the caller."
  ])
})

test("a message about a Framed offers only another Framed", () => {
  const messagesAfter = (steps: string) =>
    eslintMessages(
      file(gen(`const lines = yield* Framed.make(c, codec)\n${steps}\nyield* Framed.recv(lines)`))
    ).map(({ message, suggestions = [] }) => [message, suggestions.length])
  const upgrade = "const secure = yield* Tls.client(yield* Framed.detach(lines))"
  expect(
    [
      upgrade,
      `${upgrade}, again = yield* Framed.make(secure, codec)`,
      "const frames = yield* Framed.withCodec(lines, other)",
      "yield* Tls.client(c)",
      "yield* Socket.close(c)",
      "yield* Client.make(lines)"
    ].flatMap(messagesAfter)
  ).toEqual([
    ["`lines` is stale: Framed.detach on line 7 consumed it. Make a new one on `secure`.", 0],
    ["`lines` is stale: Framed.detach on line 7 consumed it. Use `again`.", 1],
    ["`lines` is stale: Framed.withCodec on line 7 consumed it. Use `frames`.", 1],
    [
      "`lines` is stale: Tls.client on line 7 consumed what it was made on. Make a new one on the handle that it returned.",
      0
    ],
    ["`lines` is closed: Socket.close on line 7 closed what it was made on.", 0],
    [
      "`lines` has a reader: Client.make on line 7 takes all its frames. Use that client's requests and pushes.",
      0
    ]
  ])
})

const mended = (body: string) => {
  const code = file(gen(body))
  const [message] = eslintMessages(code)
  return (message!.suggestions ?? []).map(
    ({ fix: { range, text } }) => code.slice(0, range[0]) + text + code.slice(range[1])
  )
}

test("a suggestion puts the new handle in the old one's place", () => {
  const body = (name: string) => `const bound = yield* Socket.bind(s, at)\nyield* Socket.listen(${name})`
  expect(mended(body("s"))).toEqual([file(gen(body("bound")))])
})

test.each([
  "{ const bound = yield* Socket.bind(s, at) }\nyield* Socket.listen(s)",
  "const bound = yield* Socket.bind(s, at)\n{ const bound = 1; yield* Socket.listen(s) }",
  "for (;;) { const bound = yield* Socket.bind(s, at) }",
  "const bound = yield* Socket.bind(s, at)\nyield* Socket.close(bound)\nyield* Socket.listen(s)"
])("nothing is suggested that is out of scope, hidden, not yet declared or closed: %#", (body) => {
  expect(mended(body)).toEqual([])
})

test("a setting names a module that passes the library on", () => {
  const code = `import { Effect } from "effect"
    import { Socket } from "../lib/net.js"
    export const f = (s) => Effect.andThen(Socket.close(s), Socket.read(s))`
  expect(eslintMessages(code)).toEqual([])
  expect(eslintMessages(code, { sockstate: { aliases: { "/net.js": "sockstate" } } })).toHaveLength(1)
})

test("the rules know every call whose type says that it makes a socket in a scope", () => {
  const sections = readFileSync(fromRoot("api.txt"), "utf8").split(/^\/\/ /m)
  const making = sections.flatMap((section) => {
    const [, module] = /^sockstate\/([A-Z]\w+)\n/.exec(section) ?? []
    return section
      .split(/^export /m)
      .filter(
        (text) =>
          module &&
          /^const .*=> Effect\.Effect<\s*(\w+<|readonly \[)?(Socket|Connection)<.*Scope\.Scope/s.test(text)
      )
      .map((text) => `${module}.${/^const (\w+)/.exec(text)![1]}`)
  })
  expect(making).toContain("Tcp.socket")
  expect(making.filter((name) => !makers.has(name))).toEqual([])
})
