// What the bridges to both majors' `SocketServer` share.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { decodeDuration } from "../effect/compat.js"
import type { ByteStream, Listening, Socket } from "../model/types.js"
import { serve } from "../server/serve.js"
import type { ServeOptions } from "../server/serveTypes.js"
import { type Connection, ConnectionKey, Transport } from "./Transport.js"

export type Listener = Socket<Listening, "stream">

/** Effect's handlers cannot hear of a drain, so one whose connection has been idle this long gets the end of input. */
const idlePeriod = 500

const drains = (options: ServeOptions | undefined): boolean => {
  try {
    return !Duration.isZero(decodeDuration(options?.drainTimeout ?? 0))
  } catch {
    // `serve` reports it.
    return false
  }
}

/** A Layer's own listener closes before a drain. Without one it stays open, so that the server can run again. */
export const forOwnListener = (options: ServeOptions | undefined): ServeOptions => ({
  ...options,
  closeListener: options?.closeListener ?? drains(options)
})

/** The `run` of a `SocketServer`, which never succeeds. `wrap` makes the bridge's socket of a connection. */
export const runServer =
  <Closing, Wrapped, Failure>(
    listener: Listener,
    options: ServeOptions | undefined,
    wrap: (transport: Transport<Closing>, open: Effect.Effect<ByteStream>) => Wrapped,
    failure: (cause: unknown) => Failure
  ) =>
  <A, E, R>(handler: (socket: Wrapped) => Effect.Effect<A, E, R>): Effect.Effect<never, Failure, R> => {
    const watchesIdle = drains(options)
    const serving = serve(
      listener,
      (connection, { draining }) => {
        const transport = new Transport<Closing>("served")
        const handling = transport.use(connection).pipe(
          Effect.tap((session) =>
            watchesIdle
              ? Effect.forkScoped(Effect.andThen(draining, session.endWhenIdle(idlePeriod)))
              : Effect.void
          ),
          Effect.flatMap(() => handler(wrap(transport, Effect.succeed(connection))))
        )
        return Effect.provideService(handling, ConnectionKey, connection as Connection)
      },
      options
    )
    return Effect.matchEffect(serving as Effect.Effect<void, unknown, R>, {
      onFailure: (cause) => Effect.fail(failure(cause)),
      onSuccess: () => Effect.fail(failure(new Error("The listener was closed")))
    })
  }
