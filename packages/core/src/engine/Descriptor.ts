import type * as Effect from "effect/Effect"
import { check } from "../model/Fault.js"
import type { Endpoint } from "./Endpoint.js"
import type { Filter } from "./Filter.js"
import { type Owner, Resource } from "./Owner.js"
import { eachDuty } from "./Slot.js"

/** One descriptor of a socket. Each clone has its own. */
export class Descriptor extends Resource {
  /** The newest handle; any earlier one is stale. */
  handle: object | undefined = undefined
  interest = 0
  /** The endpoint's filter, unless that was put on through a clone. */
  filter: Filter | undefined

  constructor(
    readonly endpoint: Endpoint,
    fd: number,
    owner: Owner
  ) {
    super(endpoint.kernel, fd, owner)
    this.filter = endpoint.filter
    endpoint.descriptors++
  }

  /** Joins the readiness set on the first wait, so a socket that never waits costs no registration. */
  watch(interest: number): void {
    if ((this.interest & interest) === interest) return
    check(this.kernel.driver.watch(this.fd, this.interest | interest, this.endpoint), {
      syscall: "epoll_ctl"
    })
    this.interest |= interest
  }

  /** From here on the library keeps no setting of its own on the socket, and assumes nothing of what is queued. */
  share(): void {
    const { endpoint } = this
    eachDuty(endpoint, ({ onShare }) => onShare?.(this))
    endpoint.isShared = true
    if (endpoint.state !== "Listening") endpoint.drained = endpoint.shortReadDrains = false
  }

  override abandon(): void {
    if (!this.closed) this.filter?.abandon()
  }

  protected override release(): Effect.Effect<void> {
    if (this.filter === undefined) return super.release()
    return this.filter.close((result) => {
      const lingering = super.release()
      this.closeResult ||= result
      return lingering
    })
  }

  protected override retire(): void {
    this.endpoint.writes.first?.hurry?.()
    super.retire()
    if (--this.endpoint.descriptors === 0)
      eachDuty(this.endpoint, ({ onLastClose }, value) => onLastClose?.(value, this))
    this.endpoint.dropAlarms()
    this.endpoint.nudgeAll()
  }
}
