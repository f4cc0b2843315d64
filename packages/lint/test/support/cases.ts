import { beforeAll, describe, expect, test } from "vitest"
import { eslint, type Found, oxlint } from "./linters.js"

const imports = `import { Deferred, Effect, Either, Exit, Fiber, Layer, Match, Option, pipe, Queue, Ref, Result, Schedule, Scope, Stream } from "effect"
import { Client, Codec, Fd, Framed, Opt, Setup, Socket, Tcp, Tls, Udp, Unix } from "sockstate"
import * as Node from "sockstate/node"
`

/** A generator in which `s` is a new TCP socket, `u` a new UDP socket and `c` a connection. */
export const gen = (body: string) => `export const program = Effect.gen(function* () {
const s = yield* Tcp.socket("ipv4"), u = yield* Udp.socket("ipv4"), c = yield* Tcp.connect(peer)
${body}
})`

export const file = (code: string) => (code.startsWith("import") ? code : imports + code)

const marked = (code: string) =>
  code
    .split("\n")
    .flatMap((text, line) =>
      [...text.matchAll(/»/g)].map(({ index }, earlier) => [line + 1, index + 1 - earlier])
    )

/** A test of each case under each linter. The rule, or `"either"`, must report at each », and nowhere else. */
export const check = (rule: string, cases: Record<string, string>, settings = {}) => {
  const files = Object.values(cases).map(file)
  describe.each(Object.entries({ eslint, oxlint }))("%s", (_, lint) => {
    let found: Array<Array<Found>>
    beforeAll(
      () =>
        void (found = lint(
          files.map((code) => code.replaceAll("»", "")),
          settings
        )),
      60_000
    )
    Object.keys(cases).forEach((name, index) =>
      test(name, () => {
        expect(found[index]!.filter((each) => !/^no-\w+-socket$/.test(each.rule))).toEqual([])
        const places = found[index]!.filter((each) => rule === "either" || each.rule === rule).map(
          ({ column, line }) => [line, column]
        )
        expect(places).toEqual(marked(files[index]!))
      })
    )
  })
}
