import type { Endpoint } from "./Endpoint.js"
import { check } from "../model/Fault.js"
import type { Handle } from "./Handle.js"
import { type Owner, Resource } from "./Owner.js"

/** One descriptor of a socket. Each clone has its own. */
export class Descriptor extends Resource {
  /** The newest handle; any earlier one is stale. */
  handle: Handle | undefined = undefined
  interest = 0

  constructor(
    readonly endpoint: Endpoint,
    fd: number,
    owner: Owner
  ) {
    super(endpoint.host, fd, owner)
    endpoint.descriptors++
  }

  /** Joins the readiness set on the first wait, so a socket that never waits costs no registration. */
  watch(interest: number): void {
    if ((this.interest & interest) === interest) return
    check(this.host.driver.watch(this.fd, this.interest | interest, this.endpoint), { syscall: "epoll_ctl" })
    this.interest |= interest
  }

  protected override retire(): void {
    super.retire()
    if (--this.endpoint.descriptors === 0) this.endpoint.file?.remove()
    this.endpoint.nudgeAll()
  }
}
