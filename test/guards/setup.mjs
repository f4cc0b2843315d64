// Switches one guard `off`, or notes in the file `log` which guards each test sets off.
import { appendFileSync } from "node:fs"
import { afterEach, beforeEach, inject } from "vitest"

const { log, off } = inject("guards")
const fired = new Set()
let [began, hasFailed] = [0, false]

globalThis.isGuardOn = (id, condition) => {
  if (condition) fired.add(id)
  return condition && id !== off
}

beforeEach(({ skip }) => {
  if (hasFailed) skip("one failure is enough")
  fired.clear()
  began = performance.now()
})

afterEach(({ task }) => {
  hasFailed ||= task.result?.state === "fail"
  const names = [task.name]
  for (let suite = task.suite; suite; suite = suite.suite) names.unshift(suite.name)
  const entry = {
    file: task.file.name,
    name: names.join(" "),
    millis: performance.now() - began,
    fired: [...fired]
  }
  if (log) appendFileSync(log, `${JSON.stringify(entry)}\n`)
})
