// Joins the modules into a few files, since Node takes most of a millisecond to load each one.
import { readFileSync } from "node:fs"
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path"
import { rolldown } from "rolldown"

const importsOf = (file) =>
  [...readFileSync(file, "utf8").matchAll(/^(?:import|export) .* from "(\.[^"]+)";\r?$/gm)].map(([, path]) =>
    resolve(dirname(file), path)
  )

// A file that names a namespace stays as it is. A bundler would make each namespace an object of getters, which
// is slower to call through, and which an app's own bundler could not trim.
const namesNamespace = (file) => readFileSync(file, "utf8").includes("export * as ")

const inputsOf = (file) => (namesNamespace(file) ? importsOf(file).flatMap(inputsOf) : [file])
const keptOf = (file) => (namesNamespace(file) ? [file, ...importsOf(file).flatMap(keptOf)] : [])

const generate = async (directory, entries, options) => {
  const inputs = entries.flatMap((entry) => inputsOf(resolve(entry)))
  const build = await rolldown({
    cwd: dirname(directory),
    input: Object.fromEntries(
      inputs.map((file) => [relative(directory, file).replaceAll(sep, "/").replace(/\.js$/, ""), file])
    ),
    // What is used of jsonc-parser goes in, since the form that Node would load breaks an app's own bundle.
    external: (id) => !id.startsWith(".") && !isAbsolute(id) && id !== "jsonc-parser",
    resolve: { mainFields: ["module"] },
    platform: "node",
    preserveEntrySignatures: "strict",
    // So that one name from a workspace's entry for its siblings does not bring the rest.
    treeshake: { moduleSideEffects: false },
    experimental: { attachDebugInfo: "simple" }
  })
  return (await build.generate(options)).output
}

const shipping = {
  comments: false,
  sourcemap: "hidden",
  sourcemapPathTransform: (source, map) => resolve(dirname(map), source)
}

const chunksOf = (directory, output) =>
  output
    .filter(({ type }) => type === "chunk")
    .map(({ code, fileName, map }) => ({
      file: join(directory, fileName),
      code,
      map: map?.mappings ? JSON.parse(map.toString()) : undefined
    }))

/** The path and text of each file, and its source map if it does more than export names again. */
export const bundle = async (directory, entries) => {
  // One file for each of these groups, of all that its entries use and no earlier one does. So an app that imports
  // `sockstate/Tcp` and `sockstate/Socket` loads no code for TLS, frames, descriptions or Unix sockets' set-up.
  const groups = {
    addr: ["addr/index"],
    core: ["core/Socket", "core/Tcp", "core/Udp", "core/Opt", "core/Setup"],
    frames: ["core/Codec", "core/Framed", "core/Client"],
    tls: ["core/Tls", "core/Tunnel"],
    rest: ["core/index"]
  }
  const groupOf = async ([name, files]) => {
    const alone = await generate(
      directory,
      files.map((file) => join(directory, `${file}.js`))
    )
    const used = new Set(alone.flatMap(({ moduleIds }) => moduleIds))
    return { name, test: (id) => used.has(id) }
  }
  const output = await generate(directory, entries, {
    // Beside `addon`, where the loader looks.
    chunkFileNames: "chunks/[name].js",
    minifyInternalExports: false,
    ...shipping,
    codeSplitting: { groups: await Promise.all(Object.entries(groups).map(groupOf)) }
  })
  const kept = entries.flatMap((entry) => keptOf(resolve(entry)))
  return [...kept.map((file) => ({ file, code: readFileSync(file, "utf8") })), ...chunksOf(directory, output)]
}

/** The same for one entry, which then shares nothing with any other. */
export const bundleAlone = async (directory, entry) =>
  chunksOf(directory, await generate(directory, [entry], shipping))
