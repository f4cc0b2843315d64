import { Duration, Effect, Option } from "effect"
import fc from "fast-check"
import { readFileSync, statSync } from "node:fs"
import { Opt, Socket, Spec } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, test } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"

const parsers = {
  Listener: Spec.parseListener,
  Dialler: Spec.parseDialler,
  Receiver: Spec.parseReceiver
} as Record<string, any>
const stored = JSON.parse(readFileSync(new URL("stored-specs.json", import.meta.url), "utf8"))

test.each<any>(stored)("a stored $type opens whole: $stored", ({ means, stored: given, type }) => {
  const spec = Effect.runSync(parsers[type](given))
  expect(spec).toEqual(means)
  expect(Effect.runSync(parsers[type](`\ufeff ${JSON.stringify(spec)}\r\n`))).toEqual(means)
})

test.each<[string, unknown, string, string]>([
  ["Listener", {}, "address", "missing"],
  ["Listener", { adress: 1 }, "adress", "no such field; use address, host"],
  ["Listener", { address: "1.2.3.4:99999" }, "address", "port"],
  ["Listener", { port: "080" }, "port", "whole number"],
  ["Listener", { address: 1, port: 2 }, "port", "either"],
  ["Listener", { port: 1, backlog: 1, BACKLOG: 2 }, "BACKLOG", "twice"],
  ["Listener", { port: 1, mode: "0600" }, "mode", "only to a path"],
  ["Listener", { address: "/s", mode: 440 }, "mode", "octal text"],
  ["Listener", { address: "[::]:1", family: "ipv4" }, "family", "other family"],
  ["Listener", { port: 1, options: { noDelai: true } }, "options.noDelai", "no such option"],
  ["Listener", { port: 1, options: { tcpInfo: true } }, "options.tcpInfo", "read-only"],
  ["Listener", { port: 1, options: { noDelay: "maybe" } }, "options.noDelay", "true or false"],
  ["Listener", { port: 1, options: { keepAlive: "10 hours" } }, "options.keepAlive", "at most 32767"],
  ["Listener", { port: 1, options: { keepAlive: "1,5 s" } }, "options.keepAlive", "a duration"],
  ["Listener", { address: "0.0.0.0:1", options: { onlyV6: true } }, "options.onlyV6", "does not apply"],
  ["Listener", { address: "/s", options: { noDelay: true } }, "options.noDelay", "family unix"],
  ["Listener", "{ nope", "", "not JSON"],
  ["Dialler", { address: ["a:1", "/s"] }, "address.1", "only IP"],
  ["Dialler", { address: "/s", strategy: "inOrder" }, "strategy", "only to IP"],
  ["Dialler", { address: "a:1", backlog: 1 }, "backlog", "no such field"],
  [
    "Receiver",
    { port: 1, options: { addMembershipV4: "10.0.0.1" } },
    "options.addMembershipV4.group",
    "not a multicast"
  ]
])("a wrong %s names its path: %j", (type, input, path, problem) => {
  const error: any = Effect.runSync(Effect.flip(parsers[type](input)))
  expect([error._tag, error.path.join(".")]).toEqual(["SpecError", path])
  expect(error.message).toContain(problem)
})

test("any JSON gives a description or a SpecError", () => {
  const keys = fc.constantFrom(
    "address",
    "host",
    "port",
    "mode",
    "family",
    "timeout",
    "options",
    "linger",
    "attachFilter",
    "addMembershipV6",
    "multicastInterfaceV4",
    "__proto__"
  )
  const leaf = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom("[::]:1", "/s", 80, "1s"))
  const input = fc.dictionary(keys, fc.oneof(leaf, fc.dictionary(keys, leaf)), { maxKeys: 3 })
  for (const parse of Object.values(parsers))
    fc.assert(
      fc.property(
        input,
        (value) =>
          void Effect.runSync(Effect.catchTag(parse(value), "SpecError" as never, () => Effect.void) as any)
      ),
      { seed: 1, numRuns: 2000 }
    )
})

it("described sockets listen, dial and have their options", function* () {
  const listener = yield* Spec.listen({ address: "127.0.0.1:0", options: { keepAlive: "30 seconds" } })
  const client: any = yield* Spec.connect({
    address: [String(yield* Socket.localAddress(listener))],
    options: { noDelay: true }
  })
  const server: any = yield* Socket.accept(listener)
  expect(yield* Socket.get(client, Opt.NoDelay)).toBe(true)
  expect(Option.map(yield* Socket.get(server, Opt.KeepAlive), Duration.toMillis)).toEqual(Option.some(30_000))

  const path = yield* Fixtures.socketPath
  const unix = yield* Spec.listen({ address: path, mode: "640" })
  yield* Socket.writeAll(yield* Spec.connect({ address: path, timeout: 1000 }), "hi")
  expect([statSync(path).mode & 0o777, text(yield* Socket.read(yield* Socket.accept(unix)))]).toEqual([
    0o640,
    "hi"
  ])
  expect((yield* Effect.flip(Spec.bind({ address: 0, options: { cork: true } })))._tag).toBe("SpecError")
})

itInMemory("on a port alone, an option for one family is set where it fits", function* () {
  const receiver: any = yield* Spec.bind({ address: 53, options: { ttl: 4, unicastHops: 6 } })
  expect([receiver.family, yield* Socket.get(receiver, Opt.UnicastHops)]).toEqual(["ipv6", 6])
})
