// What the bridges to both majors' `Socket` share: a writer that outlives any one connection.
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import type { WriteError } from "../errors.js"
import { close, shutdown } from "../socket/lifetime.js"
import type { Connected, Family, Socket } from "../socket/types.js"
import { writeAll } from "../socket/write.js"
import { maxVectors } from "./arguments.js"
import { type Fork, forker, serviceKey } from "./compat.js"
import { Signal } from "./Signal.js"

/** A connected stream socket, as a union that narrows on `family`. */
export type Connection = { [F in Family]: Socket<Connected, "stream", F> }[Family]

export type ByteStream = Socket<Connected, "stream">

export const ConnectionKey = serviceKey<Connection>("sockstate/Connection")

/** The typed socket behind the connection that is being handled, as for `Unix.peerCredentials`. None elsewhere. */
export const currentSocket: Effect.Effect<Option.Option<Connection>> = Effect.map(
  Effect.context<never>(),
  (context) => Context.getOption(context, ConnectionKey)
)

/** One connection of a transport. */
export class Session<Closing> {
  /** Why this end closed it, if it was asked to. */
  closing: Closing | undefined = undefined
  readonly #signal = new Signal()
  #pending = 0

  constructor(
    readonly socket: ByteStream,
    private readonly fork: Fork
  ) {}

  /** In a fiber of its own, so that a frame is finished even if its sender is interrupted. */
  write(parts: ReadonlyArray<Uint8Array | string>): Effect.Effect<void, WriteError> {
    let last: Effect.Effect<void, WriteError> = Effect.void
    // All runs join the socket's queue now, so nothing comes between them.
    for (let start = 0; start < parts.length; start += maxVectors) {
      const fiber = this.fork(
        writeAll(this.socket, parts.length === 1 ? parts[0]! : parts.slice(start, start + maxVectors))
      )
      this.#pending++
      last = Effect.flatten(Fiber.await(fiber))
      fiber.addObserver((exit) => {
        last = exit
        if (--this.#pending === 0) this.#signal.changed()
      })
    }
    return last
  }

  get flushed(): Effect.Effect<void> {
    return this.#signal.until(() => this.#pending === 0)
  }

  /** Half-closes behind the writes that are under way, without waiting for them. */
  end(): void {
    this.fork(Effect.andThen(this.flushed, Effect.ignore(shutdown(this.socket, "write"))))
  }

  close(closing: Closing): Effect.Effect<void> {
    this.closing ??= closing
    return Effect.ignore(close(this.socket))
  }
}

export class Transport<Closing> {
  readonly #signal = new Signal()
  #session: Session<Closing> | undefined = undefined

  /** One that cannot reconnect keeps its closed session, so that writes fail rather than wait for ever. */
  constructor(private readonly reconnects: boolean) {}

  /** Makes a connection the current one until the scope closes, and then closes it. */
  attach(socket: ByteStream): Effect.Effect<Session<Closing>, never, Scope.Scope> {
    return Effect.acquireRelease(this.use(socket), (session) => {
      if (this.reconnects && this.#session === session) this.#session = undefined
      return Effect.ignore(close(socket))
    })
  }

  use(socket: ByteStream): Effect.Effect<Session<Closing>> {
    return Effect.map(forker, (fork) => {
      if (this.#session?.socket !== socket) this.#session = new Session(socket, fork)
      this.#signal.changed()
      return this.#session
    })
  }

  /** Waits while there is no connection. */
  whenConnected<E>(use: (session: Session<Closing>) => Effect.Effect<void, E>): Effect.Effect<void, E> {
    return Effect.suspend(() =>
      this.#session === undefined
        ? Effect.flatMap(
            this.#signal.until(() => this.#session !== undefined),
            () => this.whenConnected(use)
          )
        : use(this.#session)
    )
  }

  /** A writer whose scope half-closes the connection that is current then. */
  writer<Writer>(writer: Writer): Effect.Effect<Writer, never, Scope.Scope> {
    return Effect.acquireRelease(Effect.succeed(writer), () => Effect.sync(() => this.#session?.end()))
  }
}

/** Runs `connect` with the services that it was given, in the scope of whoever needs the connection. */
export const withServices = <A, E, R>(
  connect: Effect.Effect<A, E, R>
): Effect.Effect<Effect.Effect<A, E, Scope.Scope>, never, Exclude<R, Scope.Scope>> =>
  Effect.map(Effect.context<never>(), (given) =>
    Effect.flatMap(Effect.context<Scope.Scope>(), (own) =>
      Effect.provide(connect as Effect.Effect<A, E>, Context.merge(given, own))
    )
  )
