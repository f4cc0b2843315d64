import type * as Duration from "effect/Duration"
import type { Fault } from "../model/Fault.js"
import type { Timer } from "./Timer.js"

/** What a socket knows of a `Waiter`, which describes each member. */
export interface LaneMember {
  previous: LaneMember | undefined
  next: LaneMember | undefined
  readonly descriptor: object
  readonly isInLane: boolean
  readonly isBlocked: boolean
  readonly isPartWay: boolean
  isAccepted: boolean
  flushNow?(isForced: boolean): void
  onEdge(): void
  scheduleRetry(): void
  expire(why?: string): void
  abort(fault: Fault): void
}

/**
 * The calls that wait on one direction of a socket, in order. Only the first may make a syscall. The write lane is the
 * connection's one output queue: it holds waiting writes, buffered frames and a pending shutdown alike.
 */
export class Lane {
  first: LaneMember | undefined = undefined
  last: LaneMember | undefined = undefined
  timeout: Duration.Duration | undefined = undefined
  /** Grows whenever a byte moves in this direction or a call ends well. That restarts the timeout of every member. */
  progress = 0
  /** How many bytes of the application have moved in this direction. Under TLS they are the decrypted ones. */
  bytes = 0
  /** Waits mostly follow one another, so each leaves its timer to the next. */
  spareTimer: Timer | undefined = undefined

  get members(): Array<LaneMember> {
    const members: Array<LaneMember> = []
    for (let member = this.first; member !== undefined; member = member.next) members.push(member)
    return members
  }

  /** Whether it holds output that must leave before a shutdown, a close or a hand-over. */
  get hasAccepted(): boolean {
    return this.members.some(({ isAccepted }) => isAccepted)
  }

  join(member: LaneMember): void {
    member.previous = this.last
    if (this.last === undefined) this.first = member
    else this.last.next = member
    this.last = member
  }

  leave({ next, previous }: LaneMember): void {
    if (next === undefined) this.last = previous
    else next.previous = previous
    if (previous !== undefined) {
      previous.next = next
    } else {
      this.first = next
      next?.scheduleRetry()
    }
  }

  /** Writes the buffered output at the front now, unless the kernel is known to have no room. */
  flush(): void {
    this.first?.flushNow?.(false)
  }

  /** Writes as much buffered output as the kernel takes now, even if the budget is used up. */
  forceFlush(): void {
    for (let head: LaneMember | undefined; head !== this.first;) {
      head = this.first
      head?.flushNow?.(true)
    }
  }

  keepTimer(timer: Timer | undefined): void {
    this.spareTimer?.dispose()
    this.spareTimer = timer
  }

  retryAll(): void {
    for (const member of this.members) member.scheduleRetry()
  }
}
