import { Effect, Option, Tracer } from "effect"
import { fstatSync } from "node:fs"
import { Opt, Resolver, Setup, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { isEffect4, it, openCount, reasonOf } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"

const server = Setup.all([
  Setup.set(Opt.ReuseAddress, true),
  Setup.bind("127.0.0.1:0"),
  Setup.set(Opt.NoDelay, true),
  Setup.listen()
])
const Missing = Opt.make({ name: "Missing", level: "IPPROTO_TCP", option: 9999, codec: Opt.booleanCodec })

it("a setup is reusable, and takes each socket through its steps", function* () {
  const [first, second] = [
    yield* Setup.run(yield* Tcp.socket("ipv4"), server),
    yield* Effect.flatMap(Tcp.socket("ipv4"), Setup.run(server))
  ]
  expect([first.state, second.state, yield* Socket.get(second, Opt.NoDelay)]).toEqual([
    "Listening",
    "Listening",
    true
  ])
  const client = Setup.set(Opt.Ttl, 9).pipe(Setup.andThen(Setup.connect(yield* Socket.localAddress(first))))
  expect(yield* Socket.get(yield* Setup.run(yield* Tcp.socket("ipv4"), client), Opt.Ttl)).toBe(9)
})

it("a failing step has its own error, and the steps after it do not run", function* () {
  const { address } = yield* Fixtures.tcpListener()
  let ran = false
  const setup = Setup.andThen(
    Setup.bind(address),
    Setup.tap(() => Effect.sync(() => (ran = true)))
  )
  expect([(yield* Effect.flip(Setup.run(yield* Tcp.socket("ipv4"), setup)))._tag, ran]).toEqual([
    "BindError",
    false
  ])
})

it("conditional and optional steps run only where they fit", function* () {
  const setup = Setup.all([
    Setup.whenFamily("ipv6", Setup.set(Opt.UnicastHops, 6)),
    Setup.when(false, Setup.set(Opt.Cork, true)),
    Setup.when(({ family }) => family === "ipv4", Setup.set(Opt.NoDelay, true)),
    Setup.optional(Setup.set(Missing, true))
  ])
  const [v4, v6] = [
    yield* Setup.run(yield* Tcp.socket("ipv4"), setup),
    yield* Setup.run(yield* Tcp.socket("ipv6"), setup)
  ]
  expect([
    yield* Socket.get(v4, Opt.NoDelay),
    yield* Socket.get(v6, Opt.NoDelay),
    yield* Socket.get(v6, Opt.UnicastHops),
    yield* Socket.get(v4, Opt.Cork)
  ]).toEqual([true, false, 6, false])
  expect(yield* reasonOf(Setup.run(v4, Setup.set(Missing, true)))).toBe("Unsupported")
  expect(yield* reasonOf(Setup.run(v4, Setup.optional(Setup.set(Opt.Ttl, 0))))).toBe("InvalidArgument")
})

it("every one-step constructor runs its setup on the Unbound socket, and closes it if that fails", function* () {
  const { address } = yield* Fixtures.tcpListener()
  const unix = (yield* Fixtures.unixListener()).address
  const makers: Array<(options: any) => Effect.Effect<unknown, unknown, any>> = [
    (options) => Tcp.listen("127.0.0.1:0", options),
    (options) => Tcp.listenFirst(["127.0.0.1:0"], options),
    (options) => Tcp.connect(address, options),
    (options) => Udp.bind("127.0.0.1:0", options),
    (options) => Udp.bindFirst(["127.0.0.1:0"], options),
    (options) => Effect.flatMap(Fixtures.socketPath, (path) => Unix.listen(path, options)),
    (options) => Effect.flatMap(Fixtures.socketPath, (path) => Unix.bind(path, options)),
    (options) => Unix.connect(unix, options)
  ]
  for (const make of makers) {
    const seen: Array<unknown> = []
    const setup = Setup.all([
      Setup.tap(({ state }) => Effect.sync(() => seen.push(state))),
      Setup.withFd((fd) => Effect.sync(() => seen.push(fstatSync(fd).isSocket())))
    ])
    yield* make({ setup })
    expect(seen).toEqual(["Unbound", true])
    const before = yield* openCount
    expect(yield* Effect.flip(make({ setup: Setup.tap(() => Effect.fail("mine")) }))).toBe("mine")
    expect(yield* openCount).toBe(before)
  }
})

it("a dial applies its setup to every attempt, and the setup may bind", function* () {
  const { address } = yield* Fixtures.tcpListener()
  const families: Array<string> = []
  const setup = Setup.andThen(
    Setup.tap(({ family }) => Effect.sync(() => families.push(family))),
    Setup.bind("127.0.0.5:0" as string)
  )
  const resolver = Resolver.layer(Resolver.fromTable({ "both.test": ["::1", "127.0.0.1"] }))
  const client = yield* Effect.provide(Tcp.connect(`both.test:${address.port}`, { setup }), resolver)
  expect([families, String((yield* Socket.localAddress(client)).ip)]).toEqual([["ipv6", "ipv4"], "127.0.0.5"])
})

itInMemory("setup steps have spans with network attributes, and moving data has none", function* () {
  const spans: Array<any> = []
  const usual: any = yield* Effect.tracer
  const span = (...args: Array<unknown>) => {
    spans.push(usual.span(...args))
    return spans.at(-1)
  }
  const program = Effect.gen(function* () {
    const listener = yield* Setup.run(
      yield* Tcp.socket("ipv4"),
      Setup.all([Setup.set(Opt.NoDelay, true), Setup.bind("10.0.0.1:80"), Setup.listen()])
    )
    yield* Socket.writeAll(yield* Tcp.connect("10.0.0.1:80"), "x")
    expect(Option.isSome(yield* Socket.read(yield* Socket.accept(listener)))).toBe(true)
    yield* Effect.flip(Unix.connect("/run/none"))
  })
  yield* Effect.withTracer(
    program,
    Tracer.make(isEffect4 ? ({ span } as any) : { span, context: (run) => run() })
  )
  const tcp = { "network.transport": "tcp", "network.type": "ipv4" }
  const local = { ...tcp, "network.local.address": "10.0.0.1", "network.local.port": 80 }
  expect(spans.map(({ attributes, name }) => [name, Object.fromEntries(attributes)])).toEqual([
    ["sockstate.set", { ...tcp, "sockstate.option": "NoDelay" }],
    ["sockstate.bind", local],
    ["sockstate.listen", local],
    [
      "sockstate.dial",
      {
        ...local,
        "network.local.port": 32_768,
        "network.peer.address": "10.0.0.1",
        "network.peer.port": 80,
        "server.address": "10.0.0.1",
        "server.port": 80
      }
    ],
    [
      "sockstate.connect",
      { ...local, "network.local.port": 32_768, "network.peer.address": "10.0.0.1", "network.peer.port": 80 }
    ],
    [
      "sockstate.connect",
      { "network.transport": "unix", "network.peer.address": "/run/none", "error.type": "ENOENT" }
    ]
  ])
})
