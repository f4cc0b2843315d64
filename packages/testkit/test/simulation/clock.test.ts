import { Deferred, Effect, Fiber, Random, Schedule } from "effect"
import { readFile } from "node:fs/promises"
import { Codec, Framed, Opt, Socket, Tcp, Udp } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { it, itOnTestClock } from "../../../../test/support/effect.js"
import { ask, echo, errorOf, itSimulated, now, simulate } from "../../../../test/support/simulation.js"

const realWait = (millis: number) =>
  Effect.promise(() => new Promise((resolve) => setTimeout(resolve, millis)))

describe("virtual time", () => {
  itSimulated("jumps to each timer in turn", function* () {
    const woken: Array<unknown> = []
    const wake = (millis: number) =>
      Effect.flatMap(Effect.andThen(Effect.sleep(millis), now), (time) => Effect.sync(() => woken.push(time)))
    yield* Effect.all([wake(3_600_000), wake(5), wake(2 ** 40), wake(0), wake(5)], {
      concurrency: "unbounded"
    })
    expect(woken).toEqual([0, 5, 5, 3_600_000, 2 ** 40])
  })

  itSimulated(
    "drives schedules, latency and a socket's timeout",
    function* () {
      yield* Network.host("db", echo)
      const client = yield* Tcp.connect("db:7")
      expect([yield* ask(client), yield* now]).toEqual(["hello", 400])
      yield* Socket.set(client, Opt.ReadTimeout, "1 hour")
      const silence = yield* Effect.flip(Socket.read(client))
      yield* Effect.repeat(Effect.void, { schedule: Schedule.spaced(1000), times: 3600 })
      expect([silence.reason, yield* now]).toEqual(["Timeout", 7_200_400])
    },
    { faults: { latency: 100 } }
  )

  itSimulated("waits for promises, turns of the event loop and files", function* () {
    const turn = () => new Promise((resolve) => setImmediate(resolve))
    const work = Effect.promise(async () => {
      for (let count = 0; count < 1000; count++) await count
      await turn().then(turn).then(turn)
      if (process.release.name === "node" && !("Bun" in globalThis || "Deno" in globalThis))
        await readFile(import.meta.filename)
    })
    yield* Effect.timeout(work, 1)
    expect(yield* now).toBe(0)
  })

  itSimulated(
    "carries TLS, whose handshake has a timeout",
    function* () {
      const [client, server] = yield* Fixtures.tlsPair()
      yield* Socket.writeAll(client, "secret\n")
      yield* Socket.shutdown(client, "write")
      expect(Buffer.from(yield* Socket.readToEnd(server)).toString()).toBe("secret\n")
      expect(yield* now).toBeLessThan(200)
    },
    { faults: { latency: 10, jitter: 5, shuffle: true, seed: 1 } }
  )

  itSimulated("runs ahead of a real timer, unless that is outside", function* () {
    yield* Effect.timeout(Network.outside(Effect.andThen(realWait(30), Effect.sleep(5))), 1)
    expect(yield* now).toBe(0)
    yield* Effect.flip(Effect.timeout(realWait(30), "1 hour"))
    expect(yield* now).toBe(3_600_000)
  })

  itOnTestClock("needs nobody to advance a test clock around it", function* () {
    expect(
      yield* simulate(function* () {
        return yield* Effect.andThen(Effect.sleep("1 day"), now)
      })
    ).toBe(86_400_000)
    expect(yield* now).toBe(0)
  })

  it("seeds Effect's Random", function* () {
    const draw = (seed: number) =>
      simulate(
        function* () {
          return yield* Random.next
        },
        { faults: { seed } }
      )
    expect(yield* draw(1)).toBe(yield* draw(1))
    expect(yield* draw(1)).not.toBe(yield* draw(2))
  })

  test("has a limit, for a program that is stuck while timers go on", async () => {
    const error = await errorOf(
      function* () {
        yield* Effect.forever(Effect.sleep(1000))
      },
      { timeLimit: "1 minute" }
    )
    expect(error.message).toContain("within its timeLimit of 60000 ms")
    await Effect.runPromise(
      simulate(
        function* () {
          yield* Effect.sleep(60_000)
        },
        { timeLimit: "1 minute" }
      )
    )
  })

  it("lets the run be interrupted, or time out, and runs the finalizers", function* () {
    const ended: Array<string> = []
    const started: any = yield* Deferred.make()
    function* forever() {
      const finalizer = (name: string) =>
        Effect.addFinalizer(() => Effect.map(Effect.sleep("1 hour"), () => ended.push(name)))
      yield* Network.host("db", finalizer("app"))
      yield* finalizer("program")
      yield* Deferred.succeed(started, undefined)
      yield* Effect.forever(Effect.sleep(1))
    }
    const fiber = yield* Effect.forkScoped(simulate(forever))
    yield* Effect.andThen(Deferred.await(started), Fiber.interrupt(fiber))
    expect(ended).toEqual(["program", "app"])
    expect((yield* Effect.flip(simulate(forever, { timeout: 20 }))).message).toContain("did not end in time")
  })

  test("is refused under another name, and by a layer", async () => {
    await expect(errorOf(function* () {}, { clock: "fast" as never })).rejects.toThrow(/the clock must be/)
    const layered = Effect.provide(Effect.void, Network.layer({ clock: "auto" } as never))
    await expect(Effect.runPromise(layered)).rejects.toThrow("only Network.run takes a clock")
  })
})

describe("a deadlock", () => {
  test("fails the run, and lists each waiting call with its host", async () => {
    let isFinalized = false
    const error = await errorOf(function* () {
      yield* Effect.addFinalizer(() => Effect.sync(() => (isFinalized = true)))
      yield* Network.host("db", echo)
      yield* Network.host("web", Effect.flatMap(Udp.bind(53), Socket.recvFrom()))
      yield* Effect.flip(Effect.timeout(Effect.flatMap(Tcp.listen(1), Socket.accept), 5))
      yield* Framed.recv(yield* Framed.make(yield* Tcp.connect("db:7"), Codec.lines()))
    })
    expect(error.cause._tag).toBe("DeadlockError")
    expect(error.cause.waiting.map(({ call, host }: any) => `${host} ${call.split(" ")[0]}`).sort()).toEqual([
      "db accept",
      "db read",
      "main receive",
      "web receive"
    ])
    expect(error.message).toMatch(/main: receive.* on Socket<Connected, stream, ipv4>.* with peer 10.0.0.2:7/)
    expect(isFinalized).toBe(true)
  })

  test("is found with no socket, in a finalizer, and where it cannot be interrupted", async () => {
    const never = Effect.flatMap(Deferred.make(), Deferred.await)
    for (const program of [
      never,
      Effect.never,
      Effect.uninterruptible(never),
      Effect.addFinalizer(() => never)
    ]) {
      const error = await errorOf(function* () {
        yield* program as any
      })
      expect([error.cause._tag, error.cause.waiting]).toEqual(["DeadlockError", []])
    }
  })

  itSimulated("is not a wait for a real timer", function* () {
    yield* Effect.andThen(realWait(150), Effect.sleep(7))
    expect(yield* now).toBe(7)
  })
})
