// Runs the built plugin over the source, the examples, the benchmarks, and the snippets in the manual and comments.
import parser from "@typescript-eslint/parser"
import { ESLint } from "eslint"
import sockstate from "sockstate/lint"
import { docExamples, snippetsFor } from "./support/snippets.mjs"

// Inside the repository the public calls go by the files that define them.
const aliases = {
  "@sockstate/core": "sockstate",
  "/Socket.js": "sockstate/Socket",
  "/Tcp.js": "sockstate/Tcp",
  "/Tls.js": "sockstate/Tls",
  ...Object.fromEntries(
    ["accept", "adopt", "getAndSet", "inspect", "lifetime", "read", "send", "transitions", "write"].map(
      (name) => [`/${name}.js`, "sockstate/Socket"]
    )
  )
}

const eslint = new ESLint({
  overrideConfigFile: true,
  overrideConfig: [
    { ignores: ["**/dist/"] },
    { files: ["**/*.{ts,mjs}"], languageOptions: { parser }, settings: { sockstate: { aliases } } },
    sockstate.configs.recommended
  ],
  allowInlineConfig: false
})

const results = await eslint.lintFiles(["packages/*/src/**/*.ts", "examples", "bench/subjects"])
for (const [filePath, code] of new Map([...snippetsFor(3), ...snippetsFor(4), ...docExamples()]))
  results.push(...(await eslint.lintText(code, { filePath })))

if (results.some(({ messages }) => messages.length > 0)) {
  console.error(await (await eslint.loadFormatter()).format(results))
  process.exitCode = 1
}
