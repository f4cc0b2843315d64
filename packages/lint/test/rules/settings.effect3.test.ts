import { readFileSync } from "node:fs"
import { describe, expect, test } from "vitest"
import { fromRoot } from "../../../../test/support/processes.js"
import { check } from "../support/cases.js"
import { eslint, oxlint } from "../support/linters.js"

const settings = {
  sockstate: {
    aliases: { "/net.js": "sockstate" },
    consumers: [
      { from: "/smtp.js", name: "hello" },
      { from: "/smtp.js", name: "quit", leaves: "closed" },
      { from: "/smtp.js", name: "Auth.plain", argument: 1 },
      { from: "/upgrade.js", name: "default" },
      { from: "/net.js", name: "secure" }
    ]
  }
}

const using = (imports: string, body: string) => `import { Effect } from "effect"
${imports}
export const program = (session) => Effect.gen(function* () {
${body}
})`

const smtp = `import { Auth, hello, noop, quit } from "./smtp.js"`

describe("a declared consumer", () =>
  check(
    "no-stale-socket",
    {
      "retires its argument, in a file that does not import the library": using(
        smtp,
        `const greeted = yield* hello(session, "me")
        yield* hello(»session, "me")
        yield* quit(greeted)
        yield* quit(»greeted)`
      ),
      "is seen by the library's calls, and sees theirs": using(
        `${smtp}\nimport { Framed, Socket } from "sockstate"`,
        `yield* hello(session)
        yield* Framed.send(»session, "MAIL")
        const lines = yield* Framed.make(other, codec)
        const greeted = yield* hello(lines)
        yield* Socket.close(other)
        yield* quit(»greeted)`
      ),
      "may be a member, and take the handle later": using(
        smtp,
        `yield* Auth.plain(user, session)
        yield* Auth.plain(user, other)
        yield* Auth.login(user, session)
        yield* quit(»session)`
      ),
      "may be renamed, in a namespace, or the default": using(
        `import { hello as greet } from "../mail/smtp.js"
        import * as Smtp from "./smtp.js"
        import upgrade from "./upgrade.js"`,
        `yield* Smtp.noop(session)
        yield* upgrade(session)
        yield* greet(»session)
        yield* Smtp.Auth.plain(user, »session)`
      ),
      "works data-last": using(
        smtp,
        `yield* session.pipe(hello("me"), Effect.flatMap(quit))
        yield* quit(»session)`
      ),
      "does not take its other arguments for the handle": using(
        smtp,
        `yield* first.pipe(Effect.andThen(hello(name)))
        yield* second.pipe(Effect.andThen(hello(name)))`
      ),
      "retires nothing if it fails or is not run": using(
        smtp,
        `const unused = hello(session)
        yield* Effect.catchAll(Effect.retry(hello(session), policy), () => quit(session))`
      ),
      "is not any other function, nor one of that name from elsewhere": using(
        `import { noop } from "./smtp.js"\nimport { hello } from "./imap.js"`,
        "yield* noop(session)\nyield* noop(session)\nyield* hello(session)\nyield* hello(session)"
      ),
      "may share a module with the library's exports": using(
        `import * as Net from "./net.js"`,
        "yield* Net.secure(session)\nyield* Net.Socket.read(»session)"
      )
    },
    settings
  ))

describe.each(Object.entries({ eslint, oxlint }))("%s", (_, lint) => {
  test("a message names the consumer and its result", () => {
    const code = using(smtp, "const greeted = yield* hello(session)\nyield* quit(session)")
    expect(lint([code], settings).flat()).toMatchObject([
      { message: "`session` is stale: hello on line 4 consumed it. Use `greeted`." }
    ])
  })

  const one = (entry: object) => ({ consumers: [{ from: "/a.js", name: "f", ...entry }] })
  test.each([
    ["on", `settings.sockstate must be an object, but it is "on".`],
    [{ consumes: [] }, `settings.sockstate has the unknown key "consumes". Its keys are aliases, consumers.`],
    [{ aliases: { "/a.js": true } }, `aliases["/a.js"] must be a module's name`],
    [{ consumers: { f: 0 } }, "settings.sockstate.consumers must be a list such as"],
    [{ consumers: ["f"] }, `consumers[0] must be an object, but it is "f".`],
    [
      { consumers: [{ name: "f" }] },
      `consumers[0].from must be the end of an import's path, such as "/smtp.js", but it is missing.`
    ],
    [one({ name: "f()" }), "consumers[0].name must be the name of an export"],
    [one({ argument: -1 }), "consumers[0].argument must be the position of the handle"],
    [one({ leaves: "open" }), `consumers[0].leaves must be "stale" or "closed", but it is "open".`],
    [one({ index: 1 }), `consumers[0] has the unknown key "index".`]
  ])("the setting %j is an error, whatever the file imports", (sockstate, message) => {
    expect(() => lint(["export {}"], { sockstate })).toThrow(message)
  })
})

test("the manual's settings give the report that it shows", () => {
  const manual = readFileSync(fromRoot("docs/lint.md"), "utf8")
  const [, config, shown] = /```json\n(.*?)```.*```text\n(.*?)\n```/s.exec(manual)!
  const code = using(
    `import { begin, greet } from "./handshake.js"`,
    "\nconst fresh = yield* begin(session)\nconst greeted = yield* greet(fresh)\nyield* greet(fresh)"
  )
  expect(eslint([code], JSON.parse(config!).settings).flat()).toMatchObject([{ message: shown }])
})
