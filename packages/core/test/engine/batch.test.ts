// Sockets that are ready at once are read and written in phases. The rules must hold in each window between those.
import { Deferred, Effect, Exit, Fiber, Option } from "effect"
import { AsyncLocalStorage } from "node:async_hooks"
import { Codec, Framed, Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import {
  failureOf,
  interruptNow,
  it,
  reasonOf,
  settle,
  start,
  text
} from "../../../../test/support/effect.js"
import { constants, fill, reset, withDriver, withLog } from "../../../../test/support/sockets.js"

const pairs = (count: number, pair: any = Fixtures.tcpPair()): Effect.Effect<Array<any>, never, any> =>
  Effect.all(Array(count).fill(pair)) as any

/** With no turn of the event loop between them, so that the far ends become ready together and in this order. */
const sendAtOnce = (all: Array<any>, message = (index: number): any => `m${index}`) =>
  Effect.sync(() => all.forEach(([near], index) => Effect.runSync(Socket.tryWrite(near, message(index)))))

const echoOnce = (socket: any) =>
  Effect.flatMap(Socket.read(socket), (bytes) => Socket.writeAll(socket, Option.getOrThrow(bytes)))

const afterRead = (socket: any, next: () => Effect.Effect<any, any, any>) =>
  start(Effect.flatMap(Socket.read(socket), next))

const transfers = (log: Array<string>) => log.splice(0).filter((name) => /^(send|recv)/.test(name))

const echoFrame = (socket: any) =>
  Effect.gen(function* () {
    const framed = yield* Framed.make(socket, Codec.fixed(2))
    yield* Framed.send(framed, Option.getOrThrow(yield* Framed.recv(framed)))
    yield* Effect.never
  })

for (const [name, pair, echo] of [
  ["TCP", Fixtures.tcpPair(), echoOnce],
  ["TLS", Fixtures.tlsPair(), echoOnce],
  ["framed", Fixtures.tcpPair(), echoFrame]
] as Array<any>) {
  it(`${name} connections that are ready together share one call to read and one to write`, function* () {
    const log: Array<string> = []
    const all = yield* withLog(log)(pairs(40, pair))
    for (const [, far] of all) yield* start(echo(far))
    const message = (index: number) => String(index).padStart(2)
    yield* sendAtOnce(all, message)
    log.length = 0
    yield* settle
    expect(transfers(log)).toEqual(["recvEach", "sendEach", "recvEach", "sendEach"])
    for (const [index, [near]] of all.entries()) expect(text(yield* Socket.read(near))).toBe(message(index))
  })
}

it("a lone socket waits for no batch", function* () {
  const log: Array<string> = []
  const all = yield* withLog(log)(pairs(1))
  yield* start(echoOnce(all[0][1]))
  yield* sendAtOnce(all)
  log.length = 0
  yield* settle
  expect(transfers(log)).toEqual(["recv", "send"])
})

it("runSync writes at once inside a batch, and tryWrite follows a write that was put off", function* () {
  const all = yield* pairs(2)
  const [[near, far], [, other]] = all
  yield* afterRead(far, () => Socket.writeAll(far, "a"))
  const second = yield* afterRead(other, () =>
    Effect.sync(() => {
      Effect.runSync(Socket.writeAll(other, "x"))
      return Effect.runSync(Socket.tryWrite(far, "b"))
    })
  )
  yield* sendAtOnce(all)
  expect([yield* Fiber.join(second), text(yield* Socket.readExact(near, 2))]).toEqual([1, "ab"])
})

it("bytes that were read for a fiber that is interrupted before it resumes go to the next reader", function* () {
  const log: Array<string> = []
  const all = yield* withLog(log)(pairs(2))
  const victim = yield* start(Socket.read(all[1][1]))
  yield* afterRead(all[0][1], () => Effect.sync(() => interruptNow(victim)))
  yield* sendAtOnce(all)
  log.length = 0
  expect(Exit.isFailure(yield* Fiber.await(victim))).toBe(true)
  expect([text(yield* Socket.read(all[1][1])), transfers(log)]).toEqual(["m1", ["recvEach"]])
})

it("an early read takes no more than was asked for, and a peek takes nothing", function* () {
  const log: Array<string> = []
  const all = yield* withLog(log)(pairs(2))
  const short = yield* start(Socket.read(all[0][1], { maxBytes: 1 }))
  const peek = yield* start(Socket.peek(all[1][1]))
  yield* sendAtOnce(all)
  expect([text(yield* Fiber.join(short)), text((yield* Fiber.join(peek)) as any)]).toEqual(["m", "m1"])
  log.length = 0
  expect([text(yield* Socket.read(all[0][1])), text(yield* Socket.read(all[1][1]))]).toEqual(["0", "m1"])
  expect(transfers(log)).toEqual(["recv", "recv"])
})

it("more bytes than one batch has room for all arrive", function* () {
  const all = yield* pairs(32)
  const message = (index: number) => Buffer.alloc(30_000, index)
  const readers = []
  for (const [, far] of all) readers.push(yield* start(Socket.read(far)))
  yield* sendAtOnce(all, message)
  for (const [index, reader] of readers.entries())
    expect(message(index).equals(Option.getOrThrow(yield* Fiber.join(reader)))).toBe(true)
})

it("a reset that an early read meets still reaches the reader", function* () {
  const all: Array<any> = yield* withDriver((real) => ({
    recvEach: (...args) => (
      Effect.runSync(reset(all[1][0])),
      real.recv(args[0][2]!, args[2], 0, 9, 0),
      real.recvEach!(...args)
    )
  }))(pairs(2))
  yield* start(Socket.read(all[0][1]))
  const reader = yield* start(Socket.read(all[1][1]))
  yield* sendAtOnce(all)
  expect((yield* failureOf(reader)).reason).toBe("ConnectionReset")
})

it("a write ends only after its syscall, in its own async context", function* () {
  const [log, storage] = [[] as Array<string>, new AsyncLocalStorage()]
  const all = yield* withLog(log)(pairs(2))
  for (const [index, [, far]] of all.entries()) {
    const noted = Effect.map(echoOnce(far), () => log.push(`sender ${storage.getStore()} ended`))
    storage.run(index, () => Effect.runFork(noted))
  }
  yield* settle
  yield* sendAtOnce(all)
  log.length = 0
  yield* settle
  expect(transfers(log)).toEqual(["recvEach", "sendEach", "sender 0 ended", "sender 1 ended"])
})

it("a writer that is interrupted before the writes are made has written nothing", function* () {
  const all = yield* pairs(2)
  const [[near, far], [, other]] = all
  const victim = yield* afterRead(far, () => Socket.writeAll(far, "lost"))
  yield* afterRead(other, () => Effect.sync(() => interruptNow(victim)))
  yield* sendAtOnce(all)
  expect(Exit.isFailure(yield* Fiber.await(victim))).toBe(true)
  yield* Socket.writeAll(far, "next")
  expect(text(yield* Socket.read(near))).toBe("next")
})

it("a writer that is interrupted after them has written all, and the stream stays usable", function* () {
  const all = yield* pairs(2)
  const [[, other], [near, far]] = all
  const victim = yield* afterRead(far, () => Socket.writeAll(far, "whole"))
  yield* afterRead(other, () => Effect.map(Socket.writeAll(other, "x"), () => interruptNow(victim)))
  yield* sendAtOnce(all)
  expect(Exit.isFailure(yield* Fiber.await(victim))).toBe(true)
  yield* Socket.writeAll(far, " next")
  expect(text(yield* Socket.readExact(near, 10))).toBe("whole next")
})

for (const [name, end] of [
  ["close", Socket.close],
  ["shutdown", Socket.shutdown("write")]
] as Array<any>) {
  for (const [kind, pair] of Object.entries({ TCP: Fixtures.tcpPair(), TLS: Fixtures.tlsPair() })) {
    it(`a ${name} of ${kind} later in the batch comes behind a write that was put off`, function* () {
      const all = yield* pairs(2, pair)
      const [[near, far], [, other]] = all
      const writer = yield* afterRead(far, () => Socket.writeAll(far, "last"))
      yield* afterRead(other, () => end(far))
      yield* sendAtOnce(all)
      yield* Fiber.join(writer)
      expect(text(yield* Socket.readToEnd(near))).toBe("last")
    })
  }
}

it("a write that the kernel takes in part goes on, and another does not cut in", function* () {
  const all = yield* withDriver((real) => ({
    sendEach: (plan, rows, bytes) => ((plan[1] = real.send(plan[0]!, bytes, 0, 2, 0)), rows)
  }))(pairs(2))
  const [[near, far], [, other]] = all
  yield* afterRead(far, () => Socket.writeAll(far, "first"))
  yield* afterRead(other, () => Socket.writeAll(far, "second"))
  yield* sendAtOnce(all)
  expect(text(yield* Socket.readExact(near, 11))).toBe("firstsecond")
})

it("one full or broken socket holds up no other of its batch", function* () {
  const all: Array<any> = yield* withDriver((real) => ({
    sendEach: (...args) => (real.shutdown(args[0][2]!, constants.SHUT_WR), real.sendEach!(...args))
  }))(pairs(3))
  const [[, full], [, broken], [near, far]] = all
  yield* Socket.set(full, Opt.SendBufferSize, 4096)
  yield* Socket.set(full, Opt.WriteTimeout, 20)
  while ((yield* Effect.tap(fill(full), () => settle)) > 0);
  const block = new Uint8Array(16_384)
  const stuck = yield* afterRead(full, () => Effect.forever(Socket.writeAll(full, block)))
  const failed = yield* start(reasonOf(echoOnce(broken)))
  yield* start(echoOnce(far))
  yield* sendAtOnce(all)
  expect([text(yield* Socket.read(near)), yield* Fiber.join(failed)]).toEqual(["m2", "BrokenPipe"])
  expect((yield* failureOf(stuck)).reason).toBe("Timeout")
})

it("a fiber that another wakes inside the batch writes too", function* () {
  const all = yield* pairs(2)
  const go = yield* Deferred.make<void>()
  yield* start(Effect.andThen(Deferred.await(go), Socket.writeAll(all[1][1], "woken")))
  yield* afterRead(all[0][1], () => Deferred.succeed(go, undefined))
  yield* start(Socket.read(all[1][1]))
  yield* sendAtOnce(all)
  expect(text(yield* Socket.read(all[1][0]))).toBe("woken")
})
