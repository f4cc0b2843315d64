// Sends 256 MiB through a Python process that reads slowly and echoes.
import { Effect, Option } from "effect"
import { execFile } from "node:child_process"
import { createHash, randomBytes } from "node:crypto"
import { promisify } from "node:util"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { main } from "./run.mjs"

const slowEcho = `
import hashlib, socket, sys, time
c = socket.create_connection(("127.0.0.1", int(sys.argv[1]))); digest = hashlib.sha256()
while data := c.recv(131072):
    digest.update(data); c.sendall(data); time.sleep(0.0003)
print(digest.hexdigest())`

const retained = () => {
  globalThis.gc()
  const { arrayBuffers, heapUsed } = process.memoryUsage()
  return arrayBuffers + heapUsed
}

await main(function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const peer = promisify(execFile)(process.argv[2], ["-c", slowEcho, String(address.port)])
  const connection = yield* Socket.accept(listener)
  const [sent, received] = [createHash("sha256"), createHash("sha256")]
  const before = retained()
  let growth = 0
  const writing = Effect.gen(function* () {
    for (let mebibyte = 1; mebibyte <= 256; mebibyte++) {
      const block = randomBytes(1 << 20)
      sent.update(block)
      yield* Socket.writeAll(connection, block)
      if (mebibyte % 16 === 0) growth = Math.max(growth, retained() - before)
    }
    yield* Socket.shutdown(connection, "write")
  })
  const reading = Effect.gen(function* () {
    for (let bytes; Option.isSome((bytes = yield* Socket.read(connection)));) received.update(bytes.value)
  })
  yield* Effect.all([writing, reading], { concurrency: 2 })
  const theirs = (yield* Effect.promise(() => peer)).stdout.trim()
  return { sent: sent.digest("hex"), received: received.digest("hex"), theirs, growth }
})
