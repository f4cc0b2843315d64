// A server that restarts without refusing a connection. Start it again with the same path: the new process
// takes the listener over that Unix socket, and the old one finishes its work and exits. It needs Linux or macOS.
//
//   node handoff.js /tmp/handoff.sock
import { Console, Effect, Option } from "effect"
import { type Listening, Socket, Tcp, Unix } from "sockstate"

const [path = "handoff.sock"] = process.argv.slice(2)

const inherit = Effect.gen(function* () {
  const predecessor = yield* Unix.connect(path)
  const message = Option.getOrThrow(yield* Socket.recvMsg(predecessor, { maxFds: 1 }))
  yield* Socket.close(predecessor)
  return yield* Socket.fromFd(message.fds[0]!, { state: "Listening", kind: "stream", family: "ipv4" })
})

// Only the wait can be interrupted, so a connection that was accepted is always answered.
const answerOne = (listener: Socket.Socket<Listening, "stream">) =>
  Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(restore(Socket.accept(listener)), (client) =>
      Effect.ignore(Socket.writeAll(client, `${process.pid}`))
    )
  )

const program = Effect.gen(function* () {
  const listener = yield* Effect.catchTag(inherit, "ConnectError", () => Tcp.listen("127.0.0.1:0"))
  const control = yield* Unix.listen(path, { mode: 0o600, reclaimStale: true })
  yield* Effect.forkScoped(Effect.forever(Effect.scoped(answerOne(listener))))
  yield* Console.log(`Serving on ${yield* Socket.localAddress(listener)}`)

  const successor = yield* Socket.accept(control)
  yield* Socket.close(control)
  yield* Socket.sendMsg(successor, { data: "listener", fds: [listener] })
  // macOS may empty a socket that is closed while it is still in passage, so wait until the successor has it.
  yield* Effect.ignore(Socket.read(successor))
})

await Effect.runPromise(Effect.scoped(program))
