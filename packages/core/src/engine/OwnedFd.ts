import { bypassesTls } from "../model/allowed.js"
import { maxInt, wholeNumber } from "../model/arguments.js"
import { check, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import type { TypeId } from "../model/phantom.js"
import type { Descriptor } from "./Descriptor.js"
import { Endpoint } from "./Endpoint.js"
import { Handle } from "./Handle.js"
import type { Kernel } from "./Kernel.js"
import type { Owner } from "./Owner.js"

/** What an `Fd.Owned` is at run time. */
export class OwnedFd extends Opaque {
  declare readonly [TypeId]: TypeId
  readonly _tag = "OwnedFd"
  readonly #resource: Descriptor

  constructor(kernel: Kernel, fd: number, owner: Owner) {
    super()
    // A handle that nobody sees, so that its reads and writes wait as a socket's do.
    const endpoint = new Endpoint(kernel, "Connected", "stream", "other")
    endpoint.isFile = true
    this.#resource = Handle.descriptorOf(Handle.open(endpoint, fd, owner))
  }

  static resourceOf(value: unknown): Descriptor | undefined {
    return typeof value === "object" && value !== null && #resource in value ? value.#resource : undefined
  }

  override toString(): string {
    return String(this.#resource.handle)
  }
}

/** The resource behind an owned descriptor or a socket; undefined for a plain number. */
export const resourceOf = (source: unknown): Descriptor | undefined =>
  Handle.is(source) ? Handle.descriptorOf(source) : OwnedFd.resourceOf(source)

/** The number of an owned descriptor, a socket or a plain number, checked for use on `kernel` now. A socket is shared from then on. */
export const numberOf = (source: unknown, kernel: Kernel): number => {
  const resource = Handle.is(source) ? Handle.assertLive(source) : OwnedFd.resourceOf(source)
  if (resource === undefined) return wholeNumber("a descriptor", source, 0, maxInt)
  if (resource.closed) throw refuse("Closed", "the descriptor is closed")
  if (resource.kernel !== kernel) throw refuse("BadDescriptor", "the descriptor belongs to another host")
  if (Handle.is(source)) {
    if (Handle.isEncrypted(source)) throw bypassesTls()
    Handle.descriptorOf(source).share()
  }
  return resource.fd
}

/** Starts to own a number that nothing here owns yet. */
export const adoptNumber = ({ driver }: Kernel, fd: number): number => {
  const result = driver.adopt(fd)
  if (result === -driver.constants.EEXIST) {
    throw refuse("InvalidArgument", `descriptor ${fd} already has an owner`, {
      cure: "Copy it with Fd.duplicate."
    })
  }
  return check(result)
}
