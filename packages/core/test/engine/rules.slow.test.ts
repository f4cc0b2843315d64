// The rules of docs/ownership.md that only a process of its own can show.
import { host } from "@sockstate/native"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"

describe("owned", () => {
  it("a terminated worker's descriptors close, and its port is free", function* () {
    const counts = process.platform === "linux"
    expect(yield* program("terminated-worker")).toMatchObject({ rebound: true, ...(counts && { leaked: 0 }) })
  })
})

describe("never blocking", () => {
  it("a waiting fiber keeps the process alive, and an idle socket does not", function* () {
    expect(yield* program("liveness")).toBe("woken")
  })

  it("a write to a closed peer fails with EPIPE and raises no SIGPIPE", function* () {
    const kind = host.system === "Linux" ? "seqpacket" : "stream"
    expect(yield* program("sigpipe", kind)).toEqual({ codes: ["EPIPE"], signals: 0 })
  })

  it("accept with no descriptors left reports it without spinning, and recovers", function* () {
    expect(yield* program("no-descriptors")).toEqual({ code: "EMFILE", busy: false, state: "Connected" })
  })
})
