// A tour: a dual-stack server built step by step, a client, a UDP exchange and a caught error.
import { Console, Effect } from "effect"
import { Addr, Opt, Socket, Tcp, Udp } from "sockstate"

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

const tour = Effect.gen(function* () {
  const port = yield* tcp
  yield* udp
  yield* Tcp.listen(`127.0.0.1:${port}`).pipe(
    Effect.catchTag("BindError", (error) =>
      Console.log(`Error ${error._tag}, ${error.reason}: ${error.message}`)
    )
  )
})

// Every socket belongs to this scope, and closes with it.
await Effect.runPromise(Effect.scoped(tour))
