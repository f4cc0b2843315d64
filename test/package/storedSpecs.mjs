// Opens the descriptions in the given file, which a release stored, with the installed package.
import { Effect } from "effect"
import assert from "node:assert/strict"
import { readFileSync } from "node:fs"
import { Spec } from "sockstate"

const descriptions = JSON.parse(readFileSync(process.argv[2], "utf8"))
assert.ok(descriptions.length > 0)
for (const { means, stored, type } of descriptions)
  assert.deepEqual(JSON.parse(JSON.stringify(Effect.runSync(Spec[`parse${type}`](stored)))), means)
