// Joins the modules into a few files, since Node takes most of a millisecond to load each one.
import { readFileSync } from "node:fs"
import { dirname, join, relative, resolve } from "node:path"
import { rolldown } from "rolldown"

const importsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^(?:import|export) .* from "(\.[^"]+)";$/gm)].map(([, path]) =>
    resolve(dirname(file), path)
  )

const importedBy = (file, found = new Set()) => {
  if (found.has(file)) return found
  found.add(file)
  for (const other of importsOf(file)) importedBy(other, found)
  return found
}

/** Pairs of a file and its text. */
export const bundle = async (directory, entries) => {
  // A file that names a namespace stays as it is. A bundler would make each namespace an object of getters, which
  // is slower to call through, and which an app's own bundler could not trim.
  const [kept, inputs] = [new Map(), new Set()]
  const visit = (file) => {
    const text = readFileSync(file, "utf8")
    if (!text.includes("export * as ")) return inputs.add(file)
    kept.set(file, text)
    importsOf(file).forEach(visit)
  }
  for (const entry of entries) visit(resolve(entry))

  const build = await rolldown({
    input: Object.fromEntries(
      [...inputs].map((file) => [relative(directory, file).replace(/\.js$/, ""), file])
    ),
    external: (id) => !/^[./]/.test(id),
    platform: "node",
    preserveEntrySignatures: "strict",
    experimental: { attachDebugInfo: "simple" }
  })
  // One file for each of these entries, of all that it imports and no earlier one does.
  const groupOf = (name) => {
    const modules = importedBy(resolve(directory, name, "index.js"))
    return { name, test: (id) => modules.has(id) }
  }
  const { output } = await build.generate({
    // Beside `addon`, where the loader looks.
    chunkFileNames: "chunks/[name].js",
    minifyInternalExports: false,
    comments: false,
    codeSplitting: { groups: ["addr", "core"].map(groupOf) }
  })
  return [...kept, ...output.map(({ code, fileName }) => [join(directory, fileName), code])]
}
