import { Duration, Effect, Fiber, Option } from "effect"
import { randomUUID } from "node:crypto"
import { existsSync, readdirSync } from "node:fs"
import { dirname } from "node:path"
import { Addr, Opt, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, isDone, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { withLog } from "../../../../test/support/sockets.js"

const abstractName = Effect.sync(() => `@${randomUUID()}`)
const packet = (socket: Socket.Socket<"Connected", "seqpacket">) =>
  Effect.map(
    Socket.recv(socket),
    Option.match({ onNone: () => "end", onSome: ({ data }) => `"${text(data)}"` })
  )

describe.each([
  ["a path", Fixtures.socketPath],
  ["an abstract name", abstractName]
])("with Python on %s", (_, fresh) => {
  const prelude = `ours, theirs = (a.replace("@", "\\0") for a in sys.argv[1:])`

  for (const kind of ["stream", "seqpacket"] as const) {
    it(`${kind}, as server and as client`, function* (context) {
      const [ours, theirs] = [yield* fresh, yield* fresh]
      const listener = yield* Unix.listen(ours, { kind })
      const peer = yield* pythonChild(
        context,
        `${prelude}
new = lambda: socket.socket(socket.AF_UNIX, socket.SOCK_${kind.toUpperCase()})
s = new(); s.bind(theirs); s.listen()
c = new(); c.connect(ours); c.send(b"from python"); print(c.recv(99).decode())
c, _ = s.accept(); c.send(c.recv(99).upper())`,
        [ours, theirs]
      )
      const accepted = yield* Socket.accept(listener)
      expect(text(Option.getOrThrow(yield* Socket.recvMsg(accepted)).data)).toBe("from python")
      expect(yield* Socket.peerAddress(accepted)).toBe(Addr.unnamed)
      yield* Socket.sendMsg(accepted, { data: "from us" })
      expect(yield* peer.line).toBe("from us")
      const client = yield* Unix.connect(theirs, { kind })
      yield* Socket.sendMsg(client, { data: "shout" })
      expect(text(Option.getOrThrow(yield* Socket.recvMsg(client)).data)).toBe("SHOUT")
      expect(String(yield* Socket.peerAddress(client))).toBe(theirs)
    })
  }

  it("datagram, both ways", function* (context) {
    const [ours, theirs] = [yield* fresh, yield* fresh]
    const socket = yield* Unix.bind(ours)
    const peer = yield* pythonChild(
      context,
      `${prelude}
s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM); s.bind(theirs); s.sendto(b"ping", ours); print(s.recv(99).decode())`,
      [ours, theirs]
    )
    const { data, from } = yield* Socket.recvFrom(socket)
    expect([text(data), String(from)]).toEqual(["ping", theirs])
    yield* Socket.sendTo(socket, "pong", from)
    expect(yield* peer.output).toBe("pong")
  })
})

describe("addresses", () => {
  it("paths of 107 and 108 bytes are exact, and longer ones make no file", function* (context) {
    const directory = dirname(yield* Fixtures.socketPath)
    const path = (length: number) => `${directory}/`.padEnd(length, "p")
    const receiver = yield* Unix.bind(path(107))
    const sender = yield* Unix.bind(path(108))
    yield* Socket.sendTo(sender, "x", path(107))
    expect(String((yield* Socket.recvFrom(receiver)).from)).toBe(path(108))
    expect(String(yield* Socket.localAddress(sender))).toBe(path(108))
    for (const tooLong of [path(109), `${path(107)}é`]) {
      expect(yield* Effect.flip(Unix.bind(tooLong))).toMatchObject({
        _tag: "BindError",
        reason: "InvalidAddress"
      })
    }
    const lister = yield* pythonChild(
      context,
      `print(sorted(len(sys.argv[1]) + 1 + len(n) for n in os.listdir(sys.argv[1])))`,
      [directory]
    )
    expect(yield* lister.output).toBe("[107, 108]")
  })

  it("five abstract names stay distinct and exact, and Python reaches each", function* (context) {
    const unique = randomUUID()
    const names = [
      `${unique}foo`,
      `${unique}foo\0`,
      `${unique}a\0b`,
      `${unique}\xff`,
      unique.padEnd(107, "n")
    ].map((name) => Buffer.from(name, "latin1"))
    const sockets = yield* Effect.forEach(names, (name) =>
      Effect.flatMap(Addr.unixAbstract(name, { loose: true }), (address) => Unix.bind(address))
    )
    yield* pythonChild(
      context,
      `
for name in map(bytes.fromhex, sys.argv[1:]): socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM).sendto(name, b"\\0" + name)`,
      names.map((name) => name.toString("hex"))
    )
    for (const [index, socket] of sockets.entries()) {
      expect(names[index]!.equals((yield* Socket.recvFrom(socket)).data)).toBe(true)
      expect(names[index]!.equals(((yield* Socket.localAddress(socket)) as Addr.UnixAbstract).name)).toBe(
        true
      )
    }
  })

  it("a path that is not UTF-8 is bound and removed exactly", function* () {
    const path = Buffer.concat([Buffer.from(yield* Fixtures.socketPath), Buffer.of(0xff)])
    const socket = yield* Unix.bind(yield* Addr.unixPath(path))
    expect(existsSync(path)).toBe(true)
    yield* Socket.close(socket)
    expect(readdirSync(dirname(path.toString()))).toEqual([])
  })

  it("binding to the unnamed address picks an abstract name", function* () {
    const socket = yield* Unix.socket("datagram")
    expect(yield* Socket.localAddress(socket)).toBe(Addr.unnamed)
    expect((yield* Socket.localAddress(yield* Socket.bind(socket, Addr.unnamed)))._tag).toBe("UnixAbstract")
  })

  it("a socket may bind and then connect, and a pair is unnamed", function* () {
    const [server, own] = [yield* abstractName, yield* abstractName]
    const listener = yield* Unix.listen(server, { kind: "seqpacket" })
    yield* Unix.socket("seqpacket").pipe(
      Effect.flatMap(Socket.bind(own)),
      Effect.flatMap(Socket.connect(server))
    )
    expect(String(yield* Socket.peerAddress(yield* Socket.accept(listener)))).toBe(own)
    for (const end of yield* Unix.pair("seqpacket"))
      expect(yield* Socket.localAddress(end)).toBe(Addr.unnamed)
  })

  it("a missing file and a peer of another kind are clear errors", function* () {
    const path = yield* Fixtures.socketPath
    expect(yield* reasonOf(Unix.connect(path))).toBe("NotFound")
    yield* Unix.listen(path)
    expect(yield* Effect.flip(Effect.flatMap(Unix.socket("datagram"), Socket.connect(path)))).toMatchObject({
      code: "EPROTOTYPE",
      address: path
    })
    expect(yield* reasonOf(Unix.listen("127.0.0.1:80"))).toBe("InvalidAddress")
  })
})

describe("seqpacket", () => {
  it("keeps packets apart, and tells an empty one from the end", function* () {
    const [left, right] = yield* Unix.pair("seqpacket")
    for (const data of ["", "x", "second", ""]) expect(yield* Socket.send(left, data)).toBe(data.length)
    yield* Socket.close(left)
    expect(yield* Effect.replicateEffect(packet(right), 3)).toEqual([`""`, `"x"`, `"second"`])
    expect(Option.getOrThrow(yield* Socket.recvMsg(right))).toMatchObject({
      control: [],
      controlTruncated: false
    })
    expect([yield* packet(right), yield* Socket.recvMsg(right)]).toEqual(["end", Option.none()])
  })

  it("peeks part of a packet, then all of it, then receives it", function* () {
    const [left, right] = yield* Unix.pair("seqpacket")
    yield* Socket.send(left, "hello")
    const buffer = new Uint8Array(10)
    const peeked = yield* Socket.recvInto(right, buffer.subarray(0, 1), { peek: true })
    expect([Option.getOrThrow(peeked), text(buffer.subarray(0, 2))]).toMatchObject([
      { length: 1, truncated: true },
      "h\0"
    ])
    expect(text(Option.getOrThrow(yield* Socket.peek(right)).data)).toBe("hello")
    expect(yield* packet(right)).toBe(`"hello"`)
  })

  it("a send to a closed peer fails at once and stores no error", function* () {
    const [left, right] = yield* Unix.pair("seqpacket")
    yield* Socket.close(right)
    expect(yield* reasonOf(Socket.send(left, "anyone there?"))).toBe("BrokenPipe")
    expect(yield* Socket.takeError(left)).toEqual(Option.none())
  })

  it("clones share both queues, and one outlives the other", function* () {
    const [first, peer] = yield* Unix.pair("seqpacket")
    const second = yield* Socket.clone(first)
    yield* Effect.all([
      Socket.send(first, "1"),
      Socket.send(second, "2"),
      ...["a", "b", "c"].map((data) => Socket.send(peer, data))
    ])
    expect(yield* Effect.forEach([peer, peer, second, first], packet)).toEqual([`"1"`, `"2"`, `"a"`, `"b"`])
    yield* Socket.close(first)
    expect(yield* packet(second)).toBe(`"c"`)
  })

  it("times out, and has try forms, in both directions", function* () {
    const [left] = yield* Unix.pair("seqpacket")
    expect(yield* Socket.get(left, Opt.WriteTimeout)).toEqual(Option.none())
    expect(yield* reasonOf(Socket.tryRecv(left))).toBe("WouldBlock")
    expect(yield* reasonOf(Effect.forever(Socket.trySend(left, new Uint8Array(1000))))).toBe("WouldBlock")
    yield* Effect.all([
      Socket.set(left, Opt.ReadTimeout, "2 millis"),
      Socket.set(left, Opt.WriteTimeout, "500 micros")
    ])
    expect(Option.map(yield* Socket.get(left, Opt.ReadTimeout), Duration.toMillis)).toEqual(Option.some(2))
    expect([yield* reasonOf(Socket.recv(left)), yield* reasonOf(Socket.send(left, "x"))]).toEqual([
      "Timeout",
      "Timeout"
    ])
  })

  it("half-closes", function* () {
    const [left, right] = yield* Unix.pair("seqpacket")
    yield* Socket.shutdown(left, "write")
    yield* Socket.send(right, "answer")
    expect([yield* packet(right), yield* packet(left)]).toEqual(["end", `"answer"`])
  })
})

describe("datagram", () => {
  it("an Unbound socket sends, stays Unbound, and is seen as unnamed", function* () {
    const address = yield* Fixtures.socketPath
    const [receiver, sender] = [yield* Unix.bind(address), yield* Unix.socket("datagram")]
    yield* Socket.sendTo(sender, "I can't hear you", address)
    expect((yield* Socket.recvFrom(receiver)).from).toBe(Addr.unnamed)
    yield* Socket.set(sender, Opt.PassCredentials, true)
    expect(yield* reasonOf(Socket.sendTo(sender, "x", address))).toBe("WrongState")
    expect((yield* Socket.bind(sender, Addr.unnamed)).state).toBe("Bound")
  })

  it("100 KiB arrive whole with the default settings", function* () {
    const [left, right] = yield* Unix.pair("datagram")
    yield* Socket.send(left, new Uint8Array(102_400))
    const { data, truncated } = yield* Socket.recv(right)
    expect([data.length, truncated]).toEqual([102_400, false])
  })

  it("an unconnected sender waits for a full queue without spinning, and 1,000 messages arrive in order", function* () {
    const address = yield* abstractName
    const log: Array<string> = []
    const [receiver, sender] = [yield* Unix.bind(address), yield* withLog(log)(Unix.socket("datagram"))]
    const numbers = Array.from({ length: 1000 }, (_, index) => String(index))
    const sending = yield* start(Effect.forEach(numbers, (number) => Socket.sendTo(sender, number, address)))
    do log.length = 0
    while ((yield* Effect.as(settle, log)).length > 0)
    yield* Effect.replicateEffect(settle, 50)
    expect([isDone(sending), log]).toEqual([false, []])
    expect(
      yield* Effect.forEach(numbers, () => Effect.map(Socket.recvFrom(receiver), ({ data }) => text(data)))
    ).toEqual(numbers)
  })

  it("a sender that waits for a full queue learns that the receiver closed", function* () {
    const address = yield* abstractName
    const receiver = yield* Unix.bind(address)
    const sending = yield* start(Effect.forever(Socket.sendTo(yield* Unix.socket("datagram"), "x", address)))
    yield* Socket.close(receiver)
    expect((yield* failureOf(sending)).reason).toBe("ConnectionRefused")
  })
})

it("a connect waits while the backlog is full, and is not Connected early", function* () {
  const address = yield* abstractName
  const listener = yield* Unix.listen(address, { backlog: 0 })
  yield* Unix.connect(address)
  const connecting = yield* start(Unix.connect(address))
  expect(isDone(connecting)).toBe(false)
  yield* Socket.accept(listener)
  yield* Socket.writeAll(yield* Fiber.join(connecting), "in")
  expect(text(yield* Socket.read(yield* Socket.accept(listener)))).toBe("in")
})
