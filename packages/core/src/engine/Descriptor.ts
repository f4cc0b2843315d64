// One descriptor of a socket. Each clone has its own.
//
// | State    | Known by     | Its number may be used by                 |
// | -------- | ------------ | ----------------------------------------- |
// | Open     |              | Every call                                |
// | Closing  | `closed`     | Its closer, and output that was accepted  |
// | Released | `isReleased` | Nothing: the kernel may have given it out |
import { Readiness, type Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { noBytes } from "../abi/address.js"
import { maxVectors } from "../model/arguments.js"
import { check, Fault, refuse } from "../model/Fault.js"
import { noteEnd } from "./breakage.js"
import type { Endpoint } from "./Endpoint.js"
import type { Filter, Wire } from "./Filter.js"
import type { Kernel } from "./Kernel.js"
import { closeLingering, type Owner, type Resource } from "./Owner.js"
import { eachDuty, Slot } from "./Slot.js"

/** Takes a descriptor from Closing to Released. The Effect is what the one who closes must wait for. */
export type CloseStep = (descriptor: Descriptor) => Effect.Effect<void>

/** How a socket closes once a feature buffers output for it. Without this, close(2) is called at once. */
export const usualClose = new Slot<CloseStep>()

export class Descriptor implements Resource, Wire {
  readonly kernel: Kernel
  /** The newest handle; any earlier one is stale. */
  handle: object | undefined = undefined
  interest = 0
  /** The endpoint's filter, unless that was put on through a clone. */
  filter: Filter | undefined
  closed = false
  isReleased = false
  isAbandoned = false
  /** Why closing failed, or lost output. */
  closeFault: Fault | undefined = undefined

  constructor(
    readonly endpoint: Endpoint,
    readonly fd: number,
    readonly owner: Owner
  ) {
    this.kernel = endpoint.kernel
    this.filter = endpoint.filter
    endpoint.descriptors++
    owner.resources.push(this)
  }

  /** What the connection's calls read from and write to. */
  get wire(): Wire {
    return this.filter ?? this
  }

  /** The length of the kernel's send queue, which shrinks as the peer takes bytes. */
  get unacknowledged(): Result {
    return this.isReleased ? 0 : this.kernel.driver.unacknowledged(this.fd)
  }

  /** A number that changes whenever output moves, into the kernel or from there to the peer. */
  get outputGauge(): number {
    return this.endpoint.writes.progress * 2 ** 16 - this.unacknowledged
  }

  get whyClosed(): Fault {
    return refuse("Closed", `the ${this.endpoint.isFile ? "descriptor" : "socket"} is closed`)
  }

  /** After a short read of TCP the next recv(2) would only say `EAGAIN`, so it is skipped until an edge. */
  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result {
    const { endpoint, kernel } = this
    if (endpoint.drained && waits) return kernel.again
    const count = kernel.driver.recv(this.fd, into, 0, length, peek ? kernel.driver.constants.MSG_PEEK : 0)
    if (count === 0) noteEnd(endpoint)
    this.noteReceived(count, peek)
    endpoint.drained =
      count > 0 &&
      count < length &&
      !peek &&
      endpoint.shortReadDrains &&
      (this.interest & Readiness.readable) !== 0
    return count
  }

  send(parts: ReadonlyArray<Uint8Array>): Result {
    const { driver } = this.kernel
    return this.noteSent(
      parts.length === 1
        ? driver.send(this.fd, parts[0]!, 0, parts[0]!.length, 0)
        : driver.sendmsg(this.fd, parts.slice(0, maxVectors), 0, noBytes, noBytes)
    )
  }

  /** Counts the result of a syscall that read from this socket, and gives it back. */
  noteReceived(count: Result, peek: boolean): Result {
    const { endpoint } = this
    if (count <= 0) return count
    this.kernel.budget.chargeBytes(count)
    endpoint.reads.progress++
    if (!peek && endpoint.filter === undefined) endpoint.reads.bytes += count
    return count
  }

  /** Counts the result of a syscall that wrote to this socket, and gives it back. */
  noteSent(count: Result): Result {
    if (count <= 0) return count
    this.kernel.budget.chargeBytes(count)
    this.endpoint.writes.progress++
    if (this.endpoint.filter === undefined) this.endpoint.writes.bytes += count
    return count
  }

  flush(): Result {
    return 0
  }

  end(): Result {
    const { driver } = this.kernel
    return driver.shutdown(this.fd, driver.constants.SHUT_WR)
  }

  /** Ends the output now, unless that has been done. A socket that refuses is broken, which its reader finds out. */
  endOutput(): void {
    if (!this.endpoint.writeShut) this.wire.end()
    this.endpoint.writeShut = true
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
    endpoint.writes.forceFlush()
    eachDuty(endpoint, ({ onShare }) => onShare?.(this))
    endpoint.isShared = true
    if (endpoint.state !== "Listening") endpoint.drained = endpoint.shortReadDrains = false
  }

  abandon(): void {
    if (this.closed) return
    this.isAbandoned = true
    this.filter?.abandon()
  }

  closeNow(step: CloseStep | undefined = usualClose.get(this.endpoint)): Effect.Effect<void> {
    if (this.closed) return Effect.void
    this.retire()
    return step === undefined ? this.release() : step(this)
  }

  /** Closes ahead of the scope, which then forgets this descriptor. */
  closeEarly(step?: CloseStep): Effect.Effect<void> {
    return Effect.uninterruptibleMask((restore) => {
      const closing = this.closeNow(step)
      return Effect.flatMap(this.owner.prune(), () => restore(closing))
    })
  }

  /** Lets go without closing. The Effect makes the scope forget this descriptor. */
  disown(): Effect.Effect<void> {
    this.retire()
    this.isReleased = true
    return this.owner.prune()
  }

  /** Calls close(2). The Effect waits only with a positive `SO_LINGER`. */
  release(): Effect.Effect<void> {
    this.isReleased = true
    this.filter?.destroy()
    const result = this.kernel.driver.close(this.fd)
    if (result === this.kernel.again) return closeLingering(this.kernel, this.fd)
    if (result < 0) this.closeFault ??= new Fault(-result)
    return Effect.void
  }

  private retire(): void {
    const { endpoint } = this
    this.closed = true
    if (--endpoint.descriptors === 0)
      eachDuty(endpoint, ({ onLastClose }, value) => onLastClose?.(value, this))
    for (const lane of endpoint.lanes) {
      lane.keepTimer(undefined)
      for (const member of lane.members)
        if (member.descriptor === this && !member.isAccepted) member.abort(this.whyClosed)
    }
  }
}
