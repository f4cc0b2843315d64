// Writes a line of code for every cell of state × kind × family × call, in both call styles.
// A refused cell expects a compiler error; it differs from an allowed one only in the socket's type.
import { mkdirSync, writeFileSync } from "node:fs"
import { Opt } from "sockstate"
import { bypassTls, calls, families, kinds, spellings, states } from "./cells.mjs"
import { constructors } from "./constructors.mjs"

const sockets = states.flatMap((state) =>
  kinds.flatMap((kind) =>
    families.map((family) => ({ state, kind, family, name: `${state}_${kind}_${family}` }))
  )
)

const secured = families.map((family) => ({
  state: "Connected",
  kind: "stream",
  family,
  name: `tls_${family}`
}))

// Both spellings of a type mismatch have these words; a misspelt name would not.
const refusal = "is not assignable to"

const typeOf = ({ state, kind, family }) =>
  `Socket.Socket<${[state, kind, family].map((values) =>
    [values]
      .flat()
      .map((value) => `"${value}"`)
      .join(" | ")
  )}>`

const expecting = (isAllowed, code, words = refusal) =>
  isAllowed ? code : `// @ts-expect-error ${words}\n${code}`

const writeTests = (file, tests) => {
  const lines = [
    `import { Effect, Stream } from "effect"`,
    `import { type Addr, Codec, Fd, Framed, Opt, Setup, Socket, Tcp, Tls, Udp, Unix } from "sockstate"`,
    `import * as Node from "sockstate/node"`,
    `import { Fixtures } from "sockstate/testkit"`,
    `import { expect, test } from "tstyche"`,
    `declare const flag: boolean, v4: Addr.SocketV4, v6: Addr.SocketV6`,
    `declare const made: <A>(effect: Effect.Effect<A, unknown, unknown>) => A`,
    `declare const text: string, bytes: Uint8Array, value: never, server: import("node:net").Server`,
    `declare const covers: <A, E, R>(wide: Effect.Effect<A, E, R>, narrow: NoInfer<Effect.Effect<A, E, R>>) => void`,
    ...sockets.map((s) => `declare const ${s.name}: ${typeOf(s)}`),
    ...secured.map((s) => `declare const ${s.name}: Tls.Connection<"${s.family}">`),
    ...tests.flatMap(([title, body]) => [`test(${JSON.stringify(title)}, () => {`, ...body, `})`])
  ]
  mkdirSync(new URL("build", import.meta.url), { recursive: true })
  writeFileSync(new URL(`build/${file}`, import.meta.url), lines.join("\n"))
}

const write = (file, rows) =>
  writeTests(
    `${file}.tst.ts`,
    rows.map(([name, args, allows, tried = sockets]) => [
      `${name}(${args ?? ""}) compiles exactly where it is allowed`,
      tried.flatMap((socket) =>
        spellings(name, args, socket.name).map((code) => expecting(allows(socket), code))
      )
    ])
  )

write("calls", calls)
write(
  "tls",
  calls.map(([name, args, allows]) => [
    name,
    args,
    (socket) => allows(socket) && !bypassTls.includes(name),
    secured
  ])
)

// A socket that may be either of two cells, written in each way that a program comes by one.
const eitherOf = (a, b, axis) => {
  const wide = { ...a, [axis]: [a[axis], b[axis]] }
  const parameter = `P extends "${a[axis]}" | "${b[axis]}"`
  return [
    `(s: ${typeOf(wide)})`,
    `(s: ${typeOf(a)} | ${typeOf(b)})`,
    `<T extends ${typeOf(wide)}>(s: T)`,
    `<${parameter}>(s: ${typeOf({ ...a, [axis]: "?" }).replace('"?"', "P")})`
  ]
}

// It is allowed where both cells are, and the result's type holds that of each. Node's bridges refuse only a family
// that is sure to be wrong, so that they take `Socket<Connected, "stream">`. These are many and match no
// message, so TypeScript 7 checks them by itself.
writeTests(
  "unions.ts",
  calls.map(([name, args, allows]) => {
    const allowed = sockets.filter(allows)
    const pairs = [allowed[0], allowed.at(-1)].flatMap((a) =>
      sockets.flatMap((b) => {
        const axes = ["state", "kind", "family"].filter((axis) => a[axis] !== b[axis])
        const exists = b.state !== "Listening" || ["stream", "seqpacket"].includes(b.kind)
        return exists && axes.length === 1 ? [[a, b, axes[0]]] : []
      })
    )
    const body = pairs.flatMap(([a, b, axis], pair) => {
      const isAllowed = allows(b) || (/^Node.*\$/.test(name) && axis === "family")
      return eitherOf(a, b, axis).flatMap((signature, way) => {
        const style = (pair + way) % spellings(name, args, "s").length
        const [wide, ...narrow] = ["s", a.name, b.name].map((s) => spellings(name, args, s)[style])
        const checks = allows(b) && way < 2 ? narrow.map((each) => `covers(${wide}, ${each})`) : [wide]
        return checks.map((code) => expecting(isAllowed, `;${signature} => ${code}`, ""))
      })
    })
    return [`${name}(${args ?? ""}) on unions and type parameters`, body]
  })
)

// The type is exactly what can be made, and a caller who wishes for another, or for less, does not get it.
writeTests(
  "constructors.tst.ts",
  constructors.map(([code, state, kind, family]) => {
    const type = { state, kind, family }
    const wishes = [
      ...kinds.filter((each) => `${each}` !== `${kind}`).map((each) => ({ ...type, kind: each })),
      ...families.filter((each) => `${each}` !== `${family}`).map((each) => ({ ...type, family: each }))
    ]
    const returning = (wish) => `;(): Effect.Effect<${typeOf(wish)}, unknown, unknown> => ${code}`
    return [
      code,
      [
        `expect(made(${code})).type.toBe<${typeOf(type)}>()`,
        returning(type),
        ...wishes.map((wish) => expecting(false, returning(wish)))
      ]
    ]
  })
)

const within = (limits) => (socket) =>
  [
    [limits.states, socket.state],
    [limits.kinds, socket.kind],
    [limits.families, socket.family]
  ].every(([allowed, value]) => allowed?.includes(value) ?? true)

// Each option must compile exactly where its entry in the table says, and so where it is allowed at run time.
// The sockets are an allowed one and all that differ from it in one parameter, since the limits are a product.
const options = Object.values(Opt).filter(({ limits }) => limits !== undefined)
write(
  "options",
  options.flatMap(({ limits, name, use }) => {
    const base = sockets.find(within(limits))
    const near = sockets.filter(
      (socket) => ["state", "kind", "family"].filter((key) => socket[key] !== base[key]).length <= 1
    )
    const readable = within(use === "readOnly" ? limits : { ...limits, states: undefined })
    return [
      ["set", `Opt.${name}, value`, (socket) => use !== "readOnly" && within(limits)(socket), near],
      ["get", `Opt.${name}`, (socket) => use !== "writeOnly" && readable(socket), near]
    ]
  })
)
