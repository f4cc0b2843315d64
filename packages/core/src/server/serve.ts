import type { Addr } from "@sockstate/addr"
import type * as Cause from "effect/Cause"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { AcceptError } from "../model/errors.js"
import type { DurationInput } from "../effect/compat.js"
import { dual, phantom } from "../model/phantom.js"
import { serveOn } from "./Server.js"
import type { Connected, Family, Listening, Socket } from "../model/types.js"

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
}

/** What a handler knows of its server. */
export interface Serving {
  /** Waits until the server has stopped accepting. An idle connection can then end without waiting for the deadline. */
  readonly draining: Effect.Effect<void>
}

type Handler<K extends "stream" | "seqpacket", F extends Family, E, R> = (
  connection: Socket<Connected, K, F>,
  server: Serving
) => Effect.Effect<unknown, E, R>

/**
 * Accepts connections and runs the handler for each, in a fiber and a scope of its own; the connection closes
 * when the handler ends, and without cutting its reply short. A handler's failure reaches only `onError`. With no descriptors left, it backs off.
 *
 * It runs until it is interrupted or the listener is closed, which is a success. Either way it then drains:
 * it returns only when every handler has ended.
 */
export const serve: {
  <K extends "stream" | "seqpacket", F extends Family, E, R, R2 = never>(
    handler: Handler<K, F, E, R>,
    options?: ServeOptions<NoInfer<E>, R2>
  ): (self: Socket<Listening, K, F>) => Effect.Effect<void, AcceptError, Exclude<R, Scope.Scope> | R2>
  <K extends "stream" | "seqpacket", F extends Family, E, R, R2 = never>(
    self: Socket<Listening, K, F>,
    handler: Handler<NoInfer<K>, NoInfer<F>, E, R>,
    options?: ServeOptions<NoInfer<E>, R2>
  ): Effect.Effect<void, AcceptError, Exclude<R, Scope.Scope> | R2>
} = dual(1, "options", (self, handler, options) => serveOn(self, phantom(handler), phantom(options ?? {})))
