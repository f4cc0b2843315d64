import { Addr } from "@sockstate/addr"
import { decode } from "@sockstate/addr/siblings"
import { bitsOf, encryptedBit } from "../model/allowed.js"
import { type Fault, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import type { Family, Kind, State } from "../model/types.js"
import { Descriptor } from "./Descriptor.js"
import type { Endpoint } from "./Endpoint.js"
import type { Filter } from "./Filter.js"
import type { Owner } from "./Owner.js"
import { proxiedClient } from "./peer.js"

/** What a `Socket` is at run time: one descriptor in one state. */
export class Handle extends Opaque {
  readonly state: State
  readonly kind: Kind
  readonly family: Family
  readonly #bits: number
  readonly #descriptor: Descriptor

  private constructor(descriptor: Descriptor) {
    super()
    this.state = descriptor.endpoint.state
    this.kind = descriptor.endpoint.kind
    this.family = descriptor.endpoint.family
    this.#bits = bitsOf(this.state, this.kind, this.family) | (descriptor.filter ? encryptedBit : 0)
    this.#descriptor = descriptor
    descriptor.handle = this
  }

  static open(endpoint: Endpoint, fd: number, owner: Owner): Handle {
    return new Handle(new Descriptor(endpoint, fd, owner))
  }

  /** Moves a socket to a state. Its earlier handles, and those of clones in another state, become stale. */
  static transition(descriptor: Descriptor, state: State): Handle {
    descriptor.endpoint.state = state
    descriptor.endpoint.local = undefined
    for (const lane of descriptor.endpoint.lanes) lane.retryAll()
    return new Handle(descriptor)
  }

  /** Puts a filter on a connection. Its earlier handles, and those of all clones, become stale. */
  static filter(descriptor: Descriptor, filter: Filter): Handle {
    descriptor.filter = descriptor.endpoint.filter = filter
    return Handle.transition(descriptor, "Connected")
  }

  static isEncrypted(handle: Handle): boolean {
    return (handle.#bits & encryptedBit) !== 0
  }

  static is(value: unknown): value is Handle {
    return typeof value === "object" && value !== null && #bits in value
  }

  static descriptorOf(handle: Handle): Descriptor {
    return handle.#descriptor
  }

  static isWithin(handle: Handle, mask: number): boolean {
    return (handle.#bits & ~mask) === 0
  }

  /**
   * Whether the handle may be used. `connecting` is true for the connect that is under way, and `isAccepted` for output
   * that may still be written while the socket is closing.
   */
  static isLive(handle: Handle, connecting: boolean = false, isAccepted: boolean = false): boolean {
    const descriptor = handle.#descriptor
    const { endpoint } = descriptor
    return (
      !(isAccepted ? descriptor.isReleased : descriptor.closed) &&
      descriptor.handle === handle &&
      endpoint.state === handle.state &&
      endpoint.filter === descriptor.filter &&
      endpoint.connecting === connecting
    )
  }

  static assertLive(handle: Handle, connecting?: boolean, isAccepted?: boolean): Descriptor {
    if (!Handle.isLive(handle, connecting, isAccepted)) throw Handle.whyNotLive(handle)
    return handle.#descriptor
  }

  private static whyNotLive(handle: Handle): Fault {
    const { closed, endpoint } = handle.#descriptor
    if (closed) return handle.#descriptor.whyClosed
    const now = endpoint.connecting ? "connecting" : endpoint.filter ? "under TLS" : endpoint.state
    return refuse("Stale", `this handle was retired by a transition, and the socket is now ${now}`, {
      cure: "Use the socket that the transition returned."
    })
  }

  /** Its type and its number. */
  static labelOf(handle: Handle): string {
    const { closed, endpoint, fd } = handle.#descriptor
    if (endpoint.isFile) return `Fd(${closed ? "closed" : fd})`
    const type = Handle.isEncrypted(handle) ? "Tls.Connection<" : `Socket<${handle.state}, ${handle.kind}, `
    return `${type}${handle.family}>(${closed ? "closed" : fd < 0 ? "a Node stream" : `fd ${fd}`})`
  }

  static peerText(handle: Handle): string | undefined {
    const { endpoint } = handle.#descriptor
    const address = proxiedClient.get(endpoint) ?? (endpoint.peer && decode(endpoint.peer))
    return Addr.isAddr(address) ? Addr.format(address) : undefined
  }

  override toString(): string {
    const { endpoint, handle } = this.#descriptor
    const show = (words: string, address: unknown): string =>
      // A retired handle would show those of another state.
      handle !== this || address === undefined || String(address) === "unix:" ? "" : ` ${words} ${address}`
    return Handle.labelOf(this) + show("at", endpoint.local) + show("with peer", Handle.peerText(this))
  }
}
