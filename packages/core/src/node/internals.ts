// The two things that Node has no public way to. The package check tries them on every supported version.
import type * as dgram from "node:dgram"
import { refuse } from "../internal/Fault.js"

type NodeHandle = { readonly fd?: number } | null | undefined

interface DgramState {
  readonly handle: NodeHandle
  connectState: number
}

const dgramState = (socket: unknown): DgramState | undefined => {
  const key = Object.getOwnPropertySymbols(Object(socket)).find(
    ({ description }) => description === "state symbol"
  )
  return key && Reflect.get(Object(socket), key)
}

export const descriptorIn = (socket: unknown): number => {
  const handle: NodeHandle = dgramState(socket)?.handle ?? Object(socket)._handle
  if (handle?.fd === undefined || handle.fd < 0)
    throw refuse("Closed", "it has no descriptor: it is closed, or not yet open")
  return handle.fd
}

/** libuv sees that a descriptor is connected, and so refuses to connect it again; Node's own state does not follow. */
export const markConnected = (socket: dgram.Socket): void => {
  dgramState(socket)!.connectState = 2
}
