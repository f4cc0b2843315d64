import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

it("node:tls loads only on first use", function* () {
  expect(yield* program("lazy-tls")).toEqual({ before: false, after: true })
})
