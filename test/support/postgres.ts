import { Effect } from "effect"
import { execFile, execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"
import type { TestContext } from "vitest"
import { need } from "./tools.js"

const home = "/usr/lib/postgresql"
const idOf = (flag: string) => Number(execFileSync("id", [flag, "nobody"]))

/**
 * A server of the test's own, which listens on a Unix socket in `folder`, and ends with the scope. With `tls` it also
 * listens on that port of loopback, where it wants a password.
 */
export const postgres = (context: TestContext, tls?: { port: number; key: string; cert: string }) =>
  Effect.gen(function* () {
    const bin = (existsSync(home) ? readdirSync(home) : [])
      .map((version) => join(home, version, "bin"))
      .find((each) => existsSync(join(each, "initdb")))
    need(context, bin !== undefined, "Debian's postgresql is not installed")

    const folder = yield* Effect.acquireRelease(
      Effect.sync(() => mkdtempSync(join(tmpdir(), "postgres-"))),
      (path) => Effect.sync(() => rmSync(path, { recursive: true }))
    )
    // It refuses to run as root.
    const user = process.getuid!() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined
    if (user) chownSync(folder, user.uid, user.gid)
    const options = { ...user, cwd: folder, env: { LC_ALL: "C" } }
    const run = (tool: string, ...args: Array<string>) =>
      Effect.promise(async () => (await promisify(execFile)(join(bin!, tool), args, options)).stdout.trim())

    const auth = ["--auth-local=trust", "--auth-host=scram-sha-256"]
    yield* run("initdb", "-D", "data", "-U", "test", ...auth, "--no-sync", "--encoding=UTF8")
    for (const [name, text] of tls ? Object.entries({ "server.key": tls.key, "server.crt": tls.cert }) : []) {
      writeFileSync(join(folder, "data", name), text, { mode: 0o600 })
      if (user) chownSync(join(folder, "data", name), user.uid, user.gid)
    }
    const port = String(tls?.port ?? 5432)
    const listening = ["-p", port, "-k", folder, ...(tls ? ["-h", "127.0.0.1", "-l"] : ["-h", ""])]
    const { closed, server } = yield* Effect.acquireRelease(
      Effect.sync(() => {
        const server = spawn(join(bin!, "postgres"), ["-D", "data", "-F", ...listening], {
          ...options,
          stdio: ["ignore", "ignore", "pipe"]
        })
        return { server, closed: once(server, "close") }
      }),
      // Unlike SIGKILL, this ends its children and frees its shared memory.
      ({ closed, server }) =>
        Effect.promise(() => {
          server.kill("SIGQUIT")
          return closed
        })
    )
    yield* Effect.promise(
      () =>
        new Promise<void>((resolve, reject) => {
          let log = ""
          server.stderr.on("data", (chunk) => (log += chunk).includes("ready to accept") && resolve())
          closed.then(() => reject(new Error(`PostgreSQL ended: ${log}`)), reject)
        })
    )
    return {
      folder,
      query: (sql: string) => run("psql", "-XAt", "-h", folder, "-p", port, "-c", sql, "postgres", "test")
    }
  })
