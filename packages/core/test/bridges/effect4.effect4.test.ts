import { ConfigProvider, Effect, Equal, Exit, Fiber, Schema, Scope } from "effect"
import { NetAddress } from "effect/net"
import { Socket as Net } from "effect/socket"
import fc from "fast-check"
import { Addr, Opt, Socket, Tcp, Udp } from "sockstate"
import * as Bridge from "sockstate/effect4"
import { Arbitraries, Conformance, Fixtures, Network } from "sockstate/testkit"
import { expect, test } from "vitest"
import { failureOf, isDone, it, start, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { specSuite } from "../../../../test/support/specs.js"

const fromEnv = (config: any, env: Record<string, string>) => config.parse(ConfigProvider.fromEnv({ env }))

specSuite({
  ...Bridge,
  decode: (schema: any, input: unknown) => Schema.decodeUnknownEffect(schema)(input),
  fromJson: (config: any, json: unknown) => config.parse(ConfigProvider.fromUnknown(json)),
  fromEnv
})

it("address schemas and Config readers wrap the one parser", function* () {
  const address = Schema.decodeUnknownSync(Bridge.AddrSchema.IpSocket)("[2001:DB8::1]:80")
  expect(Schema.encodeSync(Bridge.AddrSchema.IpSocket)(address)).toBe("[2001:db8::1]:80")
  expect(() => Schema.decodeUnknownSync(Bridge.AddrSchema.Ipv4)("::1")).toThrow("expected an IPv4 address")
  expect(String(yield* fromEnv(Bridge.AddrConfig.Unix("S"), { S: "@name" }))).toBe("@name")
  expect(String(yield* fromEnv(Bridge.AddrConfig.IpSocket("S"), { S: '"8080"' }))).toBe("[::]:8080")
  expect(String(yield* Effect.flip(fromEnv(Bridge.AddrConfig.Addr("S"), { S: "1.2.3.4:99999" })))).toMatch(
    /99999[^]*"S"/
  )
})

test("addresses go to effect/net and back unchanged, or fail", () => {
  const isSame = (address: Addr.Addr) => {
    const exit = Effect.runSyncExit(Effect.flatMap(Bridge.toNetAddress(address), Bridge.fromNetAddress))
    if (Exit.isFailure(exit)) return !Addr.isIpSocket(address)
    return (
      Equal.equals(exit.value, address) || String(exit.value) === String(address).replace(/;flowinfo=\d+/, "")
    )
  }
  fc.assert(fc.property(Arbitraries.make(fc).addr, isSame), { seed: 1, numRuns: 500 })
  expect(Bridge.toNetInet(Addr.unsafeParse("[fe80::1%3]:80"))).toEqual(
    NetAddress.inetAddressFromStringUnsafe("[fe80::1%3]:80")
  )
  expect(Effect.runSync(Bridge.toNetAddress(Addr.unsafeParse("@name")))).toMatchObject({ path: "\0name" })
})

it("the bridged socket passes the conformance suite", function* () {
  const wrap = (connection: any) =>
    Effect.gen(function* () {
      const socket = yield* Bridge.fromConnection(connection)
      const writerScope = yield* Scope.make()
      const [{ pull }, writer] = [yield* socket.reader, yield* Scope.provide(socket.writer, writerScope)]
      const read = Effect.catchIf(
        Effect.asSome(Effect.map(pull, ([bytes]) => bytes as Uint8Array)),
        ({ reason }: any) => reason.code === 1000,
        () => Effect.succeedNone
      )
      return {
        read,
        write: writer.write,
        end: Scope.close(writerScope, Exit.void),
        close: writer.write(new Net.CloseEvent())
      }
    })
  yield* Conformance.run(Effect.flatMap(Fixtures.tcpPair(), ([a, b]) => Effect.all([wrap(a), wrap(b)])))
})

it("writes wait for a connection, a failed dial is an open error, and the stream ends with the peer", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const socket = yield* Bridge.makeSocket(Tcp.connect(address))
  const early = yield* start((yield* socket.writer).writeAll(["ear", "ly"]))
  expect(isDone(early)).toBe(false)
  const { pull } = yield* socket.reader
  const server = yield* Socket.accept(listener)
  yield* Socket.writeAll(server, yield* Socket.readExact(server, 5))
  yield* Effect.andThen(Socket.close(server), Socket.close(listener))
  expect(text((yield* pull)[0] as Uint8Array)).toBe("early")
  expect((yield* Effect.flip(pull)).reason).toMatchObject({ _tag: "SocketCloseError", code: 1000 })
  expect((yield* Effect.flip(socket.reader)).reason).toMatchObject({
    _tag: "SocketOpenError",
    cause: { reason: "ConnectionRefused" }
  })
})

it("peerWentAway sees a reset through Effect's SocketError", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const { pull } = yield* (yield* Bridge.fromConnection(near)).reader
  const peer = yield* Socket.localAddress(far)
  yield* Effect.andThen(Socket.set(far, Opt.Linger, 0), Socket.close(far))
  expect(Socket.peerWentAway(yield* Effect.flip(pull), peer)).toBe(true)
})

it("a datagram socket echoes in batches, has one reader at a time, and reports errors in Effect's terms", function* () {
  const socket = yield* Bridge.makeDatagramSocket(Udp.bind("127.0.0.1:0"))
  const [writer, client, scope] = [yield* socket.writer, yield* Udp.bind("127.0.0.1:0"), yield* Scope.make()]
  const to = Bridge.toNetInet(yield* Socket.localAddress(client))
  const early = yield* start(writer.write({ payload: "early", address: to }))
  expect(isDone(early)).toBe(false)
  const reader = yield* Scope.provide(socket.reader, scope)
  const { from } = yield* Socket.recvFrom(client)
  expect(String(from)).toBe(String(reader.address))

  yield* Socket.sendBatch(
    client,
    ["a", "b"].map((data) => ({ data, to: from }))
  )
  const batch = yield* reader.pull
  expect(batch.map(({ address }) => address)).toEqual([to, to])
  yield* writer.writeAll(batch)
  expect((yield* Socket.recvBatch(client)).map(({ data }) => text(data))).toEqual(["a", "b"])
  const tooLarge = yield* Effect.flip(writer.write({ payload: new Uint8Array(70_000), address: to }))
  expect(tooLarge.reason).toMatchObject({
    _tag: "DatagramSocketWriteError",
    kind: "MessageTooLarge",
    address: to
  })

  const [waiting, second] = [yield* start(reader.pull), yield* start(socket.reader)]
  expect(isDone(second)).toBe(false)
  yield* Scope.close(scope, Exit.void)
  expect((yield* failureOf(waiting)).reason._tag).toBe("DatagramSocketClosedError")
  const taken = yield* Bridge.makeDatagramSocket(
    Udp.bind(Bridge.fromNetInet((yield* Fiber.join(second)).address))
  )
  expect((yield* Effect.flip(taken.reader)).reason).toMatchObject({ kind: "AddressInUse" })
})

itInMemory("a datagram reader joins a group for the length of a scope", function* () {
  const reader = yield* (yield* Bridge.makeDatagramSocket(Udp.bind("0.0.0.0:5353"))).reader
  const sender = yield* Network.onHost("far")(Udp.bind("0.0.0.0:0"))
  const say = (word: string) => Socket.sendTo(sender, word, "239.1.1.1:5353")
  yield* say("before")
  yield* Effect.scoped(
    Effect.andThen(
      reader.joinMulticast({ group: NetAddress.ipFromStringUnsafe("239.1.1.1") as any }),
      say("during")
    )
  )
  yield* say("after")
  expect((yield* reader.pull).map(({ payload }) => text(payload))).toEqual(["during"])
})
