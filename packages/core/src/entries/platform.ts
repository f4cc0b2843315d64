/**
 * `Socket` and `SocketServer` of `@effect/platform`, on Effect 3.
 *
 * @module sockstate/platform
 */
import * as Platform from "@effect/platform/Socket"
import { type Address, SocketServer, SocketServerError } from "@effect/platform/SocketServer"
import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as FiberSet from "effect/FiberSet"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"
import { nodePath } from "../bridges/nodePath.js"
import {
  checkTls,
  forOwnListener,
  type Listener,
  runServer,
  type ServerOptions
} from "../bridges/serverBridge.js"
import { type Session, SessionKey, Transport, withServices } from "../bridges/Transport.js"
import { firstOf, nextTurn } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import { localAddress } from "../lifecycle/inspect.js"
import type { WriteError } from "../model/errors.js"
import type { ByteStream } from "../model/types.js"

export type { ServerOptions } from "../bridges/serverBridge.js"
export { type Connection, currentClient, currentSocket, currentTls } from "../bridges/Transport.js"

const failure = (reason: "Read" | "Write" | "Open") => (cause: unknown) =>
  new Platform.SocketGenericError({ reason, cause })

const closed = ({ code, reason }: Platform.CloseEvent): Platform.SocketError =>
  new Platform.SocketCloseError({ reason: "Close", code, closeReason: reason })

// The handler's Effects are forked, so without a limit a peer could make them pile up for ever.
const mostUnhandled = 16 * 1024 * 1024
const leastCharge = 4096

type Handler<E, R> = (data: Uint8Array) => Effect.Effect<unknown, E, R> | void

/**
 * Effect 3's RPC client dies of a failed write, but retries when `run` fails. So a failed write ends its client's run
 * first, as it does in Node, and only then reaches the writer.
 */
class Run {
  writeFailure: Platform.SocketError | undefined = undefined
  isActive = true
  readonly signal = new Signal()
}

const pump = <E, R>(
  session: Session<Platform.CloseEvent>,
  run: Run,
  handler: Handler<E, R>,
  scope: Scope.Scope
): Effect.Effect<void, Platform.SocketError | E, R> =>
  Effect.gen(function* () {
    const fibers = yield* Scope.extend(FiberSet.make<unknown, E>(), scope)
    const fork = yield* FiberSet.runtime(fibers)<R>()

    const handle = (data: Uint8Array): void => {
      const effect = handler(data)
      if (!Effect.isEffect(effect)) return
      const charge = Math.max(data.length, leastCharge)
      session.busy += charge
      fork(effect).addObserver(() => {
        session.busy -= charge
        run.signal.changed()
      })
    }
    const loop: Effect.Effect<void, Platform.SocketError> = Effect.matchEffect(session.read, {
      onFailure: (cause) =>
        Effect.fail(session.closing === undefined ? failure("Read")(cause) : closed(session.closing)),
      onSuccess: (data) => {
        // In Node the end comes a turn after the last bytes, which is enough for a quick answer to them.
        if (Option.isNone(data))
          return (session.busy > 0 ? nextTurn : Effect.void).pipe(
            Effect.andThen(session.flushed),
            Effect.flatMap(() => (run.writeFailure ? Effect.fail(run.writeFailure) : Effect.void))
          )
        handle(data.value)
        return session.busy < mostUnhandled
          ? loop
          : Effect.andThen(
              run.signal.until(() => session.busy < mostUnhandled || run.writeFailure !== undefined),
              loop
            )
      }
    })
    yield* firstOf(FiberSet.join(fibers), loop)
  })

const bridge = (
  transport: Transport<Platform.CloseEvent>,
  open: Effect.Effect<ByteStream, unknown, Scope.Scope>
): Platform.Socket => {
  let current: Run | undefined

  const run: Platform.Socket["run"] = (handler, options) =>
    Effect.scopedWith((scope) =>
      Effect.gen(function* () {
        if (transport.isSpent) return yield* closed(new Platform.CloseEvent())
        const socket = yield* Scope.extend(Effect.mapError(open, failure("Open")), scope)
        const session = yield* Scope.extend(transport.attach(socket), scope)
        const run = new Run()
        const reading = pump(session, run, handler, scope)
        // Not before `onOpen` has ended, since the run waits for that, and so for its writes.
        const begin = Effect.sync(() => void (current = run))
        const end = Effect.sync(() => {
          run.isActive = false
          run.signal.changed()
        })
        const onOpen = options?.onOpen
        // Data is delivered while `onOpen` runs, since it may be waiting for an answer.
        const opened =
          onOpen === undefined
            ? Effect.andThen(begin, reading)
            : Effect.flatMap(Effect.forkIn(Effect.exit(reading), scope), (fiber) =>
                onOpen.pipe(Effect.andThen(begin), Effect.andThen(Effect.flatten(Fiber.join(fiber))))
              )
        yield* Effect.ensuring(Effect.provideService(opened, SessionKey, session), end)
      })
    ).pipe(Effect.interruptible)

  const failWrite = (
    session: Session<Platform.CloseEvent>,
    cause: WriteError
  ): Effect.Effect<never, Platform.SocketError> => {
    const [error, run] = [failure("Write")(cause), current]
    if (!run?.isActive || transport.origin === "served" || cause.reason === "InvalidArgument")
      return Effect.fail(error)
    run.writeFailure ??= error
    run.signal.changed()
    // The run still delivers the bytes that had arrived.
    session.shutdown("read")
    return run.signal
      .until(() => !run.isActive)
      .pipe(Effect.andThen(nextTurn), Effect.andThen(Effect.fail(error)))
  }

  const write = (
    chunk: Uint8Array | string | Platform.CloseEvent
  ): Effect.Effect<void, Platform.SocketError> =>
    transport.whenConnected((session) =>
      Platform.isCloseEvent(chunk)
        ? session.close(chunk)
        : Effect.catchAll(session.write(chunk), (cause) => failWrite(session, cause))
    )

  return { [Platform.TypeId]: Platform.TypeId, run, runRaw: run, writer: transport.writer(write) }
}

/**
 * A socket that runs `connect` for each `run`, and closes that connection when the run ends, so an RPC client
 * reconnects. Writes wait while there is no connection. A failure to connect has the reason `"Open"`.
 */
export const makeSocket = <E, R>(
  connect: Effect.Effect<ByteStream, E, R>
): Effect.Effect<Platform.Socket, never, Exclude<R, Scope.Scope>> =>
  Effect.map(withServices(connect), (open) => bridge(new Transport("dialled"), open))

/** {@link makeSocket} as a Layer. */
export const layerSocket = <E, R>(
  connect: Effect.Effect<ByteStream, E, R>
): Layer.Layer<Platform.Socket, never, Exclude<R, Scope.Scope>> =>
  Layer.effect(Platform.Socket, makeSocket(connect))

/** A socket over one connection, which its first `run` closes when it ends. */
export const fromConnection = (connection: ByteStream): Effect.Effect<Platform.Socket> =>
  Effect.suspend(() => {
    const transport = new Transport<Platform.CloseEvent>("given")
    return Effect.as(transport.use(connection), bridge(transport, Effect.succeed(connection)))
  })

const addressOf = (address: Addr.Addr): Address =>
  Addr.isIpSocket(address)
    ? { _tag: "TcpAddress", hostname: String(address.ip), port: address.port }
    : { _tag: "UnixAddress", path: nodePath(address) }

/** A server whose `run` is `Socket.serve` on this listener. */
export const makeSocketServer = (
  listener: Listener,
  options?: ServerOptions
): Effect.Effect<SocketServer["Type"], SocketServerError> =>
  Effect.mapBoth(Effect.andThen(checkTls(options), localAddress(listener)), {
    onFailure: (cause) => new SocketServerError({ reason: "Open", cause }),
    onSuccess: (address) => ({
      address: addressOf(address),
      run: runServer(
        listener,
        options,
        bridge,
        (cause) => new SocketServerError({ reason: "Unknown", cause })
      )
    })
  })

/** {@link makeSocketServer} as a Layer, which owns the listener that `listen` makes, and closes it before a drain. */
export const layerSocketServer = <E, R>(
  listen: Effect.Effect<Listener, E, R>,
  options?: ServerOptions
): Layer.Layer<SocketServer, E | SocketServerError, Exclude<R, Scope.Scope>> =>
  Layer.scoped(
    SocketServer,
    Effect.flatMap(listen, (listener) => makeSocketServer(listener, forOwnListener(options)))
  )
