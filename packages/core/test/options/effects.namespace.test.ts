// Options and raw sockets, by what they do.
import { Duration, Effect, Fiber } from "effect"
import { execFileSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { Addr, CStruct, Opt, Resolver, Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { beforeEach, describe, expect } from "vitest"
import { isDone, it, openCount, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import { needNamespace } from "../../../../test/support/sockets.js"
import { need, needTool } from "../../../../test/support/tools.js"

beforeEach(needNamespace)

const heard = (socket: Socket.CanRecvFrom) =>
  Effect.map(Socket.recvBatch(socket, { maxMessages: 1024, maxBytes: 99 }), (all) =>
    all.map(({ data }) => text(data))
  )

describe("options", () => {
  it("a filter drops what it rejects, until it is detached", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    // Load the first byte after the UDP header; accept the packet only if it is "y".
    const program = [
      [0x30, 0, 0, 8],
      [0x15, 0, 1, 0x79],
      [6, 0, 0, 0xffff],
      [6, 0, 0, 0]
    ]
    yield* Socket.set(
      right,
      Opt.AttachFilter,
      program.map(([code, jt, jf, k]) => ({ code, jt, jf, k })) as any
    )
    yield* Socket.sendBatch(left, ["no", "yes"])
    yield* Socket.set(right, Opt.DetachFilter, true)
    yield* Socket.send(left, "now")
    expect(yield* heard(right)).toEqual(["yes", "now"])
  })

  it("reuse-port spreads senders over the sockets", function* () {
    const first = yield* Udp.bind("127.0.0.1:0", { reusePort: true })
    const address = yield* Socket.localAddress(first)
    const second = yield* Udp.bind(address, { reusePort: true })
    yield* Effect.replicateEffect(Effect.flatMap(Udp.bind("127.0.0.1:0"), Socket.sendTo("x", address)), 64)
    expect((yield* heard(first)).length + (yield* heard(second)).length).toBe(64)
  })

  for (const [any, group, wanted, other, add, drop] of [
    ["0.0.0.0", "232.1.2.3", "10.77.0.2", "10.77.0.1", Opt.AddSourceMembershipV4, Opt.DropSourceMembershipV4],
    ["::", "ff35::123", "fd77::2", "fd77::1", Opt.AddSourceMembershipV6, Opt.DropSourceMembershipV6]
  ] as any) {
    it(`source-specific multicast to ${group} hears only its source`, function* () {
      const at = (ip: string, port: number) => Addr.make(Addr.unsafeParseIp(ip), port)
      const [receiver, sender] = [yield* Udp.bind(yield* at(any, 0)), yield* Udp.bind(yield* at(any, 0))]
      const { port } = yield* Socket.localAddress(receiver)
      const to = yield* at(group, port)
      const batch = [
        ...[other, wanted].map((source) => ({ data: source, to, source, interface: "near0" })),
        { data: "marker", to: yield* at(other, port) }
      ]
      yield* Socket.set(receiver, add, { group, source: wanted, interface: "near0" })
      yield* Socket.sendBatch(sender, batch)
      expect(yield* heard(receiver)).toEqual([wanted, "marker"])
      yield* Socket.set(receiver, drop, { group, source: wanted, interface: "near0" })
      yield* Socket.sendBatch(sender, batch)
      expect(yield* heard(receiver)).toEqual(["marker"])
    })
  }

  it("free-bind takes an address that the host lacks", function* () {
    const socket = yield* Udp.socket("ipv4")
    expect(yield* reasonOf(Socket.bind(socket, "10.77.0.50:0"))).toBe("AddressNotAvailable")
    expect((yield* Socket.bind(yield* Socket.set(socket, Opt.FreeBind, true), "10.77.0.50:0")).state).toBe(
      "Bound"
    )
  })

  it("the original destination of a redirected connection is known", function* (context) {
    const nft = (rules: string) =>
      Effect.sync(() => execFileSync(needTool(context, "nft"), ["-f", "-"], { input: rules }))
    const [dual, v4] = [yield* Tcp.listen(0), yield* Tcp.listen("0.0.0.0:0")]
    const redirects = yield* Effect.forEach([dual, v4], (listener, index) =>
      Effect.map(Socket.localAddress(listener), ({ port }) => `tcp dport ${81 + index} redirect to :${port};`)
    )
    const table = `table inet redirects { chain out { type nat hook output priority -100; ${redirects.join(" ")} }; }`
    yield* Effect.acquireRelease(nft(table), () => nft("delete table inet redirects"))
    for (const [listener, dialled, seen = dialled] of [
      [v4, "10.77.0.9:82"],
      [dual, "[fd77::9]:81"],
      [dual, "10.77.0.9:81", "[::ffff:10.77.0.9]:81"]
    ] as const) {
      yield* Tcp.connect(dialled)
      expect(String(yield* Socket.get(yield* Socket.accept(listener), Opt.OriginalDestination))).toBe(seen)
    }
  })

  it("the path MTU is known, and with discovery a larger datagram is refused", function* () {
    const socket = yield* Socket.connect(yield* Udp.socket("ipv4"), "10.77.0.9:9")
    yield* Socket.set(socket, Opt.MtuDiscovery, "do")
    expect([
      yield* Socket.get(socket, Opt.Mtu),
      yield* reasonOf(Socket.send(socket, new Uint8Array(1500)))
    ]).toEqual([1500, "MessageTooLarge"])
  })

  it("segments above the MTU fall back to single datagrams", function* () {
    const socket = yield* Socket.connect(yield* Udp.socket("ipv4"), "10.77.0.9:9")
    expect(yield* Socket.sendBatch(socket, [{ data: new Uint8Array(6000), segmentSize: 2000 }])).toBe(3)
  })

  it("fast open carries the first write in the SYN", function* () {
    writeFileSync("/proc/sys/net/ipv4/tcp_fastopen", "3")
    const { address, listener } = yield* Fixtures.tcpListener()
    yield* Socket.set(listener, Opt.FastOpen, 4)
    const used: Array<boolean> = []
    // The first connection fetches the cookie.
    for (const _ of [1, 2]) {
      const client = yield* Socket.connect(
        yield* Socket.set(yield* Tcp.socket("ipv4"), Opt.FastOpenConnect, true),
        address
      )
      yield* Socket.writeAll(client, "early")
      expect(text(yield* Socket.read(yield* Socket.accept(listener)))).toBe("early")
      used.push((yield* Socket.get(client, Opt.TcpInfo)).usedFastOpen)
    }
    expect(used).toEqual([false, true])
  })
})

describe("Happy Eyeballs, against an address that drops packets", () => {
  const names = Effect.provide(
    Resolver.layer(
      Resolver.fromTable({ "app.test": ["fd77::9", "10.77.0.1"], "gone.test": ["fd77::9", "10.77.0.9"] })
    )
  )

  it("falls back to the family that answers, and closes the loser", function* () {
    const { port } = yield* Socket.localAddress(yield* Tcp.listen(0))
    const before = yield* openCount
    const client = yield* names(Tcp.connect(`app.test:${port}`))
    expect([String(yield* Socket.peerAddress(client as never)), yield* openCount]).toEqual([
      `10.77.0.1:${port}`,
      before + 1
    ])
  })

  it("gives up at the timeout, and keeps each attempt", function* () {
    const error: any = yield* Effect.flip(
      names(Tcp.connect("gone.test:80", { attemptDelay: 10, timeout: 1000 }))
    )
    expect([error.reason, ...error.attempts.map(({ address }: any) => address)]).toEqual([
      "Timeout",
      "[fd77::9]:80",
      "10.77.0.9:80"
    ])
  })

  it("a zone may be an interface's name", function* () {
    const index = yield* Resolver.interfaceIndex("near0")
    expect((yield* Resolver.resolve("[fe80::1%near0]:80")).map(String)).toEqual([`[fe80::1%${index}]:80`])
    expect(yield* reasonOf(Tcp.connect("[fe80::1%absent]:80"))).toBe("NoSuchDevice")
  })
})

describe("Socket.make", () => {
  it("raw IP sends a packet with its own header, while Unbound", function* () {
    const raw = Socket.make({ domain: 2, type: 3, protocol: 253 })
    const [sender, receiver] = [yield* Socket.set(yield* raw, Opt.HeaderIncluded, true), yield* raw]
    const header = Uint8Array.of(0x45, 0, 0, 0, 0, 0, 0, 0, 33, 253, 0, 0, 10, 77, 0, 2, 10, 77, 0, 1)
    yield* Socket.sendTo(sender, [header, "raw"], "10.77.0.1:0")
    const { data, from } = yield* Socket.recvFrom(receiver)
    expect([String(from.ip), data[8], text(data.subarray(20))]).toEqual(["10.77.0.2", 33, "raw"])
    expect({ ...(yield* Socket.fromAnyFd(yield* Socket.release(receiver))) }).toEqual({
      state: "Unbound",
      kind: "raw",
      family: "ipv4"
    })
  })

  it("an ICMPv6 echo is answered", function* () {
    const socket = yield* Socket.connect(
      yield* Socket.make({ domain: "ipv6", type: "raw", protocol: "icmpv6" }),
      "[::1]:0"
    )
    yield* Socket.send(socket, Uint8Array.of(128, 0, 0, 0, 0, 1, 0, 1))
    expect([(yield* Socket.recv(socket)).data[0], (yield* Socket.recv(socket)).data[0]]).toEqual([128, 129])
  })

  it("MPTCP carries a stream", function* (context) {
    const mptcp = Socket.make({ domain: "ipv4", type: "stream", protocol: "mptcp" })
    need(context, yield* Effect.isSuccess(mptcp), "the kernel has no MPTCP")
    const listener = yield* Socket.listen(yield* Socket.bind(yield* mptcp, "127.0.0.1:0"))
    const client = yield* Socket.connect(yield* mptcp, yield* Socket.localAddress(listener))
    const server = yield* Socket.accept(listener)
    yield* Socket.writeAll(client, "many paths")
    expect([text(yield* Socket.read(server)), yield* Socket.get(server, Opt.Protocol)]).toEqual([
      "many paths",
      "mptcp"
    ])
  })

  it("netlink lists this namespace's links", function* () {
    const { bytes, uint16, uint32 } = CStruct
    const Request = CStruct.struct({
      length: uint32,
      type: uint16,
      flags: uint16,
      sequence: uint32,
      sender: uint32,
      link: bytes(16)
    })
    const kernel = yield* Addr.raw(16, new Uint8Array(10))
    const socket = yield* Socket.bind(yield* Socket.make({ domain: "netlink", type: "raw" }), kernel)
    const getLinks = { ...CStruct.zeroed(Request), length: Request.size, type: 18, flags: 0x301 }
    yield* Socket.sendTo(socket, yield* CStruct.toBytes(Request, getLinks), kernel)
    const { data, from } = yield* Socket.recvFrom(socket)
    expect([from, text(data).includes("lo\0")]).toEqual([kernel, true])
  })

  it("what the kernel or the library lacks is a clear error", function* () {
    expect(yield* reasonOf(Socket.make({ domain: 200, type: "stream" }))).toBe("Unsupported")
    expect(yield* reasonOf(Socket.make({ domain: "ipv4", type: 77 }))).toBe("InvalidArgument")
  })
})

it("the error queue gives the ICMP error with its datagram", function* () {
  const ReceiveErrors = Opt.make({
    name: "ReceiveErrors",
    level: "IPPROTO_IP",
    option: "IP_RECVERR",
    codec: Opt.booleanCodec
  })
  const socket = yield* Socket.set(yield* Udp.bind("127.0.0.1:0"), ReceiveErrors, true)
  const waiting = yield* start(Socket.recvMsg(socket, { queue: "errorQueue" }))
  yield* Socket.sendTo(socket, "lost", "127.0.0.1:9")
  const { control, data, flags } = yield* Fiber.join(waiting)
  expect([text(data), flags, yield* CStruct.read(CStruct.uint32, control[0]!.data)]).toEqual([
    "lost",
    ["errorQueue"],
    111
  ])
})

it("a low-water mark holds a reader back, and TCP_INFO counts the bytes", function* () {
  const [client, server] = yield* Fixtures.tcpPair()
  yield* Socket.set(server, Opt.ReceiveLowWater, 4)
  const reading = yield* start(Socket.read(server))
  yield* Effect.andThen(Socket.writeAll(client, "ab"), settle)
  expect(isDone(reading)).toBe(false)
  yield* Socket.writeAll(client, "cd")
  expect(text(yield* Fiber.join(reading))).toBe("abcd")
  const [sender, receiver] = [yield* Socket.get(client, Opt.TcpInfo), yield* Socket.get(server, Opt.TcpInfo)]
  expect([sender.bytesSent, receiver.bytesReceived, sender.pathMtu, sender.totalRetransmits]).toEqual([
    4n,
    4n,
    65_535,
    0
  ])
  expect(Duration.toMillis(sender.retransmitTimeout)).toBeGreaterThanOrEqual(200)
})

it("a protocol that ignores the flag of a special queue gives no ordinary data for it", function* () {
  const netlink = Effect.flatMap(
    Socket.make({ domain: "netlink", type: "raw", protocol: 2 }),
    Socket.bind(`sockaddr:16:${"00".repeat(10)}`)
  )
  const [receiver, sender]: any = [yield* netlink, yield* netlink]
  yield* Socket.sendTo(sender, "ordinary", (yield* Socket.localAddress(receiver)) as any)
  yield* Socket.set(receiver, Opt.ReadTimeout, 1)
  expect(yield* reasonOf(Socket.recvMsg(receiver, { queue: "errorQueue" }))).toBe("Timeout")
  expect(text(((yield* Socket.recvFrom(receiver)) as any).data)).toBe("ordinary")
})
