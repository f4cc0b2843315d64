// A release of Effect with other internals may cost speed, and nothing else.
import { host } from "@sockstate/native"
import { describe, expect } from "vitest"
import { isEffect4, it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

const renamings = isEffect4
  ? { _stack: "_frames", succeedWith: "continueWith", ensureCont: "onUnwind" }
  : {
      pushStack: "pushFrame",
      '"RevertFlags"': '"Revert"',
      '"WithRuntime"': '"WithFiber"',
      effect_instruction_i: "operand"
    }

describe.runIf(host.isNode && host.hasDescriptors)("reads, frames and interruption still work", () => {
  for (const [from, to] of Object.entries(renamings)) {
    it(`once Effect has renamed ${from}`, function* () {
      const report = yield* program("renamed-internals", isEffect4 ? "effect4" : "effect", from, to)
      expect(report).toEqual({ lines: ["one", "two"], wasRenamed: true })
    })
  }
})
