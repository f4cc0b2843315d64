// The sequences of `Calls`, which stay on loopback. None may meet what is not modelled.
import { Effect } from "effect"
import { mkdirSync, rmSync } from "node:fs"
import { join } from "node:path"
import { Socket, Tcp } from "sockstate"
import { Arbitraries, Calls } from "sockstate/testkit"

let nextPort = 0
// Earlier sequences leave ports in TIME_WAIT.
const freePort = Effect.suspend(() => {
  const port = 2000 + (nextPort++ % 30_000)
  const probe = Effect.flatMap(Tcp.socket("ipv6"), Socket.bind(`[::]:${port}`))
  return Effect.matchEffect(Effect.scoped(probe), {
    onSuccess: () => Effect.succeed(port),
    onFailure: () => freePort
  })
})

export const loopback = (fc, { root }) => {
  const { illegalCalls, legalCalls } = Arbitraries.make(fc)
  return {
    sequences: fc.oneof({ weight: 4, arbitrary: legalCalls() }, { weight: 1, arbitrary: illegalCalls() }),
    inMemory: (calls) => Calls.run(calls, { ports: [2000, 2001], directory: "/site" }),
    onKernel: (calls) =>
      Effect.gen(function* () {
        const site = { ports: [yield* freePort, yield* freePort], directory: join(root, String(nextPort)) }
        mkdirSync(site.directory)
        const lines = yield* Calls.run(calls, site)
        rmSync(site.directory, { recursive: true })
        return lines
      })
  }
}
