import { beforeEach, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"
import { needNamespace } from "../../../../test/support/sockets.js"
import { needTool } from "../../../../test/support/tools.js"

beforeEach(needNamespace)

it("a short soak checks every byte, and leaves no descriptor or memory behind", function* (context) {
  needTool(context, "prlimit")
  const counts = yield* program("soak", 4000)
  expect(counts.completed + counts.reset + counts.interrupted + counts.timedOut).toBe(4000)
  for (const name of ["bytes", "ConnectionReset", "Timeout", "TooManyOpenFiles"])
    expect(counts[name], name).toBeGreaterThan(0)
}, 240_000)
