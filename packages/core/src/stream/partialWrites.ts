// A write that stops part-way leaves half a message in the stream. Anything written after it would corrupt it.
import type { Endpoint } from "../engine/Endpoint.js"
import { Slot } from "../engine/Slot.js"
import { codeOf } from "../model/errno.js"
import { type Fault, refuse } from "../model/Fault.js"

// After these the kernel refuses further writes itself, and its error says more.
const fatal = new Set<string | undefined>(["ECONNRESET", "EPIPE", "ETIMEDOUT"])

const partialWrite = new Slot<true>({ assertCanHandOver: (endpoint) => assertWhole(endpoint) })

export const hasPartialWrite = (endpoint: Endpoint): boolean => partialWrite.get(endpoint) !== undefined

/** Records that a write ended early, and gives the fields for its error. */
export const notePartialWrite = (
  endpoint: Endpoint,
  written: number,
  fault: Fault | undefined
): object | undefined => {
  if (written === 0) return undefined
  const code =
    typeof fault?.why === "number" ? codeOf(endpoint.kernel.driver.constants, fault.why) : undefined
  if (!fatal.has(code)) partialWrite.set(endpoint, true)
  return { written }
}

export const assertWhole = (endpoint: Endpoint): void => {
  if (hasPartialWrite(endpoint)) {
    throw refuse(
      "PartialWrite",
      "an earlier write stopped part-way, so more bytes would corrupt the stream",
      {
        cure: "Close the connection."
      }
    )
  }
}
