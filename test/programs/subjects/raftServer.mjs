// Puts a Raft node on TCP. It dials each peer for its own requests, and answers on the connection that asked.
import { Clock, Effect, Option, Random, Schedule } from "effect"
import { Codec, Framed, Socket, Tcp } from "sockstate"

const port = 7000
const json = Codec.ndjson()

/** Connects to a node, until the scope ends. */
export const dial = (name) =>
  Effect.flatMap(Tcp.connect(`${name}:${port}`), (connection) => Framed.make(connection, json))

/** The next message. The end of the stream is a failure. */
export const nextMessage = (framed) =>
  Effect.flatMap(Framed.recv(framed), (message) =>
    Option.isSome(message) ? Effect.succeed(message.value) : Effect.fail(new Error("The peer hung up"))
  )

export const serve = (node) =>
  Effect.gen(function* () {
    const links = new Map()

    /** Raft repeats what matters, so a message that cannot be sent now is dropped. */
    const send = ([recipient, message]) => {
      const framed = typeof recipient === "string" ? links.get(recipient) : recipient
      return framed === undefined ? Effect.void : Effect.ignore(Framed.trySend(framed, message))
    }

    const step = (act) =>
      Effect.flatMap(Clock.currentTimeMillis, (now) => {
        act(now)
        return Effect.forEach(node.outbox.splice(0), send, { discard: true })
      })

    const receiveAll = (framed) =>
      Effect.gen(function* () {
        for (;;) {
          const message = yield* nextMessage(framed)
          yield* step((now) => node.receive(message, framed, now))
        }
      })

    const keepLink = (peer) =>
      Effect.timeout(dial(peer), "1 second").pipe(
        Effect.flatMap((framed) => {
          links.set(peer, framed)
          return receiveAll(framed)
        }),
        Effect.ensuring(Effect.sync(() => links.delete(peer))),
        Effect.scoped,
        Effect.retry(Schedule.spaced("50 millis"))
      )

    const electionTimer = Effect.gen(function* () {
      node.timerResetAt = yield* Clock.currentTimeMillis
      for (;;) {
        const timeout = 150 + Math.floor(150 * (yield* Random.next))
        for (
          let left = timeout;
          left > 0;
          left = node.timerResetAt + timeout - (yield* Clock.currentTimeMillis)
        )
          yield* Effect.sleep(left)
        yield* step((now) => node.electionTimeout(now))
      }
    })

    const heartbeats = Effect.gen(function* () {
      for (;;) {
        yield* Effect.sleep("50 millis")
        yield* step(() => node.heartbeat())
      }
    })

    const server = Socket.serve(
      yield* Tcp.listen(port),
      (connection) => Effect.flatMap(Framed.make(connection, json), receiveAll),
      { drainTimeout: 0, onError: () => Effect.void } // the peer dials again
    )

    yield* Effect.all([server, electionTimer, heartbeats, ...node.peers.map(keepLink)], {
      concurrency: "unbounded"
    })
  })
