// Moves data on sockets of every kind until it is ended from outside, or in the way that it is told.
import * as Effect from "effect/Effect"
import { parentPort, workerData } from "node:worker_threads"
import { Opt, Socket, Tcp, Udp, Unix } from "sockstate"

const { ending, rounds } = workerData
const block = new Uint8Array(100_000)
const forever = (step) => Effect.forkScoped(Effect.forever(step))

const end = {
  terminate: () => parentPort.postMessage("busy"),
  exit: () => process.exit(7),
  throw: () =>
    setImmediate(() => {
      throw new Error("uncaught")
    })
}[ending]

const busy = Effect.gen(function* () {
  const listener = yield* Tcp.listen("127.0.0.1:0")
  const address = yield* Socket.localAddress(listener)
  const drain = (connection) => Effect.ignore(Socket.readToEnd(connection, { maxBytes: 1e6 }))
  yield* Effect.forkScoped(Socket.serve(listener, drain))
  // Each of these closes on a thread of its own, which may outlive the worker.
  const lingering = Effect.flatMap(Tcp.connect(address), Socket.set(Opt.Linger, "1 second"))
  yield* forever(Effect.scoped(Effect.flatMap(lingering, Socket.writeAll(block))))

  const udp = yield* Udp.bind("127.0.0.1:0")
  const to = yield* Socket.localAddress(udp)
  yield* forever(Effect.andThen(Socket.sendBatch(udp, [{ data: "x", to }]), Socket.recvBatch(udp)))

  // One waits to write and one to read.
  const [stalled] = yield* Unix.pair("stream")
  yield* forever(Socket.writeAll(stalled, block))
  yield* forever(Socket.read(stalled))

  const [left, right] = yield* Unix.pair("seqpacket")
  for (let round = 0; ; round++) {
    yield* Socket.sendMsg(left, { data: "fd", fds: [udp] })
    yield* Effect.scoped(
      Effect.tap(Socket.recvMsg(right), () => Effect.sync(() => round === rounds && end()))
    )
  }
})

await Effect.runPromise(Effect.scoped(busy))
