import { Cause, Deferred, Effect, Exit, Fiber, Stream } from "effect"
import { Opt, Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { errorOf, hosts, itSimulated, simulate } from "../../../../test/support/simulation.js"

const bug = new Error("two leaders")
const broken = Effect.sync((): void => {
  throw bug
})
const soonBroken = Effect.delay(broken, 10)
const E: any = Effect
const fork = E.forkChild ?? E.fork
const detach = E.forkDetach ?? E.forkDaemon
const caught = (effect) =>
  Effect.matchCause(effect, { onFailure: Cause.squash, onSuccess: () => "no defect" })
const serving = (handler) =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen(7000)
    yield* Effect.forkScoped(Socket.serve(listener, () => handler, { onError: () => Effect.void }))
    yield* Tcp.connect("localhost:7000")
  })

const unhandled = {
  "a handler of serve": serving(broken),
  "a finalizer of a handler": serving(Effect.addFinalizer(() => broken)),
  "a fiber that a handler forks": serving(Effect.andThen(fork(broken), Effect.never)),
  "a child fiber": fork(soonBroken),
  "a scoped fiber": Effect.forkScoped(soonBroken),
  "a detached fiber": detach(soonBroken),
  "a fiber that dies at its first step": Effect.forkScoped(Effect.die(bug)),
  "a fiber whose joiner dies too": fork(Effect.flatMap(fork(soonBroken), Fiber.join)),
  "a fiber that is interrupted after its death": Effect.flatMap(fork(broken), (fiber) =>
    Effect.delay(Fiber.interrupt(fiber), 5)
  ),
  "the finalizer of a scoped fiber": Effect.forkScoped(Effect.ensuring(Effect.never, broken))
}

const handled = {
  "caught where it is thrown": Effect.flatMap(fork(caught(soonBroken)), Fiber.join),
  "joined before its death": Effect.flatMap(fork(soonBroken), (fiber) => caught(Fiber.join(fiber))),
  "joined long after": Effect.flatMap(fork(soonBroken), (fiber) =>
    Effect.delay(caught(Fiber.join(fiber)), 500)
  ),
  "awaited and looked at": Effect.flatMap(fork(soonBroken), (fiber) =>
    Effect.map(Fiber.await(fiber), (exit) => Exit.isFailure(exit) && Cause.squash(exit.cause))
  ),
  "caught around concurrent effects": caught(
    Effect.all([soonBroken, Effect.never, soonBroken], { concurrency: 3 })
  ),
  "caught around a timeout": caught(Effect.timeout(soonBroken, 100)),
  "caught around a race": caught(Effect.raceFirst(soonBroken, Effect.never)),
  "caught around a concurrent stream": caught(
    Stream.runDrain(Stream.mapEffect(Stream.make(1, 2, 3), () => soonBroken, { concurrency: 2 }))
  ),
  "caught around merged streams": caught(
    Stream.runDrain(Stream.merge(Stream.never, Stream.fromEffect(soonBroken)))
  ),
  "caught around a flattened stream": caught(
    Stream.runDrain(
      Stream.flatMap(Stream.make(1, 2), () => Stream.fromEffect(soonBroken), { concurrency: 2 })
    )
  ),
  "caught around a buffered stream": caught(
    Stream.runDrain(Stream.buffer(Stream.fromEffect(soonBroken), { capacity: 2 }))
  ),
  "caught around a cached effect": Effect.flatMap(Effect.cached(soonBroken), caught),
  "passed on through a Deferred": Effect.gen(function* () {
    const deferred = yield* Deferred.make()
    yield* fork(Effect.onExit(soonBroken, (exit) => Deferred.done(deferred, exit)))
    return yield* caught(Deferred.await(deferred))
  })
}

const places = {
  main: (app) => Effect.andThen(app, Effect.sleep(1000)),
  db: (app) => Effect.andThen(Network.host("db", app), Effect.sleep(1000))
}

for (const [host, place] of Object.entries(places))
  describe(`on ${host}, a defect`, () => {
    for (const [name, app] of Object.entries(unhandled))
      test(`fails the run in ${name}, unless that is turned off`, async () => {
        const body = function* () {
          yield* place(app)
        }
        const error = await errorOf(body)
        expect(error.cause).toBe(bug)
        expect(error.message).toContain(`on ${host} failed: Error: two leaders`)
        await Effect.runPromise(simulate(body, { failOnDefect: false }))
      })

    for (const [name, app] of Object.entries(handled))
      itSimulated(`is no failure when it is ${name}`, function* () {
        let seen
        yield* place(Effect.map(app as any, (result) => (seen = result)))
        expect(seen).toBe(bug)
      })
  })

describe("a defect that nobody handled", () => {
  test("is blamed for the deadlock that follows, with its time", async () => {
    const error = await errorOf(function* () {
      yield* Effect.andThen(fork(soonBroken), Effect.never)
    })
    expect(error.message).toMatch(/^At 0.010s a fiber on main failed: Error: two leaders/)
  })

  test("outlives the crash of its host", async () => {
    const error = await errorOf(function* () {
      yield* places.db(fork(soonBroken))
      yield* Network.crash("db")
    })
    expect(error.cause).toBe(bug)
  })

  test("in a handler fails a run that has no virtual clock", async () => {
    const error = await Effect.runPromise(
      Effect.flip(Network.run(Effect.andThen(serving(broken), Effect.never)))
    )
    expect(error.cause).toBe(bug)
  })

  test("in an app kills the program of a Layer", async () => {
    const program = Effect.provide(Network.host("db", fork(broken)), Network.layer({ hosts }))
    expect(await Effect.runPromise(caught(program) as any)).toBe(bug)
  })
})

for (const whose of ["its own peer", "another peer"])
  test(`a handler that dies because ${whose} went away ${whose === "another peer" ? "fails" : "passes"} the run`, async () => {
    const reset = (socket) => Effect.andThen(Socket.set(socket, Opt.Linger, 0), Socket.close(socket))
    const program = Effect.gen(function* () {
      const [listener, upstream] = [yield* Tcp.listen(7000), yield* Tcp.listen(7001)]
      const handler = (own) =>
        Effect.flatMap(
          whose === "another peer" ? Tcp.connect("localhost:7001") : Effect.succeed(own),
          Socket.read
        )
      yield* Effect.forkScoped(
        Socket.serve(listener, (own) => Effect.orDie(handler(own)), { onError: () => Effect.void })
      )
      const client = yield* Tcp.connect("localhost:7000")
      yield* reset(whose === "another peer" ? yield* Socket.accept(upstream) : client)
      yield* Effect.sleep(100)
    })
    const verdict = Effect.match(Network.run(program, { clock: "auto" }), {
      onSuccess: () => "passed",
      onFailure: (error: any) => error.cause.reason
    })
    expect(await Effect.runPromise(verdict)).toBe(whose === "another peer" ? "ConnectionReset" : "passed")
  })

itSimulated("a typed failure of a handler or a fiber is no failure of the run", function* () {
  yield* places.db(Effect.andThen(serving(Effect.fail("refused")), fork(Effect.fail("lost"))))
})
