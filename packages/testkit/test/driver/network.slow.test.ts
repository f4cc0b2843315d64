import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

it("loads no addon and opens no descriptor", function* () {
  expect(yield* program("memory-only")).toEqual({ echoed: "hello", addons: 0, opened: 0 })
})
