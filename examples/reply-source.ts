// A UDP echo server on every address of the host. It replies from the address that each request was sent to;
// left to itself the kernel picks one by route, and a connected client would drop the reply. It needs Linux or macOS.
//
//   node reply-source.js 7000
import { Console, Effect, Option } from "effect"
import { Opt, Socket, Udp } from "sockstate"

const [port = "0"] = process.argv.slice(2)

const program = Effect.gen(function* () {
  const socket = yield* Effect.flatMap(Udp.bind(Number(port)), Socket.set(Opt.ReceivePacketInfo, true))
  yield* Console.log(`Echoing on port ${(yield* Socket.localAddress(socket)).port}`)
  for (;;) {
    const requests = yield* Socket.recvBatch(socket)
    const replies = requests.map(({ data, destination, from }) => ({
      data,
      to: from,
      source: Option.getOrUndefined(destination)
    }))
    yield* Socket.sendBatch(socket, replies).pipe(
      Effect.catchTag("SendError", (error) => Console.error(error.message))
    )
  }
})

await Effect.runPromise(Effect.scoped(program))
