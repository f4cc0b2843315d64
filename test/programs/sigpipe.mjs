import { openSync } from "node:fs"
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
  const [local, peer] = yield* Fixtures.unixPair(process.argv[2])
  yield* Socket.close(peer)
  const writes = ["x", ["x", "y"]].flatMap((data) => [
    Socket.write(client, data),
    Socket.tryWrite(client, data),
    Socket.writeAll(client, data),
    Socket.sendMsg(client, { data }),
    Socket.sendMsg(local, { data })
  ])
  writes.push(Socket.sendFile(client, openSync(import.meta.filename, "r")))
  const errors = yield* Effect.forEach(writes, Effect.flip)
  yield* Effect.andThen(turn, turn)
  return { codes: [...new Set(errors.map(({ code }) => code))], signals }
})
