// What UDP's and Unix's messages have in common.
import { type ControlMessage, timespec } from "@sockstate/core/siblings"
import { linux } from "../model/linux.js"
import { isOn } from "./options.js"
import type { Sock } from "./Sock.js"

/** Roughly what the kernel charges to a buffer for each message, beside its bytes. */
export const messageOverhead = 768

export const timestampsFor = (sock: Sock, millis: number): Array<ControlMessage> => {
  const inNanos = isOn(sock, "SO_TIMESTAMPNS")
  if (!inNanos && !isOn(sock, "SO_TIMESTAMP")) return []
  const data = timespec.encode({
    seconds: BigInt(Math.floor(millis / 1000)),
    nanos: BigInt(Math.floor(millis % 1000) * (inNanos ? 1e6 : 1e3))
  })
  return [{ level: linux.SOL_SOCKET, type: inNanos ? linux.SCM_TIMESTAMPNS : linux.SCM_TIMESTAMP, data }]
}
