// Memory follows the bytes that came and not the limit that was given, and belongs to one socket.
import { Effect, Option } from "effect"
import { randomBytes } from "node:crypto"
import { setImmediate as nextTurn } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import { Codec, Framed, Opt, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect, vi } from "vitest"
import { it, reasonOf, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { landingSize } from "../../src/buffers/landing.js"

const maxBytes = 64 << 20
const dataOf = (result: any): Uint8Array =>
  (Option.isOption(result) ? (Option.getOrThrow(result) as any) : result).data

const receives: Record<string, (socket: any) => Effect.Effect<Uint8Array, unknown, any>> = {
  recv: (socket) => Effect.map(Socket.recv(socket, { maxBytes }), dataOf),
  recvMsg: (socket) => Effect.map(Socket.recvMsg(socket, { maxBytes }), dataOf),
  recvBatch: (socket) =>
    Effect.map(Socket.recvBatch(socket, { maxBytes, maxMessages: 1 }), ([first]) => first.data)
}

/** Gives a way to ask for the largest buffer that has been made since. */
const watchAllocations = Effect.map(
  Effect.acquireRelease(
    Effect.sync(() => vi.spyOn(Buffer, "allocUnsafeSlow")),
    (spy) => Effect.sync(() => spy.mockRestore())
  ),
  (spy) => () => Math.max(0, ...spy.mock.calls.map(([size]) => size))
)

it("recvBatch keeps no memory for the messages that did not come", function* () {
  setFlagsFromString("--expose-gc")
  const collect = runInNewContext("gc")
  const lastingBytes = Effect.promise(async () => {
    // A WeakRef holds its target until the turn ends, and the second collection finishes the first one's sweep.
    await nextTurn()
    collect()
    collect()
    return process.memoryUsage().arrayBuffers
  })
  const [near, far] = yield* Unix.pair("datagram")
  const before = yield* lastingBytes
  for (const word of ["first", "second"]) {
    yield* Socket.send(near, word)
    const [{ data }] = yield* Socket.recvBatch(far, { maxMessages: 1024 })
    expect((yield* lastingBytes) - before).toBeLessThan(4 << 20)
    expect(text(data)).toBe(word)
  }
})

describe.each(Object.entries(receives))("%s with a huge maxBytes", (_, receive) => {
  for (const [name, pair] of Object.entries({
    UDP: Fixtures.udpPair(),
    Unix: Fixtures.unixPair("datagram")
  })) {
    const body = function* () {
      const [near, far]: any = yield* pair as Effect.Effect<any>
      yield* Socket.send(near, "x".repeat(100))
      const largest = yield* watchAllocations
      const data = yield* receive(far)
      expect([data.length, data.buffer.byteLength]).toEqual([100, 100])
      expect(largest()).toBeLessThanOrEqual(landingSize)
    }
    it(`allocates little for a small ${name} message`, body)
    itInMemory(`allocates little for a small ${name} message, in memory`, body)
  }

  it("gives a Unix message above 256 KiB whole, and the one behind it", function* () {
    const [near, far] = yield* Unix.pair("datagram")
    yield* Socket.set(near, Opt.SendBufferSize, 200_000)
    for (const size of [landingSize, landingSize + 1, 300_000]) {
      const message = randomBytes(size)
      yield* Effect.all([Socket.send(near, message), Socket.send(near, "next")])
      const data = yield* receive(far)
      expect([message.equals(data), text(yield* receive(far))]).toEqual([true, "next"])
      expect(data.buffer.byteLength).toBeLessThanOrEqual(2 * size)
    }
  })
})

it("recvBatch gives large Unix messages together, cut at maxBytes, and then meets a shutdown", function* () {
  const [near, far] = yield* Unix.pair("datagram")
  yield* Socket.set(near, Opt.SendBufferSize, 200_000)
  for (const size of [1, 0, 2, 3, 300_000]) yield* Socket.send(near, new Uint8Array(size))
  yield* Socket.shutdown(far, "read")
  const batch = Effect.map(Socket.recvBatch(far, { maxBytes: 290_000, maxMessages: 3 }), (messages) =>
    messages.map(({ data, truncated }) => (truncated ? `${data.length} of more` : data.length))
  )
  expect([yield* batch, yield* batch]).toEqual([
    [1, 0, 2],
    [3, "290000 of more"]
  ])
  expect(yield* reasonOf(batch)).toBe("UnexpectedEnd")
})

const sizes = [5, 100, 3000]

const expectApart = (results: Array<Uint8Array>) =>
  expect(new Set(results.map(({ buffer }) => buffer)).size).toBe(results.length)

onEveryStream((it, pair) => {
  it("the reads and frames of two sockets never share a buffer", function* () {
    const reads: Array<(socket: any, size: number) => Effect.Effect<any, unknown, any>> = [
      (socket) => Effect.map(Socket.read(socket), Option.getOrThrow),
      (socket, size) => Socket.readExact(socket, size),
      (socket, size) =>
        Effect.flatMap(Framed.make(socket, Codec.fixed(size)), (framed) =>
          Effect.map(Framed.recv(framed), Option.getOrThrow)
        )
    ]
    const results: Array<Uint8Array> = []
    for (const read of reads) {
      for (const size of [...sizes, ...sizes]) {
        const [near, far] = yield* pair
        yield* Socket.writeAll(near, new Uint8Array(2 * size))
        results.push(yield* read(far, size))
      }
    }
    expectApart(results)
  })
})

it("the messages of two sockets never share a buffer", function* () {
  const results: Array<Uint8Array> = []
  for (const receive of Object.values(receives)) {
    for (const size of [...sizes, ...sizes]) {
      const [near, far] = yield* Fixtures.udpPair()
      yield* Socket.send(near, new Uint8Array(size))
      results.push(yield* receive(far))
    }
  }
  expectApart(results)
})
