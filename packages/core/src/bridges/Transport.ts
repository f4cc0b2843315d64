// What the bridges to both majors' `Socket` share: a writer that outlives any one connection.
import type { Addr } from "@sockstate/addr"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import {
  closeBehindReply,
  type ClosePolicy,
  closerOf,
  defaultCloseTimeout,
  deliverOnClose
} from "../closing/Closer.js"
import { serviceKey } from "../effect/compat.js"
import { Signal } from "../effect/Signal.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { clientOf } from "../engine/peer.js"
import { type Clock, currentClock } from "../engine/Timer.js"
import { shutDown } from "../lifecycle/shutDown.js"
import type { ReadError, WriteError } from "../model/errors.js"
import { orElse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { ByteStream, Connected, Family, Payload, Socket } from "../model/types.js"
import { read } from "../stream/read.js"
import { writeInBackground } from "../stream/writer.js"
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

/** The address of the client that is being handled. Behind a trusted proxy it is the one that the PROXY header named. None elsewhere. */
export const currentClient: Effect.Effect<Option.Option<Addr.Addr>> = Effect.map(
  Effect.context<never>(),
  (context) =>
    Option.map(Context.getOption(context, SessionKey), ({ socket }) =>
      clientOf(Handle.descriptorOf(phantom(socket)).endpoint)
    )
)

/** One connection of a transport. */
export class Session<Closing> {
  /** Why this end closed it, if it was asked to. */
  closing: Closing | undefined = undefined
  /** The work that its input has started and that has not ended, where the bridge can know. */
  busy = 0
  socket: ByteStream
  readonly #upgraded = new Signal()
  /** During an upgrade, the writes and ends that are to go to the new connection. */
  #held: Array<() => void> | undefined = undefined
  #lastWrite: Effect.Effect<void, WriteError> = Effect.void

  constructor(
    /** The connection as it was before any upgrade. */
    readonly first: ByteStream,
    private readonly clock: Clock,
    /** The policy of the server that accepted the connection, which will see its close through. */
    private readonly served: ClosePolicy | undefined
  ) {
    this.socket = first
    if (this.#descriptor !== undefined)
      deliverOnClose(this.#descriptor, served ?? { timeout: defaultCloseTimeout, clock })
  }

  /** Undefined if the user gave something that is no socket, which the next read or write reports. */
  get #descriptor(): Descriptor | undefined {
    return Handle.is(this.socket) ? Handle.descriptorOf(this.socket) : undefined
  }

  /** Replaces the connection. Reads and writes that come meanwhile wait, and go to the new one. */
  upgrade<E>(step: (socket: ByteStream) => Effect.Effect<ByteStream, E>): Effect.Effect<void, E> {
    return Effect.acquireUseRelease(
      Effect.sync(() => (this.#held ??= [])),
      () => Effect.map(step(this.socket), (socket) => void (this.socket = socket)),
      (held) =>
        Effect.sync(() => {
          this.#held = undefined
          for (const resume of held.splice(0)) resume()
          this.#upgraded.changed()
        })
    )
  }

  get read(): Effect.Effect<Option.Option<Uint8Array>, ReadError> {
    return Effect.suspend(() => {
      const { socket } = this
      if (this.#held !== undefined) return Effect.andThen(this.#afterUpgrade, this.read)
      return Effect.matchEffect(read(socket), {
        onSuccess: Effect.succeed,
        onFailure: (error) =>
          error.reason === "Stale" && (this.#held !== undefined || socket !== this.socket)
            ? this.read
            : Effect.fail(error)
      })
    })
  }

  get #afterUpgrade(): Effect.Effect<void> {
    return this.#upgraded.until(() => this.#held === undefined)
  }

  /** It begins at once and in the background, so that a frame is finished even if its sender is interrupted. */
  write(data: Payload): Effect.Effect<void, WriteError> {
    if (this.#held === undefined) return (this.#lastWrite = writeInBackground(this.socket, data, this.clock))
    let written: Effect.Effect<void, WriteError>
    this.#held.push(() => (written = this.write(data)))
    return (this.#lastWrite = Effect.flatMap(this.#afterUpgrade, () => written))
  }

  /** Waits until no write is under way. */
  get flushed(): Effect.Effect<void> {
    return Effect.suspend(() => {
      const last = this.#lastWrite
      return Effect.flatMap(Effect.ignore(last), () =>
        last === this.#lastWrite ? Effect.void : this.flushed
      )
    })
  }

  /** Does not wait. The output ends behind the writes that are under way. */
  shutdown(direction: "read" | "write"): void {
    if (this.#held !== undefined) return void this.#held.push(() => this.shutdown(direction))
    // It fails only on a connection that is closed or broken, which ends both directions.
    orElse(
      undefined,
      () => void (Handle.is(this.socket) && shutDown(Handle.assertLive(this.socket), direction))
    )
  }

  /** Ends the input, as the peer's end would, once a reader has waited for a whole `period` with nothing else going on. */
  endWhenIdle(period: number): Effect.Effect<void> {
    const { reads, writes } = this.#descriptor!.endpoint
    const idleAt = (): number =>
      reads.first !== undefined && writes.first === undefined && this.busy === 0
        ? reads.progress + writes.progress
        : NaN
    return Effect.suspend(() => {
      const before = idleAt()
      return Effect.flatMap(Effect.sleep(period), () =>
        before === idleAt() ? Effect.sync(() => this.shutdown("read")) : this.endWhenIdle(period)
      )
    })
  }

  /**
   * Closes behind the writes that are under way. But after a close event, or a failure in a client, writes that are
   * already waiting for the peer fail, as they do when Node destroys a socket.
   */
  close(closing?: Closing, hasFailed: boolean = false): Effect.Effect<void> {
    return Effect.suspend(() => {
      const { served } = this
      const descriptor = this.#descriptor
      this.closing ??= closing
      if (descriptor === undefined) return Effect.void
      const { endpoint, filter } = descriptor
      const isAbortive = closing !== undefined || (hasFailed && served === undefined)
      if (isAbortive && endpoint.writes.first?.isBlocked && !filter?.isBusy)
        for (const write of endpoint.writes.members) write.abort(descriptor.whyClosed)
      const closed = descriptor.closeNow(served && closeBehindReply(descriptor, served))
      if (served !== undefined && closerOf(descriptor) !== undefined) return Effect.void
      return Effect.andThen(descriptor.owner.prune(), closed)
    })
  }
}

export class Transport<Closing> {
  readonly #signal = new Signal()
  #session: Session<Closing> | undefined = undefined

  /** One that cannot reconnect keeps its closed session, so that writes fail rather than wait for ever. */
  constructor(
    readonly origin: "dialled" | "given" | "served",
    private readonly served?: ClosePolicy
  ) {}

  /** Whether its one connection has been used up. */
  get isSpent(): boolean {
    const socket = this.#session?.socket
    return this.origin !== "dialled" && Handle.is(socket) && Handle.descriptorOf(socket).closed
  }

  /** Makes a connection the current one until the scope closes, and then closes it. */
  attach(socket: ByteStream): Effect.Effect<Session<Closing>, never, Scope.Scope> {
    return Effect.acquireRelease(this.use(socket), (session, exit) => {
      if (this.origin === "dialled" && this.#session === session) this.#session = undefined
      return session.close(undefined, exit._tag === "Failure")
    })
  }

  use(socket: ByteStream): Effect.Effect<Session<Closing>> {
    return Effect.map(currentClock, (clock) => {
      if (this.#session?.first !== socket) this.#session = new Session(socket, clock, this.served)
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
    return Effect.acquireRelease(Effect.succeed(writer), () =>
      Effect.sync(() => this.#session?.shutdown("write"))
    )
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
