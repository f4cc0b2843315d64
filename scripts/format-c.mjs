// Formats the C and C++ with clang-format, or with --check lists the files that it would change.
import { format } from "@wasm-fmt/clang-format"
import { execSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"

const style = JSON.stringify({ BasedOnStyle: "Google", ColumnLimit: 110 })
const listing = execSync("git ls-files --cached --others --exclude-standard '*.c' '*.cc' '*.h'", {
  encoding: "utf8"
})

for (const file of listing.trim().split("\n")) {
  const source = readFileSync(file, "utf8")
  const formatted = format(source, file, style)
  if (formatted === source) continue
  if (process.argv.includes("--check")) {
    console.error(`${file} is not formatted; run "npm run format"`)
    process.exitCode = 1
  } else {
    writeFileSync(file, formatted)
  }
}
