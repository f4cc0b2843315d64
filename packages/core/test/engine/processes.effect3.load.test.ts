// The workers run the built package, so one Effect major covers them.
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

it("100 workers that end in the middle of I/O leave no descriptor", function* () {
  expect(yield* program("workers", 100)).toEqual({
    outcomes: { "terminate 1": 34, "exit 7": 33, "uncaught 1": 33 },
    leaked: 0
  })
}, 240_000)
