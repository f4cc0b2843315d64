import { Deferred, Effect } from "effect"
import { execFile } from "node:child_process"
import { pbkdf2, randomBytes, scrypt, scryptSync, webcrypto } from "node:crypto"
import { readFile as readWithCallback } from "node:fs"
import { readFile } from "node:fs/promises"
import { promisify } from "node:util"
import { brotliCompress, createGzip, gunzip, gzip, gzipSync } from "node:zlib"
import { Socket, Tcp, Tls } from "sockstate"
import { Certificates, type Faults, Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { errorOf, itSimulated, now, simulate } from "../../../../test/support/simulation.js"

const isNode = !("Bun" in globalThis || "Deno" in globalThis)
const noise = randomBytes(300_000)

const jobs = {
  scrypt: () => promisify<any, any, any, any, any>(scrypt)("password", "salt", 32, { N: 16384 }),
  pbkdf2: () => promisify(pbkdf2)("password", "salt", 20_000, 32, "sha256"),
  gzip: async () => promisify(gunzip)(await promisify(gzip)(noise)),
  "a gunzip that fails": () => promisify(gunzip)(noise).catch(() => {}),
  brotli: () => promisify(brotliCompress)("hello"),
  WebCrypto: () => webcrypto.subtle.digest("SHA-512", noise),
  "a file": () => readFile(import.meta.filename),
  "a file by callback": () => promisify(readWithCallback)(import.meta.filename),
  "random bytes": () => promisify(randomBytes)(8)
}

describe.runIf(isNode)("the thread pool", () => {
  for (const [name, job] of Object.entries(jobs))
    itSimulated(`takes no virtual time for ${name}`, function* () {
      yield* Effect.timeout(Effect.promise<unknown>(job), 1)
      expect(yield* now).toBe(0)
    })

  itSimulated("is not waited for after synchronous calls, or while a stream is full", function* () {
    scryptSync("password", "salt", 8, { N: 2 })
    gzipSync("hello")
    const unread = createGzip()
    unread.write(noise)
    yield* Effect.sleep(5)
    unread.destroy()
    expect(yield* now).toBe(5)
  })

  test("wakes fibers in an order that the seed decides", async () => {
    const orderWith = (faults) =>
      Effect.runPromise(
        simulate(
          function* () {
            const order: Array<string> = []
            const each = ([name, job]) => Effect.map(Effect.promise(job), () => order.push(name))
            yield* Effect.forEach(Object.entries(jobs), each, { concurrency: "unbounded" })
            return order
          },
          { faults }
        )
      )
    expect(await orderWith({ seed: 1 })).toEqual(Object.keys(jobs))
    const shuffled = { seed: 2, shuffle: true }
    const first = await orderWith(shuffled)
    expect(await Promise.all([shuffled, shuffled, shuffled].map(orderWith))).toEqual([first, first, first])
  })
})

// Each is longer than the two seconds for which a busy process puts off the verdict.
describe.runIf(isNode)("no deadlock is a wait for", () => {
  const long = 2300
  const run = (effect) => Effect.runPromise(Network.run(effect, { clock: "auto" }) as any)
  const besideAServer = (effect) =>
    Effect.andThen(Effect.forkScoped(Effect.flatMap(Tcp.listen(1), Socket.accept)), effect)

  test("a timer, a child process or an unref'd timer of the program's", async () => {
    const signalled = (start) =>
      besideAServer(
        Effect.flatMap(Deferred.make(), (deferred) => {
          start(() => Effect.runSync(Deferred.succeed(deferred, "woken")))
          return Deferred.await(deferred)
        })
      )
    const starts = [
      (wake) => setTimeout(wake, long),
      (wake) => setTimeout(wake, long).unref(),
      (wake) => execFile(process.execPath, ["-e", `setTimeout(() => {}, ${long})`], wake)
    ]
    expect(await Promise.all(starts.map((start) => run(signalled(start))))).toEqual([
      "woken",
      "woken",
      "woken"
    ])
  })

  test("a timer that was set before the run", async () => {
    const deferred = Effect.runSync(Deferred.make())
    const promise = new Promise((resolve) => setTimeout(resolve, long, "woken"))
    void promise.then((value) => Effect.runSync(Deferred.succeed(deferred, value)))
    const waits = [besideAServer(Effect.promise(() => promise)), Deferred.await(deferred)]
    expect(await Promise.all(waits.map(run))).toEqual(["woken", "woken"])
  })
})

describe.runIf(isNode)("a deadlock is found", () => {
  test("on a socket, although the test's runner holds a timer", async () => {
    const runners = setTimeout(() => {}, 3_600_000)
    const error = await errorOf(function* () {
      yield* Socket.accept(yield* Tcp.listen(1))
    }).finally(() => clearTimeout(runners))
    expect(error.cause._tag).toBe("DeadlockError")
  })

  test("after timers that fired or were cleared, and on a promise that nothing can settle", async () => {
    const error = await errorOf(function* () {
      clearTimeout(setTimeout(() => {}, 3_600_000))
      yield* Effect.promise(() => new Promise((resolve) => setTimeout(resolve, 1)))
      yield* Effect.promise(() => new Promise(() => {}))
    })
    expect(error.cause._tag).toBe("DeadlockError")
  })
})

describe.runIf(isNode)("a run with mutual TLS replays", () => {
  const identities = Effect.gen(function* () {
    const { ca, issue } = yield* Certificates.authority()
    return { ca, server: yield* issue("db"), client: yield* issue("main") }
  })
  const traceOf = (making, maxVersion, faults) =>
    Effect.runPromise(
      simulate(
        function* () {
          const { ca, client, server } = yield* making
          const answer = (socket) =>
            Effect.flatMap(
              Tls.server(socket, { ...server, ca, clientCertificate: "required", node: { maxVersion } }),
              Socket.writeAll("a greeting of some length\n")
            )
          yield* Network.host("db", Effect.flatMap(Tcp.listen(443), Socket.serve(answer)))
          yield* Socket.readLine(yield* Tls.connect("db:443", { ...client, ca }))
          return (yield* Network.trace).map((line) => line.replace(/".*"/, ""))
        },
        { faults }
      )
    )

  for (const version of ["TLSv1.2", "TLSv1.3"])
    for (const faults of [{ seed: 1 }, { seed: 2, version: 3 }].map(
      (each) => ({ ...each, shortReads: 0.7, shortWrites: 0.7, jitter: 9 }) as Faults.Plan
    )) {
      const different = async (making, simplify = (line) => line) => {
        const traces = new Set()
        for (let run = 0; run < 6; run++)
          traces.add((await traceOf(making, version, faults)).map(simplify).join("\n"))
        return traces.size
      }
      test(`to the byte, in ${version} with seed ${faults.seed}`, async () =>
        expect(await different(identities)).toBe(1))

      test(`with ECDSA keys from outside, but for a flight's size, in ${version} with seed ${faults.seed}`, async () => {
        const made = Effect.succeed(Effect.runSync(identities))
        expect(
          await different(made, (line) =>
            line.includes("fault") ? line : line.replace(/(?<![.\d])\d{3,4}\b/g, "n")
          )
        ).toBe(1)
      })
    }
})
