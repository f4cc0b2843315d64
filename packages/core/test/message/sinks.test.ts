import { Effect, Fiber, Option, Stream } from "effect"
import { Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { isDone, it, reasonOf, start, text } from "../../../../test/support/effect.js"
import { reset, withLog } from "../../../../test/support/sockets.js"

const collect = (stream: any) => Effect.map(Stream.runCollect(stream), (items: any) => [...items])
const numbers = Array.from({ length: 2500 }, (_, index) => `${index} `)

it("connections are accepted only as they are pulled", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  for (const word of ["a", "b", "c"]) yield* Socket.writeAll(yield* Tcp.connect(address), word)
  const words = Socket.acceptStream(listener).pipe(
    Stream.take(2),
    Stream.mapEffect((connection) => Effect.map(Socket.read(connection), text))
  )
  expect(yield* collect(words)).toEqual(["a", "b"])
  expect(text(yield* Socket.read(yield* Socket.tryAccept(listener)))).toBe("c")
})

it("a sink writes a batch in few syscalls and ends the stream, unless told not to", function* () {
  const log: Array<string> = []
  const [a, b] = yield* withLog(log)(Unix.pair("stream"))
  yield* Stream.run(Stream.fromIterable(numbers), Socket.writeSink(a, { end: false }))
  expect(log.filter((name) => name.startsWith("send"))).toHaveLength(3)
  yield* Stream.run(Stream.make("end"), Socket.writeSink(a))
  expect((yield* collect(Socket.readStream(b))).map(text).join("")).toBe(`${numbers.join("")}end`)
})

it("a sink pulls only as fast as the peer reads, and a stream reads only what is pulled", function* () {
  const [a, b] = yield* Unix.pair("stream")
  let pulled = 0
  const blocks = Stream.mapEffect(Stream.rechunk(Stream.range(1, 100), 1), () =>
    Effect.sync(() => {
      pulled++
      return new Uint8Array(100_000)
    })
  )
  const writer = yield* start(Stream.run(blocks, Socket.writeSink(a)))
  expect([pulled < 10, isDone(writer)]).toEqual([true, false])
  expect(
    (yield* collect(Stream.take(Socket.readStream(b, { maxBytes: 10 }), 3))).map(({ length }) => length)
  ).toEqual([10, 10, 10])
  expect((yield* Socket.readToEnd(b)).length).toBe(10_000_000 - 30)
  yield* Fiber.join(writer)
})

it("errors keep their tags", function* () {
  const [a, b] = yield* Fixtures.tcpPair()
  yield* reset(b)
  expect(yield* Effect.flip(Stream.runDrain(Socket.readStream(a)))).toMatchObject({
    _tag: "ReadError",
    reason: "ConnectionReset"
  })
  expect(yield* reasonOf(Stream.run(Stream.make("x"), Socket.writeSink(a)))).toBe("BrokenPipe")
})

it("datagrams go and come in batches", function* () {
  const log: Array<string> = []
  const [sender, receiver] = yield* withLog(log)(
    Effect.all([Udp.bind("127.0.0.1:0"), Udp.bind("127.0.0.1:0")])
  )
  const to = yield* Socket.localAddress(receiver)
  log.length = 0
  const some = numbers.slice(0, 50)
  yield* Stream.run(Stream.fromIterable(some.map((data) => ({ data, to }))), Socket.sendSink(sender))
  expect(
    (yield* collect(Stream.take(Socket.recvStream(receiver), 50))).map(({ data }) => text(data))
  ).toEqual(some)
  expect(log).toEqual(["sendmmsg", "recvmmsg", "recvmmsg"])
})

it("packets keep their bounds, empty ones too, and end with the peer", function* () {
  const [a, b] = yield* Unix.pair("seqpacket")
  yield* Stream.run(Stream.make("a", "", "bc"), Socket.sendSink(a))
  yield* Socket.close(a)
  expect((yield* collect(Socket.recvStream(b))).map(({ data }) => text(data))).toEqual(["a", "", "bc"])
  expect(yield* Socket.recv(b)).toEqual(Option.none())
})
