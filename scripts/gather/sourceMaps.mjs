// Traces a shipped file back to the sources, which lie at the same paths in the checkout and in the tarball.
import { posix, sep } from "node:path"
import remapping from "@jridgewell/remapping"

const slashed = (path) => path.replaceAll(sep, "/")

/** Joins the maps of a file's successive forms, the last one first. `source` is the path of the first form. */
export const chain = (maps, source) =>
  remapping([...maps.slice(0, -1), { ...maps.at(-1), sources: [`/${slashed(source)}`] }], () => null)

/**
 * The text of the map for `file`. The sources of `map` are staged files, and `originOf` gives the chain of each.
 * A bundled dependency has none and is not shipped, so its text goes into the map.
 */
export const finalMap = (file, map, originOf) => {
  const origins = map.sources.map(originOf)
  const sources = map.sources.map((path, index) =>
    origins[index] ? `/${index}` : slashed(path).replace(/.*(?=\/node_modules\/)/, "")
  )
  const traced = remapping({ ...map, version: 3, sources }, (source, { depth }) =>
    depth === 1 ? origins[sources.indexOf(source)] : null
  )
  const { mappings, names, sourcesContent } = traced
  return JSON.stringify({
    version: 3,
    file: posix.basename(slashed(file)),
    sources: traced.sources.map((source) => posix.relative(posix.dirname(`/${slashed(file)}`), source)),
    sourcesContent: sourcesContent.some(Boolean) ? sourcesContent : undefined,
    names,
    mappings
  })
}
