import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type * as net from "node:net"
import { Contract } from "../../engine/Contract.js"
import type { Handle } from "../../engine/Handle.js"
import { byteStream } from "../../model/allowed.js"
import { ReleaseError } from "../../model/errors.js"
import { phantom } from "../../model/phantom.js"
import type { ByteStream } from "../../model/types.js"
import type { NetSocketOptions } from "./handOver.js"
import { currentSurroundings, NetDuplex } from "./NetDuplex.js"
import { StreamDuplex } from "./StreamDuplex.js"

const contract = new Contract({
  ...byteStream,
  error: ReleaseError,
  syscall: "recv",
  action: "make a Node stream"
})

/**
 * A stream that Node's libraries take for a `net.Socket`, over any connection: plain or under TLS, on the kernel or in
 * memory. It is not an `instanceof` one. It reads from the start, so leave the connection's bytes to it. Destroying it closes
 * the connection. When the scope ends well, what was written gets 10 seconds to leave, and then it is destroyed.
 */
export const toDuplex = (
  self: ByteStream,
  options?: NetSocketOptions
): Effect.Effect<net.Socket, ReleaseError, Scope.Scope> =>
  Effect.map(
    Effect.acquireRelease(
      Effect.flatMap(currentSurroundings, (surroundings) =>
        contract.run(self, ({ handle }) =>
          NetDuplex.over(handle as Handle, surroundings, { allowHalfOpen: options?.allowHalfOpen === true })
        )
      ),
      (socket, exit) => StreamDuplex.release(socket, exit._tag === "Failure")
    ),
    phantom
  )
