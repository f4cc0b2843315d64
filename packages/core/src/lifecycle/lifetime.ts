import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { Contract } from "../engine/Contract.js"
import { dual } from "../engine/dual.js"
import { Handle } from "../engine/Handle.js"
import { withOwner } from "../engine/Owner.js"
import { oneOf } from "../model/arguments.js"
import { CloneError, CloseError, ShutdownError } from "../model/errors.js"
import { check, Fault } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { Connected, Family, Kind, Socket, SocketLike, State } from "../model/types.js"

const contracts = {
  clone: new Contract({ error: CloneError, syscall: "fcntl", action: "duplicate the descriptor" }),
  close: new Contract({ error: CloseError, syscall: "close", action: "close", takesTls: true }),
  shutdown: new Contract({
    error: ShutdownError,
    syscall: "shutdown",
    action: "shut down",
    takesTls: true,
    allowed: [{ states: ["Connected"] }]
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
    contracts.clone.run(self, ({ endpoint, fd, kernel }) => {
      owner.assertOpen()
      return phantom(Handle.open(endpoint, check(kernel.driver.dup(fd)), owner))
    })
  )

/**
 * Closes a socket ahead of its scope, with close(2), and wakes its waiters with reason `"Closed"`.
 * Closing again does nothing. A handle that a transition has replaced fails with `"Stale"`.
 */
export const close = (self: SocketLike): Effect.Effect<void, CloseError> =>
  Effect.suspend(() => {
    const descriptor = Handle.is(self) ? Handle.descriptorOf(self) : undefined
    if (descriptor?.closed) return Effect.void
    // A descriptor's newest handle may close it even while connecting, or after a clone moved on.
    if (descriptor?.handle !== (self as unknown) || descriptor === undefined)
      return contracts.close.run(self, () => {})
    return Effect.flatMap(descriptor.closeEarly(), () => {
      const { closeResult, filter } = descriptor
      const fault = filter?.closeFault ?? (closeResult < 0 ? new Fault(-closeResult) : undefined)
      return fault === undefined ? Effect.void : contracts.close.fail(fault, self)
    })
  })

/** A direction of a connection. */
export type Direction = "read" | "write" | "both"

const directions = { read: "SHUT_RD", write: "SHUT_WR", both: "SHUT_RDWR" } as const

/**
 * Ends one direction or both, with shutdown(2). After `"write"` the peer reads the end of the stream and can
 * still answer. It acts at once: a write that is still waiting fails.
 */
export const shutdown: {
  (direction: Direction): (self: SocketLike<Connected>) => Effect.Effect<void, ShutdownError>
  (self: SocketLike<Connected>, direction: Direction): Effect.Effect<void, ShutdownError>
} = dual(1, (self, direction) =>
  contracts.shutdown.run(self, ({ endpoint, fd, filter, kernel: { driver } }) => {
    const how = directions[oneOf<Direction>("the direction", direction, ["read", "write", "both"])]
    if (direction !== "read") endpoint.writes.first?.hurry?.()
    if (filter === undefined) check(driver.shutdown(fd, driver.constants[how]))
    else if (direction !== "read") check(filter.end())
    if (direction !== "read") endpoint.writeShut = true
    if (direction !== "write") {
      endpoint.readShut = true
      endpoint.drained = endpoint.shortReadDrains = false
    }
    endpoint.nudgeAll()
  })
)
