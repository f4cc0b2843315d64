// Each IP option and control message, with an IPv4 peer, on a dual-stack socket beside an IPv4 one.
import { Effect, Option } from "effect"
import { Addr, Opt, Resolver, Socket, Spec, Tcp, Udp } from "sockstate"
import { Network } from "sockstate/testkit"
import { beforeEach, describe, expect, test } from "vitest"
import { it, reasonOf, text } from "../../../../test/support/effect.js"
import { needNamespace } from "../../../../test/support/sockets.js"

beforeEach(needNamespace)

const [group, broadcast] = ["239.7.7.7", "10.77.0.255"]
const plain = (value: any): unknown => {
  const inner: any = Option.isOption(value) ? Option.getOrUndefined(value) : value
  return Addr.isIp(inner) ? String(Addr.fromMapped(inner)) : inner
}

const reporting = (socket: any) =>
  Effect.as(
    Effect.forEach([Opt.ReceivePacketInfo, Opt.ReceiveTos, Opt.ReceiveHopLimit], (option) =>
      Socket.set(socket, option, true)
    ),
    socket
  )

const headerOf = ({ destination, ecn, from, hopLimit, interface: device, tos }: any) => {
  const fields = { from: from.ip, destination, device, tos, ecn, hopLimit }
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, plain(value)]))
}

interface Scene {
  socket: any
  peer: any
  port: number
  /** Sends to the peer's port at `host`, and gives the header that arrives. */
  out: (host: string, fields?: object) => Effect.Effect<any, any>
  /** Whether a datagram from the peer to `host` arrives. A marker follows it, so that "no" needs no waiting. */
  hears: (host: string) => Effect.Effect<boolean, any>
}

const scene = (ip: string | undefined, family: "ipv4" | "ipv6") =>
  Effect.gen(function* () {
    const local = ip === undefined ? 0 : family === "ipv4" ? `${ip}:0` : `[::ffff:${ip}]:0`
    const socket: any = yield* Udp.bind(local, { family })
    const peer: any = yield* reporting(yield* Udp.bind("0.0.0.0:0"))
    yield* Socket.set(peer, Opt.Broadcast, true)
    const [{ port }, { port: peerPort }]: any = [
      yield* Socket.localAddress(socket),
      yield* Socket.localAddress(peer)
    ]
    const hears = (host: string) =>
      Effect.gen(function* () {
        yield* Socket.sendBatch(peer, [
          { data: "yes", to: `${host}:${port}` },
          { data: "no", to: `10.77.0.1:${port}` }
        ])
        const isHeard = text(((yield* Socket.recvFrom(socket)) as any).data) === "yes"
        if (isHeard) yield* Socket.recvFrom(socket)
        return isHeard
      })
    const out = (host: string, fields = {}) =>
      Effect.andThen(
        Socket.sendMsg(socket, { data: "x", to: `${host}:${peerPort}`, ...fields }),
        Effect.map(Socket.recvMsg(peer) as any, headerOf)
      )
    return { socket, peer, port, out, hears } as Scene
  })

type Body = (scene: Scene) => Generator<any, unknown, any>

const onBoth = (body: Body, ip?: string) =>
  Effect.gen(function* () {
    const on = (family: "ipv4" | "ipv6") =>
      Effect.scoped(Effect.flatMap(scene(ip, family), (made) => Effect.gen(() => body(made))))
    const result = yield* on("ipv4")
    expect(yield* on("ipv6")).toEqual(result)
    return result
  })

const joined = ({ peer }: Scene) => Socket.set(peer, Opt.AddMembershipV4, { group })

const membership = (add: any, drop: any, value: object): Body =>
  function* ({ hears, socket }) {
    const before = yield* hears(group)
    const during = yield* Effect.andThen(Socket.set(socket, add, value), hears(group))
    return [before, during, yield* Effect.andThen(Socket.set(socket, drop, value), hears(group))]
  }

/** For each option, what it does to IPv4 traffic. */
const effects: Record<string, [Body, unknown]> = {
  Ttl: [
    function* ({ out, socket }) {
      return (yield* Effect.andThen(Socket.set(socket, Opt.Ttl, 9), out("10.77.0.2"))).hopLimit
    },
    9
  ],
  Tos: [
    function* ({ out, socket }) {
      yield* Socket.set(socket, Opt.Tos, 0x10)
      return [(yield* out("10.77.0.2")).tos, yield* Socket.get(socket, Opt.Priority)]
    },
    [0x10, 6]
  ],
  Broadcast: [
    function* ({ out, socket }) {
      const refusal = yield* reasonOf(out(broadcast))
      return [
        refusal,
        (yield* Effect.andThen(Socket.set(socket, Opt.Broadcast, true), out(broadcast))).destination
      ]
    },
    ["PermissionDenied", broadcast]
  ],
  MtuDiscovery: [
    function* ({ socket }) {
      const send = Socket.sendTo(socket, new Uint8Array(2000), "10.77.0.9:1")
      return [yield* send, yield* reasonOf(Effect.andThen(Socket.set(socket, Opt.MtuDiscovery, "do"), send))]
    },
    [2000, "MessageTooLarge"]
  ],
  Mtu: [
    function* ({ socket }) {
      return yield* Socket.get((yield* Socket.connect(socket, "10.77.0.9:1")) as any, Opt.Mtu)
    },
    1500
  ],
  Transparent: [
    function* ({ out, socket }) {
      const foreign = out("10.77.0.2", { source: "10.77.0.50" })
      return [
        yield* reasonOf(foreign),
        (yield* Effect.andThen(Socket.set(socket, Opt.Transparent, true), foreign)).from
      ]
    },
    ["NetworkUnreachable", "10.77.0.50"]
  ],
  FreeBind: [
    function* ({ socket: { family } }) {
      const unbound = yield* Socket.set(yield* Udp.socket(family as "ipv4"), Opt.FreeBind, true)
      return (yield* Socket.bind(unbound, family === "ipv4" ? "10.77.0.50:0" : "[::ffff:10.77.0.50]:0")).state
    },
    "Bound"
  ],
  MulticastTtlV4: [
    function* (scene) {
      yield* Effect.andThen(joined(scene), Socket.set(scene.socket, Opt.MulticastTtlV4, 7))
      return (yield* scene.out(group)).hopLimit
    },
    7
  ],
  MulticastInterfaceV4: [
    function* (scene) {
      yield* Effect.andThen(joined(scene), Socket.set(scene.socket, Opt.MulticastInterfaceV4, "10.77.0.2"))
      return (yield* scene.out(group)).from
    },
    "10.77.0.2"
  ],
  MulticastLoopV4: [
    function* (scene) {
      yield* Effect.andThen(joined(scene), Socket.set(scene.socket, Opt.MulticastLoopV4, false))
      yield* Socket.sendTo(
        scene.socket,
        "x",
        `${group}:${((yield* Socket.localAddress(scene.peer)) as any).port}`
      )
      return (yield* scene.out("10.77.0.2")).destination
    },
    "10.77.0.2"
  ],
  MulticastAllV4: [
    function* (scene) {
      yield* joined(scene)
      return yield* Effect.forEach([true, false], (on) =>
        Effect.andThen(Socket.set(scene.socket, Opt.MulticastAllV4, on), scene.hears(group))
      )
    },
    [true, false]
  ],
  "AddMembershipV4 DropMembershipV4": [
    membership(Opt.AddMembershipV4, Opt.DropMembershipV4, { group }),
    [false, true, false]
  ],
  "AddSourceMembershipV4 DropSourceMembershipV4": [
    function* (scene) {
      const via = (device: string) =>
        membership(Opt.AddSourceMembershipV4, Opt.DropSourceMembershipV4, {
          group,
          source: "10.77.0.1",
          interface: device
        })(scene)
      return [yield* via("near0"), yield* via("10.77.0.2")]
    },
    [
      [false, true, false],
      [false, true, false]
    ]
  ],
  "ReceivePacketInfo ReceiveTos ReceiveHopLimit": [
    function* ({ peer, port, socket }) {
      yield* Effect.andThen(reporting(socket), Socket.set(socket, Opt.AddMembershipV4, { group }))
      return yield* Effect.forEach(["10.77.0.2", broadcast, group], (host) =>
        Effect.andThen(
          Socket.sendMsg(peer, { data: "x", to: `${host}:${port}`, tos: 0x29, hopLimit: 5 }),
          Effect.map(Socket.recvMsg(socket) as any, headerOf)
        )
      )
    },
    ["10.77.0.2", broadcast, group].map((destination) => ({
      destination,
      tos: 0x29,
      ecn: "ect1",
      hopLimit: 5
    }))
  ]
}

describe("an option does the same to IPv4 traffic on both", () => {
  test("and every IP option of a datagram socket has a row", () => {
    const concerned = (Object.values(Opt) as Array<any>).filter(
      ({ access, limits }) =>
        limits?.families?.includes("ipv4") &&
        (limits.kinds?.includes("datagram") ?? true) &&
        access.keys.some(([level]: any) => level === "IPPROTO_IP")
    )
    expect(Object.keys(effects).join(" ").split(" ")).toEqual(
      expect.arrayContaining(concerned.map(({ name }) => name))
    )
  })
  for (const [name, [body, expected]] of Object.entries(effects))
    it(name, function* () {
      expect({ result: yield* onBoth(body) }).toMatchObject({ result: expected })
    })
})

describe("a field of a message changes nothing but itself", () => {
  const changes: Record<string, [fields: object, header: object]> = {
    source: [{ source: "10.77.0.1" }, { from: "10.77.0.1" }],
    "an unspecified source": [{ source: "::" }, {}],
    "a broadcast source": [{ source: broadcast }, {}],
    interface: [{ interface: "near0" }, {}],
    tos: [{ tos: 0x48 }, { tos: 0x48 }],
    ecn: [{ ecn: "ce" }, { tos: 0x23, ecn: "ce" }],
    hopLimit: [{ hopLimit: 3 }, { hopLimit: 3 }]
  }
  for (const [name, [fields, header]] of Object.entries(changes)) {
    it(name, function* () {
      yield* onBoth(function* ({ out, socket }) {
        yield* Effect.andThen(Socket.set(socket, Opt.Tos, 0x20), Socket.set(socket, Opt.Ttl, 9))
        const usual = yield* out("10.77.0.1")
        expect(usual).toMatchObject({ from: "10.77.0.2", tos: 0x20, hopLimit: 9 })
        expect([yield* out("10.77.0.1", fields), yield* out("10.77.0.1")]).toEqual([
          { ...usual, ...header },
          usual
        ])
      }, "10.77.0.2")
    })
  }

  it("an interface, on a socket that is bound to a broadcast address", function* () {
    expect(
      yield* onBoth(function* ({ out }) {
        return (yield* out("10.77.0.1", { interface: "near0" })).from
      }, broadcast)
    ).toBe("10.77.0.1")
  })
})

it("a reply from each request's destination leaves from one of the host's own addresses", function* () {
  const sources = yield* onBoth(function* ({ peer, port, socket }) {
    yield* Effect.andThen(reporting(socket), Socket.set(socket, Opt.AddMembershipV4, { group }))
    const requests: Array<any> = []
    for (const host of [broadcast, "255.255.255.255", group, "10.77.0.2", "127.0.0.3"]) {
      yield* Socket.sendMsg(peer, { data: "x", to: `${host}:${port}`, source: "10.77.0.1" })
      requests.push(yield* Socket.recvMsg(socket))
    }
    yield* Socket.sendBatch(
      socket,
      requests.map(({ destination, from }) => ({ data: "y", to: from, source: destination.value }))
    )
    return yield* Effect.forEach(requests, () =>
      Effect.map(Socket.recvFrom(peer), ({ from }: any) => String(from.ip))
    )
  })
  expect(sources).toEqual(["10.77.0.1", "10.77.0.1", "10.77.0.1", "10.77.0.2", "127.0.0.3"])
})

it("a reply to an IPv6 group's request leaves from a unicast address", function* () {
  const [socket, peer] = [
    yield* reporting(yield* Udp.bind(0, { family: "ipv6" })),
    yield* Udp.bind("[fd77::2]:0")
  ]
  yield* Socket.set(socket, Opt.AddMembershipV6, { group: "ff05::77", interface: "near0" })
  yield* Socket.sendMsg(peer, {
    data: "x",
    to: `[ff05::77]:${((yield* Socket.localAddress(socket)) as any).port}`,
    interface: "near0"
  })
  const { destination, from }: any = yield* Socket.recvMsg(socket)
  yield* Socket.sendMsg(socket, { data: "y", to: from, source: destination.value })
  expect(String((yield* Socket.recvFrom(peer)).from.ip)).toMatch(/^fd77::/)
})

describe("either family's name for a value governs the traffic of both", () => {
  const cases = [
    [Opt.Ttl, "hopLimit"],
    [Opt.UnicastHops, "hopLimit"],
    [Opt.Tos, "tos"],
    [Opt.TrafficClass, "tos"]
  ] as const
  for (const [option, field] of cases) {
    const body = function* () {
      const socket: any = yield* Socket.set(yield* Udp.bind(0, { family: "ipv6" }), option, 40)
      const peer = yield* reporting(yield* Udp.bind(0))
      const { port }: any = yield* Socket.localAddress(peer)
      for (const host of ["127.0.0.1", "[::1]"]) {
        yield* Socket.sendTo(socket, "x", `${host}:${port}`)
        expect(headerOf(yield* Socket.recvMsg(peer))[field], host).toBe(40)
      }
    }
    it(option.name, body)
    it(`${option.name}, in memory`, function* () {
      yield* Network.run(Effect.gen(body))
    })
  }

  it("for multicast, until the other family is given its own", function* () {
    const { out, peer, socket } = yield* scene(undefined, "ipv6")
    yield* Effect.andThen(
      Socket.set(peer, Opt.AddMembershipV4, { group }),
      Socket.set(socket, Opt.MulticastHopsV6, 5)
    )
    expect((yield* out(group)).hopLimit).toBe(5)
    yield* Socket.set(socket, Opt.MulticastTtlV4, 2)
    expect(yield* Socket.get(socket, Opt.MulticastHopsV6)).toBe(5)
    expect((yield* Effect.andThen(Socket.set(socket, Opt.MulticastHopsV6, 9), out(group))).hopLimit).toBe(2)
    yield* Socket.set(socket, Opt.MulticastInterfaceV4, "lo")
    yield* Socket.set(socket, Opt.MulticastAllV4, false)
    expect([
      yield* Socket.get(socket, Opt.MulticastInterfaceV6),
      yield* Socket.get(socket, Opt.MulticastAllV6)
    ]).toEqual([1, false])
  })

  it("on the TCP connections of a dual-stack listener, and without costing a priority", function* () {
    const listener = yield* Tcp.listen("[::]:0")
    yield* Effect.all([
      Socket.set(listener, Opt.Priority, 3),
      Socket.set(listener, Opt.UnicastHops, 7),
      Socket.set(listener, Opt.TrafficClass, 0x10)
    ])
    yield* Tcp.connect(`127.0.0.1:${(yield* Socket.localAddress(listener)).port}`)
    const accepted = yield* Socket.accept(listener)
    expect([
      yield* Socket.get(accepted, Opt.Ttl),
      yield* Socket.get(accepted, Opt.Tos),
      yield* Socket.get(listener, Opt.Priority)
    ]).toEqual([7, 0x10, 3])
  })
})

it("a dual-stack socket takes a plain IPv4 address in every call, and a name that has only one", function* () {
  const [socket, peer] = [yield* Udp.bind("[::]:0"), yield* Udp.bind("127.0.0.1:0")]
  const to = yield* Socket.localAddress(peer)
  const names = Effect.provide(Resolver.layer(Resolver.fromTable({ "four.test": ["127.0.0.1"] })))
  yield* Socket.sendTo(socket, "1", to)
  yield* Socket.sendMsg(socket, { data: "2", to })
  yield* Socket.sendBatch(socket, [{ data: "3", to }])
  yield* names(Socket.sendTo(socket, "4", `four.test:${to.port}`))
  const connected = yield* names(Socket.connect(socket, `four.test:${to.port}`))
  yield* Socket.send(yield* Socket.connect(connected, to), "5")
  expect((yield* Socket.recvBatch(peer)).map(({ data }) => text(data)).join("")).toBe("12345")
})

it("a socket that carries only IPv6 says so, and a description passes such options over", function* () {
  const raw = yield* Socket.make({ domain: "ipv6", type: "raw", protocol: 253 })
  for (const socket of [
    yield* Udp.bind("[::1]:0"),
    yield* Udp.bind("[::]:0", { onlyV6: true }),
    raw
  ] as Array<any>) {
    const calls = [
      Socket.sendTo(socket, "x", "127.0.0.1:1"),
      Socket.set(socket, Opt.Broadcast, true),
      Socket.set(socket, Opt.AddMembershipV4, { group })
    ]
    for (const call of calls) expect(yield* reasonOf(call as any)).toBe("WrongFamily")
    expect(yield* Socket.get(yield* Socket.set(socket, Opt.Ttl, 9), Opt.UnicastHops)).toBe(9)
  }
  const described: any = yield* Spec.bind({
    address: 0,
    options: { onlyV6: true, broadcast: true, unicastHops: 20, ttl: 10 }
  })
  expect(yield* Socket.get(described, Opt.UnicastHops)).toBe(20)
})
