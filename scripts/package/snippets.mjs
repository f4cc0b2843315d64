// The manual's TypeScript snippets. Each stands alone; a fence such as "ts effect3" is for one Effect major only.
// A "ts mistake" is wrong on purpose, and is left to the test that shows its report.
// A "ts vitest" needs each major's @effect/vitest, and is left to the test that runs it there.
import { readdirSync, readFileSync } from "node:fs"
import { basename, join } from "node:path"

/** Pairs of a file name, which says where the snippet is, and its code. */
export const snippetsFor = (major, root = ".") =>
  ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
    .filter((page) => page.endsWith(".md"))
    .flatMap((page) => {
      const text = readFileSync(join(root, page), "utf8")
      return [...text.matchAll(/^```(?:ts|typescript)(?: effect(\d))?\n(.*?)^```$/gms)]
        .filter(([, only]) => only === undefined || Number(only) === major)
        .map(({ 2: code, index }) => [
          `${basename(page, ".md")}-line-${text.slice(0, index).split("\n").length}.ts`,
          code
        ])
    })
