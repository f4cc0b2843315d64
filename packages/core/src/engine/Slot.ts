import type { Endpoint } from "./Endpoint.js"
import type { Kernel } from "./Kernel.js"

interface Holder {
  readonly endpoint: Endpoint
  readonly fd: number
  readonly kernel: Kernel
}

/** What a feature's state means to the socket's life. Each counts only while the slot holds a value. */
interface Duties<A> {
  /** The value is data that has left the kernel, and that no call has returned yet. */
  readonly isInput?: true
  /** Throws if another owner must not have the socket. */
  readonly assertCanHandOver?: (endpoint: Endpoint) => void
  /** The socket gets a holder that the library does not know. */
  readonly onShare?: (descriptor: Holder) => void
  /** Its last descriptor is about to close. */
  readonly onLastClose?: (value: A, descriptor: Holder) => void
}

const duties: Array<Duties<never>> = []

/** The state that one feature keeps for each socket. A socket that uses no feature pays nothing for it. */
export class Slot<A> {
  private readonly index: number

  constructor(own: Duties<A> = {}) {
    this.index = duties.push(own) - 1
  }

  get({ slots }: Endpoint): A | undefined {
    return slots?.[this.index] as A | undefined
  }

  /** Undefined empties it. */
  set<B extends A | undefined>(endpoint: Endpoint, value: B): B {
    if (value !== undefined || endpoint.slots !== undefined)
      (endpoint.slots ??= duties.map(() => undefined))[this.index] = value
    return value
  }
}

/** Visits the duties of each slot that holds a value. */
export const eachDuty = ({ slots }: Endpoint, visit: (own: Duties<never>, value: never) => void): void =>
  slots?.forEach((value, index) => value !== undefined && visit(duties[index]!, value as never))

/** Whether data has left the kernel that no call has returned yet. */
export const holdsInput = ({ slots }: Endpoint): boolean =>
  slots?.some((value, index) => value !== undefined && duties[index]!.isInput) ?? false
