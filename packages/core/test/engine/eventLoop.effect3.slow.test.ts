// The event loop as a whole process has it. The programs run the built package, so one Effect major covers them.
import { host } from "@sockstate/native"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

describe.runIf(host.isNode && host.hasDescriptors)("in a process of its own", () => {
  for (const state of ["off", "on"]) {
    it(`I/O works after an import under fake timers, which are then ${state}`, function* () {
      expect(yield* program("fake-timers", state)).toEqual({ trips: 500 })
    })
  }

  for (const reactor of ["usual", "safe"]) {
    it(`busy connections leave the event loop its turns, on the ${reactor} reactor`, function* () {
      expect((yield* program("busy-sockets", reactor)).most).toBeLessThan(300)
    })
  }
})
