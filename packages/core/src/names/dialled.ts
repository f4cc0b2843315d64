// The name that a connection was dialled by, which is the one that its certificate must have.
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { Slot } from "../engine/Slot.js"
import { splitName } from "./hostNames.js"
import { needsLookup } from "./resolving.js"

const names = new Slot<string>()

/** Keeps the host of an address, if that is a name. */
export const noteDialled = (socket: unknown, address: unknown): void => {
  const host = needsLookup(address) ? splitName(address)?.[0] : undefined
  if (host !== undefined && Handle.is(socket)) names.set(Handle.descriptorOf(socket).endpoint, host)
}

export const dialledName = (endpoint: Endpoint): string | undefined => names.get(endpoint)
