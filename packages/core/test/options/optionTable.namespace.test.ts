// Every option on every socket that it allows, confirmed by another process's own getsockopt.
import { Duration, Effect, Equal, Option } from "effect"
import { Addr, Opt, Resolver, Socket, Tcp, Unix } from "sockstate"
import { beforeEach, expect, test } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { everySocket, needNamespace } from "../../../../test/support/sockets.js"

const [SOCKET, IP, TCP, UDP, IPV6] = [1, 0, 6, 17, 41]
const seconds = Duration.seconds

/** The value to set; the level and number that Linux has for it; what Python must read; what we must read. */
type Row = [value: unknown, v4: [number, number], raw: string, read?: unknown, v6?: [number, number]]

const some = Option.some
const rows = (link: number): Record<string, Row> => ({
  ReuseAddress: [true, [SOCKET, 2], "1"],
  ReusePort: [true, [SOCKET, 15], "1"],
  Broadcast: [true, [SOCKET, 6], "1"],
  ReceiveBufferSize: [40_000, [SOCKET, 8], "80000", 80_000],
  SendBufferSize: [65_536, [SOCKET, 7], "131072", 131_072],
  Linger: ["500 millis", [SOCKET, 13], "1 1", some(seconds(1))],
  Mark: [0xffff_fff0, [SOCKET, 36], "-16"],
  Priority: [5, [SOCKET, 12], "5"],
  BindToDevice: ["near0", [SOCKET, 25], "near0", some("near0")],
  BindToIndex: [link, [SOCKET, 25], "near0", some(link)],
  OutOfBandInline: [true, [SOCKET, 10], "1"],
  ReceiveLowWater: [9, [SOCKET, 18], "9"],
  BusyPoll: ["7 micros", [SOCKET, 46], "7", some(Duration.micros(7n))],
  IncomingCpu: [77, [SOCKET, 49], "77", some(77)],
  PassCredentials: [true, [SOCKET, 16], "1"],
  Timestamp: [true, [SOCKET, 35], "1"],
  NoDelay: [true, [TCP, 1], "1"],
  Cork: [true, [TCP, 3], "1"],
  QuickAck: [false, [TCP, 12], "0"],
  KeepAlive: ["90 seconds", [TCP, 4], "90", some(seconds(90))],
  KeepAliveInterval: [1500, [TCP, 5], "2", seconds(2)],
  KeepAliveCount: [3, [TCP, 6], "3"],
  MaxSegment: [1000, [TCP, 2], "1000"],
  UserTimeout: ["2 seconds", [TCP, 18], "2000", some(seconds(2))],
  NotSentLowWater: [4096, [TCP, 25], "4096", some(4096)],
  Congestion: ["reno", [TCP, 13], "reno"],
  ThinLinearTimeouts: [true, [TCP, 16], "1"],
  DeferAccept: ["3 seconds", [TCP, 9], "3", some(seconds(3))],
  FastOpen: [16, [TCP, 23], "16", some(16)],
  FastOpenConnect: [true, [TCP, 30], "1"],
  SynCount: [2, [TCP, 7], "2"],
  Ttl: [42, [IP, 2], "42", 42, [IPV6, 16]],
  UnicastHops: [42, [IPV6, 16], "42"],
  Tos: [0x28, [IP, 1], "40", 0x28, [IPV6, 67]],
  TrafficClass: [0x28, [IPV6, 67], "40"],
  OnlyV6: [true, [IPV6, 26], "1"],
  FreeBind: [true, [IP, 15], "1", true, [IPV6, 78]],
  Transparent: [true, [IP, 19], "1", true, [IPV6, 75]],
  BindAddressNoPort: [true, [IP, 24], "1"],
  HeaderIncluded: [true, [IP, 3], "1", true, [IPV6, 36]],
  MtuDiscovery: ["probe", [IP, 10], "3", "probe", [IPV6, 23]],
  ReceivePacketInfo: [true, [IP, 8], "1", true, [IPV6, 49]],
  ReceiveTos: [true, [IP, 13], "1", true, [IPV6, 66]],
  ReceiveHopLimit: [true, [IP, 12], "1", true, [IPV6, 51]],
  ReceiveOffload: [true, [UDP, 104], "1"],
  MulticastLoopV4: [false, [IP, 34], "0"],
  MulticastLoopV6: [false, [IPV6, 19], "0"],
  MulticastTtlV4: [9, [IP, 33], "9"],
  MulticastHopsV6: [9, [IPV6, 18], "9"],
  MulticastInterfaceV4: ["10.77.0.2", [IP, 32], "10.77.0.2", Addr.unsafeParseIp("10.77.0.2")],
  MulticastInterfaceV6: ["near0", [IPV6, 17], String(link), link],
  MulticastAllV4: [false, [IP, 49], "0"],
  MulticastAllV6: [false, [IPV6, 29], "0"]
})

const reader = `
channel = socket.socket(fileno=3); channel.setblocking(True)
while True:
    request, (fd,), _, _ = socket.recv_fds(channel, 99, 1)
    level, name = map(int, request.split())
    with socket.socket(fileno=fd) as s: raw = s.getsockopt(level, name, 16)
    if (level, name) in ((1, 25), (6, 13)): answer = raw.rstrip(b"\\0").decode()
    elif (level, name) == (0, 32): answer = socket.inet_ntoa(raw[:4])
    else: answer = " ".join(map(str, struct.unpack(f"{len(raw) // 4}i", raw)))
    channel.send(answer.encode())`

const entries: Array<any> = Object.values(Opt).filter((entry: any) => entry.limits !== undefined)
// These IPv6 sockets carry no IPv4. The options for it are compared on dual-stack ones elsewhere.
const allows = ({ limits, name }: any, { family, kind, state }: Socket.Socket) =>
  !(family === "ipv6" && /V4$|^Broadcast$/.test(name)) &&
  [
    [limits.states, state],
    [limits.kinds, kind],
    [limits.families, family]
  ].every(([list, value]) => list?.includes(value) ?? true)

beforeEach(needNamespace)

test("every option that can be set and read back has a row", () => {
  const names = entries
    .filter(({ access, use }) => use === "readWrite" && access.keys.length > 0)
    .map(({ name }) => name)
  expect(Object.keys(rows(0)).toSorted()).toEqual(names.toSorted())
})

it("each option changes on each socket that allows it", function* (context) {
  const [channel, theirs] = yield* Unix.pair("seqpacket")
  yield* pythonChild(context, reader, [], { stdio: ["pipe", "pipe", "inherit", yield* Socket.fd(theirs)] })
  yield* Socket.close(theirs)
  const ask = (socket: Socket.Socket, key: [number, number]) =>
    Effect.andThen(
      Socket.sendMsg(channel, { data: key.join(" "), fds: [socket] }),
      Effect.map(Socket.recv(channel), (answer) => text(Option.getOrThrow(answer).data))
    )

  for (const [name, [value, v4, raw, read = value, v6 = v4]] of Object.entries(
    rows(yield* Resolver.interfaceIndex("near0"))
  )) {
    const option = (Opt as any)[name]
    let tried = 0
    for (const make of everySocket) {
      yield* Effect.scoped(
        Effect.gen(function* () {
          const socket = yield* make
          if (!allows(option, socket)) return
          const [key, where] = [socket.family === "ipv6" ? v6 : v4, `${name} on ${socket}`]
          expect(yield* ask(socket, key), where).not.toBe(raw)
          yield* Socket.set(socket, option, value)
          expect(yield* ask(socket, key), where).toBe(raw)
          const ours = yield* Socket.get(socket, option)
          expect(Equal.equals(ours, read), `${where} read ${ours}`).toBe(true)
          if (Option.isOption(ours)) {
            yield* Socket.set(socket, option, false)
            expect(yield* Socket.get(socket, option), where).toEqual(Option.none())
          }
          tried++
        })
      )
    }
    expect(tried, name).toBeGreaterThan(0)
  }
})

it("an accepted connection inherits the options that accept says", function* () {
  const values = Object.entries({ ...rows(1), ReadTimeout: ["1 hour"], WriteTimeout: ["1 hour"] })
  // With these no connection would come, or none without data.
  const tried = values.filter(([name]) => !/^(BindTo|DeferAccept|OnlyV6)/.test(name))
  const inherited = (make: Effect.Effect<any, any, any>, local: any) =>
    Effect.filter(tried, ([name, [value]]) =>
      Effect.gen(function* () {
        const [option, unbound] = [(Opt as any)[name], yield* make]
        if (!allows(option, unbound)) return false
        const usual = yield* Socket.get(unbound, option)
        const listener: any = yield* Socket.listen(
          (yield* Socket.bind(yield* Socket.set(unbound, option, value), local)) as any
        )
        const set = yield* Socket.get(listener, option)
        yield* Socket.connect(yield* make, (yield* Socket.localAddress(listener)) as any)
        const got = yield* Socket.get(yield* Socket.accept(listener), option)
        return !Equal.equals(usual, set) && Equal.equals(got, set)
      }).pipe(Effect.scoped)
    ).pipe(Effect.map((found) => found.map(([name]) => name)))

  const onTcp = yield* inherited(Tcp.socket("ipv4"), "127.0.0.1:0")
  const tcp = { state: "Unbound", kind: "stream", family: "ipv4" } as any
  // A connection reads back the segment size that is in use, so that one cannot be told here.
  expect(
    tried.map(([name]) => name).filter((name) => allows((Opt as any)[name], tcp) && !onTcp.includes(name))
  ).toEqual(["Priority", "IncomingCpu", "QuickAck", "MaxSegment", "FastOpen"])
  expect(yield* inherited(Unix.socket("stream"), Addr.unnamed)).toEqual([
    "PassCredentials",
    "ReadTimeout",
    "WriteTimeout"
  ])
})

it("the read-only and write-only options work on each socket that allows them", function* () {
  const cookies = new Set()
  const memberships = {
    MembershipV4: { group: "239.1.1.1", interface: "near0" },
    MembershipV6: { group: "ff05::1:1", interface: "near0" },
    SourceMembershipV4: { group: "232.1.1.1", source: "10.77.0.2", interface: "near0" },
    SourceMembershipV6: { group: "ff35::1:1", source: "fd77::2", interface: "near0" }
  }
  for (const make of everySocket) {
    const socket: any = yield* make
    const isIp = socket.family.startsWith("ip")
    cookies.add(yield* Socket.get(socket, Opt.Cookie))
    expect(yield* Socket.get(socket, Opt.Type)).toBe(socket.kind)
    expect(yield* Socket.get(socket, Opt.Domain)).toBe(socket.family === "other" ? "netlink" : socket.family)
    expect(yield* Socket.get(socket, Opt.Protocol)).toBe(
      isIp
        ? { stream: "tcp", datagram: "udp", raw: 253 }[socket.kind as string]
        : socket.family === "other"
          ? 2
          : 0
    )
    expect(yield* Socket.get(socket, Opt.IsListener)).toBe(socket.state === "Listening")
    if (allows(Opt.Mtu, socket))
      expect(yield* Socket.get(socket, Opt.Mtu)).toBe(socket.family === "ipv4" ? 65_535 : 65_536)
    if (allows(Opt.TcpInfo, socket)) {
      expect((yield* Socket.get(socket, Opt.TcpInfo)).state).toBe(
        { Connected: "established", Listening: "listen" }[socket.state as string] ?? "closed"
      )
    }
    const pairs = [
      [Opt.AttachFilter, [{ code: 6, jt: 0, jf: 0, k: 0 }], Opt.DetachFilter, true],
      ...Object.entries(memberships).map(([name, value]) => [
        (Opt as any)[`Add${name}`],
        value,
        (Opt as any)[`Drop${name}`],
        value
      ])
    ]
    for (const [add, value, drop, dropValue] of pairs.filter(([option]) => allows(option, socket))) {
      expect((yield* Effect.flip(Socket.set(socket, drop, dropValue))).errno).toBeDefined()
      yield* Effect.andThen(Socket.set(socket, add, value), Socket.set(socket, drop, dropValue))
    }
  }
  expect(cookies.size).toBe(everySocket.length)
})
