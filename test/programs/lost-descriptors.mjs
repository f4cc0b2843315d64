import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { Socket, Unix } from "sockstate"
import { main } from "./run.mjs"

execFileSync("prlimit", [`--pid=${process.pid}`, "--nofile=64"])

await main(function* () {
  const [left, right] = yield* Unix.pair("datagram")
  yield* Socket.sendMsg(left, { data: "bytes", fds: [left] })
  yield* Effect.flip(Effect.forever(Unix.socket("stream")))
  const { controlTruncated, data, fds } = yield* Socket.recvMsg(right)
  return { text: Buffer.from(data).toString(), fds: fds.length, controlTruncated }
})
