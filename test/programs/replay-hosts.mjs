// Prints a digest of what happens under the plans of seeds with hosts: latency, jitter, shuffling, partitions and crashes.
import { Clock, Effect, Random } from "effect"
import { createHash } from "node:crypto"
import { Socket, Tcp, Udp } from "sockstate"
import { Faults, Network } from "sockstate/testkit"

const hosts = { db: "10.0.0.2", web: "10.0.0.3" }

const echo = Effect.gen(function* () {
  const [listener, udp] = [yield* Tcp.listen(7), yield* Udp.bind(7)]
  yield* Effect.forkScoped(Effect.forever(Socket.recvFrom(udp)))
  for (;;) {
    const connection = yield* Socket.accept(listener)
    const answer = Effect.flatMap(Socket.readExact(connection, 20), (bytes) =>
      Socket.writeAll(connection, bytes)
    )
    yield* Effect.forkScoped(Effect.ignore(answer))
    yield* Effect.sleep(yield* Random.nextIntBetween(1, 5))
  }
})

const traffic = Effect.gen(function* () {
  for (const host of Object.keys(hosts)) yield* Network.host(host, echo)
  const udp = yield* Udp.bind("0.0.0.0:0")
  for (let round = 0; round < 6; round++)
    for (const ip of Object.values(hosts)) {
      yield* Socket.sendTo(udp, `${round}`, `${ip}:7`)
      const ask = Tcp.connect(`${ip}:7`).pipe(
        Effect.tap(Socket.writeAll("x".repeat(20))),
        Effect.flatMap(Socket.readExact(20))
      )
      yield* Effect.forkScoped(Effect.ignore(ask))
      yield* Effect.sleep(40)
    }
  return [...(yield* Network.trace), yield* Clock.currentTimeMillis]
})

// The release let faults that overlap on one host or link undo each other, so each plan keeps one of a kind.
const lines = []
for (let seed = 0; seed < 60; seed++) {
  const { crashes, partitions, ...plan } = Faults.fromSeed(seed, {
    hosts: Object.keys(hosts),
    lossy: seed % 2 === 0,
    within: 400
  })
  const faults = { ...plan, crashes: crashes.slice(0, 1), partitions: partitions.slice(0, 1) }
  lines.push(...(await Effect.runPromise(Network.run(traffic, { clock: "auto", hosts, faults }))))
}
console.log(
  JSON.stringify({ lines: lines.length, sha256: createHash("sha256").update(lines.join("\n")).digest("hex") })
)
