// A server of account balances and a client that pipelines its calls on one connection, with two bugs to plant.
import { Deferred, Effect, Fiber, Schedule, Stream } from "effect"
import { Codec, Framed, Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { eventually } from "./waiting.mjs"

export const hosts = { server: "10.0.0.1" }

export const bugs = ["late reply given to the next request", "retry applied twice"]

const json = Codec.ndjson()

/** Answers each connection's requests in order. It keeps its replies, so that a retry is not applied again. */
const server = (disk, bug) =>
  Effect.gen(function* () {
    const replies = bug === "retry applied twice" ? new Map() : disk.replies
    const handle = ({ account, amount, id }) =>
      Effect.gen(function* () {
        if (!replies.has(id)) {
          disk.balances.set(account, (disk.balances.get(account) ?? 0) + amount)
          replies.set(id, { id, account, balance: disk.balances.get(account) })
          yield* Effect.sleep("2 millis") // the write to the disk
        }
        return replies.get(id)
      })
    yield* Socket.serve(
      yield* Tcp.listen(7000),
      (connection) =>
        Effect.flatMap(Framed.make(connection, json), (framed) =>
          Stream.runForEach(Framed.recvStream(framed), (request) =>
            Effect.flatMap(handle(request), (reply) => Framed.send(framed, reply))
          ).pipe(Effect.andThen(Framed.flush(framed)))
        ),
      { drainTimeout: 0, onError: () => Effect.void } // the client tries again
    )
  })

/** Keeps a connection to the server, and gives a function that makes a call and retries it until it is answered. */
const client = (bug) =>
  Effect.gen(function* () {
    const pending = new Map()
    const lost = new Error("There is no connection")
    let [link, lastId] = [undefined, 0]

    const deliver = (reply) => {
      // Matching replies by their order works until a request times out, and leaves the queue unanswered.
      const id = bug === "late reply given to the next request" ? pending.keys().next().value : reply.id
      const waiter = pending.get(id)
      pending.delete(id)
      return waiter === undefined ? Effect.void : Deferred.succeed(waiter, reply)
    }

    const disconnect = Effect.suspend(() => {
      link = undefined
      return Effect.forEach([...pending.values()], (waiter) => Deferred.fail(waiter, lost))
    })

    yield* Effect.gen(function* () {
      link = yield* Framed.make(yield* Effect.timeout(Tcp.connect("server:7000"), "1 second"), json)
      yield* Stream.runForEach(Framed.recvStream(link), deliver)
      yield* Effect.fail(lost)
    }).pipe(
      Effect.ensuring(disconnect),
      Effect.scoped,
      Effect.retry(Schedule.spaced("50 millis")),
      Effect.forkScoped
    )

    const attempt = (request) =>
      Effect.gen(function* () {
        const waiter = yield* Deferred.make()
        if (link === undefined) return yield* Effect.fail(lost)
        pending.set(request.id, waiter)
        yield* Framed.send(link, request)
        return yield* Deferred.await(waiter)
      }).pipe(Effect.timeout("500 millis"), Effect.ensuring(Effect.sync(() => pending.delete(request.id))))

    return (request) =>
      Effect.suspend(() => Effect.retry(attempt({ ...request, id: ++lastId }), Schedule.spaced("50 millis")))
  })

/** Pays into an account of its own, so it knows what each reply must say. */
const depositor = (call, account) =>
  Effect.gen(function* () {
    for (let expected = 10; expected <= 100; expected += 10) {
      const reply = yield* call({ account, amount: 10 })
      if (reply.account !== account || reply.balance !== expected)
        yield* Effect.fail(
          new Error(`${account} should have ${expected}, but the reply is ${JSON.stringify(reply)}`)
        )
      yield* Effect.sleep("100 millis")
    }
  })

export const program = (bug) =>
  Effect.gen(function* () {
    const disk = { balances: new Map(), replies: new Map() }
    yield* Network.host("server", server(disk, bug))
    const call = yield* client(bug)
    const depositors = yield* Effect.forkScoped(
      Effect.forEach(["ann", "ben", "cleo"], (account) => depositor(call, account), {
        concurrency: "unbounded"
      })
    )
    yield* Network.calm
    yield* eventually("every call is answered", Fiber.await(depositors))
    yield* Fiber.join(depositors)
  }).pipe(Effect.scoped)
