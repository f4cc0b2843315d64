// One port, a listener on it in each worker thread, and the kernel spreading the connections. It needs Linux.
//
//   node reuse-port.js 8080
import { Effect } from "effect"
import { once } from "node:events"
import { isMainThread, parentPort, threadId, Worker, workerData } from "node:worker_threads"
import { Socket, Tcp } from "sockstate"

const serve = Effect.gen(function* () {
  const listener = yield* Tcp.listen(Number(workerData), { reusePort: true })
  parentPort?.postMessage((yield* Socket.localAddress(listener)).port)
  const answerOne = Effect.flatMap(Socket.accept(listener), Socket.writeAll(`worker ${threadId}\n`))
  return yield* Effect.forever(Effect.scoped(Effect.catchTag(answerOne, "WriteError", () => Effect.void)))
})

if (isMainThread) {
  let port = Number(process.argv[2] ?? 0)
  for (let count = 0; count < 3; count++) {
    const worker = new Worker(new URL(import.meta.url), { workerData: port })
    port = Number(await once(worker, "message"))
  }
  console.log(`Three workers on port ${port}`)
} else {
  await Effect.runPromise(Effect.scoped(serve))
}
