// PGlite, which is PostgreSQL as WebAssembly, behind a listener. It runs each batch of messages at once, so a run replays.
// All connections share its one session: that suits single statements, and not transactions that overlap.
import type { PGlite } from "@electric-sql/pglite"
import { Effect, Option } from "effect"
import { Codec, Framed, Socket } from "sockstate"

const encode = (bytes: Uint8Array): Uint8Array => bytes

const startUp = Codec.lengthPrefixed("u32be", { adjustment: -4 })

/** The messages up to one that asks for an answer: a Sync or a simple Query. */
const batch = Codec.make({
  encode,
  *decode(read) {
    const parts: Array<Uint8Array> = []
    for (;;) {
      const header = Buffer.from(yield* read.bytes(5))
      parts.push(header, yield* read.bytes(header.readUInt32BE(1) - 4))
      if ("SQX".includes(header.toString("latin1", 0, 1))) return Buffer.concat(parts)
    }
  }
})

/** AuthenticationOk, and ReadyForQuery. */
const welcome = Buffer.from("R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I", "latin1")

export const serveDatabase = (
  listener: Socket.Socket<Socket.Listening, "stream">,
  database: PGlite
): Effect.Effect<void, unknown> =>
  Socket.serve(listener, (connection) =>
    Effect.gen(function* () {
      const starting = yield* Framed.make(connection, startUp)
      yield* Framed.recv(starting)
      const framed = yield* Framed.withCodec(starting, batch)
      yield* Framed.send(framed, welcome)
      for (;;) {
        const request = yield* Framed.recv(framed)
        if (Option.isNone(request) || request.value[0] === "X".charCodeAt(0)) return
        yield* Framed.send(
          framed,
          yield* Effect.promise(() => database.execProtocolRaw(request.value, { syncToFs: false }))
        )
      }
    })
  )
