import { Report } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { AcceptError } from "../errors.js"
import { addressLanding, report } from "../internal/address.js"
import { Call } from "../internal/Call.js"
import { codeOf } from "../internal/errno.js"
import { Handle } from "../internal/Handle.js"
import { withOwner } from "../internal/Owner.js"
import { type Mode, more, perform, reading, tryReading } from "../internal/perform.js"
import { phantom } from "../internal/phantom.js"
import type { Connected, Family, Listening, Socket } from "./types.js"

const call = new Call({
  error: AcceptError,
  syscall: "accept",
  action: "accept a connection",
  where: [{ states: ["Listening"], kinds: ["stream", "seqpacket"] }]
})

// accept(2) passes on what befell one queued connection; the listener itself is well.
const perConnection = new Set<string | undefined>([
  "ECONNABORTED",
  "EHOSTDOWN",
  "EHOSTUNREACH",
  "ENETDOWN",
  "ENETUNREACH",
  "ENONET",
  "ENOPROTOOPT",
  "EPROTO"
])

type Accept = <K extends "stream" | "seqpacket", F extends Family>(
  self: Socket<Listening, K, F>
) => Effect.Effect<Socket<Connected, K, F>, AcceptError, Scope.Scope>

const acceptWith =
  (mode: Mode): Accept =>
  (self) =>
    withOwner((owner) =>
      perform<never, AcceptError>(call, mode, self, ({ endpoint, fd, host: { driver } }) => ({
        attempt: () => {
          owner.assertOpen()
          const result = driver.accept(fd, addressLanding, report)
          if (result < 0) return perConnection.has(codeOf(driver.constants, -result)) ? more : result
          const peer = addressLanding.slice(0, report[Report.addressLength])
          return phantom(Handle.open(endpoint.accepted(peer), result, owner))
        }
      }))
    )

/**
 * Waits for a connection, with accept4(2), and gives it to the current scope. It inherits the listener's
 * options. Connections that failed while queued are skipped. Interrupted while waiting, it has taken none.
 */
export const accept: Accept = acceptWith(reading)

/** {@link accept} that fails with reason `"WouldBlock"` rather than wait. */
export const tryAccept: Accept = acceptWith(tryReading)
