import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"
import { python } from "../../../../test/support/tools.js"

it("256 MiB reach a slow reader and come back, with matching checksums and flat memory", function* (context) {
  const { growth, received, sent, theirs } = yield* program("bulk", python(context).path)
  expect([theirs, received]).toEqual([sent, sent])
  // What is retained after a collection; a quarter of the stream would mean that it is being buffered.
  expect(growth).toBeLessThan(64 << 20)
})
