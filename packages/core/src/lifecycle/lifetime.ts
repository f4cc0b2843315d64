import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { Contract } from "../engine/Contract.js"
import { dual } from "../engine/dual.js"
import { Handle } from "../engine/Handle.js"
import { withOwner } from "../engine/Owner.js"
import { oneOf } from "../model/arguments.js"
import { CloneError, CloseError, type ShutdownError } from "../model/errors.js"
import { check } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { Connected, Family, Kind, Socket, SocketLike, State } from "../model/types.js"
import { type Direction, shutDown, shuttingDown } from "./shutDown.js"

const contracts = {
  clone: new Contract({ error: CloneError, syscall: "fcntl", action: "duplicate the descriptor" }),
  close: new Contract({ error: CloseError, syscall: "close", action: "close", takesTls: true })
}

/**
 * A second descriptor for the same socket, owned by the current scope. The two share data, options and the
 * order of waiters, and close separately. A change of state through one makes the other stale.
 *
 * @category file descriptors
 */
export const clone = <S extends State, K extends Kind, F extends Family>(
  self: Socket<S, K, F>
): Effect.Effect<Socket<S, K, F>, CloneError, Scope.Scope> =>
  withOwner((owner) =>
    contracts.clone.run(self, ({ endpoint, fd, kernel }) => {
      owner.assertOpen()
      return phantom(Handle.open(endpoint, check(kernel.driver.dup(fd)), owner))
    })
  )

/**
 * Closes a socket ahead of its scope, with close(2), and wakes its waiters with reason `"Closed"`.
 * Frames that `Framed` has accepted are still delivered. Closing again does nothing. A handle that a transition has replaced fails with `"Stale"`.
 *
 * @category closing
 */
export const close = (self: SocketLike): Effect.Effect<void, CloseError> =>
  Effect.suspend(() => {
    const descriptor = Handle.is(self) ? Handle.descriptorOf(self) : undefined
    if (descriptor?.closed) return Effect.void
    // A descriptor's newest handle may close it even while connecting, or after a clone moved on.
    if (descriptor?.handle !== (self as unknown) || descriptor === undefined)
      return contracts.close.run(self, () => {})
    return Effect.flatMap(descriptor.closeEarly(), () =>
      descriptor.closeFault === undefined ? Effect.void : contracts.close.fail(descriptor.closeFault, self)
    )
  })

export type { Direction }

/**
 * Ends one direction or both, with shutdown(2). After `"write"` the peer reads the end of the stream and can
 * still answer. It does not wait, and a write that is still waiting fails. But if `Framed` has frames buffered, the
 * end is queued behind them and behind the writes that have begun.
 *
 * @category closing
 */
export const shutdown: {
  (direction: Direction): (self: SocketLike<Connected>) => Effect.Effect<void, ShutdownError>
  (self: SocketLike<Connected>, direction: Direction): Effect.Effect<void, ShutdownError>
} = dual(1, (self, direction) =>
  shuttingDown.run(self, (descriptor) =>
    shutDown(descriptor, oneOf<Direction>("the direction", direction, ["read", "write", "both"]))
  )
)
