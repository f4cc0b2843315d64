// Makes socket files in a scope that never closes, and ends its thread in the way that the first argument says.
import { Effect, Scope } from "effect"
import { once } from "node:events"
import { existsSync, renameSync } from "node:fs"
import { isMainThread, parentPort, Worker } from "node:worker_threads"
import { Socket, Unix } from "sockstate"

const [how, folder] = process.argv.slice(2)

const makeFiles = Effect.gen(function* () {
  yield* Unix.listen(`${folder}/listener`)
  yield* Unix.bind(`${folder}/receiver`)
  yield* Unix.listen(`${folder}/kept`, { removeOnClose: false })
  yield* Socket.release(yield* Unix.listen(`${folder}/released`))
  yield* Unix.listen(`${folder}/replaced`)
  yield* Unix.listen(`${folder}/successor`, { removeOnClose: false })
  renameSync(`${folder}/successor`, `${folder}/replaced`)
})

if (isMainThread && (how === "terminate" || how === "worker exit")) {
  const worker = new Worker(new URL(import.meta.url), { argv: [how, folder] })
  await (how === "terminate" ? once(worker, "message").then(() => worker.terminate()) : once(worker, "exit"))
  // By the worker's end, and not only by that of the process.
  if (existsSync(`${folder}/listener`)) process.exitCode = 2
} else {
  await Effect.runPromise(
    Effect.flatMap(Scope.make(), (scope) => Effect.provideService(makeFiles, Scope.Scope, scope))
  )
  if (how.endsWith("exit")) process.exit(0)
  if (how === "throw") throw new Error("expected")
  parentPort?.on("message", () => {}).postMessage("ready")
}
