// A server on one core, and the load generator on another.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { mkdtempSync, rmSync } from "node:fs"
import { createServer } from "node:net"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { tool } from "../../scripts/package/tools.mjs"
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

export const node = (major, script) => [
  process.execPath,
  "--expose-gc",
  ...(process.env.BENCH_NODE_FLAGS?.split(" ") ?? []),
  join(appFor(major), script)
]

const host = (major, module) => [...node(major, "host.mjs"), module]

const commands = {
  sockstate3: host(3, "sockstate"),
  sockstate4: host(4, "sockstate"),
  platform3: host(3, "platform3"),
  platform4: host(4, "platform4"),
  node: host(3, "node"),
  addons: host(3, "addons"),
  bun: [await tool("bun"), join(appFor(3), "host.mjs"), "bun"],
  c: [join(build, "ceiling")]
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
  const [, name, major = 3] = /^(\D+)(\d)?$/.exec(subject)
  const { child, end, line } = pinned(0, [...node(major, "redis.mjs"), name, port])
  return {
    pid: child.pid,
    measure: async (ramp, seconds, [depth]) => {
      child.stdin.write(`${JSON.stringify([ramp, seconds, depth])}\n`)
      return JSON.parse(await line())
    },
    stop: async () => {
      await end()
      redis.child.kill()
      return redis.end()
    }
  }
}

export const startServer = async (subject, server) => {
  if (server === "redis") return startRedisClient(subject)
  const { child, end, line } = pinned(0, [...commands[subject], server, join(directory, String(started++))])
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
    pid: child.pid,
    generator,
    /** Gives `{ messages, lost, seconds, cpu, p99 }`. */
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
