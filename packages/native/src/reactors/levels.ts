// Edges, made from a reactor that reports levels. A direction falls silent once it has been reported, until a call
// finds that it would wait there.
import { type Addon, type Calls, type Reactor, tryLater } from "../model/Addon.js"
import { Readiness, type Result, type Watcher } from "../model/Driver.js"
import { after } from "../model/timers.js"
import { keeperOf } from "./keepAlive.js"

const { exceptional, readable, writable } = Readiness

interface Entry {
  watcher: Watcher
  interest: number
  armed: number
  /** What the source was last told, or -1 if it has stopped by itself. */
  applied: number
  /** The delays of the reports of writability that are due with no event. */
  readonly pokes: Set<number>
}

type Tell = (fd: number, readiness: number) => void

/** Reports levels of the interest that it was last given for each descriptor. */
type Source = (fd: number, interest: number) => Result

const libuvSource = (addon: Addon, tell: Tell): Source => {
  const events = new Int32Array(2)
  const started = addon.start(events, () => tell(events[0]!, events[1]!), true)
  if (started < 0) throw new Error(`sockstate's reactor did not start: errno ${-started}`)
  return addon.watch
}

const longestPause = 16

/** For a runtime with no libuv. It looks less often the longer nothing happens. */
const timerSource = ({ constants, poll }: Calls, tell: Tell): Source => {
  const { POLLIN, POLLOUT } = constants
  const interests = new Map<number, number>()
  let cancel: (() => void) | undefined
  let pause = 0
  const lookAfter = (millis: number): void => {
    cancel?.()
    pause = millis
    cancel = after(millis, look, false)
  }
  const look = (): void => {
    lookAfter(Math.min(2 * pause, longestPause))
    for (const [fd, interest] of Array.from(interests)) {
      const found = poll(fd, (interest & readable && POLLIN) | (interest & writable && POLLOUT))
      if (found === 0) continue
      if (pause > 1) lookAfter(1)
      tell(
        fd,
        found & ~(POLLIN | POLLOUT) ? interest : (found & POLLIN && readable) | (found & POLLOUT && writable)
      )
    }
    if (interests.size > 0) return
    cancel!()
    pause = 0
  }
  return (fd, interest) => {
    if (interest === 0) interests.delete(fd)
    else interests.set(fd, interest)
    if (interest !== 0 && pause !== 1) lookAfter(1)
    return 0
  }
}

/** How long to wait for what no readiness announces. */
const pokeDelay = 5

export const withLevels = (
  calls: Calls,
  addon: Addon,
  hasLibuv: boolean,
  writeRetryMillis?: number
): Calls & Reactor => {
  const { EAGAIN, EALREADY, EINPROGRESS, POLLIN, POLLOUT } = calls.constants
  const entries = new Map<number, Entry>()
  /** The entry whose watcher is running. It mostly waits again, so the source hears only of the outcome. */
  let current: Entry | undefined

  const settle = (fd: number, entry: Entry): Result => {
    const wanted = entry.armed & entry.interest
    if (entry === current || wanted === entry.applied) return 0
    const result = source(fd, wanted)
    if (result === 0) entry.applied = wanted
    return result
  }

  const tell: Tell = (fd, readiness) => {
    const entry = entries.get(fd)
    if (entry === undefined) return
    if (readiness & exceptional) entry.applied = -1
    entry.armed &= ~readiness
    current = entry
    try {
      // Always exceptional, so that no reader skips the call that would arm it again.
      entry.watcher.onReady(readiness | exceptional)
    } finally {
      current = undefined
      if (entries.get(fd) === entry) settle(fd, entry)
    }
  }

  const source = hasLibuv ? libuvSource(addon, tell) : timerSource(calls, tell)

  const arm = (fd: number, directions: number): void => {
    const entry = entries.get(fd)
    if (entry === undefined) return
    entry.armed |= directions
    settle(fd, entry)
  }

  const poke = (fd: number, delay: number = pokeDelay): void => {
    const entry = entries.get(fd)
    if (entry === undefined || entry.pokes.has(delay)) return
    entry.pokes.add(delay)
    const report = (): void => {
      entry.pokes.delete(delay)
      tell(fd, writable)
    }
    after(delay, report, false)
  }

  const arming =
    <Rest extends Array<unknown>>(call: (fd: number, ...rest: Rest) => Result, direction: number) =>
    (fd: number, ...rest: Rest): Result => {
      const result = call(fd, ...rest)
      if (result === tryLater) poke(fd)
      if (result === -EAGAIN && direction === writable && writeRetryMillis !== undefined)
        poke(fd, writeRetryMillis)
      if (result === -EAGAIN || result === -EINPROGRESS || result === -EALREADY) arm(fd, direction)
      return result === tryLater ? -EAGAIN : result
    }

  const forgetting =
    (call: (fd: number) => Result) =>
    (fd: number): Result => {
      if (entries.delete(fd)) source(fd, 0)
      return call(fd)
    }

  const keep = keeperOf(addon)
  let holds = 0

  return {
    ...calls,
    accept: arming(calls.accept, readable),
    read: arming(calls.read, readable),
    write: arming(calls.write, writable),
    recv: arming(calls.recv, readable),
    recvfrom: arming(calls.recvfrom, readable),
    recvmsg: arming(calls.recvmsg, readable),
    connect: arming(calls.connect, writable),
    send: arming(calls.send, writable),
    sendto: arming(calls.sendto, writable),
    sendmsg: arming(calls.sendmsg, writable),
    close: forgetting(calls.close),
    release: forgetting(calls.release),
    poll: (fd, events) => {
      const found = calls.poll(fd, events)
      if (found === 0) arm(fd, (events & POLLIN && readable) | (events & POLLOUT && writable))
      return found
    },
    // On Linux the last acknowledgement comes as a writable edge.
    unacknowledged: (fd) => {
      const count = calls.unacknowledged(fd)
      if (count > 0) poke(fd)
      return count
    },
    watch: (fd, interest, watcher) => {
      const entry = entries.get(fd) ?? { watcher, interest, armed: 0, applied: 0, pokes: new Set<number>() }
      const result = settle(fd, Object.assign(entry, { watcher, interest, armed: interest }))
      if (result === 0) entries.set(fd, entry)
      // The first write that has to wait comes before its socket is watched.
      if (interest & writable && writeRetryMillis !== undefined) poke(fd, writeRetryMillis)
      return result
    },
    hold: (held) => keep((holds += held ? 1 : -1) > 0)
  }
}
