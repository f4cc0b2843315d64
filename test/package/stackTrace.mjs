// Under --enable-source-maps, a stack trace names the installed sources, at the line that made the call.
import assert from "node:assert/strict"
import { readFileSync } from "node:fs"
import { test } from "node:test"
import { Effect } from "effect"
import { Addr, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"

/** The file and the text of the innermost line of the package in a stack trace. */
const innermost = (stack) => {
  const [, file, line] =
    /([^\s(]*node_modules\/sockstate\/[^\s:]+):(\d+):\d+/.exec(stack) ?? assert.fail(stack)
  assert.match(file, /\/sockstate\/packages\/\w+\/src\/.+\.ts$/)
  return readFileSync(file, "utf8").split("\n")[line - 1]
}

/** Options that note the stack when the package reads one of them. */
const spyOn = (name) => {
  const seen = {}
  const get = () => void (seen.stack ??= new Error().stack)
  return [Object.defineProperty({}, name, { get }), seen]
}

test("an error that the package throws points at the line that made it", () => {
  assert.throws(
    () => Addr.unsafeParse("not an address"),
    ({ stack }) => /new AddressError/.test(innermost(stack))
  )
})

test("a frame in the core points at the line that was running", async () => {
  const [options, seen] = spyOn("reuseAddress")
  await Effect.runPromise(Effect.scoped(Tcp.listen("127.0.0.1:0", options)))
  assert.match(innermost(seen.stack), /\breuseAddress\b/)
})

test("a frame in the testkit points at the line that was running", async () => {
  const [options, seen] = spyOn("hosts")
  await Effect.runPromise(Network.run(Effect.void, options))
  assert.match(innermost(seen.stack), /\bhosts\b/)
})
