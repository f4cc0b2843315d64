// A write that stops part-way leaves half a message in the stream. Anything written after it would corrupt it.
import type { Endpoint } from "../engine/Endpoint.js"
import { codeOf } from "../model/errno.js"
import { type Fault, refuse } from "../model/Fault.js"

// After these the kernel refuses further writes itself, and its error says more.
const fatal = new Set<string | undefined>(["ECONNRESET", "EPIPE", "ETIMEDOUT"])

/** Records that a write ended early, and gives the fields for its error. */
export const tear = (endpoint: Endpoint, written: number, fault: Fault | undefined): object | undefined => {
  if (written === 0) return undefined
  const code = typeof fault?.why === "number" ? codeOf(endpoint.host.driver.constants, fault.why) : undefined
  if (!fatal.has(code)) endpoint.torn = true
  return { written }
}

export const assertWhole = (endpoint: Endpoint): void => {
  if (endpoint.torn) {
    throw refuse(
      "PartialWrite",
      "an earlier write stopped part-way, so more bytes would corrupt the stream",
      {
        cure: "Close the connection."
      }
    )
  }
}
