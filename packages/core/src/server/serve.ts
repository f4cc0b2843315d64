import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { dual } from "../engine/dual.js"
import type { AcceptError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Connected, Family, Listening, Socket } from "../model/types.js"
import { prepareServer } from "./Server.js"
import type { ServeOptions, Served } from "./serveTypes.js"

type Handler<K extends "stream" | "seqpacket", F extends Family, E, R> = (
  connection: Socket<Connected, K, F>,
  server: Served
) => Effect.Effect<unknown, E, R>

/** The kind or family of what a pipeline brings. Taken whole, a union of listeners gives the union of theirs. */
type PartOf<Piped, Key extends "kind" | "family"> = Piped extends Socket
  ? Piped[Key]
  : Piped extends ReadonlyArray<infer Each extends Socket>
    ? Each[Key]
    : unknown

/**
 * Accepts connections and runs the handler for each, in a fiber and a scope of its own; the connection closes
 * when the handler ends, and without cutting its reply short. A handler's failure reaches only `onError`. With no descriptors left, it backs off.
 *
 * It runs until it is interrupted or the listener is closed, which is a success. Either way it then drains:
 * it returns only when every handler has ended. A list of listeners shares one cap, and is served until all are closed.
 *
 * @example
 * ```ts
 * import { Effect, Stream } from "effect"
 * import { Socket, Tcp } from "sockstate"
 *
 * const echo = (connection: Socket.ByteStream) =>
 *   Stream.run(Socket.readStream(connection), Socket.writeSink(connection))
 *
 * const program = Effect.gen(function* () {
 *   const listener = yield* Tcp.listen(8080)
 *   yield* Socket.serve(listener, echo, { maxConnections: 1000 })
 * }).pipe(Effect.scoped)
 * ```
 *
 * @category servers
 */
export const serve: {
  <K extends "stream" | "seqpacket", F extends Family, E, R, R2 = never, Piped = unknown>(
    handler: Handler<K & PartOf<Piped, "kind">, F & PartOf<Piped, "family">, E, R>,
    options?: ServeOptions<NoInfer<E>, R2>
  ): (
    self: Piped & NoInfer<Socket<Listening, K, F> | ReadonlyArray<Socket<Listening, K, F>>>
  ) => Effect.Effect<void, AcceptError, Exclude<R, Scope.Scope> | R2>
  <K extends "stream" | "seqpacket", F extends Family, E, R, R2 = never>(
    self: Socket<Listening, K, F> | ReadonlyArray<Socket<Listening, K, F>>,
    handler: Handler<NoInfer<K>, NoInfer<F>, E, R>,
    options?: ServeOptions<NoInfer<E>, R2>
  ): Effect.Effect<void, AcceptError, Exclude<R, Scope.Scope> | R2>
} = dual(1, "options", (self, handler, options) =>
  Effect.flatten(prepareServer(self, phantom(handler), phantom(options ?? {})))
)
