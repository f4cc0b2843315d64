import * as Effect from "effect/Effect"
import type { DurationInput } from "../effect/compat.js"
import { dual } from "../engine/dual.js"
import { Handle } from "../engine/Handle.js"
import { currentClock } from "../engine/Timer.js"
import { anyDuration, wholeNumber } from "../model/arguments.js"
import type { CloseError } from "../model/errors.js"
import type { Connected, SocketLike } from "../model/types.js"
import { closeBy, closing, defaultCloseTimeout, defaultDiscardLimit, giveUpOnInterrupt } from "./Closer.js"

/** Options of {@link closeGracefully}. */
export interface CloseGracefullyOptions {
  /** The limit for the whole call, on Effect's Clock. Default 10 seconds. */
  readonly timeout?: DurationInput | undefined
  /** The most input to throw away. Default 64 MiB. */
  readonly maxBytes?: number | undefined
}

type Connection = SocketLike<Connected, "stream" | "seqpacket">

/**
 * Closes a connection without losing what was written, which `close` does when input is left unread.
 * It lets the writes that are under way finish, half-closes, throws input away until the peer ends its own
 * stream, and closes. At either bound, on a broken connection or on an interruption it closes there and then,
 * which is a failure only if the library still held frames or TLS records. Closing again does nothing.
 *
 * @category closing
 */
export const closeGracefully: {
  (options?: CloseGracefullyOptions): (self: Connection) => Effect.Effect<void, CloseError>
  (self: Connection, options?: CloseGracefullyOptions): Effect.Effect<void, CloseError>
} = dual(0, "options", (self, options) =>
  Effect.flatMap(currentClock, (clock) =>
    Effect.uninterruptibleMask((restore) => {
      if (Handle.is(self) && Handle.descriptorOf(self).closed) return Effect.void
      const begin = closing.run(self, (descriptor) => {
        const timeout = anyDuration("timeout", options?.timeout ?? defaultCloseTimeout)
        const limit = options?.maxBytes ?? defaultDiscardLimit
        const maxBytes = wholeNumber("maxBytes", limit, 0, Number.MAX_SAFE_INTEGER)
        for (const write of descriptor.endpoint.writes.members)
          write.isAccepted ||= write.descriptor === descriptor
        const closed = descriptor.closeNow(closeBy({ until: "ended", timeout, clock, maxBytes }))
        return Effect.flatMap(
          Effect.andThen(descriptor.owner.prune(), giveUpOnInterrupt(descriptor, restore(closed))),
          () =>
            descriptor.closeFault === undefined ? Effect.void : closing.fail(descriptor.closeFault, self)
        )
      })
      return Effect.flatten(begin)
    })
  )
)
