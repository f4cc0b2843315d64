import { Effect, Fiber, Option } from "effect"
import { randomBytes } from "node:crypto"
import { writeFileSync } from "node:fs"
import { CStruct, Opt, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, isDone, it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { outputOf, pythonChild } from "../../../../test/support/processes.js"
import { fill, openFile } from "../../../../test/support/sockets.js"

describe("a user's option", () => {
  const definition = {
    name: "WindowClamp",
    level: 6,
    option: "TCP_WINDOW_CLAMP",
    codec: CStruct.int32,
    kinds: ["stream"]
  } as const

  it("is set, read and limited like a built-in one", function* (context) {
    const WindowClamp = Opt.make({ ...definition, states: ["Unbound"] })
    const socket = yield* Socket.set(yield* Tcp.socket("ipv4"), WindowClamp, 9000)
    const stdio: any = ["pipe", "pipe", "pipe", yield* Socket.fd(socket)]
    expect(
      yield* outputOf(
        pythonChild(context, "print(socket.socket(fileno=3).getsockopt(6, socket.TCP_WINDOW_CLAMP))", [], {
          stdio
        })
      )
    ).toBe("9000")
    const bound = yield* Socket.bind(socket, "127.0.0.1:0")
    expect(yield* Socket.get(bound, Opt.makeReadOnly(definition))).toBe(9000)
    expect(yield* Effect.flip(Socket.set(bound as never, WindowClamp, 1))).toMatchObject({
      reason: "WrongState",
      option: "WindowClamp"
    })
  })

  it("reports a codec that throws, an unknown constant, and an option that could corrupt memory", function* () {
    const socket = yield* Tcp.socket("ipv4")
    const codec = {
      ...Opt.booleanCodec,
      encode: () => {
        throw new RangeError("too odd")
      }
    }
    expect(
      (yield* Effect.flip(Socket.set(socket, Opt.makeWriteOnly({ ...definition, codec }), true))).message
    ).toContain("too odd")
    expect(yield* reasonOf(Socket.get(socket, Opt.make({ ...definition, option: "TCP_IMAGINARY" })))).toBe(
      "Unsupported"
    )
    expect(yield* reasonOf(Socket.get(socket, Opt.make({ ...definition, option: 1.5 })))).toBe(
      "InvalidArgument"
    )
    expect(
      yield* reasonOf(
        Socket.get(socket, Opt.make({ ...definition, level: "SOL_SOCKET", option: "SO_GET_FILTER" }))
      )
    ).toBe("Unsupported")
  })
})

describe("flags and out-of-band data", () => {
  it("`more` joins sends into one datagram", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    yield* Effect.andThen(Socket.sendMsg(left, { data: "a", flags: ["more"] }), Socket.send(left, "b"))
    expect(text((yield* Socket.recv(right)).data)).toBe("ab")
    expect(yield* reasonOf(Socket.sendMsg(left, { data: "a", flags: ["loud" as never] }))).toBe(
      "InvalidArgument"
    )
  })

  it("the urgent byte reaches its own waiter, and reads go on past its mark", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const reading = yield* start(Socket.readExact(server, 11))
    const urgent = yield* start(Socket.recvMsg(server, { queue: "outOfBand" }))
    yield* Effect.all([
      Socket.writeAll(client, "before"),
      Socket.sendMsg(client, { data: "!", flags: ["outOfBand"] }),
      Socket.writeAll(client, "after")
    ])
    expect(Option.getOrThrow(yield* Fiber.join(urgent))).toMatchObject({
      data: Uint8Array.of(33),
      flags: ["outOfBand"]
    })
    expect(text(yield* Fiber.join(reading))).toBe("beforeafter")
    yield* Socket.close(client)
    expect(yield* Socket.recvMsg(server, { queue: "outOfBand" })).toEqual(Option.none())
  })

  it("inline, the mark shows where the urgent byte is", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.set(server, Opt.OutOfBandInline, true)
    yield* Effect.andThen(
      Socket.writeAll(client, "a"),
      Socket.sendMsg(client, { data: "!", flags: ["outOfBand"] })
    )
    const step = Effect.all([Socket.atMark(server), Effect.map(Socket.read(server), text)])
    expect([yield* step, yield* step]).toEqual([
      [false, "a"],
      [true, "!"]
    ])
  })
})

describe("sendFile", () => {
  const content = randomBytes(9 << 20)
  const file = Effect.flatMap(Fixtures.socketPath, (path) => {
    writeFileSync(path, content)
    return openFile(path)
  })

  it("sends a whole file or a range, in turn with other writes", function* () {
    const [[client, server], source] = [yield* Fixtures.tcpPair(), yield* file]
    const whole = yield* start(Socket.sendFile(client, source))
    yield* start(
      Effect.all([
        Socket.writeAll(client, "|"),
        Socket.sendFile(client, source, { offset: 5, length: 3 }),
        Socket.close(client)
      ])
    )
    expect(
      Buffer.concat([content, Buffer.from("|"), content.subarray(5, 8)]).equals(
        yield* Socket.readToEnd(server)
      )
    ).toBe(true)
    expect(yield* Fiber.join(whole)).toBe(content.length)
  })

  it("a file that is too short, or no file, is an error", function* () {
    const [left, right] = yield* Unix.pair("stream")
    expect((yield* Effect.flip(Socket.sendFile(left, yield* Socket.fd(right)))).message).toContain(
      "regular file"
    )
    const error = yield* Effect.flip(
      Socket.sendFile(left, yield* file, { offset: content.length - 2, length: 5 })
    )
    expect([error.reason, error.written, yield* reasonOf(Socket.write(left, "x"))]).toEqual([
      "UnexpectedEnd",
      2,
      "PartialWrite"
    ])
  })
})

describe("waiting for readiness", () => {
  it("waits for data or a connection, and consumes neither", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const incoming = yield* start(Socket.waitReadable(listener))
    expect(isDone(incoming)).toBe(false)
    const client = yield* Tcp.connect(address)
    const server = yield* Effect.andThen(Fiber.join(incoming), Socket.tryAccept(listener))
    const readable = yield* start(Socket.waitReadable(server))
    expect(isDone(readable)).toBe(false)
    yield* Effect.andThen(Socket.writeAll(client, "x"), Fiber.join(readable))
    expect(text(yield* Socket.tryRead(server))).toBe("x")
  })

  it("waits for room, and ends when the socket closes", function* () {
    const [left, right] = yield* Unix.pair("stream")
    const total = yield* fill(left)
    const [writable, readable] = [
      yield* start(Socket.waitWritable(left)),
      yield* start(Socket.waitReadable(left))
    ]
    expect(isDone(writable)).toBe(false)
    yield* Effect.all([Socket.readExact(right, total), Fiber.join(writable), Socket.close(left)])
    expect(yield* failureOf(readable)).toMatchObject({ _tag: "WaitError", reason: "Closed" })
  })
})
