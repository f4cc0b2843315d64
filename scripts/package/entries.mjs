import { readFileSync } from "node:fs"
import { join } from "node:path"

const onlyOn = { 3: /^\.\/(cluster|http)$|\/(platform|schema|schema-legacy)$/, 4: /\/effect4\b/ }

/** The entries of the package in `root` that work on one major of Effect: the name to import, and its types' file. */
export const entriesOn = (major, root) =>
  Object.entries(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).exports)
    .filter(([name, { types }]) => types && !onlyOn[major === 3 ? 4 : 3].test(name))
    .map(([name, { types }]) => [`sockstate${name.slice(1)}`, types])
