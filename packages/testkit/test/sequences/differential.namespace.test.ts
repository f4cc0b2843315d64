import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"
import { needNamespace } from "../../../../test/support/sockets.js"

it("2,000 generated call sequences give the same results on the kernel and in memory", function* (context) {
  needNamespace(context)
  const report = yield* program("differential", 2000, 1)
  expect(report.sequences).toBe(2000)
  // The sequences get far enough to meet what is hard to model.
  expect(report.calls).toBeGreaterThan(40_000)
  expect(Object.keys(report.failures)).toEqual(
    expect.arrayContaining([
      "EADDRINUSE",
      "ECONNREFUSED",
      "ECONNRESET",
      "ENOTCONN",
      "EPERM",
      "EPIPE",
      "Stale",
      "Closed",
      "WrongState"
    ])
  )
}, 240_000)
