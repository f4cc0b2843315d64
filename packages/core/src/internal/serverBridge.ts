import * as Effect from "effect/Effect"
import { serve, type ServeOptions } from "../socket/serve.js"
import type { Listening, Socket } from "../socket/types.js"
import { type ByteStream, type Connection, ConnectionKey } from "./Transport.js"

export type Listener = Socket<Listening, "stream">

/** The `run` of a `SocketServer`, which never succeeds. `wrap` makes the bridge's socket of a connection. */
export const runServer =
  <Wrapped, Failure>(
    listener: Listener,
    options: ServeOptions | undefined,
    wrap: (connection: ByteStream) => Effect.Effect<Wrapped>,
    failure: (cause: unknown) => Failure
  ) =>
  <A, E, R>(handler: (socket: Wrapped) => Effect.Effect<A, E, R>): Effect.Effect<never, Failure, R> =>
    Effect.matchEffect(
      serve(
        listener,
        (connection) =>
          Effect.provideService(
            Effect.flatMap(wrap(connection), handler),
            ConnectionKey,
            connection as Connection
          ),
        options
      ) as Effect.Effect<void, unknown, R>,
      {
        onFailure: (cause) => Effect.fail(failure(cause)),
        onSuccess: () => Effect.fail(failure(new Error("The listener was closed")))
      }
    )
