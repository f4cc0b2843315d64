import { Effect, Fiber, Option } from "effect"
import { randomBytes } from "node:crypto"
import { Addr, Opt, Resolver, Socket, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { constants, withDriver, withLog } from "../../../../test/support/sockets.js"

const numbers = (count: number) => Array.from({ length: count }, (_, index) => String(index))

const collect = (socket: Socket.CanRecvFrom, count: number) =>
  Effect.gen(function* () {
    const all: Array<Uint8Array> = []
    while (all.length < count) for (const { data } of yield* Socket.recvBatch(socket)) all.push(data)
    return all
  })

const connectedTo = (receiver: Socket.Socket<"Bound", "datagram", "ipv4">) =>
  Effect.flatMap(Socket.localAddress(receiver), (address) =>
    Effect.flatMap(Udp.socket("ipv4"), Socket.connect(address))
  )

describe("batches", () => {
  it("32 datagrams take one syscall each way", function* () {
    const log: Array<string> = []
    const [left, right] = yield* withLog(log)(Fixtures.udpPair())
    log.length = 0
    expect(yield* Socket.sendBatch(left, ["", ...numbers(31)])).toBe(32)
    expect((yield* Socket.recvBatch(right)).map(({ data }) => text(data))).toEqual(["", ...numbers(31)])
    expect([log, yield* Socket.sendBatch(left, [])]).toEqual([["sendmmsg", "recvmmsg"], 0])
  })

  it("each message has its own destination, sender and truncation", function* () {
    const [sender, first, second] = yield* Effect.replicateEffect(Udp.bind("[::1]:0"), 3) as any
    const [toFirst, toSecond] = [yield* Socket.localAddress(first), yield* Socket.localAddress(second)]
    const waiting = yield* start(Socket.recvBatch(first, { maxBytes: 3 }))
    yield* Socket.sendBatch(sender, [
      { data: ["ab", "cd"], to: toFirst },
      { data: "x", to: toSecond },
      { data: "abc", to: toFirst }
    ] as any)
    const from = yield* Socket.localAddress(sender)
    expect(yield* Fiber.join(waiting)).toMatchObject([
      { from, truncated: true },
      { from, truncated: false }
    ])
    expect((yield* collect(second, 1)).map(text)).toEqual(["x"])
  })

  it("a batch that fails part-way says how many went, and a bad element stops it before any", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    expect(yield* reasonOf(Socket.sendBatch(left, ["never", { data: "x", tos: 256 }]))).toBe(
      "InvalidArgument"
    )
    expect(yield* reasonOf(Socket.sendBatch(left, numbers(1025)))).toBe("LimitExceeded")
    expect(yield* Effect.flip(Socket.sendBatch(left, ["0", "1", new Uint8Array(70_000), "3"]))).toMatchObject(
      { code: "EMSGSIZE", sent: 2 }
    )
    expect((yield* Socket.recvBatch(right)).map(({ data }) => text(data))).toEqual(["0", "1"])
  })

  it("1,024 Unix datagrams wait for room, and arrive in order", function* () {
    const to = yield* Fixtures.socketPath
    const receiver = yield* Unix.bind(to)
    const sending = yield* start(
      Socket.sendBatch(
        yield* Unix.socket("datagram"),
        numbers(1024).map((data) => ({ data, to }))
      )
    )
    expect([(yield* collect(receiver, 1024)).map(text), yield* Fiber.join(sending)]).toEqual([
      numbers(1024),
      1024
    ])
  })

  it("descriptors that come with a batch are closed", function* () {
    const [left, right] = yield* Unix.pair("datagram")
    yield* Socket.sendMsg(left, { data: "x", fds: [left] })
    expect((yield* collect(right, 1)).map(text)).toEqual(["x"])
  })
})

describe("offload", () => {
  // 200 segments and a short last one: more than any kernel takes in one send.
  const data = randomBytes(200 * 100 + 7)
  const sendSegments = function* (receiveOffload: boolean, wrap: any) {
    const receiver = yield* wrap(Udp.bind("127.0.0.1:0", { receiveOffload }))
    const sender = yield* wrap(connectedTo(receiver))
    expect(
      yield* Socket.sendBatch(
        sender as never,
        [{ data: [data.subarray(0, 150), data.subarray(150)], segmentSize: 100 }] as never
      )
    ).toBe(201)
    const received = yield* collect(receiver, 201)
    expect(received.map(({ length }) => length)).toEqual([...Array(200).fill(100), 7])
    expect(data.equals(Buffer.concat(received))).toBe(true)
    return receiver
  }

  it("segments go in a few messages, and are received joined and then cut apart", function* () {
    const counts: Array<number> = []
    const counting = withDriver((real) => ({
      sendmmsg: (...args) => counts[counts.push(real.sendmmsg(...args)) - 1]!,
      recvmmsg: (...args) => counts[counts.push(real.recvmmsg(...args)) - 1]!
    }))
    yield* sendSegments(true, counting)
    expect(counts).toEqual([4, 4])
  })

  it("a kernel without either option gives the same datagrams", function* () {
    const lacking =
      (call: any) =>
      (fd: number, level: number, ...rest: any) =>
        level === constants["IPPROTO_UDP"] ? -constants["ENOPROTOOPT"]! : call(fd, level, ...rest)
    const receiver = yield* sendSegments(
      true,
      withDriver((real) => ({ getsockopt: lacking(real.getsockopt), setsockopt: lacking(real.setsockopt) }))
    )
    expect(yield* Socket.get(receiver, Opt.ReceiveOffload)).toBe(false)
  })

  it("a send that the kernel refuses to segment goes singly", function* () {
    const NoChecksum = Opt.make({
      name: "NoChecksum",
      level: "SOL_SOCKET",
      option: "SO_NO_CHECK",
      codec: Opt.booleanCodec
    })
    yield* sendSegments(
      false,
      Effect.flatMap((socket: any) => Socket.set(socket, NoChecksum, true))
    )
  })

  it("every kind of receive gives joined datagrams singly, and none is stranded", function* () {
    const receiver = yield* Udp.bind("127.0.0.1:0", { receiveOffload: true })
    yield* Socket.set(receiver, Opt.ReceiveHopLimit, true)
    yield* Socket.sendBatch(yield* connectedTo(receiver), [
      { data: "aabbccdde", segmentSize: 2, hopLimit: 9 }
    ])
    expect([
      text((yield* Socket.peekFrom(receiver)).data),
      text((yield* Socket.recvFrom(receiver)).data)
    ]).toEqual(["aa", "aa"])
    expect(yield* reasonOf(Socket.release(receiver))).toBe("UnreadData")
    yield* Socket.waitReadable(receiver)
    expect(yield* Socket.recvInto(receiver, new Uint8Array(1))).toMatchObject({ length: 1, truncated: true })
    expect(yield* Socket.recvMsg(receiver)).toMatchObject({
      data: Uint8Array.of(99, 99),
      hopLimit: Option.some(9),
      control: []
    })
    expect(yield* Socket.recvBatch(receiver, { maxBytes: 1 })).toMatchObject([
      { truncated: true },
      { truncated: false }
    ])
  })

  it("Python receives the segments as datagrams", function* (context) {
    const peer = yield* pythonChild(
      context,
      `
s = socket.socket(socket.AF_INET, socket.SOCK_DGRAM); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])
print(*(s.recv(99).decode() for _ in range(3)))`
    )
    yield* Socket.sendBatch(yield* Udp.bind("127.0.0.1:0"), [
      { data: "onetwo3", segmentSize: 3, to: `127.0.0.1:${yield* peer.line}` }
    ])
    expect(yield* peer.output).toBe("one two 3")
  })
})

describe("packet information", () => {
  for (const [local, asked, source] of [
    ["0.0.0.0", "127.0.0.5", "127.0.0.6"],
    ["::", "::1", "::1"],
    ["::", "::ffff:127.0.0.5", "::ffff:127.0.0.6"]
  ] as const) {
    it(`to ${asked} it is set for one packet and reported`, function* () {
      const any = yield* Addr.make(Addr.unsafeParseIp(local), 0)
      const [sender, receiver] = [yield* Udp.bind(any), yield* Udp.bind(any)]
      const to = yield* Addr.make(Addr.unsafeParseIp(asked), (yield* Socket.localAddress(receiver)).port)
      yield* Socket.sendTo(sender, "plain", to)
      expect(yield* Socket.recvMsg(receiver)).toMatchObject({
        destination: Option.none(),
        tos: Option.none(),
        timestamp: Option.none()
      })
      for (const option of [Opt.ReceivePacketInfo, Opt.ReceiveTos, Opt.ReceiveHopLimit, Opt.Timestamp])
        yield* Socket.set(receiver, option as never, true)

      const before = BigInt(Date.now()) * 1_000_000n
      const message = { data: "x", to, source, tos: 0x29, ecn: "ce", hopLimit: 7 } as const
      yield* Effect.andThen(Socket.sendMsg(sender, message), Socket.sendBatch(sender, [message]))
      for (const packet of [yield* Socket.recvMsg(receiver), (yield* Socket.recvBatch(receiver))[0]]) {
        expect(String(packet.from.ip)).toBe(source)
        expect(packet).toMatchObject({
          destination: Option.some(to.ip),
          interface: Option.some(yield* Resolver.interfaceIndex("lo")),
          tos: Option.some(0x2b),
          ecn: Option.some("ce"),
          hopLimit: Option.some(7)
        })
        expect(Option.getOrThrow(packet.timestamp)).toBeGreaterThanOrEqual(before)
        expect(Option.getOrThrow(packet.timestamp)).toBeLessThanOrEqual(BigInt(Date.now() + 1) * 1_000_000n)
      }
    })
  }

  it("ECN alone keeps the socket's own type of service", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    yield* Effect.all([Socket.set(left, Opt.Tos, 0x28), Socket.set(right, Opt.ReceiveTos, true)])
    yield* Socket.sendMsg(left, { data: "x", ecn: "ect0" })
    expect((yield* Socket.recvMsg(right)).tos).toEqual(Option.some(0x2a))
  })
})

describe("disconnect", () => {
  it("a port that the kernel chose is dropped, so the socket is Unbound", function* () {
    const socket: any = yield* Socket.disconnect((yield* Fixtures.udpPair())[0])
    expect(socket.state).toBe("Unbound")
    expect((yield* Socket.bind(socket, "127.0.0.1:0")).state).toBe("Bound")
  })

  it("a port that was asked for is kept, and the socket hears anyone again", function* () {
    const [stranger, peer] = [yield* Udp.bind("127.0.0.1:0"), yield* Udp.bind("127.0.0.1:0")]
    const address = `127.0.0.3:${(yield* Socket.localAddress(peer)).port}`
    const socket: any = yield* Socket.disconnect(
      yield* Socket.connect(yield* Udp.bind(address), yield* Socket.localAddress(peer))
    )
    yield* Socket.sendTo(stranger, "hello", address)
    expect([socket.state, text((yield* Socket.recvFrom(socket)).data)]).toEqual(["Bound", "hello"])
  })
})
