// soak.mjs [CONNECTIONS] [SEED]: connections that end in every way, through one scope that stays open.
// One in sixteen is under TLS.
// It fails on a wrong byte, an unexpected error, or growth.
import { Cause, Effect, Fiber, Option, Schedule } from "effect"
import assert from "node:assert/strict"
import { execFileSync } from "node:child_process"
import { Opt, Socket, Tcp, Tls } from "sockstate"
import { Certificates } from "sockstate/testkit"
import { openCount } from "./descriptors.mjs"
import { main, turn } from "./run.mjs"

const [total = 1_000_000, seed = 1] = process.argv.slice(2).map(Number)
const [clients, stages, mebibyte] = [32, 10, 2 ** 20]

let state = seed
const below = (bound) => {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0
  return Math.floor((state / 2 ** 32) * bound)
}

// A client sends two bytes that give an offset in the pool, and then the pool from there. So both sides can check
// each byte as it comes, on a connection that is cut short too.
const pool = Buffer.from(Array.from({ length: 65_536 + 300_000 }, () => below(256)))
const counts = { bytes: 0 }
const count = (name, amount = 1) => void (counts[name] = (counts[name] ?? 0) + amount)

/** Reads to the end, checks each chunk and gives it to `use`. Gives the count of bytes. */
const verify = (socket, offset, use = () => Effect.void) =>
  Effect.gen(function* () {
    for (let at = offset; ;) {
      const chunk = Option.getOrUndefined(yield* Socket.read(socket))
      if (chunk === undefined) return at - offset
      assert.ok(pool.subarray(at, (at += chunk.length)).equals(chunk), `wrong bytes before ${at}`)
      count("bytes", chunk.length)
      yield* use(chunk)
    }
  })

const tolerate = (...reasons) =>
  Effect.catchIf(
    (error) => reasons.includes(error.reason),
    (error) => Effect.sync(() => count(error.reason))
  )

const echo = (connection) =>
  Effect.flatMap(Socket.readExact(connection, 2), ([high, low]) =>
    verify(connection, 256 * high + low, (chunk) => Socket.writeAll(connection, chunk))
  )
const tolerateLeaving = tolerate("ConnectionReset", "BrokenPipe", "UnexpectedEnd")

const { ca, issue } = Effect.runSync(Certificates.authority())
const identity = Effect.runSync(issue("127.0.0.1"))
const sessionCache = Effect.runSync(Tls.sessionCache)

const connect = ({ address, isTls }) =>
  isTls
    ? Effect.tap(Tls.connect(address, { ca, noDelay: true, ...(below(2) && { sessionCache }) }), () =>
        count("tls")
      )
    : Tcp.connect(address)

const request = (socket, offset, length) =>
  Socket.writeAll(socket, [Uint8Array.of(offset >> 8, offset), pool.subarray(offset, offset + length)])

const exchange = (socket, offset, length) =>
  Effect.gen(function* () {
    const writer = yield* Effect.fork(
      Effect.andThen(request(socket, offset, length), Socket.shutdown(socket, "write"))
    )
    assert.equal(yield* verify(socket, offset), length)
    yield* Fiber.join(writer)
  })

/** In the long-lived scope, and closed by hand. */
const connected = (address, use) =>
  Effect.acquireUseRelease(connect(address), use, (socket) => Effect.orDie(Socket.close(socket)))

const fates = {
  completed: (address, offset, length) => connected(address, (socket) => exchange(socket, offset, length)),
  reset: (address, offset, length) =>
    connected(address, (socket) =>
      Effect.andThen(Socket.set(socket, Opt.Linger, 0), request(socket, offset, length % 4096))
    ),
  timedOut: (address, offset, length) =>
    connected(address, (socket) =>
      Socket.set(socket, Opt.ReadTimeout, 1).pipe(
        Effect.andThen(request(socket, offset, length % 4096)),
        Effect.andThen(verify(socket, offset)),
        Effect.andThen(Effect.die("the server ended a connection that was open")),
        tolerate("Timeout")
      )
    ),
  interrupted: (address, offset, length) =>
    Effect.gen(function* () {
      const whole = Effect.flatMap(connect(address), (socket) => exchange(socket, offset, length))
      const fiber = yield* Effect.fork(Effect.scoped(whole))
      for (let pauses = below(5); pauses > 0; pauses--) yield* below(2) === 0 ? turn : Effect.yieldNow()
      yield* Effect.catchAllCause(yield* Fiber.interrupt(fiber), (cause) =>
        Cause.isInterruptedOnly(cause) ? Effect.void : Effect.failCause(cause)
      )
    })
}
const mix = [
  "completed",
  "completed",
  "completed",
  "completed",
  "completed",
  "reset",
  "interrupted",
  "timedOut"
]

const connection = (addresses) =>
  Effect.suspend(() => {
    const fate = mix[below(mix.length)]
    const length = below(200) === 0 ? below(300_000) : below(2000)
    return fates[fate](addresses[below(16) === 0 ? 2 : below(2)], below(65_536), length).pipe(
      Effect.retry({
        while: (error) => {
          if (error.reason !== "TooManyOpenFiles") return false
          count(error.reason)
          return true
        },
        schedule: Schedule.spaced(1)
      }),
      Effect.map(() => count(fate))
    )
  })

const crash = (cause) =>
  Effect.sync(() => {
    console.error(Cause.pretty(cause))
    process.exit(1)
  })

await main(function* () {
  const scope = yield* Effect.scope
  const listeners = yield* Effect.replicateEffect(Tcp.listen("127.0.0.1:0", { noDelay: true }), 3)
  const [served, byHand, secured] = listeners
  const addresses = yield* Effect.forEach(listeners, (listener) =>
    Effect.map(Socket.localAddress(listener), (address) => ({ address, isTls: listener === secured }))
  )
  const handle = (socket) => Effect.catchAllCause(tolerateLeaving(echo(socket)), crash)
  const handleTls = (socket) =>
    Effect.catchAllCause(tolerateLeaving(Effect.flatMap(Tls.server(socket, identity), echo)), crash)
  const onError = () => Effect.sync(() => count("TooManyOpenFiles"))
  yield* Effect.forkScoped(Socket.serve(served, handle, { onError }))
  yield* Effect.forkScoped(Socket.serve(secured, handleTls, { onError }))
  yield* Socket.accept(byHand).pipe(
    Effect.flatMap((socket) => Effect.forkIn(Effect.andThen(handle(socket), Socket.close(socket)), scope)),
    Effect.catchIf(
      (error) => error.reason === "TooManyOpenFiles",
      (error) => {
        count(error.reason)
        return turn
      }
    ),
    Effect.forever,
    Effect.catchAllCause((cause) => (Cause.isInterruptedOnly(cause) ? Effect.void : crash(cause))),
    Effect.forkScoped
  )

  const idleCount = openCount()
  // Set only now, since loading modules takes many. It is low enough that descriptors run out now and then.
  execFileSync("prlimit", [`--pid=${process.pid}`, `--nofile=${idleCount + clients + 4}`])
  const samples = []
  for (let stage = 1, started = 0; stage <= stages; stage++) {
    const client = Effect.gen(function* () {
      while (started < (total * stage) / stages) {
        started++
        yield* connection(addresses)
      }
    })
    yield* Effect.replicateEffect(client, clients, { concurrency: clients, discard: true })
    // Connections are accepted in order, so none is queued behind these.
    for (const address of addresses) yield* fates.completed(address, 0, 1)
    for (const limit = Date.now() + 10_000; openCount() > idleCount && Date.now() < limit;) yield* turn
    globalThis.gc()
    const { heapUsed, rss } = process.memoryUsage()
    samples.push({ leaked: openCount() - idleCount, heap: heapUsed / mebibyte, resident: rss / mebibyte })
    const { heap, leaked, resident } = samples.at(-1)
    console.error(
      `${started}: ${leaked} descriptors left, heap ${heap.toFixed(1)} MiB, resident ${resident.toFixed(0)} MiB`
    )
    assert.equal(leaked, 0)
  }
  // The first half fills caches and compiles. One closure kept for each connection would exceed this.
  const heap = samples.at(-1).heap - samples[stages / 2 - 1].heap
  assert.ok(heap < 1, `the heap grew by ${heap} MiB`)
  // Resident memory rises and falls by tens of MiB between samples. Only a leak lifts its lowest value.
  const lowest = (half) => Math.min(...half.map((sample) => sample.resident))
  const resident = lowest(samples.slice(stages / 2)) - lowest(samples.slice(0, stages / 2))
  assert.ok(total < 100_000 || resident < 32, `resident memory grew by ${resident} MiB`)
  return counts
})
