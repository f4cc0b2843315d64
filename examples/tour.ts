// A tour: a dual-stack server built step by step, UDP, a caught error, frames under TLS and a simulated crash.
import { Clock, Console, Effect, Option, Stream } from "effect"
import { Addr, Codec, Framed, Opt, Socket, Tcp, Tls, Udp } from "sockstate"
import { Certificates, Network } from "sockstate/testkit"

const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes)

// Each step makes its syscall and changes the socket's type. Swap two and it does not compile.
const makeListener = Tcp.socket("ipv6").pipe(
  Effect.flatMap(Socket.set(Opt.OnlyV6, false)),
  Effect.flatMap(Socket.bind("[::]:0")),
  Effect.flatMap(Socket.listen({ backlog: 128 }))
)

const tcp = Effect.gen(function* () {
  const listener = yield* makeListener
  const { port } = yield* Socket.localAddress(listener)
  yield* Console.log(`TCP   listening on port ${port}, for IPv4 and IPv6`)

  const greetOne = Effect.gen(function* () {
    const connection = yield* Socket.accept(listener)
    const name = yield* Socket.readToEnd(connection, { maxBytes: 1024 })
    const peer = yield* Socket.peerAddress(connection)
    yield* Socket.writeAll(connection, `Hello, ${text(name)} at ${Addr.fromMapped(peer.ip)}`)
  })
  yield* Effect.forkScoped(Effect.forever(Effect.scoped(greetOne)))

  for (const host of ["127.0.0.1", "[::1]"]) {
    const client = yield* Tcp.connect(`${host}:${port}`)
    yield* Socket.writeAll(client, "client")
    yield* Socket.shutdown(client, "write")
    yield* Console.log(`TCP   the server says: ${text(yield* Socket.readToEnd(client))}`)
  }
  return port
})

const udp = Effect.gen(function* () {
  const server = yield* Udp.bind("127.0.0.1:0")
  const client = yield* Udp.bind("127.0.0.1:0")
  yield* Socket.sendTo(client, "ping", yield* Socket.localAddress(server))
  const request = yield* Socket.recvFrom(server)
  yield* Socket.sendTo(server, "pong", request.from)
  const reply = yield* Socket.recvFrom(client)
  yield* Console.log(
    `UDP   ${text(request.data)} from ${request.from}, ${text(reply.data)} from ${reply.from}`
  )
})

// Both take any byte stream: TCP, Unix or TLS, real or simulated.
const shout = (connection: Socket.ByteStream) =>
  Effect.flatMap(Framed.make(connection, Codec.lines()), (framed) =>
    Stream.runForEach(Framed.recvStream(framed), (line) => Framed.send(framed, line.toUpperCase()))
  )

const ask = (framed: Framed.Framed<string>, line: string) =>
  Framed.send(framed, line).pipe(Effect.andThen(Framed.recv(framed)), Effect.map(Option.getOrThrow))

const tls = Effect.gen(function* () {
  const { ca, issue } = yield* Certificates.authority()
  const context = yield* Tls.serverContext(yield* issue("127.0.0.1"))
  const listener = yield* Tcp.listen("127.0.0.1:0")
  yield* Effect.forkScoped(
    Socket.serve(listener, (plain) => Effect.flatMap(Tls.server(plain, context), shout))
  )

  const connection = yield* Tls.connect(yield* Socket.localAddress(listener), { ca })
  const answer = yield* ask(yield* Framed.make(connection, Codec.lines()), "a framed line")
  yield* Console.log(`TLS   ${(yield* Tls.session(connection)).version} carried back: ${answer}`)
})

// The same server on a network in memory, where an hour takes no time.
const crash = Effect.gen(function* () {
  yield* Network.host("db", Effect.flatMap(Tcp.listen(7000), Socket.serve(shout)))
  const dial = Effect.flatMap(Tcp.connect("db:7000"), Framed.make(Codec.lines()))
  const old = yield* dial
  yield* Network.crash("db")
  yield* Effect.sleep("1 hour")
  yield* Network.restart("db")
  const { reason } = yield* Effect.flip(ask(old, "still there?"))
  const minutes = (yield* Clock.currentTimeMillis) / 60_000
  const answer = yield* ask(yield* dial, "back again")
  yield* Console.log(
    `Crash after ${minutes} simulated minutes, the old connection gets ${reason}, and a new one: ${answer}`
  )
})

const tour = Effect.gen(function* () {
  const port = yield* tcp
  yield* udp
  yield* Tcp.listen(`127.0.0.1:${port}`).pipe(
    Effect.catchTag("BindError", (error) =>
      Console.log(`Error ${error._tag}, ${error.reason}: ${error.message}`)
    )
  )
  yield* Effect.scoped(tls)
  yield* Network.run(crash, { clock: "auto", hosts: { db: "10.0.0.2" } })
})

// Every socket belongs to this scope, and closes with it.
await Effect.runPromise(Effect.scoped(tour))
