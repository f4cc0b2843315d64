import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import * as Net from "effect/socket/Socket"
import {
  SocketServer,
  SocketServerError,
  SocketServerOpenError,
  SocketServerUnknownError
} from "effect/socket/SocketServer"
import { errorsOf } from "../../effect/compat.js"
import { localAddress } from "../../lifecycle/inspect.js"
import type { ByteStream } from "../../model/types.js"
import { logFailure } from "../../server/serverLog.js"
import type { ServeOptions } from "../../server/serveTypes.js"
import { checkTls, forOwnListener, type Listener, runServer, type ServerOptions } from "../serverBridge.js"
import { type Session, Transport, withServices } from "../Transport.js"
import { toNetAddress } from "./addresses.js"
import { upgrade } from "./upgrade.js"

const failure = (reason: Net.SocketError["reason"]): Net.SocketError => new Net.SocketError({ reason })

const closed = ({ code, reason }: Net.CloseEvent): Net.SocketError =>
  failure(new Net.SocketCloseError({ code, closeReason: reason }))

const openFailure = (cause: unknown): Net.SocketError =>
  failure(
    new Net.SocketOpenError({ kind: Object(cause).reason === "Timeout" ? "Timeout" : "Unknown", cause })
  )

const writeFailure = (cause: unknown): Net.SocketError => failure(new Net.SocketWriteError({ cause }))

const readerOf = (session: Session<Net.CloseEvent>, isDialled: boolean): Net.Reader => {
  let ending: Net.SocketError | undefined
  const end = (error: Net.SocketError): Effect.Effect<never, Net.SocketError> =>
    Effect.fail((ending ??= error))
  return {
    pull: Effect.matchEffect(session.read, {
      onSuccess: (data) =>
        Option.isSome(data) ? Effect.succeed([data.value] as const) : end(closed(new Net.CloseEvent())),
      onFailure: (cause) => {
        if (cause.reason === "Closed") return end(closed(session.closing ?? new Net.CloseEvent(1006)))
        const error = failure(new Net.SocketReadError({ cause }))
        // After the timeout option has run out, the connection is still good.
        return cause.reason === "Timeout" && cause.code === undefined ? Effect.fail(error) : end(error)
      }
    }),
    upgrade: (options = {}) => upgrade(session, isDialled, options)
  }
}

/** On Effect 4 even a clean close fails the handler that reads, and is nothing to log. */
const logUnlessClosed: NonNullable<ServeOptions["onError"]> = (cause, peer) =>
  errorsOf(cause).every((error) => Net.isSocketError(error) && error.reason._tag === "SocketCloseError")
    ? Effect.void
    : logFailure(cause, peer)

const bridge = (
  transport: Transport<Net.CloseEvent>,
  open: Effect.Effect<ByteStream, unknown, Scope.Scope>
): Net.Socket => {
  const writeAll: Net.Writer["writeAll"] = (chunks) =>
    transport.whenConnected((session) => Effect.mapError(session.write(chunks), writeFailure))
  return Net.make({
    reader: Effect.suspend(() =>
      transport.isSpent
        ? Effect.fail(closed(new Net.CloseEvent()))
        : Effect.mapError(open, openFailure).pipe(
            Effect.flatMap((socket) => transport.attach(socket)),
            Effect.map((session) => readerOf(session, transport.origin === "dialled"))
          )
    ),
    writer: transport.writer<Net.Writer>({
      write: (chunk) =>
        Net.isCloseEvent(chunk)
          ? transport.whenConnected((session) => session.close(chunk))
          : writeAll([chunk]),
      writeAll
    })
  })
}

/**
 * A socket that runs `connect` for each reader, and closes that connection with the reader's scope, so an RPC
 * client reconnects. Writes wait while there is no connection.
 */
export const makeSocket = <E, R>(
  connect: Effect.Effect<ByteStream, E, R>
): Effect.Effect<Net.Socket, never, Exclude<R, Scope.Scope>> =>
  Effect.map(withServices(connect), (open) => bridge(new Transport("dialled"), open))

/** {@link makeSocket} as a Layer. */
export const layerSocket = <E, R>(
  connect: Effect.Effect<ByteStream, E, R>
): Layer.Layer<Net.Socket, never, Exclude<R, Scope.Scope>> => Layer.effect(Net.Socket, makeSocket(connect))

/** A socket over one connection, which closes with the scope of its first reader. */
export const fromConnection = (connection: ByteStream): Effect.Effect<Net.Socket> =>
  Effect.suspend(() => {
    const transport = new Transport<Net.CloseEvent>("given")
    return Effect.as(transport.use(connection), bridge(transport, Effect.succeed(connection)))
  })

/** A server whose `run` is `Socket.serve` on this listener. */
export const makeSocketServer = (
  listener: Listener,
  options?: ServerOptions
): Effect.Effect<SocketServer["Service"], SocketServerError> =>
  Effect.mapBoth(Effect.flatMap(Effect.andThen(checkTls(options), localAddress(listener)), toNetAddress), {
    onFailure: (cause) => new SocketServerError({ reason: new SocketServerOpenError({ cause }) }),
    onSuccess: (address) => ({
      address,
      run: runServer(
        listener,
        { ...options, onError: options?.onError ?? logUnlessClosed },
        bridge,
        (cause) => new SocketServerError({ reason: new SocketServerUnknownError({ cause }) })
      )
    })
  })

/** {@link makeSocketServer} as a Layer, which owns the listener that `listen` makes, and closes it before a drain. */
export const layerSocketServer = <E, R>(
  listen: Effect.Effect<Listener, E, R>,
  options?: ServerOptions
): Layer.Layer<SocketServer, E | SocketServerError, Exclude<R, Scope.Scope>> =>
  Layer.effect(
    SocketServer,
    Effect.flatMap(listen, (listener) => makeSocketServer(listener, forOwnListener(options)))
  )
