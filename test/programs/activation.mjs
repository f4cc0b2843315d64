import { Effect } from "effect"
import { Activation, Socket } from "sockstate"
import { main } from "./run.mjs"

const failure = (effect) => Effect.map(Effect.flip(effect), ({ message, reason }) => `${reason}: ${message}`)
const udp = { state: "Bound", kind: "datagram", family: "ipv4" }

await main(function* () {
  const foreign = yield* Activation.names
  process.env.LISTEN_PID = String(process.pid)
  const names = yield* Activation.names
  const mismatch = yield* failure(Activation.take("dns", { ...udp, family: "ipv6" }))
  yield* Socket.close(yield* Activation.take("dns", udp))
  const rest = (yield* Activation.takeAll()).map(({ name, socket }) => `${name} ${socket.state}`)
  const again = yield* failure(Activation.take("dns", udp))
  process.env.LISTEN_FDS = "many"
  return { foreign, names, mismatch, rest, again, garbled: yield* failure(Activation.names) }
})
