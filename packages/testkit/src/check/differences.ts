// Probes of the places where the kernel of macOS or Windows differs from Linux's, and the library makes up for that. The
// differences were read in those systems' sources and manuals, so each probe lets a real machine confirm one cure.
import { host } from "@sockstate/native"
import { Addr, Opt, Socket, Tcp, Udp, Unix } from "@sockstate/core"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { deepStrictEqual as same, ok } from "node:assert"
import { pause } from "../runtime/realTime.js"
import { carries, failsWith, type Probe, text, type Tools } from "./probes.js"

const reset = (socket: Socket.Socket<"Connected", "stream", Socket.IpFamily>): Probe =>
  Effect.flatMap(Socket.set(socket, Opt.Linger, 0), Socket.close)

/** That a segment has arrived is no event, where reading would change what is being probed. */
const arrival = pause(50)

const ports = (): Record<string, Probe> => ({
  // Nothing listens on the wildcard. Windows lets it be bound beside a listener, whose clients stay that one's.
  "No second socket takes a port": Effect.gen(function* () {
    const reusing = Effect.flatMap(Tcp.socket("ipv4"), Socket.set(Opt.ReuseAddress, true))
    const isWindows = host.system === "Windows"
    const { port } = isWindows
      ? yield* Socket.localAddress(yield* Socket.bind(yield* reusing, "0.0.0.0:0"))
      : yield* Socket.localAddress(yield* Tcp.listen("127.0.0.1:0"))
    yield* failsWith(
      "AddressInUse",
      Socket.bind(yield* reusing, `${isWindows ? "127.0.0.1" : "0.0.0.0"}:${port}`)
    )
  }),
  "A port is free behind old connections": Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const address = yield* Socket.localAddress(listener)
    const client = yield* Tcp.connect(address)
    yield* Socket.close(yield* Socket.accept(listener))
    yield* Effect.andThen(Socket.read(client), Socket.close(client))
    yield* Effect.andThen(Socket.close(listener), Tcp.listen(address))
  }),
  "A refusal on loopback is prompt": Effect.gen(function* () {
    const address = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
    yield* failsWith("ConnectionRefused", Tcp.connect(address, { timeout: "1 second" }))
  }),
  "A connection inherits keep-alive": Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0", { keepAlive: "30 seconds" })
    yield* Tcp.connect(yield* Socket.localAddress(listener))
    const time = yield* Socket.get(yield* Socket.accept(listener), Opt.KeepAlive)
    same(Option.getOrNull(Option.map(time, Duration.toMillis)), 30_000)
  })
})

const endings = ({ tcpPair }: Tools): Record<string, Probe> => ({
  "A reply after a half-close": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    const peer = String(yield* Socket.peerAddress(near))
    yield* Socket.shutdown(near, "write")
    yield* Effect.andThen(Socket.writeAll(far, "reply"), Socket.close(far))
    yield* arrival
    same(text(Option.getOrThrow(yield* Socket.recvMsg(near)).data), "reply")
    same(String(yield* Socket.peerAddress(near)), peer)
  }),
  "Shutting down after the peer's end": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Effect.andThen(Socket.shutdown(far, "write"), Socket.shutdown(far, "write"))
    yield* Effect.andThen(Socket.readToEnd(near), Socket.shutdown(near, "both"))
    same(Option.isNone(yield* Socket.read(far)), true)
  }),
  "Shutting reading down keeps the connection": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Effect.andThen(Socket.writeAll(far, "queued"), Socket.waitReadable(near))
    yield* Socket.shutdown(near, "read")
    same(text(yield* Socket.readToEnd(near)), "queued")
    yield* Effect.andThen(Socket.writeAll(far, "late"), arrival)
    yield* carries(near, far)
  }),
  "A write after a reset": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Effect.andThen(reset(far), arrival)
    yield* Socket.set(near, Opt.NoDelay, true)
    yield* failsWith("ConnectionReset", Socket.writeAll(near, "x"))
  }),
  "A reset wakes a waiting write": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Socket.set(near, Opt.WriteTimeout, "5 seconds")
    const writer = yield* Effect.forkScoped(Effect.forever(Socket.writeAll(near, new Uint8Array(1 << 20))))
    yield* Effect.andThen(pause(200), reset(far))
    yield* failsWith("ConnectionReset", Fiber.join(writer))
  }),
  "A write of nothing": Effect.flatMap(tcpPair(), ([near]) => Socket.writeAll(near, ["", ""]))
})

const datagrams = ({ udpPair }: Tools): Record<string, Probe> => {
  const staysBound = (
    step: (
      socket: Socket.Socket<"Connected", "datagram", "ipv4">
    ) => Effect.Effect<Socket.Socket<Socket.State, "datagram", "ipv4">, unknown, Scope.Scope>
  ): Probe =>
    Effect.gen(function* () {
      const address = yield* Effect.scoped(Effect.flatMap(Udp.bind("127.0.0.1:0"), Socket.localAddress))
      const socket = yield* Socket.connect(yield* Udp.bind(address), address)
      const after = yield* step(socket)
      same(String(yield* Socket.localAddress(after as typeof socket)), String(address))
    })
  return {
    "UDP stays bound after a disconnect": staysBound(Socket.disconnect),
    "UDP stays bound after a second connect": staysBound((socket) =>
      Effect.flatMap(Effect.flatMap(Udp.bind("127.0.0.1:0"), Socket.localAddress), (peer) =>
        Socket.connect(socket, peer)
      )
    ),
    "UDP stays bound after a send with a source": staysBound((socket) =>
      Socket.sendMsg(socket, { data: "x", source: "127.0.0.1" }).pipe(
        Effect.andThen(Socket.send(socket, "y")),
        Effect.as(socket)
      )
    ),
    "A dual-stack socket leaves an IPv4 peer": Effect.gen(function* () {
      const peer = yield* Socket.localAddress(yield* Udp.bind("127.0.0.1:0"))
      const unbound = yield* Socket.set(yield* Udp.socket("ipv6"), Opt.OnlyV6, false)
      yield* Socket.disconnect(yield* Socket.connect(unbound, `[::ffff:127.0.0.1]:${peer.port}`))
    }),
    "No datagram is made up": Effect.gen(function* () {
      const [near] = yield* udpPair()
      yield* failsWith("WouldBlock", Socket.tryRecv(near, { maxBytes: 0 }))
      yield* Socket.shutdown(near, "read")
      yield* failsWith("UnexpectedEnd", Socket.recv(near))
    }),
    "The default hop limit": Effect.gen(function* () {
      ok((yield* Socket.get(yield* Udp.socket("ipv6"), Opt.UnicastHops)) > 0, "It is not positive.")
    }),
    "A multicast interface by address": Effect.gen(function* () {
      yield* Socket.set(yield* Udp.socket("ipv4"), Opt.MulticastInterfaceV4, "127.0.0.1")
    })
  }
}

const unix = ({ socketPath }: Tools): Record<string, Probe> => ({
  "A Unix peer that has answered and closed": Effect.gen(function* () {
    const [near, far] = yield* Unix.pair("stream")
    yield* Effect.andThen(Socket.writeAll(far, "reply"), Socket.close(far))
    yield* Effect.andThen(Socket.set(near, Opt.ReceiveBufferSize, 65_536), Socket.shutdown(near, "write"))
    same(
      [text(Option.getOrThrow(yield* Socket.recvMsg(near)).data), yield* Socket.peerAddress(near)],
      ["reply", Addr.unnamed]
    )
  }),
  "A Unix datagram peer that has closed": Effect.gen(function* () {
    const [near, far] = yield* Unix.pair("datagram")
    yield* Socket.close(far)
    yield* failsWith("WouldBlock", Socket.tryRecv(near))
    yield* failsWith("ConnectionRefused", Socket.send(near, "x"))
  }),
  "A Unix datagram waits for room": Effect.gen(function* () {
    const [path, sender] = [yield* socketPath, yield* Unix.socket("datagram")]
    const receiver = yield* Unix.bind(path)
    const numbers = Array.from({ length: 5000 }, (_, index) => String(index))
    yield* Effect.forkScoped(Effect.forEach(numbers, (number) => Socket.sendTo(sender, number, path)))
    yield* Effect.andThen(arrival, Socket.set(receiver, Opt.ReadTimeout, "2 seconds"))
    for (const number of numbers) same(text((yield* Socket.recvFrom(receiver)).data), number)
  })
})

export const differencesOf = (tools: Tools): Record<string, Probe> => ({
  ...ports(),
  ...endings(tools),
  ...datagrams(tools),
  ...unix(tools)
})
