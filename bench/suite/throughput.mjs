// One workload. All of its servers stay alive, and are loaded in short turns, so that a machine whose speed drifts slows
// them all alike.
import { startServer } from "./processes.mjs"

const turnSeconds = 0.04

/** The names of a workload's subjects. The baseline runs twice, and "again" against it is the noise. */
const subjectsOf = ({ hasCeiling = true, isNew, others, ours, peers }, against) => ({
  ...Object.fromEntries(
    [...ours, ...peers, ...others, ...(hasCeiling ? ["c"] : [])].map((name) => [name, name])
  ),
  again: peers[0],
  ...(against && !isNew && Object.fromEntries(ours.map((name) => [`old-${name}`, `old-${name}`])))
})

/** Starts every server, adds `rounds` of figures to `results`, and stops them. */
const measureOnce = async (workload, { against, only, rounds }, results) => {
  const { load, peers, server, variables, warmUp = 1.5 } = workload
  const subjects = []
  for (const [name, subject] of Object.entries(subjectsOf(workload, against))) {
    if (!peers.includes(subject) && !(only?.test(name) ?? true)) continue
    const running = await startServer(subject, server, variables)
    const turns = await running.inTurns(name === "c" ? 0.1 : warmUp, turnSeconds, load)
    subjects.push({ name, running, turns, result: (results[name] ??= { rates: [], cpu: [], p99: [] }) })
  }
  for (let round = 0; round < rounds; round++) {
    // Each follows each other one in time, since a turn begins with caches that the last one left.
    const order = subjects.map((_, index) => subjects[(index + round) % subjects.length])
    for (const { name, result, turns } of round % 2 === 0 ? order : order.toReversed()) {
      const { cpu, lost, messages, p99, seconds } = await turns.next()
      if (lost > 0) console.error(`${name} lost ${lost} messages`)
      result.rates.push(messages / seconds)
      result.cpu.push(cpu / messages)
      result.p99.push(p99)
    }
  }
  for (const { running, turns } of subjects) await turns.end().then(running.stop)
}

/** For each subject, its `rates`, `cpu` seconds a message and `p99` seconds, by round. */
export const measureThroughput = async (workload, settings) => {
  const { starts = 1 } = workload
  const [rounds, results] = [Math.ceil(settings.rounds / starts), {}]
  for (let start = 0; start < starts; start++) await measureOnce(workload, { ...settings, rounds }, results)
  return results
}
