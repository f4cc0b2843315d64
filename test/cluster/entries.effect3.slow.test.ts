import { readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { fromRoot } from "../support/processes.js"

/** The packages that a built file loads, through any other of ours. */
const packagesOf = (file: string, seen = new Set<string>()): Array<string> => {
  if (seen.has(file)) return []
  seen.add(file)
  const imports = [...readFileSync(file, "utf8").matchAll(/^(?:import|export) (?:.* from )?"(.+)";$/gm)]
  return imports.flatMap(([, path]) =>
    path!.startsWith(".") ? packagesOf(join(dirname(file), path!), seen) : path!
  )
}

test("only the cluster's entries load a cluster, and only those for HTTP load platform-node", () => {
  const entries = Object.entries<any>(JSON.parse(readFileSync(fromRoot("package.json"), "utf8")).exports)
  const loading = (pattern: RegExp) =>
    entries
      .filter(
        ([, entry]) => entry.types && packagesOf(fromRoot(entry.default)).some((name) => pattern.test(name))
      )
      .map(([name]) => name)
  expect(loading(/^@effect\/(cluster|rpc|sql)/)).toEqual(["./cluster"])
  expect(loading(/^effect\/(cluster|rpc|sql)/)).toEqual(["./effect4/cluster"])
  expect(loading(/platform-node/)).toEqual(["./http", "./effect4/http"])
})
