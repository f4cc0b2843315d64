// Prints a digest of the traces of 60 seeded plans. It uses only what the first release has.
import { Effect, TestClock, TestContext } from "effect"
import { createHash } from "node:crypto"
import { Socket, Tcp, Udp } from "sockstate"
import { Faults, Network } from "sockstate/testkit"
import { main, turn } from "./run.mjs"

const six = [1, 2, 3, 4, 5, 6]

const traffic = Effect.gen(function* () {
  const [listener, receiver] = yield* Network.onHost("db")(Effect.all([Tcp.listen(7), Udp.bind("0.0.0.0:9")]))
  const sender = yield* Udp.bind("0.0.0.0:0")
  const parts = [
    Effect.flatMap(Socket.accept(listener), (server) =>
      Effect.flatMap(Socket.readExact(server, 300), (bytes) => Socket.writeAll(server, bytes))
    ),
    Tcp.connect("10.0.0.2:7").pipe(
      Effect.tap(Socket.writeAll("x".repeat(300))),
      Effect.flatMap(Socket.readExact(300))
    ),
    Effect.forEach(six, (count) => Socket.sendTo(sender, `${count}`, "10.0.0.2:9")),
    Effect.forever(Socket.recvFrom(receiver))
  ]
  for (const part of parts) yield* Effect.forkScoped(Effect.ignore(part))
  for (let step = 0; step < 10; step++)
    yield* Effect.andThen(
      Effect.forEach(six, () => turn),
      TestClock.adjust(10)
    )
  return yield* Network.trace
})

await main(function* () {
  const timed = { latency: 10, partitions: [{ between: ["db", "main"], after: 15, lasting: 30 }] }
  const lines = []
  for (let seed = 0; seed < 60; seed++) {
    const faults = { ...Faults.fromSeed(seed, { lossy: seed % 2 === 0 }), ...(seed % 3 === 0 && timed) }
    lines.push(
      ...(yield* Effect.provide(
        Network.run(traffic, { hosts: { db: "10.0.0.2" }, faults }),
        TestContext.TestContext
      ))
    )
  }
  return { lines: lines.length, sha256: createHash("sha256").update(lines.join("\n")).digest("hex") }
})
