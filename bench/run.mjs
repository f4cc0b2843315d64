// 64-byte TCP echo over 64 connections, each server in turn, with the load generator on another core.
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { mkdirSync } from "node:fs"

process.chdir(import.meta.dirname)
mkdirSync("build", { recursive: true })
execFileSync("cc", ["-O2", "-Wall", "-Wextra", "-Werror", "-o", "build/load", "load.c"], { stdio: "inherit" })

const measure = async (name) => {
  const server = spawn("taskset", ["-c", "0", process.execPath, `servers/${name}.mjs`], {
    stdio: ["ignore", "pipe", "inherit"]
  })
  try {
    const port = String(await once(server.stdout, "data")).trim()
    return Number(
      execFileSync("taskset", ["-c", "1", "build/load", port, "64", "64", "2"], { encoding: "utf8" })
    )
  } finally {
    server.kill("SIGKILL")
    await once(server, "close")
  }
}

const names = ["sockstate", "node-net", "platform-node"]
const rounds = []
for (let round = 0; round < 5; round++) {
  const rates = {}
  for (const name of names) rates[name] = await measure(name)
  rounds.push(rates)
}

const median = (pick) => rounds.map(pick).toSorted((a, b) => a - b)[rounds.length >> 1]
for (const name of names) {
  const ratio = median((rates) => rates.sockstate / rates[name]).toFixed(2)
  console.log(
    `${name.padEnd(14)} ${Math.round(median((rates) => rates[name]))} messages/s, sockstate is ${ratio}×`
  )
}
