// Receives what `systemd-notify` and `logger -u` send, and prints who sent it. It needs Linux.
//
//   node notify-receiver.js /tmp/notify.sock
//   NOTIFY_SOCKET=/tmp/notify.sock systemd-notify --ready
//   logger -u /tmp/notify.sock hello
import { Console, Effect, Option } from "effect"
import { Opt, Socket, Unix } from "sockstate"

const [path = "notify.sock"] = process.argv.slice(2)

const program = Effect.gen(function* () {
  const socket = yield* Unix.socket("datagram").pipe(
    Effect.flatMap(Socket.set(Opt.PassCredentials, true)),
    Effect.flatMap(Socket.bind(path, { mode: 0o600, reclaimStale: true }))
  )
  yield* Console.log("ready")

  const receiveOne = Effect.gen(function* () {
    const { credentials, data, fds } = yield* Socket.recvMsg(socket)
    const uid = Option.getOrUndefined(credentials)?.uid
    yield* Console.log(JSON.stringify({ uid, fds: fds.length, text: new TextDecoder().decode(data) }))
  })
  // systemd-notify ends with a pipe and waits for it to be closed. Each message's scope does that.
  return yield* Effect.forever(Effect.scoped(receiveOne))
})

await Effect.runPromise(Effect.scoped(program))
