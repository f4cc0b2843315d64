import { Effect } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { main, turn } from "./run.mjs"

let signals = 0
process.on("SIGPIPE", () => signals++)

await main(function* () {
  const [client, server] = yield* Fixtures.tcpPair()
  yield* Socket.close(server)
  // The first write draws the reset.
  yield* Effect.flip(Effect.forever(Socket.write(client, "x")))
  const writes = [Socket.write(client, "x"), Socket.tryWrite(client, "x"), Socket.writeAll(client, "x")]
  const errors = yield* Effect.forEach(writes, Effect.flip)
  yield* Effect.andThen(turn, turn)
  return { codes: [...new Set(errors.map(({ code }) => code))], signals }
})
