import { Background } from "../engine/Background.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Handle } from "../engine/Handle.js"
import { writing } from "../engine/operation.js"
import { ShutdownError } from "../model/errors.js"
import { check } from "../model/Fault.js"

export const shuttingDown = new Contract({
  error: ShutdownError,
  syscall: "shutdown",
  action: "shut down",
  takesTls: true,
  allowed: [{ states: ["Connected"] }]
})

/** A direction of a connection. */
export type Direction = "read" | "write" | "both"

const directions = { read: "SHUT_RD", write: "SHUT_WR", both: "SHUT_RDWR" } as const

/** Calls shutdown(2) now, unless accepted output is still queued. Then the end of the output is queued behind that. */
export const shutDown = (descriptor: Descriptor, direction: Direction): void => {
  const { endpoint, fd, filter, handle, kernel } = descriptor
  const { writes } = endpoint
  if (direction !== "read") writes.forceFlush()
  const mustQueue = direction !== "read" && writes.hasAccepted
  const now = !mustQueue ? direction : direction === "both" ? "read" : undefined
  if (now !== undefined && filter === undefined)
    check(kernel.driver.shutdown(fd, kernel.driver.constants[directions[now]]))
  else if (now !== undefined && now !== "read") check(filter!.end())
  if (mustQueue) {
    // If the connection is broken by then, the output ahead of this has failed and said so.
    const end = { attempt: () => void descriptor.wire.end() }
    new Background(shuttingDown, writing, handle as Handle, writes, end, undefined).start()
  }
  if (direction !== "read") endpoint.writeShut = true
  if (direction !== "write") {
    endpoint.readShut = true
    endpoint.drained = endpoint.shortReadDrains = false
  }
  for (const lane of endpoint.lanes) lane.retryAll()
}
