// Writes a line of code for every cell of state × kind × family × call, in both call styles.
// A refused cell expects a compiler error; it differs from an allowed one only in the socket's type.
import { mkdirSync, writeFileSync } from "node:fs"
import { calls, families, kinds, spellings, states } from "./cells.mjs"

const sockets = states.flatMap((state) =>
  kinds.flatMap((kind) =>
    families.map((family) => ({ state, kind, family, name: `${state}_${kind}_${family}` }))
  )
)

// Both spellings of a type mismatch have these words; a misspelt name would not.
const refusal = "is not assignable to"

const write = (file, rows) => {
  const lines = [
    `import { Effect } from "effect"`,
    `import { Opt, Socket } from "sockstate"`,
    `import { test } from "tstyche"`,
    `declare const text: string, bytes: Uint8Array, value: never`,
    ...sockets.map((s) => `declare const ${s.name}: Socket.Socket<"${s.state}", "${s.kind}", "${s.family}">`),
    ...rows.flatMap(([name, args, allows]) => [
      `test(${JSON.stringify(`${name}(${args ?? ""}) compiles exactly where it is allowed`)}, () => {`,
      ...sockets.flatMap((socket) =>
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
