import * as Platform from "@effect/platform/Socket"
import { Deferred, Effect, Fiber, Option } from "effect"
import { Socket, Tcp, Unix } from "sockstate"
import * as Bridge from "sockstate/platform"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { failureOf, isDone, it, settle, start, text, turn } from "../../../../test/support/effect.js"
import { fill, reset, untilConsumed } from "../../../../test/support/sockets.js"

it("each run connects anew and calls onOpen, writes wait for it, and the peer's end is a success", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const socket = yield* Bridge.makeSocket(Tcp.connect(address))
  const write = yield* socket.writer
  const events: Array<string> = []
  for (const word of ["one", "two"]) {
    const early = yield* start(write(word))
    expect(isDone(early)).toBe(false)
    const run = yield* Effect.forkScoped(
      socket.run((data) => void events.push(text(data)), { onOpen: Effect.sync(() => events.push("open")) })
    )
    const server = yield* Socket.accept(listener)
    yield* Socket.writeAll(server, yield* Socket.readExact(server, 3))
    yield* Socket.shutdown(server, "write")
    yield* Fiber.join(run)
    expect(yield* Socket.read(server)).toEqual(Option.none())
  }
  expect(events).toEqual(["open", "one", "open", "two"])
  yield* Socket.close(listener)
  expect(yield* Effect.flip(socket.run(() => {}))).toMatchObject({
    reason: "Open",
    cause: { reason: "ConnectionRefused" }
  })
})

it("the handler's Effects are forked, and one that fails ends the run", function* () {
  const [near, far] = yield* Unix.pair("stream")
  const second = yield* Deferred.make<void>()
  const run = yield* start(
    (yield* Bridge.fromConnection(near)).run((data) =>
      text(data) === "1" ? Effect.andThen(second, Effect.fail("boom")) : Deferred.succeed(second, undefined)
    )
  )
  yield* Effect.andThen(Socket.writeAll(far, "1"), untilConsumed(near))
  yield* Socket.writeAll(far, "2")
  expect(yield* failureOf(run)).toBe("boom")
})

it("a frame is finished although its sender is interrupted, and the writer's scope half-closes behind it", function* () {
  const [near, far] = yield* Unix.pair("stream")
  const socket = yield* Bridge.fromConnection(near)
  yield* Effect.scoped(
    Effect.gen(function* () {
      const write = yield* socket.writer
      yield* Fiber.interrupt(yield* start(write("a".repeat(2_000_000))))
      yield* Fiber.interrupt(yield* start(write("b")))
    })
  )
  expect(text(yield* Socket.readToEnd(far))).toBe(`${"a".repeat(2_000_000)}b`)
})

it("an echo server answers all of a half-closed request, and stops reading from a peer that does not read", function* () {
  const { listener } = yield* Fixtures.unixListener()
  const server = yield* Bridge.makeSocketServer(listener)
  yield* Effect.forkScoped(
    server.run((socket) => Effect.scoped(Effect.flatMap(socket.writer, (write) => socket.run(write))))
  )
  const client = yield* Unix.connect((server.address as any).path)
  let sent = 0
  // Short of its limit the server is sure to read on, however late it hears of the bytes.
  for (; sent <= 16e6; yield* turn) sent += yield* fill(client)
  for (let more = 1; more > 0; yield* settle) sent += more = yield* fill(client)
  expect(sent).toBeLessThan(20e6)
  yield* Socket.shutdown(client, "write")
  expect((yield* Socket.readToEnd(client)).length).toBe(sent)
})

it("a reset is a read error, and a close event ends the run with its code", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  yield* reset(far)
  expect(yield* Effect.flip((yield* Bridge.fromConnection(near)).run(() => {}))).toMatchObject({
    reason: "Read",
    cause: { code: "ECONNRESET" }
  })

  const socket = yield* Bridge.fromConnection((yield* Fixtures.tcpPair())[0])
  const [run, write] = [yield* start(socket.run(() => {})), yield* socket.writer]
  yield* write(new Platform.CloseEvent(1009, "too big"))
  expect(yield* failureOf(run)).toMatchObject({ reason: "Close", code: 1009, closeReason: "too big" })
  expect(yield* Effect.flip(write("late"))).toMatchObject({ reason: "Write" })
})
