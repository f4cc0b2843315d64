// What the bridges to both majors' `Socket` share: a writer that outlives any one connection.
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { closeBehindReply } from "../closing/gracefulClose.js"
import { type Fork, forker, serviceKey } from "../effect/compat.js"
import { Signal } from "../effect/Signal.js"
import { Handle } from "../engine/Handle.js"
import { shutdown } from "../lifecycle/lifetime.js"
import type { ReadError, WriteError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { ByteStream, Connected, Family, Payload, Socket } from "../model/types.js"
import { read } from "../stream/read.js"
import { writeAll } from "../stream/write.js"

/** A connected stream socket, as a union that narrows on `family`. */
export type Connection = { [F in Family]: Socket<Connected, "stream", F> }[Family]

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
  /** The work that its input has started and that has not ended, where the bridge can know. */
  busy = 0
  readonly #signal = new Signal()
  #pending = 0
  #transfers = 0

  constructor(
    readonly socket: ByteStream,
    private readonly fork: Fork,
    /** Whether `Socket.serve` made the connection, and so will see its close through. */
    private readonly isServed: boolean
  ) {}

  get read(): Effect.Effect<Option.Option<Uint8Array>, ReadError> {
    return Effect.map(read(this.socket), (data) => (this.#transfers++, data))
  }

  /** In a fiber of its own, so that a frame is finished even if its sender is interrupted. */
  write(data: Payload): Effect.Effect<void, WriteError> {
    const fiber = this.fork(writeAll(this.socket, data))
    let outcome: Effect.Effect<void, WriteError> = Effect.flatten(Fiber.await(fiber))
    this.#pending++
    fiber.addObserver((exit) => {
      outcome = exit
      this.#transfers++
      if (--this.#pending === 0) this.#signal.changed()
    })
    return outcome
  }

  /** Ends the input, as the peer's end would, once a reader has waited for a whole `period` with nothing else going on. */
  endWhenIdle(period: number): Effect.Effect<void> {
    const { endpoint } = Handle.descriptorOf(phantom(this.socket))
    const isIdle = (): boolean => endpoint.reads.first !== undefined && this.#pending + this.busy === 0
    return Effect.suspend(() => {
      const before = isIdle() ? this.#transfers : undefined
      return Effect.flatMap(Effect.sleep(period), () =>
        before === this.#transfers && isIdle()
          ? Effect.ignore(shutdown(this.socket, "read"))
          : this.endWhenIdle(period)
      )
    })
  }

  get flushed(): Effect.Effect<void> {
    return this.#signal.until(() => this.#pending === 0)
  }

  /** Half-closes behind the writes that are under way, without waiting for them. */
  end(): void {
    this.fork(Effect.andThen(this.flushed, Effect.ignore(shutdown(this.socket, "write"))))
  }

  close(closing?: Closing): Effect.Effect<void> {
    return Effect.suspend(() => {
      this.closing ??= closing
      return Handle.is(this.socket)
        ? closeBehindReply(Handle.descriptorOf(this.socket), this.isServed)
        : Effect.void
    })
  }
}

export class Transport<Closing> {
  readonly #signal = new Signal()
  #session: Session<Closing> | undefined = undefined

  /** One that cannot reconnect keeps its closed session, so that writes fail rather than wait for ever. */
  constructor(private readonly origin: "dialled" | "given" | "served") {}

  /** Whether its one connection has been used up. */
  get isSpent(): boolean {
    const socket = this.#session?.socket
    return this.origin !== "dialled" && Handle.is(socket) && Handle.descriptorOf(socket).closed
  }

  /** Makes a connection the current one until the scope closes, and then closes it. */
  attach(socket: ByteStream): Effect.Effect<Session<Closing>, never, Scope.Scope> {
    return Effect.acquireRelease(this.use(socket), (session) => {
      if (this.origin === "dialled" && this.#session === session) this.#session = undefined
      return session.close()
    })
  }

  use(socket: ByteStream): Effect.Effect<Session<Closing>> {
    return Effect.map(forker, (fork) => {
      if (this.#session?.socket !== socket)
        this.#session = new Session(socket, fork, this.origin === "served")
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
