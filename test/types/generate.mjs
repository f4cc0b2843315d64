// Writes a line of code for every cell of state × kind × family × call, in both call styles.
// A refused cell expects a compiler error; it differs from an allowed one only in the socket's type.
import { mkdirSync, writeFileSync } from "node:fs"
import { Opt } from "sockstate"
import { bypassTls, calls, families, kinds, spellings, states } from "./cells.mjs"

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

const write = (file, rows) => {
  const lines = [
    `import { Effect } from "effect"`,
    `import { Opt, Socket, type Tls } from "sockstate"`,
    `import { test } from "tstyche"`,
    `declare const text: string, bytes: Uint8Array, value: never`,
    ...sockets.map((s) => `declare const ${s.name}: Socket.Socket<"${s.state}", "${s.kind}", "${s.family}">`),
    ...secured.map((s) => `declare const ${s.name}: Tls.Connection<"${s.family}">`),
    ...rows.flatMap(([name, args, allows, tried = sockets]) => [
      `test(${JSON.stringify(`${name}(${args ?? ""}) compiles exactly where it is allowed`)}, () => {`,
      ...tried.flatMap((socket) =>
        spellings(name, args, socket.name).map((code) =>
          allows(socket) ? code : `// @ts-expect-error ${refusal}\n${code}`
        )
      ),
      `})`
    ])
  ]
  mkdirSync(new URL("build", import.meta.url), { recursive: true })
  writeFileSync(new URL(`build/${file}.tst.ts`, import.meta.url), lines.join("\n"))
}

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
