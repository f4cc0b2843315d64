// A store of counters on two nodes. The primary applies each change, and answers once the backup has it too.
// explore.ts tests it.
import { Effect, Option, Schedule, Stream } from "effect"
import { Codec, Framed, type Listening, Socket, Tcp } from "sockstate"

export interface Change {
  readonly id: number
  readonly key: string
  readonly add: number
}

/** What survives a crash. */
export class Disk {
  readonly counters = new Map<string, number>()
  readonly applied = new Set<number>()
}

export type Apply = (disk: Disk, change: Change) => void

/** The planted bug: a change whose answer was lost is sent again, and counts twice. */
export const naive: Apply = ({ counters }, { add, key }) => {
  counters.set(key, (counters.get(key) ?? 0) + add)
}

export const fixed: Apply = (disk, change) => {
  if (!disk.applied.has(change.id)) naive(disk, change)
  disk.applied.add(change.id)
}

const changes = Codec.transform(Codec.ndjson(), {
  decode: (json) => json as Change,
  encode: (change: Change) => change
})

/** Sends a change until the node has answered, which it does by sending it back. */
export const submit = (address: string, change: Change) =>
  Effect.gen(function* () {
    const framed = yield* Framed.make(yield* Tcp.connect(address), changes)
    yield* Framed.send(framed, change)
    if (Option.isNone(yield* Framed.recv(framed))) yield* Effect.fail(new Error("The node hung up"))
  }).pipe(Effect.scoped, Effect.timeout("2 seconds"), Effect.retry(Schedule.spaced("500 millis")))

/** A node. One that has a backup is the primary. */
export const node = (
  listener: Socket.Socket<Listening, "stream">,
  disk: Disk,
  apply: Apply,
  backup?: string
) =>
  Socket.serve(
    listener,
    (connection) =>
      Effect.flatMap(Framed.make(connection, changes), (framed) =>
        Stream.runForEach(Framed.recvStream(framed), (change) =>
          Effect.gen(function* () {
            apply(disk, change)
            if (backup !== undefined) yield* submit(backup, change)
            yield* Framed.send(framed, change)
          })
        )
      ),
    { drainTimeout: 0, onError: () => Effect.void } // the sender tries again
  )
