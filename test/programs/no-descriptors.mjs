import { Effect, Fiber } from "effect"
import { execFileSync } from "node:child_process"
import { Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { main, turn } from "./run.mjs"

execFileSync("prlimit", [`--pid=${process.pid}`, "--nofile=64"])

await main(function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const accepting = yield* Effect.forkScoped(Effect.flip(Socket.accept(listener)))
  yield* turn
  const [client, spare] = [yield* Tcp.socket("ipv4"), yield* Udp.socket("ipv4")]
  yield* Effect.flip(Effect.forever(Udp.socket("ipv4")))
  yield* Socket.connect(client, address)
  const { code } = yield* Fiber.join(accepting)

  // The connection is still queued. A loop that spins on it would turn thousands of times.
  const { loopCount } = performance.nodeTiming.uvMetricsInfo
  yield* Effect.sleep("50 millis")
  const busy = performance.nodeTiming.uvMetricsInfo.loopCount - loopCount > 20

  yield* Socket.close(spare)
  return { code, busy, state: (yield* Socket.accept(listener)).state }
})
