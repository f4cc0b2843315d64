import * as Duration from "effect/Duration"
import { Alarm, longestAlarm } from "./Alarm.js"

export interface LaneMember {
  previous: LaneMember | undefined
  next: LaneMember | undefined
  /** Whether the call has made progress that it cannot take back. */
  readonly isPartWay: boolean
  /** A write whose bytes have all been taken by a filter, and that only waits for them to leave. */
  readonly isAllTaken: boolean
  /** Bytes that a call has already accepted get their last chance: the socket is about to be shut, closed or handed on. */
  hurry?(): void
  /** An edge is about to be reported, in a batch. */
  readEarly?(): void
  /** The kernel reported an edge. */
  onEdge(): void
  /** Something else changed: it is this member's turn, or its socket was closed or retired. */
  nudge(): void
  /** Its time is up. One last attempt asks the kernel, since the event loop may have been too busy to hear it. */
  expire(why?: string): void
}

/** The calls that wait on one direction of a socket, in order. Only the first may make a syscall. */
export class Lane {
  first: LaneMember | undefined = undefined
  timeout: Duration.Duration | undefined = undefined
  /** The last call needed no wait. */
  isFlowing = false
  #last: LaneMember | undefined = undefined
  #spareAlarm: Alarm | undefined = undefined

  /** Has a member expire after the timeout, on the real clock. */
  setAlarm(member: LaneMember): Alarm {
    const millis = Math.min(Duration.toMillis(this.timeout!), longestAlarm)
    if (this.#spareAlarm?.millis !== millis) this.dropAlarm()
    this.#spareAlarm?.restart()
    const alarm = this.#spareAlarm ?? new Alarm(millis)
    this.#spareAlarm = undefined
    alarm.owner = member
    return alarm
  }

  returnAlarm(alarm: Alarm): void {
    this.dropAlarm()
    alarm.owner = undefined
    this.#spareAlarm = alarm
  }

  dropAlarm(): void {
    this.#spareAlarm?.cancel()
    this.#spareAlarm = undefined
  }

  join(member: LaneMember): void {
    member.previous = this.#last
    if (this.#last === undefined) this.first = member
    else this.#last.next = member
    this.#last = member
  }

  leave({ next, previous }: LaneMember): void {
    if (next === undefined) this.#last = previous
    else next.previous = previous
    if (previous !== undefined) {
      previous.next = next
    } else {
      this.first = next
      next?.nudge()
    }
  }

  /** Whether a write has begun, and still has bytes to give. */
  get hasUnfinishedWrite(): boolean {
    let member = this.first
    while (member !== undefined && (!member.isPartWay || member.isAllTaken)) member = member.next
    return member !== undefined
  }

  nudgeAll(): void {
    for (let member = this.first; member !== undefined; member = member.next) member.nudge()
  }
}
