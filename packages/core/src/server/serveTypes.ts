import type { Addr } from "@sockstate/addr"
import type * as Cause from "effect/Cause"
import type * as Duration from "effect/Duration"
import type * as Effect from "effect/Effect"
import type { DurationInput } from "../effect/compat.js"
import type { AcceptError } from "../model/errors.js"
import type { ProxyHeaderOptions } from "../proxyHeader/calls.js"

/**
 * Why a connection closed.
 *
 * - `"ended"`: its handler returned.
 * - `"drained"`: its handler returned while the server was stopping.
 * - `"reset"`: the peer reset it, or hung up in the middle of something.
 * - `"timed out"`: the peer fell silent, or the handler failed by `Effect.timeout`.
 * - `"failed"`: any other failure or defect.
 * - `"interrupted"`: its handler was interrupted, as at the end of a drain.
 */
export type CloseReason = "ended" | "drained" | "reset" | "timed out" | "failed" | "interrupted"

/** What `onClose` is told of a connection. */
export interface Closed {
  /** Behind a trusted proxy, the client that it named. */
  readonly peer: Addr.Addr
  readonly reason: CloseReason
  /** From the accept to the close, on Effect's Clock. */
  readonly duration: Duration.Duration
  /** As `Socket.stats` counts them. */
  readonly bytesRead: number
  readonly bytesWritten: number
}

/** Whom a server takes a PROXY header from. */
export interface ProxyProtocolOptions extends ProxyHeaderOptions {
  /** The proxies' prefixes, such as `"10.0.0.0/8"`. `"unix"` stands for every peer of a Unix listener. */
  readonly trusted: ReadonlyArray<Addr.Prefix | string>
}

/** Options of {@link serve}. */
export interface ServeOptions<E = unknown, R = never> {
  /** While this many handlers run, nothing is accepted, and clients wait in the backlog. By default there is no cap. */
  readonly maxConnections?: number | undefined
  /** How long running handlers get to finish when the server stops, on Effect's Clock. By default they are interrupted at once. */
  readonly drainTimeout?: DurationInput | undefined
  /**
   * Close the listener as the server stops, so that during the drain new clients are refused, or go to another
   * listener of its reuse-port group. Those that were already queued are served. Default false.
   */
  readonly closeListener?: boolean | undefined
  /** How long a connection may outlive its handler, until the peer has the whole reply. Default 10 seconds; zero closes at once. */
  readonly closeTimeout?: DurationInput | undefined
  /**
   * Told of each handler that fails or dies, with its peer; and, with none, when accepting starts to back off.
   * By default it logs an error, or only a debug line if the peer reset, hung up or timed out.
   */
  readonly onError?:
    ((cause: Cause.Cause<E | AcceptError>, peer?: Addr.Addr) => Effect.Effect<unknown, never, R>) | undefined
  /** Told once of each connection, after it has closed. Until this ends, the connection counts toward the cap. */
  readonly onClose?: ((closed: Closed) => Effect.Effect<unknown, never, R>) | undefined
  /** Keep Effect's metrics, under names that start with `sockstate.server.`. Give labels to tell servers apart. Default false. */
  readonly metrics?: boolean | { readonly [label: string]: string } | undefined
  /** Give each connection a root span of kind server, with this name or `sockstate.connection`. Default false. */
  readonly span?: boolean | string | undefined
  /**
   * Read a PROXY header from each trusted peer, before its handler starts. One that sends none is refused, which `onError`
   * hears of as an `AcceptError`. No other peer's bytes are looked at.
   */
  readonly proxyProtocol?: ProxyProtocolOptions | undefined
}

/** What a handler knows of its server. */
export interface Serving {
  /** Waits until the server has stopped accepting. An idle connection can then end without waiting for the deadline. */
  readonly draining: Effect.Effect<void>
}

/** A handler's second argument. */
export interface Served extends Serving {
  /** The peer's address, or behind a trusted proxy the client that its header named. */
  readonly client: Addr.Addr
}
