import { Effect } from "effect"
import { Addr, Resolver, Socket, Spec, Tcp, Tls, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, test } from "vitest"
import { it, openCount, reasonOf } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { constants, withDriver } from "../../../../test/support/sockets.js"

const boundTo = (make: any) =>
  Effect.scoped(Effect.map(Effect.flatMap(make, Socket.localAddress as any), String))
const withNames = Effect.provide(
  Resolver.layer(Resolver.fromTable({ localhost: ["::1", "127.0.0.1"], "both.test": ["::1", "127.0.0.1"] }))
)

const locals: Array<[string, Array<any>]> = [
  [
    "[::]:8080",
    [
      "8080",
      " 8080\r\n",
      '"8080"',
      ":8080",
      "'*:8080'",
      "X://:8080",
      { port: "8080" },
      { host: "*", port: 8080 }
    ]
  ],
  [
    "127.0.0.1:80",
    [
      "X://127.0.0.1:80/",
      "“127.0.0.1:80”",
      { host: Addr.loopbackV4, port: 80 },
      { address: "127.0.0.1", port: 80 }
    ]
  ],
  ["127.0.0.1:81", ["localhost:81", "LOCALHOST:81", "X://localhost:81", { host: "localhost", port: 81 }]],
  ["[::1]:80", ["X://[::1]:80", { host: "::1", port: "80" }, { host: "[::1]", port: 80 }]]
]

for (const [meant, spellings] of locals) {
  itInMemory(`each spelling of ${meant} binds there`, function* () {
    for (const [scheme, make, first] of [
      ["TCP", Tcp.listen, Tcp.listenFirst],
      ["udp", Udp.bind, Udp.bindFirst]
    ] as any) {
      for (const spelling of spellings) {
        const given = typeof spelling === "string" ? spelling.replace("X:", `${scheme}:`) : spelling
        expect(yield* withNames(boundTo(make(given))), JSON.stringify(given)).toBe(meant)
        if (!meant.endsWith("81")) expect(yield* boundTo(first([given]))).toBe(meant)
        const described = (scheme === "udp" ? Spec.bind : Spec.listen)({ address: given })
        if (!given.address) expect(yield* withNames(boundTo(described))).toBe(meant)
      }
    }
  })
}

it("each spelling of a peer dials it", function* () {
  const { port } = (yield* Fixtures.tcpListener("ipv6")).address
  for (const given of [
    `tcp://[::1]:${port}`,
    `"[::1]:${port}"`,
    { host: "::1", port: `${port}` },
    new URL(`tcp://[::1]:${port}`) as any
  ])
    for (const target of [given, [given]])
      expect(String(yield* Socket.peerAddress(yield* Tcp.connect(target)))).toBe(`[::1]:${port}`)
})

it("each spelling of a path is that path, and a path keeps its own spaces", function* () {
  const path = yield* Fixtures.socketPath
  yield* Unix.listen({ path })
  for (const given of [{ path }, `"${path}"`, `${path}\r\n`, ` ${path} `, `unix://${path}`])
    yield* Unix.connect(given)
  expect(yield* reasonOf(Unix.connect(`${path} `))).toBe("NotFound")
  expect(yield* Spec.parseListener({ path: "app.sock" })).toEqual({ address: "./app.sock" })
})

const refused: Array<[any, any, string]> = [
  [Tcp.listen, "udp://0.0.0.0:1", "it says udp://, and this needs a tcp address"],
  [Udp.bind, "tcp://0.0.0.0:1", "it says tcp://"],
  [Tcp.connect, "tls://a.test:1", "it says tls://"],
  [Tls.connect, "udp://a.test:1", "it says udp://"],
  [Unix.listen, "tcp://a.test:1", "needs a unix address"],
  [Tcp.connect, "http://a.test:80", "http:// makes it a URL"],
  [Tcp.connect, new URL("https://a.test:8443"), "https:// makes it a URL"],
  [Tcp.connect, "postgres://me:secret@a.test:5432/db", "me:***@a.test"],
  [Tcp.connect, "tcp://a.test:1/db", "only a host and a port"],
  [Tcp.connect, ":8080", 'write "localhost:8080"'],
  [Tcp.connect, 8080, "the host is missing"],
  [Tcp.connect, { host: "a.test:1", port: 2 }, "no port"],
  [Tcp.connect, { host: "a.test" }, "the port must be a number or text, not undefined"],
  [Tcp.listen, undefined, "was not set"],
  [Tcp.listen, "080", "leading zero"],
  [Tcp.listen, "8080 # web", "# comment"],
  [Tcp.listen, { path: "/a", port: 1 }, "either path"],
  [Tcp.listen, "both.test:1", "Tcp.listenAll"]
]

itInMemory("what is ambiguous or contradicts the call is refused by name", function* () {
  for (const [call, given, message] of refused) {
    const error: any = yield* Effect.flip(withNames(call(given)))
    expect(error.message).toContain(message)
    expect(JSON.stringify([error, error.cause])).not.toContain("secret")
  }
})

test.each<[any, string]>([
  ["8080", 'write "[::]:8080" or "0.0.0.0:8080"'],
  ["*:8080", 'write "[::]:8080"'],
  ['"1.2.3.4:5"', 'it is in quotes; write "1.2.3.4:5"'],
  ["tcp://1.2.3.4:5", 'it has a scheme; write "1.2.3.4:5"'],
  ["http://1.2.3.4:5", "http:// makes it a URL"],
  [{ host: "::1", port: 5 }, 'write "[::1]:5"'],
  [{ path: "/a" }, 'write "/a"']
])("Addr.parse refuses %j, and says what to write", (given, advice) => {
  expect(Effect.runSync(Effect.flip(Addr.parse(given))).problem).toContain(advice)
})

it("listenAll takes every address of a name on one port, or none", function* () {
  const all = yield* withNames(Tcp.listenAll("both.test:0"))
  const [v6, v4] = yield* Effect.forEach(all, Socket.localAddress)
  expect([String(v6), String(v4)]).toEqual([`[::1]:${v6!.port}`, `127.0.0.1:${v6!.port}`])
  yield* Socket.close(all[0]!)
  const before = yield* openCount
  expect(yield* reasonOf(withNames(Tcp.listenAll(`both.test:${v4!.port}`)))).toBe("AddressInUse")
  expect(yield* openCount).toBe(before)
})

it("listenAll tries another free port, and passes over IPv6 where there is none", function* () {
  const failing = (code: string, isDue: (address: Uint8Array) => boolean) =>
    withDriver((real) => ({
      bind: (fd, address) => (isDue(address) ? -constants[code]! : real.bind(fd, address))
    }))
  const listen = Effect.map(withNames(Tcp.listenAll("localhost:0")), (all) => all.map(({ family }) => family))
  let clashes = 2
  expect(yield* failing("EADDRINUSE", ({ length }) => length === 16 && clashes-- > 0)(listen)).toEqual([
    "ipv6",
    "ipv4"
  ])
  expect(yield* failing("EADDRNOTAVAIL", ({ length }) => length === 28)(listen)).toEqual(["ipv4"])
})

it("a socket prints its addresses where they are known", function* () {
  const unbound = yield* Tcp.socket("ipv4")
  const listener = yield* Socket.listen(yield* Socket.bind(unbound, "127.0.0.1:0"))
  const address = String(listener).split(" at ")[1]!
  const client = yield* Tcp.connect(address)
  const [near, far] = [String(client), String(yield* Socket.accept(listener))].map(
    (each) => each.split(") ")[1]
  )
  const own = yield* Socket.localAddress(client)
  expect([near, far]).toEqual([`at ${own} with peer ${address}`, `at ${address} with peer ${own}`])
  expect(String(unbound)).toMatch(/\(fd \d+\)$/)
})
