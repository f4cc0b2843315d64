import { Effect } from "effect"
import { once } from "node:events"
import { isMainThread, parentPort, Worker } from "node:worker_threads"
import { Socket, Tcp } from "sockstate"
import { openCount } from "./descriptors.mjs"
import { main } from "./run.mjs"

const terminateOne = async () => {
  const worker = new Worker(new URL(import.meta.url))
  const [address] = await once(worker, "message")
  await worker.terminate()
  return address
}

await main(function* () {
  if (!isMainThread) {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const address = String(yield* Socket.localAddress(listener))
    setImmediate(() => parentPort.postMessage(address))
    return yield* Socket.accept(listener)
  }
  // The first round opens what Node keeps for good.
  yield* Effect.scoped(Tcp.listen(yield* Effect.promise(terminateOne)))
  const before = openCount()
  const address = yield* Effect.promise(terminateOne)
  const leaked = openCount() - before
  return { leaked, rebound: (yield* Tcp.listen(address)).state === "Listening" }
})
