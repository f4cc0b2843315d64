// What a fiber may do to a connection.
import { host } from "@sockstate/native"
import { Duration, Effect, Exit } from "effect"
import { Fd, Framed, Opt, Socket, Unix } from "sockstate"
import { interruptNow, provideScope, upTo } from "../../../../../test/support/effect.js"
import { receive } from "../../lifecycle/passing.js"
import { prefixSize } from "./Ledger.js"
import { type Link, never, type Step } from "./Link.js"

type Action = (link: Link) => Step | void

/** Runs a step in a fiber of the connection. That fiber then turns on another, straight from whatever woke it. */
const inFiber = (link: Link, mayInterrupt: boolean, step: () => Step): Step => {
  const { storm } = link
  const limited = () =>
    mayInterrupt && storm.chance(0.25)
      ? Effect.catchIf(
          Effect.timeout(Effect.suspend(step), 1),
          ({ _tag }) => _tag.startsWith("Timeout"),
          () => Effect.sync(() => link.note("Effect.timeout"))
        )
      : step()
  const next = Effect.suspend(() => (storm.chance(0.3) ? storm.strike : Effect.void))
  return link.fork(() => Effect.andThen(limited(), next), mayInterrupt)
}

const writeOne = (link: Link, writer: object): Step => {
  const { framed, ledger, socket, storm } = link
  const entry = ledger.add(writer, storm.size(link.isHarsh ? 0.3 : 0.15))
  const { bytes } = entry
  if (framed && storm.chance(0.75)) {
    const name = storm.pick(["send", "send", "trySend"] as const)
    return link.call(name, Framed[name](framed, bytes.subarray(prefixSize)), (exit, error) => {
      entry.status = Exit.isSuccess(exit) ? "accepted" : error === undefined ? "unknown" : "refused"
    })
  }
  const data = storm.chance(0.3) ? [bytes.subarray(0, 5), bytes.subarray(5)] : bytes
  return link.call("writeAll", Socket.writeAll(socket, data), (exit, error) => {
    if (Exit.isSuccess(exit)) entry.status = "written"
    else if (error !== undefined && !error.written && !link.isBroken) entry.status = "refused"
  })
}

const write: Action = (link) => {
  const writer = {}
  const one = () => Effect.suspend(() => writeOne(link, writer))
  return inFiber(link, link.isHarsh, () => Effect.forEach(upTo(1 + link.storm.below(4)), one))
}

const read: Action = (link) =>
  inFiber(link, true, () => {
    const { framed, socket, storm } = link
    const count = 1 + storm.size(0.1)
    if (framed || storm.chance(0.6)) return link.read(count)
    // Asking for more than the peer has left would fail, and other reads may be ahead of this one.
    const exactly = Effect.catchIf(
      Socket.readExact(socket, Math.min(count, link.unread)),
      ({ reason }) => reason === "UnexpectedEnd",
      () => Effect.succeed(new Uint8Array(0))
    )
    return link.call("readExact", exactly, (exit) => Exit.isSuccess(exit) && link.take(exit.value as any))
  })

const flush: Action = (link) =>
  inFiber(link, true, () => (link.framed ? link.flushBy("flush", Framed.flush(link.framed)) : Effect.void))

const detach: Action = (link) =>
  inFiber(link, false, () =>
    link.framed
      ? link.flushBy("detach", Framed.detach(link.framed), () => (link.framed = undefined))
      : Effect.void
  )

const interrupt: Action = ({ fibers, storm }) => {
  const victims = [...fibers].filter(([, mayInterrupt]) => mayInterrupt)
  if (victims.length > 0) interruptNow(storm.pick(victims)[0])
}

const setTimeouts: Action = (link) => {
  const { isHarsh, socket, storm } = link
  const option = isHarsh && storm.chance(0.5) ? Opt.WriteTimeout : Opt.ReadTimeout
  return link.call("set", Socket.set(socket, option, storm.pick([1, 3, Duration.infinity])))
}

/** A socket that is between owners has no handle to end it by. */
const ending = (link: Link, mayInterrupt: boolean, step: () => Step): Step =>
  inFiber(link, mayInterrupt, () => {
    if (link.isMoving || link.isClosed) return Effect.void
    link.isEnding = true
    return step()
  })

const shutdown: Action = (link) =>
  ending(link, false, () => {
    if (link.framed && link.storm.chance(0.4))
      return link.flushBy("end", Framed.end(link.framed), () => (link.isShut = true))
    if (link.ledger.accepted.length > 0) link.note("shutdown behind frames")
    return link.shutdown("shutdown")
  })

const closeGracefully: Action = (link) => {
  const isHasty = link.storm.chance(0.25)
  return ending(link, isHasty, () => {
    link.isClosed = true
    link.isBroken ||= isHasty
    return link.call("closeGracefully", Socket.closeGracefully(link.socket, { timeout: isHasty ? 3 : never }))
  })
}

const close: Action = (link) =>
  ending(link, false, () => {
    link.isClosed = link.isBroken = true
    return link.call("close", Socket.close(link.socket))
  })

const breakElsewhere: Action = (link) => {
  link.isBroken = true
  if (link.isRelayed && link.storm.chance(0.5))
    return link.call("close a leg", Socket.close(link.storm.pick(link.legs)))
  link.note("the peer vanishes")
  link.peer.vanish()
}

const claim = { state: "Connected", kind: "stream", family: "ipv4" } as const

/** `sendMsg` only copies a descriptor. It is `release` that refuses while the next owner would miss bytes. */
const throughUnixSocket = (link: Link): Step =>
  Effect.gen(function* () {
    const fd = yield* Fd.adopt(yield* Socket.release(link.socket))
    const [left, right] = yield* Unix.pair("stream")
    yield* Socket.sendMsg(left, { data: "x", fds: [fd] })
    return (yield* receive(right)).fds[0]
  })

const handOver: Action = (link) =>
  inFiber(link, false, () => {
    if (!host.hasDescriptors || link.isTls || link.framed || link.isMoving || link.isEnding)
      return Effect.void
    link.isMoving = true
    const isSent = link.storm.chance(0.5)
    const moved = Effect.flatMap(isSent ? throughUnixSocket(link) : Socket.release(link.socket), (fd) =>
      provideScope(Socket.fromFd(fd, claim), link.scope)
    )
    return link.call(isSent ? "sendMsg" : "release", Effect.scoped(moved), (exit) => {
      link.isMoving = false
      if (Exit.isSuccess(exit)) link.socket = exit.value
    })
  })

const weighted: Array<[weight: number, Action]> = [
  [60, write],
  [60, read],
  [30, interrupt],
  [30, ({ peer, storm }) => peer.send(1 + storm.size(0.05))],
  [14, ({ peer, storm }) => peer.setReading(storm.chance(0.4))],
  [12, handOver],
  [10, flush],
  [10, (link) => link.interruptRelay()],
  [8, setTimeouts],
  [2, detach],
  [2, shutdown],
  [2, closeGracefully],
  [1, close],
  [1, (link) => (link.storm.chance(0.5) ? breakElsewhere(link) : link.peer.finish())]
]

/** Each action, as many times as its weight. */
export const actions = weighted.flatMap(([weight, action]) => upTo(weight).map(() => action))
