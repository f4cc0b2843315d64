// What Effect 4's DatagramSocket promises, checked on @effect/platform-node and on the bridge.
// Each `differs` is a row of the table in docs/bridges.md.
import * as NodeDatagramSocket from "@effect/platform-node/NodeDatagramSocket"
import { Effect, Exit, Fiber, Queue, Scope } from "effect"
import { NetAddress } from "effect/net"
import { Socket, Udp } from "sockstate"
import * as bridge from "sockstate/effect4"
import { Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, isDone, it, settle, start, text } from "../support/effect.js"
import { itInMemory } from "../support/memory.js"

interface Wanted {
  port?: number
  connect?: number
  onError?: (error: any) => void
}

const implementations: Record<string, (wanted: Wanted) => Effect.Effect<any>> = {
  "platform-node": ({ connect, onError, port = 0 }) =>
    NodeDatagramSocket.make({
      bind: { port },
      onError,
      ...(connect && { connect: { address: "127.0.0.1", port: connect } })
    } as any),
  // On a port alone, as the manual has it, and so dual-stack.
  sockstate: ({ connect, onError, port = 0 }) =>
    bridge.makeDatagramSocket(
      Effect.flatMap(Udp.bind(port), (socket): any =>
        connect ? Socket.connect(socket, `127.0.0.1:${connect}`) : Effect.succeed(socket)
      ) as any,
      { onError }
    ) as any
}

const loopback = (port: number) => NetAddress.inetAddressFromIpStringUnsafe("127.0.0.1", port)
const reasonOf = (effect: any) => Effect.map(Effect.flip(effect), ({ reason }: any) => reason)
const payloads = (batch: any) => batch.map(({ payload }: any) => text(payload))

const makePeer = Effect.gen(function* () {
  const peer = yield* Udp.bind("127.0.0.1:0")
  const { port } = yield* Socket.localAddress(peer)
  const say = (reader: any, ...words: Array<string>) =>
    Effect.andThen(
      Socket.sendBatch(
        peer,
        words.map((data) => ({ data, to: `127.0.0.1:${reader.address.port}` }))
      ),
      settle
    )
  return { peer, port, say, hear: Effect.map(Socket.recvFrom(peer), ({ data }) => text(data)) }
})

for (const [name, make] of Object.entries(implementations)) {
  const differs = <A>(node: A, ours: A) => (name === "sockstate" ? ours : node)
  const check = (title: string, body: () => Generator<any, void, any>) =>
    it(title, function* () {
      // Node closes its sockets a few turns after it is asked to.
      yield* Effect.addFinalizer(() => settle)
      yield* Effect.scoped(Effect.gen(body))
    })
  const open = (wanted: Wanted = {}) =>
    Effect.flatMap(make(wanted), (socket) =>
      Effect.all({ reader: socket.reader, writer: socket.writer })
    ) as Effect.Effect<any>

  describe(`${name}'s DatagramSocket`, () => {
    check("writes to an IPv4 address, once a reader is open", function* () {
      const [socket, { hear, port }] = [yield* make({}), yield* makePeer]
      const early = yield* start((yield* socket.writer).write({ payload: "é", address: loopback(port) }))
      expect(isDone(early)).toBe(false)
      expect(yield* Effect.andThen(socket.reader, hear)).toBe("é")
    })

    check(
      "pulls what is queued, empty datagrams too, and replies and echoes to a received one",
      function* () {
        const [{ reader, writer }, { hear, port, say }] = [yield* open(), yield* makePeer]
        yield* say(reader, "a", "", "c")
        const batch = yield* reader.pull
        expect([payloads(batch), reader.dropped()]).toEqual([["a", "", "c"], 0])
        expect(String(batch[0].address)).toBe(`${differs("127.0.0.1", "[::ffff:127.0.0.1]")}:${port}`)
        yield* writer.writeAll([
          batch[0],
          { payload: "reply", address: batch[1] },
          { payload: "plain", address: batch[2].address }
        ])
        expect([yield* hear, yield* hear, yield* hear]).toEqual(["a", "reply", "plain"])
      }
    )

    check("serves concurrent pulls in order, and an interrupted one takes nothing", function* () {
      const [{ reader }, { say }] = [yield* open(), yield* makePeer]
      const pulls = [yield* start(reader.pull), yield* start(reader.pull), yield* start(reader.pull)]
      yield* Effect.all([Fiber.interrupt(pulls.shift()!), say(reader, "a"), say(reader, "b")])
      expect((yield* Effect.forEach(pulls, Fiber.join)).map(payloads)).toEqual([["a"], ["b"]])
    })

    check("has one reader at a time, whose scope fails its pulls and joins", function* () {
      const [socket, scope] = [yield* make({}), yield* Scope.make()]
      const reader: any = yield* Scope.provide(socket.reader, scope)
      const [waiting, abandoned, second] = [
        yield* start(reader.pull),
        yield* start(socket.reader),
        yield* start(socket.reader)
      ]
      expect(isDone(second)).toBe(false)
      yield* Effect.all([Fiber.interrupt(abandoned), Scope.close(scope, Exit.void), Fiber.join(second)])
      const join = reader.joinMulticast({ group: NetAddress.ipFromStringUnsafe("239.1.1.1") })
      const reasons = [
        ((yield* failureOf(waiting)) as any).reason,
        yield* reasonOf(reader.pull),
        yield* reasonOf(join)
      ]
      expect(reasons.map(({ _tag }) => _tag)).toEqual(Array(3).fill("DatagramSocketClosedError"))
    })

    check("a reader that fails to open gives its turn back", function* () {
      const { peer, port } = yield* makePeer
      const socket = yield* make({ port })
      expect(yield* reasonOf(socket.reader)).toMatchObject({
        _tag: "DatagramSocketOpenError",
        kind: "AddressInUse"
      })
      yield* Socket.close(peer)
      expect(((yield* socket.reader) as any).address.port).toBe(port)
    })

    check("a write's error has its kind and its destination, and the socket goes on", function* () {
      const [{ writer }, { hear, port }] = [yield* open(), yield* makePeer]
      const address = loopback(port)
      const tooLarge = { _tag: "DatagramSocketWriteError", kind: "MessageTooLarge", address }
      expect(yield* reasonOf(writer.write({ payload: new Uint8Array(70_000), address }))).toMatchObject(
        tooLarge
      )
      expect(
        yield* reasonOf(
          writer.writeAll([
            { payload: "first", address },
            { payload: new Uint8Array(70_000), address }
          ])
        )
      ).toMatchObject(tooLarge)
      expect(yield* reasonOf(writer.write({ payload: "nowhere" }))).toMatchObject({
        _tag: "DatagramSocketWriteError",
        kind: "Unknown"
      })
      expect(yield* hear).toBe("first")
    })

    check("a connected one needs no address", function* () {
      const { hear, port, say } = yield* makePeer
      const { reader, writer } = yield* open({ connect: port })
      yield* Effect.andThen(writer.write({ payload: "bare" }), say(reader, "echo"))
      yield* writer.writeAll(yield* reader.pull)
      expect([yield* hear, yield* hear]).toEqual(["bare", "echo"])
      const explicit = yield* Effect.exit(writer.write({ payload: "x", address: loopback(port) }))
      expect(Exit.isSuccess(explicit)).toBe(differs(false, true))
    })

    check("a refusal goes to onError, whatever that throws, and a pull goes on waiting", function* () {
      const { port } = yield* Effect.scoped(makePeer)
      const errors = yield* Queue.unbounded<any>()
      const onError = (error: unknown) => {
        Queue.offerUnsafe(errors, error)
        throw new Error("ignored")
      }
      const { reader, writer } = yield* open({ connect: port, onError })
      const waiting = yield* start(reader.pull)
      yield* writer.write({ payload: "x" })
      expect((yield* Queue.take(errors)).reason).toMatchObject({
        _tag: "DatagramSocketReadError",
        kind: "ConnectionRefused"
      })
      expect(yield* Effect.map(settle, () => isDone(waiting))).toBe(false)
    })
  })
}

itInMemory(
  "a reader on a port alone joins an IPv4 group for one sender, on an interface given by its address",
  function* () {
    const reader = yield* (yield* bridge.makeDatagramSocket(Udp.bind(5353))).reader
    const [group, source, device] = ["239.1.1.1", "10.0.0.2", "10.0.0.1"].map((ip) =>
      NetAddress.ipFromStringUnsafe(ip)
    )
    yield* reader.joinMulticast({ group, source, interface: device } as any)
    for (const host of ["main", "far"])
      yield* Socket.sendTo(yield* Network.onHost(host)(Udp.bind("0.0.0.0:0")), host, "239.1.1.1:5353")
    expect(payloads(yield* reader.pull)).toEqual(["far"])
  }
)
