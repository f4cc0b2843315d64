import { Cause, Effect, Exit, Fiber, Option } from "effect"
import { Addr, Fd, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures, Leaks, Network } from "sockstate/testkit"
import { expect, test, vi } from "vitest"
import { advance, failureOf, isDone, it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { constants, fill } from "../../../../test/support/sockets.js"
import { knownConstants } from "../../src/model/linux.js"

const onFar = Network.onHost("far")

const acrossHosts = Effect.gen(function* () {
  const listener = yield* onFar(Tcp.listen(80))
  return [yield* Tcp.connect("far:80"), yield* Socket.accept(listener)] as const
})

test("its constants are the system's", () => {
  expect({ ...constants }).toMatchObject(knownConstants)
})

it("works as one Layer under unchanged code, and two networks do not meet", function* () {
  const listen = Effect.flatMap(Tcp.listen("198.51.100.1:80"), Socket.localAddress)
  const both = [
    yield* Effect.provide(listen, Network.layer()),
    yield* Effect.provide(listen, Network.layer())
  ]
  expect(both.map(String)).toEqual(["198.51.100.1:80", "198.51.100.1:80"])
})

it("the Layer prints the seed and the story when the program fails, and only then", function* () {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {})
  const layer = Network.layer({ faults: { seed: 77 } })
  yield* Effect.provide(Tcp.listen(81), layer)
  yield* Effect.flip(Effect.provide(Tcp.connect("127.0.0.1:81"), layer))
  expect(printed.mock.calls).toEqual([
    [expect.stringMatching(/seed 77[^]*connect\(1000000, 127.0.0.1:81\) = ECONNREFUSED/)]
  ])
  printed.mockRestore()
})

itInMemory(
  "hosts have their own ports, addresses, names and files",
  function* () {
    const [client, server] = yield* acrossHosts
    expect(String(yield* Socket.peerAddress(client))).toBe("[fd00::2]:80")
    expect(String((yield* Socket.peerAddress(server)).ip)).toBe("fd00::1")
    expect(yield* reasonOf(Tcp.connect("localhost:80"))).toBe("ConnectionRefused")
    expect(yield* reasonOf(Tcp.connect("10.0.0.9:80"))).toBe("HostUnreachable")
    expect(yield* reasonOf(Tcp.connect("example.com:80"))).toBe("HostNotFound")
    expect(yield* reasonOf(Tcp.listen("10.0.0.2:81"))).toBe("AddressNotAvailable")
    expect(String(yield* Socket.peerAddress(yield* Tcp.connect("db.test:80")))).toBe("10.0.0.2:80")
    yield* onFar(Unix.listen("/run/app.sock"))
    expect(yield* reasonOf(Unix.connect("/run/app.sock"))).toBe("NotFound")
  },
  { names: { "db.test": "10.0.0.2" } }
)

itInMemory("buffers are bounded, follow their options, and push back", function* () {
  const [a, b] = yield* Fixtures.tcpPair()
  yield* Socket.set(a, Opt.SendBufferSize, 5000)
  yield* Socket.set(b, Opt.ReceiveBufferSize, 5000)
  expect(yield* fill(a)).toBe(20_000)
  const writer = yield* start(Socket.writeAll(a, "more"))
  expect(isDone(writer)).toBe(false)
  yield* Socket.readExact(b, 20_000)
  yield* Fiber.join(writer)
  expect(text(yield* Socket.read(b))).toBe("more")

  const [c, d] = yield* Fixtures.udpPair()
  yield* Socket.set(d, Opt.ReceiveBufferSize, 2000)
  yield* Socket.sendBatch(c, [{ data: new Uint8Array(10_000), segmentSize: 1000 }])
  expect(yield* Socket.recvBatch(d)).toHaveLength(3)
})

itInMemory("a connect waits while the backlog is full, and goes on after an accept", function* () {
  for (const [listen, connect] of [
    [Tcp.listen("127.0.0.1:1", { backlog: 0 }), Tcp.connect("127.0.0.1:1")],
    [Unix.listen("@full", { backlog: 0 }), Unix.connect("@full")]
  ] as any) {
    const listener = yield* listen
    yield* connect
    const second = yield* start(connect)
    expect(isDone(second)).toBe(false)
    yield* Socket.accept(listener)
    expect((yield* Fiber.join(second)).state).toBe("Connected")
  }
})

itInMemory("a Unix datagram sender waits for room in the receiver's queue", function* () {
  const [server, client] = [yield* Unix.bind("@log"), yield* Unix.socket("datagram")]
  const numbers = Array.from({ length: 100 }, (_, index) => String(index))
  const sender = yield* start(Effect.forEach(numbers, (number) => Socket.sendTo(client, number, "@log")))
  expect(isDone(sender)).toBe(false)
  expect(
    yield* Effect.forEach(numbers, () => Effect.map(Socket.recvFrom(server), ({ data }) => text(data)))
  ).toEqual(numbers)
})

itInMemory("a port stays in TIME_WAIT for a minute of the test clock", function* () {
  const listen = Tcp.listen("127.0.0.1:80", { reuseAddress: false })
  yield* Effect.scoped(
    Effect.flatMap(listen, (listener) => Effect.andThen(Tcp.connect("127.0.0.1:80"), Socket.accept(listener)))
  )
  yield* advance("59 seconds")
  expect(yield* reasonOf(listen)).toBe("AddressInUse")
  yield* advance("1 second")
  yield* listen
})

itInMemory("multicast reaches the members on every host, and broadcast needs its option", function* () {
  const member = (membership: any, option: any = Opt.AddMembershipV4) =>
    Effect.flatMap(Udp.bind("0.0.0.0:5353", { reuseAddress: true }), Socket.set(option, membership)) as any
  const near = yield* member({ group: "239.1.1.1" })
  const far = yield* onFar(member({ group: "239.1.1.1", source: "10.0.0.1" }, Opt.AddSourceMembershipV4))
  const choosy = yield* onFar(member({ group: "239.1.1.1", source: "10.0.0.7" }, Opt.AddSourceMembershipV4))
  const sender = yield* Udp.bind("0.0.0.0:9")
  const heard = Effect.forEach([near, far, choosy], (socket) =>
    Effect.map(Effect.exit(Socket.tryRecvFrom(socket)), Exit.isSuccess)
  )

  yield* Socket.sendTo(sender, "all", "239.1.1.1:5353")
  expect(yield* heard).toEqual([true, true, false])
  yield* Socket.set(sender, Opt.MulticastLoopV4, false)
  yield* Socket.sendTo(sender, "others", "239.1.1.1:5353")
  expect(yield* heard).toEqual([false, true, false])
  yield* Socket.set(far, Opt.DropSourceMembershipV4, { group: "239.1.1.1", source: "10.0.0.1" })
  yield* Socket.sendTo(sender, "nobody", "239.1.1.1:5353")
  expect(yield* heard).toEqual([false, false, false])

  expect(yield* reasonOf(Socket.sendTo(sender, "!", "255.255.255.255:5353"))).toBe("PermissionDenied")
  yield* Socket.sendTo(yield* Socket.set(sender, Opt.Broadcast, true), "!", "255.255.255.255:5353")
  expect(yield* heard).toEqual([true, true, true])
})

itInMemory("packets carry their destination, TOS, hop limit and the test clock's time", function* () {
  const server = yield* onFar(Udp.bind("[::]:53"))
  for (const option of [Opt.ReceivePacketInfo, Opt.ReceiveTos, Opt.ReceiveHopLimit, Opt.Timestamp])
    yield* Socket.set(server, option, true)
  yield* advance("3 seconds")
  for (const [from, to, destination] of [
    ["0.0.0.0:0", "10.0.0.2:53", "::ffff:10.0.0.2"],
    ["[::]:0", "[fd00::2]:53", "fd00::2"]
  ]) {
    yield* Socket.sendMsg(yield* Udp.bind(from), { data: "q", to, tos: 0x22, hopLimit: 9 })
    const { destination: got, hopLimit, timestamp, tos } = yield* Socket.recvMsg(server)
    expect([got, tos, hopLimit, timestamp].map((field) => String(Option.getOrThrow(field)))).toEqual([
      destination,
      "34",
      "9",
      "3000000000"
    ])
  }
})

itInMemory(
  "processes have credentials, labels and permissions, and pass sockets to each other",
  function* () {
    const asDaemon = Network.asProcess({ uid: 100, gid: 100 })
    const asUser = Network.asProcess({ pid: 42, uid: 1000, gid: 1001, groups: [27], label: "user_t" })
    yield* asDaemon(Unix.listen("/run/private", { mode: 0o600 }))
    expect(yield* reasonOf(asUser(Unix.connect("/run/private")))).toBe("PermissionDenied")
    expect(yield* reasonOf(asUser(Tcp.listen(80)))).toBe("PermissionDenied")

    const listener = yield* asDaemon(Unix.listen("/run/public", { mode: 0o666 }))
    yield* asUser(
      Effect.gen(function* () {
        const [mine, theirs] = yield* Fixtures.tcpPair()
        yield* Socket.sendMsg(yield* Unix.connect("/run/public"), { data: "take", fds: [theirs] })
        yield* Socket.close(theirs)
        yield* Socket.writeAll(mine, "through")
      })
    )
    const peer = yield* Socket.accept(listener)
    expect(yield* Unix.peerCredentials(peer)).toEqual(
      Option.some({ pid: Option.some(42), uid: 1000, gid: 1001 })
    )
    expect(yield* Unix.peerGroups(peer)).toEqual(Option.some([27]))
    expect(text(yield* Unix.peerSecurityContext(peer))).toBe("user_t")
    const { fds } = Option.getOrThrow(yield* Socket.recvMsg(peer))
    const passed = yield* Socket.fromFd(fds[0], { state: "Connected", kind: "stream", family: "ipv4" })
    expect(text(yield* Socket.read(passed))).toBe("through")
  }
)

itInMemory("a stale socket file is reclaimed, and a live one is not", function* () {
  const first = yield* Unix.listen("/run/s", { removeOnClose: false })
  expect(yield* reasonOf(Unix.listen("/run/s", { reclaimStale: true }))).toBe("AddressInUse")
  yield* Socket.close(first)
  expect(yield* reasonOf(Unix.listen("/run/s"))).toBe("AddressInUse")
  yield* Unix.listen("/run/s", { reclaimStale: true })
})

itInMemory("TCP outlasts a partition, and datagrams do not", function* () {
  const [client, server] = yield* acrossHosts
  const [sender, receiver] = [yield* Udp.bind("0.0.0.0:0"), yield* onFar(Udp.bind(53))]
  yield* Network.partition("main", "far")
  yield* Socket.writeAll(client, "patient")
  yield* Socket.sendTo(sender, "lost", "10.0.0.2:53")
  yield* advance("1 minute")
  expect(yield* reasonOf(Socket.tryRead(server))).toBe("WouldBlock")
  yield* Network.heal("far", "main")
  expect(text(yield* Socket.read(server))).toBe("patient")
  expect(yield* reasonOf(Socket.tryRecvFrom(receiver))).toBe("WouldBlock")
})

itInMemory("in a partition, keep-alive, the user timeout and the SYN count end a wait on time", function* () {
  const [client, server] = yield* acrossHosts
  yield* Socket.set(server, Opt.KeepAlive, "10 seconds").pipe(
    Effect.flatMap(Socket.set(Opt.KeepAliveInterval, "2 seconds")),
    Effect.flatMap(Socket.set(Opt.KeepAliveCount, 3))
  )
  yield* Socket.set(client, Opt.UserTimeout, "5 seconds")
  yield* Network.partition("main", "far")
  yield* Socket.writeAll(client, "unheard")
  const waits = [
    yield* start(Socket.read(client)),
    yield* start(Socket.read(server)),
    yield* start(Tcp.connect("10.0.0.2:80"))
  ]
  for (const [index, seconds] of [5, 11, 111].entries()) {
    yield* advance(seconds * 1000 - 1)
    expect(isDone(waits[index])).toBe(false)
    yield* advance(1)
    expect(yield* failureOf(waits[index] as any)).toMatchObject({ reason: "Timeout", code: "ETIMEDOUT" })
  }
})

itInMemory("a reset reaches both ends", function* () {
  const [client, server] = yield* acrossHosts
  const reader = yield* start(Socket.read(server))
  yield* Network.reset(client)
  expect([(yield* failureOf(reader)).reason, yield* reasonOf(Socket.write(client, "x"))]).toEqual([
    "ConnectionReset",
    "ConnectionReset"
  ])
})

it("what is not modelled fails the run, even if the program swallows it", function* () {
  const withPair = (use: (socket: any) => Effect.Effect<unknown, unknown, any>) =>
    Effect.flatMap(Fixtures.tcpPair(), ([socket]) => use(socket))
  for (const [what, attempt] of [
    ["type 3", Socket.make({ domain: "ipv4", type: "raw", protocol: "icmp" })],
    ["TCP_INFO", withPair(Socket.get(Opt.TcpInfo))],
    ["out-of-band", withPair(Socket.sendMsg({ data: "!", flags: ["outOfBand"] }))],
    ["descriptor 1 of the real process", Fd.duplicate(1)]
  ] as const) {
    const error = yield* Effect.flip(Network.run(Effect.exit(attempt as any)))
    expect(error.cause).toMatchObject({ _tag: "UnmodelledError", message: expect.stringContaining(what) })
    const exit = yield* Effect.exit(
      Effect.provide(Effect.scoped(Effect.exit(attempt as any)), Network.layer())
    )
    expect(Exit.isFailure(exit) && Cause.squash(exit.cause)).toMatchObject({ _tag: "UnmodelledError" })
  }
})

it("a run that leaks or hangs fails, and says what happened", function* () {
  const leak = yield* Effect.flip(Network.run(Effect.flatMap(Tcp.listen("127.0.0.1:80"), Socket.release)))
  expect(leak.message).toContain("fd 1000000: Socket<Listening, stream, ipv4> at 127.0.0.1:80 on main")
  const hang = yield* Effect.flip(Network.run(Effect.flatMap(Tcp.listen(80), Socket.accept), { timeout: 20 }))
  expect(hang.message).toMatch(/did not end in time[^]*main: accept a connection[^]*main listens on/)
})

itInMemory("the fixtures and the leak check stay inside the network", function* () {
  const { address } = yield* Fixtures.unixListener("seqpacket")
  expect(Addr.format(address)).toMatch(/^\/tmp\/sock-\d+\/s$/)
  const error = yield* Effect.flip(Leaks.check(Unix.connect(address, { kind: "seqpacket" })))
  expect(error.message).toContain(`Socket<Connected, seqpacket, unix> with peer ${address} on main`)
})
