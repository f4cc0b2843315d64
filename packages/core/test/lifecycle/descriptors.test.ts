import { Effect, Fiber, Option } from "effect"
import { closeSync, fstatSync, readFileSync, readSync } from "node:fs"
import { Fd, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, it, openCount, reasonOf, start, text } from "../../../../test/support/effect.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { ordinarySockets, reset } from "../../../../test/support/sockets.js"
import { fileWith, receive } from "./passing.js"

const contentOf = (fd: Fd.Source) =>
  Fd.use(fd, (number) =>
    Effect.sync(() => {
      const buffer = Buffer.alloc(99)
      return buffer.toString(
        "utf8",
        0,
        readSync(number, buffer, 0, 99, fstatSync(number).isFile() ? 0 : null)
      )
    })
  )

describe("Fd", () => {
  it("adopts, duplicates, closes and releases", function* () {
    const original = yield* fileWith("content")
    const copy = yield* Fd.duplicate(original)
    yield* Effect.andThen(Fd.close(original), Fd.close(original))
    expect([yield* reasonOf(Fd.borrow(original)), yield* contentOf(copy)]).toEqual(["Closed", "content"])
    const raw = yield* Effect.scoped(Effect.flatMap(Fd.duplicate(copy), Fd.release))
    expect(readFileSync(raw, "utf8")).toBe("content")
    closeSync(raw)
  })

  it("refuses a number that is closed, owned already, or no number", function* () {
    const borrowed = yield* Fd.borrow(yield* fileWith(""))
    expect(yield* Effect.flip(Fd.adopt(borrowed as never))).toMatchObject({
      message: expect.stringContaining("already has an owner")
    })
    expect(yield* Effect.flip(Fd.adopt(9999))).toMatchObject({ _tag: "AdoptError", code: "EBADF" })
    expect([yield* reasonOf(Fd.adopt(-1)), yield* reasonOf(Fd.close(borrowed as never))]).toEqual([
      "InvalidArgument",
      "InvalidArgument"
    ])
  })
})

describe("to and from a socket", () => {
  const reopen = (socket: Socket.Socket) => Effect.flatMap(Socket.release(socket), Socket.fromAnyFd)

  it("finds out every state, kind and family", function* () {
    const wasReset = Effect.flatMap(Fixtures.tcpPair(), ([left, right]) => Effect.as(reset(right), left))
    for (const make of [...ordinarySockets, wasReset]) {
      const socket = yield* make
      expect({ ...(yield* reopen(socket)) }).toEqual({ ...socket })
      expect(yield* reasonOf(Socket.fd(socket))).toBe("Closed")
    }
  })

  it("a false claim fails clearly, and leaves the descriptor with its owner", function* () {
    const owned = yield* Fd.duplicate(yield* Tcp.listen("127.0.0.1:0"))
    const truth = { state: "Listening", kind: "stream", family: "ipv4" } as const
    const error = yield* Effect.flip(Socket.fromFd(owned, { ...truth, state: "Connected" }))
    expect(error).toMatchObject({ _tag: "AdoptError", reason: "WrongState" })
    expect(error.message).toContain(
      "it is a Socket<Listening, stream, ipv4>, not a Socket<Connected, stream, ipv4>"
    )
    expect(yield* reasonOf(Socket.fromFd(owned, { ...truth, kind: "seqpacket" }))).toBe("WrongKind")
    expect(yield* reasonOf(Socket.fromFd(owned, { ...truth, family: "ipv6" }))).toBe("WrongFamily")
    expect((yield* Effect.flip(Socket.fromFd(yield* fileWith(""), truth))).code).toBe("ENOTSOCK")
    expect(yield* reasonOf(Socket.tryAccept(yield* Socket.fromFd(owned, truth)))).toBe("WouldBlock")
    expect(yield* reasonOf(Fd.borrow(owned))).toBe("Closed")
  })

  it("release wakes waiters, and refuses to strand bytes", function* () {
    const [left, right] = yield* Unix.pair("stream")
    yield* Socket.writeAll(left, "ab")
    const reading = yield* start(Socket.readExact(right, 3))
    expect(yield* reasonOf(Socket.release(right))).toBe("UnreadData")
    yield* Socket.writeAll(left, "c")
    yield* Fiber.join(reading)
    const waiting = yield* start(Socket.read(right))
    const again: any = yield* reopen(right)
    yield* Socket.writeAll(left, "d")
    expect([(yield* failureOf(waiting)).reason, text(yield* Socket.read(again))]).toEqual(["Closed", "d"])
    yield* start(Socket.writeAll(left, new Uint8Array(8 << 20)))
    expect(yield* reasonOf(Socket.release(left))).toBe("PartialWrite")
  })

  it("a listener that another process made blocking does not block", function* (context) {
    const { listener } = yield* Fixtures.tcpListener()
    const other = yield* pythonChild(context, "os.set_blocking(3, True)", [], {
      stdio: ["pipe", "pipe", "pipe", yield* Socket.fd(listener)]
    })
    yield* other.output
    expect(yield* reasonOf(Socket.tryAccept(listener))).toBe("WouldBlock")
  })
})

describe("passing", () => {
  it("a file, a pipe and a live TCP connection go to Python, and others come back", function* (context) {
    const path = yield* Fixtures.socketPath
    const listener = yield* Unix.listen(path)
    const peer = yield* pythonChild(
      context,
      `
import tempfile
c = socket.socket(socket.AF_UNIX); c.connect(sys.argv[1])
file = tempfile.TemporaryFile(); file.write(b"their file"); file.flush()
read_end, write_end = os.pipe(); os.write(write_end, b"their pipe")
server = socket.create_server(("127.0.0.1", 0)); near = socket.create_connection(server.getsockname()); far, _ = server.accept()
near.send(b"their tcp"); socket.send_fds(c, [b"x"], [file.fileno(), read_end, far.fileno(), write_end])
_, (file, pipe, tcp), _, _ = socket.recv_fds(c, 1, 3)
os.write(pipe, b"through the pipe"); os.write(tcp, os.pread(file, 99, 0))
print(os.read(read_end, 99).decode())`,
      [path]
    )
    const connection = yield* Socket.accept(listener)
    const [file, pipe, tcp, pipeInput] = (yield* receive(connection)).fds
    const theirs = yield* Socket.fromFd(tcp, { state: "Connected", kind: "stream", family: "ipv4" })
    expect([yield* contentOf(file), yield* contentOf(pipe), text(yield* Socket.read(theirs))]).toEqual([
      "their file",
      "their pipe",
      "their tcp"
    ])
    const [near, far] = yield* Fixtures.tcpPair()
    yield* Socket.sendMsg(connection, { data: "x", fds: [yield* fileWith("our file"), pipeInput, far] })
    expect([text(yield* Socket.read(near)), yield* peer.output]).toEqual(["our file", "through the pipe"])
  })

  it("received descriptors are close-on-exec, and close with their scope", function* () {
    const [left, right] = yield* Unix.pair("datagram")
    yield* Socket.sendMsg(left, { data: ["a", "b"], fds: [yield* fileWith("")] })
    const before = yield* openCount
    const parts = [new Uint8Array(1), new Uint8Array(1)]
    yield* Effect.scoped(
      Effect.gen(function* () {
        const info = readFileSync(
          `/proc/self/fdinfo/${yield* Fd.borrow((yield* Socket.recvMsgInto(right, parts)).fds[0]!)}`,
          "utf8"
        )
        expect(Number.parseInt(/flags:\s+(\d+)/.exec(info)![1]!, 8) & 0o2000000).not.toBe(0)
      })
    )
    expect([parts.map(text), yield* openCount]).toEqual([["a", "b"], before])
  })

  it("4 MiB in many partial writes carry exactly one descriptor", function* () {
    const [left, right] = yield* Unix.pair("stream")
    const sending = yield* start(
      Socket.sendMsg(left, { data: new Uint8Array(4 << 20), fds: [yield* fileWith("")] })
    )
    const total = { bytes: 0, fds: 0 }
    while (total.bytes < 4 << 20) {
      const { data, fds } = yield* receive(right)
      total.bytes += data.length
      total.fds += fds.length
    }
    expect([yield* Fiber.join(sending), total.fds]).toEqual([4 << 20, 1])
  })

  it("a read that stops at descriptors does not hide the bytes behind them", function* () {
    const [left, right] = yield* Unix.pair("stream")
    const reading = yield* start(Effect.all([Socket.read(right), Socket.read(right)]))
    yield* Effect.andThen(Socket.sendMsg(left, { data: "one", fds: [left] }), Socket.writeAll(left, "two"))
    expect((yield* Fiber.join(reading)).map(text)).toEqual(["one", "two"])
  })

  it("an empty payload is refused on a stream, and carries descriptors on the other kinds", function* () {
    const fds = [yield* fileWith("")]
    expect(yield* reasonOf(Socket.sendMsg((yield* Unix.pair("stream"))[0], { data: "", fds }))).toBe(
      "InvalidArgument"
    )
    for (const kind of ["datagram", "seqpacket"] as const) {
      const [left, right] = yield* Unix.pair(kind)
      yield* Socket.sendMsg(left, { data: "", fds })
      const message = yield* receive(right)
      expect([message.data.length, message.fds.length]).toEqual([0, 1])
    }
  })

  it("253 descriptors arrive, and 254 are refused", function* () {
    const [left, right] = yield* Unix.pair("seqpacket")
    const file = yield* fileWith("")
    const error = yield* Effect.flip(Socket.sendMsg(left, { data: "x", fds: Array(254).fill(file) }))
    expect(error).toMatchObject({ reason: "LimitExceeded", message: expect.stringContaining("at most 253") })
    yield* Socket.sendMsg(left, { data: "x", fds: Array(253).fill(file) })
    const { controlTruncated, fds } = yield* receive(right)
    expect([fds.length, controlTruncated]).toEqual([253, false])
  })

  it("a descriptor that is closed while its message waits is not sent", function* () {
    const [left, right] = yield* Unix.pair("datagram")
    yield* Effect.flip(Effect.forever(Socket.trySend(left, "filler")))
    const file = yield* fileWith("")
    const sending = yield* start(Socket.sendMsg(left, { data: "x", fds: [file] }))
    yield* Effect.andThen(Fd.close(file), fileWith("takes the number"))
    yield* Effect.flip(Effect.forever(Socket.tryRecv(right)))
    expect((yield* failureOf(sending)).reason).toBe("Closed")
  })

  it("an IP socket refuses descriptors", function* () {
    const [left] = yield* Fixtures.tcpPair()
    expect(yield* reasonOf(Socket.sendMsg(left as never, { data: "x", fds: [0] }))).toBe("WrongFamily")
    expect(Option.isNone(yield* Socket.takeError(left))).toBe(true)
  })
})
