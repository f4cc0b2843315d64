// The time limits of a connect. After a busy spell the event loop runs timers first, so each limit looks once more
// for an answer that came in time.
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { firstOf, nextTurn } from "../effect/race.js"
import { Handle } from "../engine/Handle.js"
import { noAnswer, timedOut } from "../lifecycle/attempts.js"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { positiveDuration } from "../model/arguments.js"
import type { ConnectError } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import { checkFor } from "../names/resolving.js"

export const lookUpWithin = <A>(
  limit: Duration.Duration,
  lookup: Effect.Effect<A, Fault>
): Effect.Effect<A, Fault> =>
  firstOf(
    lookup,
    Effect.sleep(limit).pipe(
      Effect.andThen(nextTurn),
      Effect.andThen(
        Effect.fail(refuse("Timeout", "the name did not resolve in time", { syscall: "getaddrinfo" }))
      )
    )
  )

/** Has a handshake that is under way ask the kernel and end. False if it has not begun. */
const conclude = (socket: unknown): boolean => {
  if (!Handle.is(socket)) return false
  const { endpoint } = Handle.descriptorOf(socket)
  const handshake = endpoint.connecting ? endpoint.writes.first : undefined
  handshake?.expire(noAnswer)
  return handshake !== undefined || endpoint.state === "Connected"
}

/** Ends `connecting` when `limit` does. `socketOf` gives its socket, once it has one that is ready to connect. */
export const connectBefore = <A, E, R>(
  limit: Effect.Effect<unknown>,
  address: unknown,
  socketOf: () => unknown,
  connecting: Effect.Effect<A, E, R>
): Effect.Effect<A, E | ConnectError, R> =>
  firstOf(
    connecting,
    Effect.flatMap(limit, () => (conclude(socketOf()) ? Effect.never : Effect.fail(timedOut(address))))
  )

/** {@link connectBefore} for one socket, and the caller's own `timeout` option. */
export const connectWithin = <A, E, R>(
  timeout: unknown,
  address: unknown,
  socket: unknown,
  connecting: Effect.Effect<A, E, R>
): Effect.Effect<A, E | ConnectError, R> =>
  timeout === undefined
    ? connecting
    : Effect.flatMap(
        checkFor(transitionTable.connect, address, () => positiveDuration("timeout", timeout)),
        (limit) => connectBefore(Effect.sleep(limit), address, () => socket, connecting)
      )
