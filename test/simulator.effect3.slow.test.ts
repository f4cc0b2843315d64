import { expect } from "vitest"
import { it } from "./support/effect.js"
import { program } from "./support/processes.js"

it("released plans and seeds give the traces that they gave in the release", function* () {
  // What the same program prints with the package of commit dbd0574.
  expect(yield* program("replay")).toEqual({
    lines: 2753,
    sha256: "65018b2b9fa0b08ab151c3e52fb4a035b2e8eef88aca8b43341714c82e636567"
  })
})

it("released plans with hosts give the traces that they gave in the release", function* () {
  // What the same program prints with the package of commit 81f3702.
  expect(yield* program("replay-hosts")).toEqual({
    lines: 16670,
    sha256: "40c001a8411bac4b0e927f9c9c4d36a1eab0cd0690b6046ce9717b861ee946a6"
  })
})

it("a crashed app leaves no real timer behind", function* () {
  expect(yield* program("crashed-app")).toEqual([])
})
