import { readdirSync, readFileSync } from "node:fs"
import { join, posix } from "node:path"
import { fileURLToPath } from "node:url"

export const root = fileURLToPath(new URL("../..", import.meta.url))

/** Each name that a workspace exports, such as "@sockstate/core/table", and its source as a path from the root. */
export const workspaceExports = new Map(
  readdirSync(join(root, "packages")).flatMap((workspace) => {
    const { exports, name } = JSON.parse(
      readFileSync(join(root, "packages", workspace, "package.json"), "utf8")
    )
    return Object.entries(exports).map(([entry, file]) => [
      posix.join(name, entry),
      posix.join("packages", workspace, file)
    ])
  })
)
