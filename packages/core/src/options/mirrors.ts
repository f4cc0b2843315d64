// Switches that the library must also know of, since they change how the socket is used.
import { Slot } from "../engine/Slot.js"
import type { Access } from "./access.js"

/** `SO_PASSCRED` is on. */
export const passesCredentials = new Slot<true>()

/** Receive offload is on. */
export const coalesces = new Slot<true>()

export const mirrored = (access: Access<boolean, boolean>, slot: Slot<true>): Access<boolean, boolean> => ({
  ...access,
  set: (descriptor, on) => {
    access.set(descriptor, on)
    slot.set(descriptor.endpoint, on || undefined)
  }
})
