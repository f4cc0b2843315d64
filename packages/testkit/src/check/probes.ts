// One short use of each feature, on loopback and in a private directory.
import { Addr, Codec, Fd, Framed, Opt, Socket, Tcp, Tls, Udp, Unix } from "@sockstate/core"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { deepStrictEqual as same } from "node:assert"
import { Buffer } from "node:buffer"
import { closeSync, openSync, statSync, writeFileSync } from "node:fs"

export type Probe = Effect.Effect<unknown, unknown, Scope.Scope>

type Made<A> = Effect.Effect<A, never, Scope.Scope>
type Pair<K extends Socket.Kind> = readonly [
  Socket.Socket<"Connected", K, Socket.IpFamily>,
  Socket.Socket<"Connected", K, Socket.IpFamily>
]

/** The fixtures that the probes need. */
export interface Tools {
  readonly tcpPair: (family?: Socket.IpFamily) => Made<Pair<"stream">>
  readonly udpPair: (family?: Socket.IpFamily) => Made<Pair<"datagram">>
  readonly socketPath: Made<string>
  readonly authority: () => Effect.Effect<{
    readonly ca: string
    readonly issue: (name: string) => Effect.Effect<Tls.Identity>
  }>
}

export const text = (bytes: Uint8Array): string => Buffer.from(bytes).toString()

export const failsWith = <R>(
  reason: string,
  step: Effect.Effect<unknown, { readonly reason: string }, R>
): Effect.Effect<void, unknown, R> =>
  Effect.matchEffect(step, {
    onSuccess: () => Effect.fail(new Error(`It succeeded, and should have failed with ${reason}.`)),
    onFailure: (error) => (error.reason === reason ? Effect.void : Effect.fail(error))
  })

export const carries = (from: Socket.ByteStream, to: Socket.ByteStream): Probe =>
  Effect.andThen(
    Socket.writeAll(from, "hello"),
    Effect.map(Socket.readExact(to, 5), (bytes) => same(text(bytes), "hello"))
  )

const tcp = ({ authority, socketPath, tcpPair }: Tools): Record<string, Probe> => ({
  "TCP over both families on one socket": Effect.gen(function* () {
    const listener = yield* Tcp.listen("[::ffff:127.0.0.1]:0")
    const client = yield* Tcp.connect(`127.0.0.1:${(yield* Socket.localAddress(listener)).port}`)
    yield* carries(client, yield* Socket.accept(listener))
  }),
  "A port that is taken": Effect.gen(function* () {
    yield* failsWith("AddressInUse", Tcp.listen(yield* Socket.localAddress(yield* Tcp.listen("127.0.0.1:0"))))
  }),
  "A refused connection": Effect.gen(function* () {
    const address = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
    yield* failsWith("ConnectionRefused", Tcp.connect(address))
  }),
  "A reset": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Socket.close(yield* Socket.set(near, Opt.Linger, 0))
    yield* failsWith("ConnectionReset", Socket.read(far))
  }),
  "Lingering as it closes": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Socket.close(yield* Socket.set(near, Opt.Linger, "1 second"))
    same(Option.isNone(yield* Socket.read(far)), true)
  }),
  Timeouts: Effect.gen(function* () {
    const [near] = yield* tcpPair()
    yield* failsWith("Timeout", Socket.read(yield* Socket.set(near, Opt.ReadTimeout, 10)))
  }),
  Clones: Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    const clone = yield* Socket.clone(far)
    yield* Socket.close(far)
    yield* carries(near, clone)
  }),
  "Releasing and adopting": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    const claim = { state: "Connected", kind: "stream", family: "ipv4" } as const
    yield* carries(near, yield* Socket.fromFd(yield* Socket.release(far), claim))
  }),
  "Sending a file": Effect.gen(function* () {
    const [[near, far], path] = [yield* tcpPair(), yield* socketPath]
    writeFileSync(path, "hello")
    const file = yield* Effect.acquireRelease(
      Effect.sync(() => openSync(path, "r")),
      (fd) => Effect.sync(() => closeSync(fd))
    )
    yield* Socket.sendFile(near, file, { offset: 1 })
    same(text(yield* Socket.readExact(far, 4)), "ello")
  }),
  "Out-of-band data": Effect.gen(function* () {
    const [near, far] = yield* tcpPair()
    yield* Socket.sendMsg(near, { data: "!", flags: ["outOfBand"] })
    same(text(Option.getOrThrow(yield* Socket.recvMsg(far, { queue: "outOfBand" })).data), "!")
  }),
  "Serving frames": Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const greet = (connection: Socket.ByteStream): Probe =>
      Effect.flatMap(Framed.make(connection, Codec.lines()), Framed.send("hello"))
    yield* Effect.forkScoped(Socket.serve(listener, greet))
    const client = yield* Tcp.connect(yield* Socket.localAddress(listener))
    same(text(yield* Socket.readToEnd(client)), "hello\n")
  }),
  "TLS with client certificates": Effect.gen(function* () {
    const [[near, far], { ca, issue }] = [yield* tcpPair(), yield* authority()]
    const options = { ...(yield* issue("127.0.0.1")), ca, clientCertificate: "required" } as const
    const accepting = yield* Effect.forkScoped(Tls.server(far, options))
    yield* Tls.client(near, { ...(yield* issue("client")), ca })
    same((yield* Tls.session(yield* Fiber.join(accepting))).peerCertificate?.subject["CN"], "client")
  })
})

const udp = ({ udpPair }: Tools): Record<string, Probe> => {
  const over = (family: Socket.IpFamily): Probe =>
    Effect.gen(function* () {
      const [near, far] = yield* udpPair(family)
      yield* Socket.send(near, "hello")
      const { data, from, truncated } = yield* Socket.recv(far, { maxBytes: 4 })
      same([text(data), String(from), truncated], ["hell", String(yield* Socket.localAddress(near)), true])
    })
  return {
    "UDP over IPv4": over("ipv4"),
    "UDP over IPv6": over("ipv6"),
    "UDP batches": Effect.gen(function* () {
      const [near, far] = yield* udpPair()
      yield* Socket.sendBatch(near, [{ data: "a" }, { data: "bbcc", segmentSize: 2 }])
      const got: Array<string> = []
      while (got.length < 3) got.push(...(yield* Socket.recvBatch(far)).map(({ data }) => text(data)))
      same(got, ["a", "bb", "cc"])
    }),
    "A refused datagram": Effect.gen(function* () {
      const [near, far] = yield* udpPair()
      yield* Socket.close(far)
      yield* Socket.send(near, "hello")
      yield* failsWith(
        "ConnectionRefused",
        Socket.recv(yield* Socket.set(near, Opt.ReadTimeout, "2 seconds"))
      )
    }),
    "Packet info": Effect.gen(function* () {
      const socket = yield* Udp.bind("127.0.0.1:0")
      yield* Socket.set(yield* Socket.set(socket, Opt.ReceivePacketInfo, true), Opt.ReceiveHopLimit, true)
      yield* Socket.sendTo(yield* Socket.set(socket, Opt.Ttl, 7), "hello", yield* Socket.localAddress(socket))
      const { destination, hopLimit } = yield* Socket.recvMsg(socket)
      same([String(Option.getOrNull(destination)), Option.getOrNull(hopLimit)], ["127.0.0.1", 7])
    })
  }
}

const unix = ({ socketPath }: Tools): Record<string, Probe> => ({
  "Unix socket files": Effect.gen(function* () {
    const path = yield* socketPath
    const listener = yield* Unix.listen(path, { mode: 0o640 })
    same([String(yield* Socket.localAddress(listener)), statSync(path).mode & 0o777], [path, 0o640])
    yield* carries(yield* Unix.connect(path), yield* Socket.accept(listener))
  }),
  "Abstract names": Effect.flatMap(Unix.listen(Addr.unnamed), Socket.localAddress),
  "Unix datagrams": Effect.gen(function* () {
    const [near, far] = yield* Unix.pair("datagram")
    yield* Socket.send(near, new Uint8Array(60_000))
    same((yield* Socket.recv(far)).data.length, 60_000)
  }),
  "Unix packets": Effect.gen(function* () {
    const [near, far] = yield* Unix.pair("seqpacket")
    yield* Socket.send(near, "")
    same(Option.getOrThrow(yield* Socket.recv(far)).data.length, 0)
  }),
  "Descriptor passing": Effect.gen(function* () {
    const [[near, far], [passed, peer]] = [yield* Unix.pair("stream"), yield* Unix.pair("stream")]
    yield* Socket.sendMsg(near, { data: "x", fds: [passed, yield* Fd.duplicate(passed)] })
    const { controlTruncated, fds } = Option.getOrThrow(yield* Socket.recvMsg(far, { maxFds: 1 }))
    same([fds.length, controlTruncated], [1, true])
    yield* carries(
      yield* Socket.fromFd(fds[0]!, { state: "Connected", kind: "stream", family: "unix" }),
      peer
    )
  }),
  "Peer credentials": Effect.gen(function* () {
    const [near] = yield* Unix.pair("stream")
    const { pid, uid } = Option.getOrThrow(yield* Unix.peerCredentials(near))
    same([Option.getOrNull(pid), uid], [process.pid, process.geteuid?.()])
  })
})

const options = (): Record<string, Probe> => {
  const holds = (socket: Probe, name: keyof typeof Opt, value: unknown): [string, Probe] => [
    `Opt.${name}`,
    Effect.gen(function* () {
      const set = yield* Socket.set((yield* socket) as never, Opt[name] as never, value as never)
      const got: unknown = yield* Socket.get(set, Opt[name] as never)
      same(
        Option.isOption(got)
          ? Option.map(got, (time) => Duration.toMillis(time as never)).pipe(Option.getOrNull)
          : got,
        value
      )
    })
  ]
  const [stream, datagram] = [Tcp.socket("ipv4"), Udp.socket("ipv4")]
  return Object.fromEntries([
    holds(stream, "ReuseAddress", true),
    holds(stream, "ReusePort", true),
    holds(stream, "NoDelay", true),
    holds(stream, "KeepAlive", 30_000),
    holds(stream, "KeepAliveCount", 3),
    holds(stream, "UserTimeout", 30_000),
    holds(stream, "Ttl", 9),
    holds(datagram, "Tos", 32),
    holds(datagram, "Broadcast", true),
    holds(datagram, "MulticastTtlV4", 2),
    holds(Udp.socket("ipv6"), "UnicastHops", 9),
    holds(Tcp.socket("ipv6"), "OnlyV6", true)
  ])
}

export const probesOf = (tools: Tools): Record<string, Probe> => ({
  ...tcp(tools),
  ...udp(tools),
  ...unix(tools),
  ...options()
})
