import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

describe("passing", () => {
  it("a receiver with no descriptors left gets the bytes and a sign of the loss", function* () {
    expect(yield* program("lost-descriptors")).toEqual({ text: "bytes", fds: 0, controlTruncated: true })
  })
})
