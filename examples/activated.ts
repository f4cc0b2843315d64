// An echo server that serves the sockets that systemd passes it, or listens by itself when started by hand.
// It finishes the requests under way before it exits. It needs Linux or macOS.
//
//   systemd-socket-activate --listen=127.0.0.1:7000 --listen=/tmp/admin.sock --fdname=web:admin node activated.js
import { Console, Effect, Option, Stream } from "effect"
import { Activation, Socket, Tcp, Unix } from "sockstate"

const program = Effect.gen(function* () {
  const web = yield* Activation.take("web", { state: "Listening", kind: "stream", family: "ipv4" }).pipe(
    Effect.catchIf(
      ({ reason }) => reason === "NotFound",
      () => Tcp.listen("127.0.0.1:0")
    )
  )

  for (const { name, socket } of yield* Activation.takeAll()) {
    if (socket.state !== "Listening" || socket.kind !== "stream" || socket.family !== "unix") continue
    const greet = Socket.serve(socket, (connection) =>
      Effect.flatMap(Unix.peerCredentials(connection), (peer) =>
        Socket.writeAll(connection, `${name}: hello, uid ${Option.getOrThrow(peer).uid}`)
      )
    )
    yield* Effect.forkScoped(greet)
  }

  // Closing the listener makes `serve` drain and return.
  process.once("SIGTERM", () => Effect.runFork(Socket.close(web)))
  yield* Console.log(`Serving on ${yield* Socket.localAddress(web)}`)
  yield* Socket.serve(
    web,
    (connection) => Stream.run(Socket.readStream(connection), Socket.writeSink(connection)),
    {
      maxConnections: 1000,
      drainTimeout: "10 seconds"
    }
  )
})

await Effect.runPromise(Effect.scoped(program))
