// What the bridges to both majors' `Socket` share: a writer that outlives any one connection.
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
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
import type { Connection as TlsConnection } from "../tls/tlsTypes.js"

/** A connected stream socket, as a union that narrows on `family`. */
export type Connection = { [F in Family]: Socket<Connected, "stream", F> }[Family]

export const SessionKey = serviceKey<{ readonly socket: ByteStream }>("sockstate/Connection")

const current = (isEncrypted: boolean): Effect.Effect<Option.Option<never>> =>
  Effect.map(Effect.context<never>(), (context) =>
    Option.flatMap(Context.getOption(context, SessionKey), ({ socket }) =>
      Handle.is(socket) && Handle.isEncrypted(socket) === isEncrypted
        ? Option.some(phantom(socket))
        : Option.none()
    )
  )

/** The typed socket behind the connection that is being handled, as for `Unix.peerCredentials`. None elsewhere, and under TLS. */
export const currentSocket: Effect.Effect<Option.Option<Connection>> = current(false)

/** The TLS connection that is being handled, as for `Tls.session`. None elsewhere. */
export const currentTls: Effect.Effect<Option.Option<TlsConnection>> = current(true)

/** One connection of a transport. */
export class Session<Closing> {
  /** Why this end closed it, if it was asked to. */
  closing: Closing | undefined = undefined
  /** The work that its input has started and that has not ended, where the bridge can know. */
  busy = 0
  readonly #signal = new Signal()
  #pending = 0
  #transfers = 0
  #isUpgrading = false
  socket: ByteStream

  constructor(
    /** The connection as it was before any upgrade. */
    readonly first: ByteStream,
    private readonly fork: Fork,
    /** Whether `Socket.serve` made the connection, and so will see its close through. */
    private readonly isServed: boolean
  ) {
    this.socket = first
  }

  /** Replaces the connection. Reads and writes that come meanwhile wait, and go to the new one. */
  upgrade<E>(step: (socket: ByteStream) => Effect.Effect<ByteStream, E>): Effect.Effect<void, E> {
    return Effect.acquireUseRelease(
      Effect.sync(() => (this.#isUpgrading = true)),
      () => Effect.map(step(this.socket), (socket) => void (this.socket = socket)),
      () => Effect.sync(() => ((this.#isUpgrading = false), this.#signal.changed()))
    )
  }

  #whenUpgraded<A, E>(use: () => Effect.Effect<A, E>): Effect.Effect<A, E> {
    return this.#isUpgrading
      ? Effect.flatMap(
          this.#signal.until(() => !this.#isUpgrading),
          use
        )
      : use()
  }

  get read(): Effect.Effect<Option.Option<Uint8Array>, ReadError> {
    return Effect.suspend(() =>
      this.#whenUpgraded(() => {
        const { socket } = this
        return Effect.matchEffect(read(socket), {
          onSuccess: (data) => (this.#transfers++, Effect.succeed(data)),
          onFailure: (error) =>
            error.reason === "Stale" && (this.#isUpgrading || socket !== this.socket)
              ? this.read
              : Effect.fail(error)
        })
      })
    )
  }

  /** In a fiber of its own, so that a frame is finished even if its sender is interrupted. */
  write(data: Payload): Effect.Effect<void, WriteError> {
    const fiber = this.fork(this.#whenUpgraded(() => writeAll(this.socket, data)))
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
    this.fork(
      Effect.flatMap(this.flushed, () =>
        this.#whenUpgraded(() => Effect.ignore(shutdown(this.socket, "write")))
      )
    )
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
  constructor(readonly origin: "dialled" | "given" | "served") {}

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
      if (this.#session?.first !== socket) this.#session = new Session(socket, fork, this.origin === "served")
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
