// What the bridges to both majors' `SocketServer` share.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { currentClock } from "../engine/Timer.js"
import { anyDuration } from "../model/arguments.js"
import type { TlsError } from "../model/errors.js"
import { orElse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { ByteStream, Listening, Socket } from "../model/types.js"
import { serve } from "../server/serve.js"
import { replyPolicy } from "../server/Server.js"
import type { ServeOptions } from "../server/serveTypes.js"
import { checkRole, handshake } from "../tls/handshake.js"
import { ServerRoles } from "../tls/server.js"
import type { ServerContext, ServerOptions as TlsOptions } from "../tls/tlsTypes.js"
import { SessionKey, Transport } from "./Transport.js"

export type Listener = Socket<Listening, "stream">

/** Options of a bridge's server. */
export interface ServerOptions extends ServeOptions {
  /** Make a TLS handshake with each client before its handler starts. */
  readonly tls?: TlsOptions | ServerContext | undefined
}

/** Fails if the options for TLS are wrong, so that a server does not start with them. */
export const checkTls = (options: ServerOptions | undefined): Effect.Effect<unknown, TlsError> =>
  options?.tls === undefined ? Effect.void : checkRole(() => ServerRoles.roleOf(options.tls))

/** Effect's handlers cannot hear of a drain, so one whose connection has been idle this long gets the end of input. */
const idlePeriod = 500

/** A timeout that is wrong is left for `serve` to report. */
const drains = (options: ServeOptions | undefined): boolean =>
  orElse(false, () => !Duration.isZero(anyDuration("drainTimeout", options?.drainTimeout ?? 0)))

/** A Layer's own listener closes before a drain. Without one it stays open, so that the server can run again. */
export const forOwnListener = (options: ServerOptions | undefined): ServerOptions => ({
  ...options,
  closeListener: options?.closeListener ?? drains(options)
})

/** The `run` of a `SocketServer`, which never succeeds. `wrap` makes the bridge's socket of a connection. */
export const runServer =
  <Closing, Wrapped, Failure>(
    listener: Listener,
    options: ServerOptions | undefined,
    wrap: (transport: Transport<Closing>, open: Effect.Effect<ByteStream>) => Wrapped,
    failure: (cause: unknown) => Failure
  ) =>
  <A, E, R>(handler: (socket: Wrapped) => Effect.Effect<A, E, R>): Effect.Effect<never, Failure, R> => {
    const watchesIdle = drains(options)
    const serving = serve(
      listener,
      (plain, { draining }) =>
        Effect.gen(function* () {
          const transport = new Transport<Closing>("served", replyPolicy(options, yield* currentClock))
          const tls = options?.tls
          const socket: ByteStream =
            tls === undefined ? plain : phantom(yield* handshake(plain, () => ServerRoles.roleOf(tls)))
          const session = yield* transport.use(socket)
          if (watchesIdle) yield* Effect.forkScoped(Effect.andThen(draining, session.endWhenIdle(idlePeriod)))
          yield* Effect.provideService(handler(wrap(transport, Effect.succeed(socket))), SessionKey, session)
        }),
      options
    )
    const ended = Effect.flatMap(serving, () => Effect.fail(new Error("The listener was closed")))
    return Effect.mapError(ended as Effect.Effect<never, unknown, R>, failure)
  }
