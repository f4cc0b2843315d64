// The name that a connection was dialled by, which is the one that its certificate must have.
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { Slot } from "../engine/Slot.js"
import { splitName } from "./hostNames.js"
import { needsLookup } from "./resolving.js"

interface Dialled {
  /** A name, or the IP address of a tunnel's target. */
  readonly host: string
  /** Only a tunnel has it, since any other connection leads to its peer's port. */
  readonly port?: number
}

const dialled = new Slot<Dialled>()

const note = (socket: unknown, value: Dialled): void => {
  if (Handle.is(socket)) dialled.set(Handle.descriptorOf(socket).endpoint, value)
}

/** Keeps the host of an address, if that is a name. */
export const noteDialled = (socket: unknown, address: unknown): void => {
  const host = needsLookup(address) ? splitName(address)?.[0] : undefined
  if (host !== undefined) note(socket, { host })
}

/** From now on the connection leads through its peer, a proxy, to this target. */
export const noteTunnelled = (socket: unknown, host: string, port: number): void =>
  note(socket, { host, port })

export const dialledOf = (endpoint: Endpoint): Dialled | undefined => dialled.get(endpoint)
