import { execFileSync, spawnSync } from "node:child_process"
import { Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { child, fromRoot, outputOf } from "../../../../test/support/processes.js"
import { need, needTool } from "../../../../test/support/tools.js"

it("a peer in another pid namespace has a uid and no pid", function* (context) {
  const flags = [...(process.getuid?.() === 0 ? [] : ["--map-root-user"]), "--pid", "--fork"]
  need(context, spawnSync("unshare", [...flags, "true"]).status === 0, "a pid namespace cannot be made")
  const path = yield* Fixtures.socketPath
  yield* Unix.listen(path)
  const output = yield* outputOf(
    child("unshare", [...flags, process.execPath, fromRoot("test/programs/peer-credentials.mjs"), path])
  )
  expect(JSON.parse(output)).toMatchObject({ pid: { _tag: "None" }, uid: 0 })
})

it("a security label is bytes, whatever its ending or length", function* (context) {
  const shim = `${yield* Fixtures.socketPath}.so`
  execFileSync(needTool(context, "cc"), [
    "-shared",
    "-fPIC",
    "-o",
    shim,
    fromRoot("test/programs/label-shim.c"),
    "-ldl"
  ])
  const LD_PRELOAD = `${process.env["LD_PRELOAD"] ?? ""} ${shim}`
  const long = Buffer.alloc(5000, "x").toString("hex")
  const cases = {
    "666f6f": "666f6f",
    "666f6f00": "666f6f",
    ff00: "ff",
    "610000": "6100",
    [`${long}00`]: long,
    none: null
  }
  const output = yield* outputOf(
    child(process.execPath, [fromRoot("test/programs/labels.mjs"), ...Object.keys(cases)], {
      env: { ...process.env, LD_PRELOAD }
    })
  )
  expect(JSON.parse(output)).toEqual(Object.values(cases))
})
