// The manual as it is in the tarball, where a link that works in the checkout may lead to a file that was left out.
import { join, resolve } from "node:path"
import { folder } from "../support/app.mjs"
import { run } from "../support/run.mjs"

/** Fails for a relative link to a missing file or heading. It follows no URL. */
export const checkLinks = async (tarball) => {
  const unpacked = folder("links")
  await run("tar", ["-xzf", tarball, "-C", unpacked])
  const plugin = `${resolve("node_modules/remark-validate-links/index.js")}=repository:false`
  await run("remark", [".", "--use", plugin, "--frail", "--quiet", "--no-stdout", "--no-color"], {
    cwd: join(unpacked, "package")
  })
}
