// The manual's TypeScript snippets. Each stands alone; a fence such as "ts effect3" is for one Effect major only.
// A "ts mistake" is wrong on purpose, and is left to the test that shows its report.
// A "ts vitest" needs each major's @effect/vitest, and is left to the test that runs it there.
import { readdirSync, readFileSync } from "node:fs"
import { join, sep } from "node:path"

const lineAt = (text, index) => text.slice(0, index).split("\n").length

/** The README and every page under docs/, at any depth, as paths from the root with forward slashes. */
export const pagesOf = (root = ".") => [
  "README.md",
  ...readdirSync(join(root, "docs"), { recursive: true })
    .filter((path) => path.endsWith(".md"))
    .map((path) => `docs/${path.replaceAll(sep, "/")}`)
    .toSorted()
]

/** Pairs of a file name, which says where the snippet is, and its code. */
export const snippetsFor = (major, root = ".") =>
  pagesOf(root).flatMap((page) => {
    const text = readFileSync(join(root, page), "utf8")
    // The folders stay in the name, because two pages may share a base name.
    const name = page.slice(0, -".md".length).replaceAll("/", "-")
    return [...text.matchAll(/^```(?:ts|typescript)(?: effect(\d))?\n(.*?)^```$/gms)]
      .filter(([, only]) => only === undefined || Number(only) === major)
      .map(({ 2: code, index }) => [`${name}-line-${lineAt(text, index)}.ts`, code])
  })

/** The same pairs for each `@example` in the sources' doc comments. They are for both majors. */
export const docExamples = () =>
  readdirSync("packages").flatMap((workspace) =>
    readdirSync(join("packages", workspace, "src"), { recursive: true })
      .filter((path) => path.endsWith(".ts"))
      .flatMap((path) => {
        const text = readFileSync(join("packages", workspace, "src", path), "utf8")
        const name = `${workspace}-${path.slice(0, -".ts".length).replaceAll(sep, "-")}`
        return [...text.matchAll(/@example\b.*?(?=\*\/|\* @)/gs)].map(({ 0: tag, index }) => {
          const place = `${name}-line-${lineAt(text, index)}`
          const [, code] = /^```ts\n(.*?)^```$/ms.exec(tag.replace(/^ *\* ?/gm, "")) ?? []
          if (code === undefined) throw new Error(`The example at ${place} has no "ts" fence.`)
          return [`${place}.ts`, code]
        })
      })
  )
