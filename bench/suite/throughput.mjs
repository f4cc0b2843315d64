// One workload: every subject in turn, round after round.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { text } from "node:stream/consumers"
import { startServer } from "./processes.mjs"

const ramp = 0.2

/** In a run of its own, since counting slows each syscall. Undefined without perf or the right to trace. */
const syscallsPerMessage = async (server, load) => {
  const flags = ["stat", "-x,", "-e", "raw_syscalls:sys_enter", "-p", String(server.pid), "--"]
  const perf = spawn("perf", [...flags, "sh", "-c", "echo; read _; true"])
  const counts = text(perf.stderr)
  const isCounting = await Promise.race([
    once(perf.stdout, "data").then(() => true),
    once(perf, "close").then(
      () => false,
      () => false
    )
  ])
  if (!isCounting) return undefined
  const { messages } = await server.measure(0, 1, load)
  perf.stdin.end()
  return Number.parseInt(await counts) / messages || undefined
}

/** For each subject, its `rates`, `cpu` seconds a message and `p99` seconds by round, and its `syscalls` a message. */
export const measureThroughput = async (
  { hasCeiling = true, load, others, peer, server, warmUp = 2 },
  { only, rounds }
) => {
  const subjects = []
  for (const name of ["sockstate3", "sockstate4", peer, ...others, ...(hasCeiling ? ["c"] : [])]) {
    if (name !== peer && !(only?.test(name) ?? true)) continue
    const running = await startServer(name, server)
    await running.measure(0, name === "c" ? ramp : warmUp, load)
    subjects.push([name, running, { rates: [], cpu: [], p99: [] }])
  }
  for (let round = 0; round < rounds; round++) {
    for (const [name, running, result] of round % 2 === 0 ? subjects : subjects.toReversed()) {
      const { cpu, lost, messages, p99, seconds } = await running.measure(ramp, 1, load)
      if (lost > 0) console.error(`${name} lost ${lost} messages`)
      result.rates.push(messages / seconds)
      result.cpu.push(cpu / messages)
      result.p99.push(p99)
    }
  }
  for (const [, running, result] of subjects) {
    result.syscalls = await syscallsPerMessage(running, load)
    await running.stop()
  }
  return Object.fromEntries(subjects.map(([name, , result]) => [name, result]))
}
