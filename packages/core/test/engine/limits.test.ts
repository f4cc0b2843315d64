// The limits that docs/platforms.md states.
import { Effect } from "effect"
import { inspect } from "node:util"
import { Addr, CStruct, Opt, Resolver, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { withLog } from "../../../../test/support/sockets.js"

const many = (count: number, item: unknown): any => Array.from({ length: count }, () => item)
const byte = new Uint8Array(1)
const beyondGibibyte = 2 ** 30 + 1

const cases: Record<string, [limit: number, call: (sockets: any) => Effect.Effect<unknown, Error, any>]> = {
  "address text": [512, ({ udp }) => Socket.sendTo(udp, "x", "1".repeat(513))],
  "addresses to dial": [1024, () => Tcp.connect(many(1025, "127.0.0.1:1"))],
  "a path": [108, () => Addr.unixPath("p".repeat(109))],
  "an abstract name": [107, () => Addr.unixAbstract("n".repeat(108))],
  "a sockaddr": [128, () => Addr.raw(16, new Uint8Array(127))],
  "buffers in a message": [1024, ({ udp }) => Socket.send(udp, many(1025, byte))],
  "buffers to fill": [1024, ({ tcp }) => Socket.readInto(tcp, many(1025, byte))],
  descriptors: [253, ({ unix }) => Socket.sendMsg(unix, { data: "x", fds: many(254, unix) } as any)],
  "control data": [
    65_536,
    ({ unix }) =>
      Socket.sendMsg(unix, { data: "x", control: [{ level: 0, type: 0, data: new Uint8Array(65_521) }] })
  ],
  "room for control data": [32_768, ({ unix }) => Socket.recvMsg(unix, { controlBytes: 32_769 })],
  "messages to send": [1024, ({ udp }) => Socket.sendBatch(udp, many(1025, "x"))],
  "messages to receive": [1024, ({ udp }) => Socket.recvBatch(udp, { maxMessages: 1025 })],
  "room for a batch": [65_536, ({ udp }) => Socket.recvBatch(udp, { maxMessages: 1024, maxBytes: 65_537 })],
  "a segment": [65_535, ({ udp }) => Socket.sendBatch(udp, [{ data: "x", segmentSize: 65_536 }] as any)],
  "a receive": [2 ** 30, ({ udp }) => Socket.recv(udp, { maxBytes: beyondGibibyte })],
  "an exact read": [2 ** 30, ({ tcp }) => Socket.readExact(tcp, beyondGibibyte)],
  "a read to the end": [2 ** 30, ({ tcp }) => Socket.readToEnd(tcp, { maxBytes: beyondGibibyte })],
  "an option's value": [
    2 ** 20,
    ({ tcp }) =>
      Socket.get(tcp, Opt.make({ name: "Big", level: 1, option: 2, codec: CStruct.bytes(2 ** 20 + 1) }))
  ],
  "a BPF program": [
    4096,
    ({ udp }) => Socket.set(udp, Opt.AttachFilter, many(4097, { code: 6, jt: 0, jf: 0, k: 0 }))
  ]
}

describe("input past a limit is refused with that limit, and makes no syscall", () => {
  for (const [name, [limit, call]] of Object.entries(cases)) {
    it(name, function* () {
      const log: Array<string> = []
      const logged = withLog(log)
      const [[tcp], [udp], [unix]] = yield* logged(
        Effect.all([Fixtures.tcpPair(), Fixtures.udpPair(), Unix.pair("datagram")])
      )
      log.length = 0
      const { message } = yield* Effect.flip(logged(call({ tcp, udp, unix })))
      expect(message).toMatch(new RegExp(`\\b${limit}\\b`))
      expect(log).toEqual([])
    })
  }
})

it("a host name with its port is looked up to 260 characters, and no further", function* () {
  const [longest, tooLong] = [1, 2].map((last) => `${"n".repeat(63)}.`.repeat(4) + "n".repeat(last))
  const resolver = Resolver.fromTable({ [longest!]: ["127.0.0.7"], [tooLong!]: ["127.0.0.7"] })
  const resolve = (name: unknown) => Effect.provide(Resolver.resolve(`${name}:80`), Resolver.layer(resolver))
  expect((yield* resolve(longest)).map(String)).toEqual(["127.0.0.7:80"])
  expect(yield* Effect.flip(resolve(tooLong))).toMatchObject({ reason: "InvalidAddress" })
})

test("an array in a struct holds at most 16 MiB", () => {
  expect(CStruct.bytes(2 ** 24).size).toBe(2 ** 24)
  expect(() => CStruct.bytes(2 ** 24 + 1)).toThrow(String(2 ** 24))
  expect(() => CStruct.array(CStruct.int32, 2 ** 22 + 1)).toThrow(String(2 ** 22))
})

it("a peer's abstract name is escaped wherever it is shown", function* () {
  const name = yield* Addr.unixAbstract(`${process.pid}\n\x1b[2J\u202eforged`)
  const listener = yield* Unix.listen(Addr.unnamed)
  const address = yield* Socket.localAddress(listener)
  const peer = yield* Unix.socket("stream").pipe(
    Effect.flatMap(Socket.bind(name)),
    Effect.flatMap(Socket.connect(address))
  )
  const connection = yield* Socket.accept(listener)
  const from = yield* Socket.peerAddress(connection)
  yield* Socket.close(peer)
  const error = yield* Effect.flip(Socket.writeAll(connection, "x"))

  const escaped = `unix-escaped:@${process.pid}%0a%1b%5b2J%e2%80%aeforged`
  for (const shown of [String(from), inspect(from), JSON.stringify(from), error.message, error.address])
    expect(shown).toContain(escaped)
})
