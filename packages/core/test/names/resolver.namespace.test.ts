// The system's resolver beside dns.lookup and node:net, with the test's own /etc and name server.
import { Effect } from "effect"
import { writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { Opt, Resolver, Setup, Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { beforeEach, describe, expect } from "vitest"
import { it, reasonOf } from "../../../../test/support/effect.js"
import { child, fromRoot, outputOf } from "../../../../test/support/processes.js"
import { needNamespace, withSysctl } from "../../../../test/support/sockets.js"

beforeEach(needNamespace)

const hosts = `
127.0.0.1 localhost pinned.test
::1 localhost
::1 six.test
10.77.0.2 twice.test
127.0.0.2 twice.test
fd77::2 twice.test
`

const zone = {
  "pinned.test": { A: ["10.77.0.2"], AAAA: ["::1"] },
  "six.test": { A: ["10.77.0.2"] },
  "both.test": { A: ["10.77.0.1", "127.0.0.3"], AAAA: ["fd77::1", "::1"] },
  "four.test": { A: ["127.0.0.4"] },
  "xn--bcher-kva.test": { A: ["127.0.0.5"] },
  "no-aaaa.test": { A: ["127.0.0.6"], AAAA: "failing" },
  "no-a.test": { A: "failing", AAAA: ["::1"] },
  "failing.test": { A: "failing", AAAA: "failing" },
  "half-silent.test": { A: ["127.0.0.7"], AAAA: "silent" },
  "silent.test": { A: "silent", AAAA: "silent" }
}

function* compare(names: Array<[string, Array<string>?]>, gai: string = "") {
  const etc = dirname(yield* Fixtures.socketPath)
  const files = {
    hosts,
    "gai.conf": gai,
    "host.conf": "multi on\n",
    "nsswitch.conf": "hosts: files dns\n",
    "resolv.conf": "# sockstate test\nnameserver 127.0.0.1\nsearch .\noptions timeout:1 attempts:1\n"
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(etc, name), text)
  // The C library would ask a name-service cache before any of these.
  const isolate = `mount --bind "$0" /etc && { [ ! -d /run/nscd ] || mount --bind "$0" /run/nscd; } && exec "$@"`
  const command = [process.execPath, fromRoot("test/programs/resolver.mjs"), JSON.stringify({ names, zone })]
  const { node, ours } = JSON.parse(
    yield* outputOf(child("unshare", ["--mount", "sh", "-c", isolate, etc, ...command]))
  )
  expect(ours).toEqual(node)
  return ours
}

it("a name gives Node's addresses, in Node's order, for Node's queries", function* () {
  const quick = Object.keys(zone).filter((name) => !name.includes("silent"))
  const names = [
    ...quick,
    "localhost",
    "twice.test",
    "absent.test",
    "BOTH.test.",
    "bücher.test",
    "four。test"
  ]
  const seen = yield* compare(names.map((name) => [name]))
  expect(seen).toMatchObject({
    "connect pinned.test": { result: "127.0.0.1", queries: [] },
    "wrapped pinned.test": { result: ["127.0.0.1"], queries: [] },
    "resolve four.test": { queries: ["A four.test", "AAAA four.test"] },
    "connect both.test": { result: "::1" },
    "connect no-aaaa.test": { result: "127.0.0.6" },
    "connect bücher.test": { result: "127.0.0.5" },
    "connect failing.test": { result: "ResolverFailed" }
  })
})

it("gai.conf decides which family is dialled first", function* () {
  const seen = yield* compare([["both.test"], ["localhost"]], "precedence ::ffff:0:0/96 100\n")
  expect(seen["connect localhost"].result).toBe("127.0.0.1")
})

it("a silent name server costs only the names that need it", function* () {
  const seen = yield* compare([
    ["half-silent.test", ["ipv4", "connect"]],
    ["silent.test", ["resolve"]]
  ])
  expect(Object.values(seen).map(({ result }: any) => result)).toEqual([
    ["127.0.0.7"],
    "127.0.0.7",
    "ResolverFailed"
  ])
})

describe("a socket that reaches only itself", () => {
  // With one port to choose from, the kernel must give the socket the one that it dials.
  // It lies above the usual range, so that no earlier test's ended connection holds it.
  const onlyPort = withSysctl("ipv4/ip_local_port_range", "61500 61500")
  const names = Effect.provide(Resolver.layer(Resolver.fromTable({ "self.test": ["127.0.0.1"] })))

  for (const host of ["127.0.0.1", "[::1]", "0.0.0.0", "[::ffff:127.0.0.1]", "self.test"]) {
    it(`is refused at ${host}, and leaves the port free`, function* () {
      yield* onlyPort
      const error = yield* Effect.flip(names(Tcp.connect(`${host}:61500`)))
      expect(error).toMatchObject({
        reason: "ConnectionRefused",
        message: expect.stringContaining("only itself")
      })
      yield* Tcp.listen(61_500, { reuseAddress: false })
    })
  }

  it("is refused after a bind to any port, and on UDP", function* () {
    yield* onlyPort
    const setup = Setup.bind("127.0.0.1:0")
    expect(yield* reasonOf(Tcp.connect("127.0.0.1:61500", { setup }))).toBe("ConnectionRefused")
    const udp = yield* Udp.socket("ipv4")
    expect(yield* reasonOf(Socket.connect(udp, "127.0.0.1:61500"))).toBe("ConnectionRefused")
    // It is still Unbound, and may be its own peer on purpose.
    yield* Socket.connect(yield* Socket.bind(udp, "127.0.0.1:61500"), "127.0.0.1:61500")
  })

  it("is not one that has the same port at another address", function* () {
    yield* Tcp.listen("127.0.0.2:61501")
    const client = yield* Tcp.connect("127.0.0.2:61501", { setup: Setup.bind("127.0.0.1:61501") })
    yield* Socket.set(client, Opt.Linger, 0)
  })
})
