import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import type * as Stream from "effect/Stream"
import { singly } from "../effect/compat.js"
import { type Mode, reading, tryReading } from "../engine/operation.js"
import { withOwner } from "../engine/Owner.js"
import { fromOperation } from "../fibers/fromOperation.js"
import type { AcceptError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Connected, Family, Listening, Socket } from "../model/types.js"
import { accepting, acceptInto } from "./acceptAttempt.js"

type Accept = <K extends "stream" | "seqpacket", F extends Family>(
  self: Socket<Listening, K, F>
) => Effect.Effect<Socket<Connected, K, F>, AcceptError, Scope.Scope>

const acceptWith =
  (mode: Mode): Accept =>
  (self) =>
    withOwner((owner) =>
      fromOperation<never, AcceptError>(accepting, mode, self, (descriptor) => ({
        attempt: () => phantom(acceptInto(descriptor, owner))
      }))
    )

/**
 * Waits for a connection, with accept4(2), and gives it to the current scope.
 * On TCP it inherits the listener's options, except `Priority`, `IncomingCpu`, `QuickAck` and `FastOpen`.
 * On Unix it inherits only `PassCredentials` and the two timeouts, and not the buffer sizes.
 * Connections that failed while queued are skipped. Interrupted while waiting, it has taken none.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const listener = yield* Tcp.listen("127.0.0.1:8080")
 *   const connection = yield* Socket.accept(listener)
 *   yield* Socket.writeAll(connection, "hello\n")
 * }).pipe(Effect.scoped)
 * ```
 *
 * @category servers
 */
export const accept: Accept = acceptWith(reading)

/**
 * {@link accept} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryAccept: Accept = acceptWith(tryReading)

/**
 * A listener's connections, each accepted only when it is pulled. They belong to the scope that the stream runs
 * in, so close each when it is done; `serve` does that for you.
 *
 * @category servers
 */
export const acceptStream = <K extends "stream" | "seqpacket", F extends Family>(
  self: Socket<Listening, K, F>
): Stream.Stream<Socket<Connected, K, F>, AcceptError, Scope.Scope> =>
  singly(Effect.map(accept(self), Option.some))
