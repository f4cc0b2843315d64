// A server on one core, and the load generator on another.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { createServer } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { tool } from "../../scripts/support/tools.mjs"
import { appFor, build } from "./prepare.mjs"

const directory = mkdtempSync(join(tmpdir(), "bench-"))
const running = new Set()
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL")
  rmSync(directory, { recursive: true, force: true })
})

export const pinned = (core, command) => {
  const child = spawn("taskset", ["-c", core, ...command].map(String), { stdio: ["pipe", "pipe", "inherit"] })
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  const closed = once(child, "close").then(() => running.delete(child))
  running.add(child)
  const line = async () => {
    const { done, value } = await lines.next()
    if (done) throw new Error(`${command.join(" ")} ended early`)
    return value
  }
  const end = () => {
    child.stdin.end()
    return closed
  }
  return { child, line, end }
}

export const node = (app, script, runtime = process.execPath) => [
  runtime,
  "--expose-gc",
  ...(process.env.BENCH_NODE_FLAGS?.split(" ") ?? []),
  join(appFor(app), script)
]

export const runtimes = { bun: await tool("bun"), lts: await tool("node-26") }

/** A subject is `[old-][bun-|lts-]module[major]`. It gives the command, and the server's name in that module. */
const commandOf = (subject, server) => {
  if (subject === "c") return [join(build, "ceiling"), server]
  const [, old = "", runtime, module, major = "3"] = /^(old-)?(?:(bun|lts)-)?(\D+)(\d)?$/.exec(subject)
  const app = old + major
  const host =
    runtime === "bun"
      ? [runtimes.bun, join(appFor(app), "host.mjs")]
      : node(app, "host.mjs", runtimes[runtime])
  if (server === "http") return [...host, `http${major}`, module]
  return [...host, module === "platform" ? module + major : module, server]
}

/** Each `next` has a measuring process make one more turn, and gives `{ messages, lost, seconds, cpu, p99 }`. */
const turnsOf = async ({ child, end, line }) => {
  await line()
  return { end, next: async () => child.stdin.write("\n") && JSON.parse(await line()) }
}

let started = 0

/** A client on one core, with a redis-server of its own on the other. It measures itself. */
const startRedisClient = async (subject) => {
  const probe = createServer().listen(0, "127.0.0.1")
  await once(probe, "listening")
  const { port } = probe.address()
  await once(probe.close(), "close")
  const redis = pinned(1, [
    "redis-server",
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--dir",
    directory
  ])
  while (!(await redis.line()).includes("Ready to accept"));
  const [, old = "", name, major = 3] = /^(old-)?(\D+)(\d)?$/.exec(subject)
  return {
    inTurns: (ramp, seconds, load) =>
      turnsOf(pinned(0, [...node(old + major, "redis.mjs"), name, port, ramp, seconds, ...load])),
    stop: () => {
      redis.child.kill()
      return redis.end()
    }
  }
}

export const startServer = async (subject, server, variables = []) => {
  if (server === "redis") return startRedisClient(subject)
  const { child, end, line } = pinned(0, [
    "env",
    ...variables,
    ...commandOf(subject, server),
    join(directory, String(started++))
  ])
  const address = await line()
  const generator = (ramp, seconds, load) =>
    pinned(1, [
      join(build, server.startsWith("tls") ? "tls" : "load"),
      child.pid,
      address,
      ramp,
      seconds,
      ...load
    ])
  return {
    generator,
    inTurns: (...args) => turnsOf(generator(...args)),
    /** One long turn, on connections of its own. */
    measure: async (...args) => {
      const load = generator(...args)
      const result = JSON.parse(await load.line())
      await load.end()
      return result
    },
    ask: async (question) => {
      child.stdin.write(`${question}\n`)
      return JSON.parse(await line())
    },
    stop: () => {
      if (subject === "c") child.kill()
      return end()
    }
  }
}
