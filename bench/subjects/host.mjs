// Runs one server, prints its address, and answers the suite's questions: host.mjs MODULE SERVER PATH
import { createInterface } from "node:readline"
import { setTimeout as pause } from "node:timers/promises"

const [module, server, path] = process.argv.slice(2)

const questions = {
  memory: async () => {
    for (let round = 0; round < 3; round++) await pause(100).then(globalThis.gc)
    return process.memoryUsage()
  },
  /** How late each 5 ms timer of the next three seconds fires. */
  lateness: async () => {
    const delays = []
    for (const end = performance.now() + 3000; performance.now() < end;) {
      const due = performance.now() + 5
      await pause(5)
      delays.push(performance.now() - due)
    }
    return delays
  }
}

const servers = await import(`./${module}.mjs`)
servers[server]((address) => console.log(String(address)), path)

for await (const line of createInterface(process.stdin)) console.log(JSON.stringify(await questions[line]()))
process.exit()
