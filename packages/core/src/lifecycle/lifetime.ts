import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { CloneError, CloseError, ShutdownError } from "../model/errors.js"
import { anyDuration, oneOf, wholeNumber } from "../model/arguments.js"
import { Call } from "../engine/Contract.js"
import { check, Fault } from "../model/Fault.js"
import { Handle } from "../engine/Handle.js"
import { withOwner } from "../engine/Owner.js"
import { dual, phantom } from "../model/phantom.js"
import type { Connected, Family, Kind, Socket, State } from "../model/types.js"
import type { DurationInput } from "../effect/compat.js"
import {
  closeAfterWrites,
  closing,
  defaultCloseTimeout,
  defaultDiscardLimit
} from "../closing/gracefulClose.js"

const calls = {
  clone: new Call({ error: CloneError, syscall: "fcntl", action: "duplicate the descriptor" }),
  close: new Call({ error: CloseError, syscall: "close", action: "close" }),
  shutdown: new Call({
    error: ShutdownError,
    syscall: "shutdown",
    action: "shut down",
    where: [{ states: ["Connected"] }]
  })
}

/**
 * A second descriptor for the same socket, owned by the current scope. The two share data, options and the
 * order of waiters, and close separately. A change of state through one makes the other stale.
 */
export const clone = <S extends State, K extends Kind, F extends Family>(
  self: Socket<S, K, F>
): Effect.Effect<Socket<S, K, F>, CloneError, Scope.Scope> =>
  withOwner((owner) =>
    calls.clone.run(self, ({ endpoint, fd, host }) => {
      owner.assertOpen()
      return phantom(Handle.open(endpoint, check(host.driver.dup(fd)), owner))
    })
  )

/**
 * Closes a socket ahead of its scope, with close(2), and wakes its waiters with reason `"Closed"`.
 * Closing again does nothing. A handle that a transition has replaced fails with `"Stale"`.
 */
export const close = (self: Socket): Effect.Effect<void, CloseError> =>
  Effect.suspend(() => {
    const descriptor = Handle.is(self) ? Handle.descriptorOf(self) : undefined
    if (descriptor?.closed) return Effect.void
    // A descriptor's newest handle may close it even while connecting, or after a clone moved on.
    if (descriptor?.handle !== (self as unknown) || descriptor === undefined)
      return calls.close.run(self, () => {})
    return Effect.flatMap(descriptor.closeEarly(), () =>
      descriptor.closeResult < 0 ? calls.close.fail(new Fault(-descriptor.closeResult), self) : Effect.void
    )
  })

/** Options of {@link closeGracefully}. */
export interface CloseGracefullyOptions {
  /** The limit for the whole call, on Effect's Clock. Default 10 seconds. */
  readonly timeout?: DurationInput | undefined
  /** The most input to throw away. Default 64 MiB. */
  readonly maxBytes?: number | undefined
}

type Connection = Socket<Connected, "stream" | "seqpacket">

/**
 * Closes a connection without losing what was written, which {@link close} does when input is left unread.
 * It lets the writes that are under way finish, half-closes, throws input away until the peer ends its own
 * stream, and closes. At either bound, on a broken connection or on an interruption it closes there and then,
 * which is no failure. Closing again does nothing.
 */
export const closeGracefully: {
  (options?: CloseGracefullyOptions): (self: Connection) => Effect.Effect<void, CloseError>
  (self: Connection, options?: CloseGracefullyOptions): Effect.Effect<void, CloseError>
} = dual(0, "options", (self, options) =>
  Effect.uninterruptibleMask((restore) => {
    if (Handle.is(self) && Handle.descriptorOf(self).closed) return Effect.void
    return Effect.flatten(
      closing.run(self, (descriptor) => {
        const timeout = anyDuration("timeout", options?.timeout ?? defaultCloseTimeout)
        const maxBytes = wholeNumber(
          "maxBytes",
          options?.maxBytes ?? defaultDiscardLimit,
          0,
          Number.MAX_SAFE_INTEGER
        )
        return closeAfterWrites(descriptor, { timeout, maxBytes, trustsSilence: false }, restore)
      })
    )
  })
)

/** A direction of a connection. */
export type Direction = "read" | "write" | "both"

const directions = { read: "SHUT_RD", write: "SHUT_WR", both: "SHUT_RDWR" } as const

/**
 * Ends one direction or both, with shutdown(2). After `"write"` the peer reads the end of the stream and can
 * still answer. It acts at once: a write that is still waiting fails.
 */
export const shutdown: {
  (direction: Direction): (self: Socket<Connected>) => Effect.Effect<void, ShutdownError>
  (self: Socket<Connected>, direction: Direction): Effect.Effect<void, ShutdownError>
} = dual(1, (self, direction) =>
  calls.shutdown.run(self, ({ endpoint, fd, host: { driver } }) => {
    const how = directions[oneOf<Direction>("the direction", direction, ["read", "write", "both"])]
    check(driver.shutdown(fd, driver.constants[how]))
    if (direction !== "read") endpoint.writeShut = true
    if (direction !== "write") {
      endpoint.readShut = true
      endpoint.drained = endpoint.shortReadDrains = false
    }
    endpoint.nudgeAll()
  })
)
