import { Handle } from "@sockstate/core/siblings"
import { Readiness, type Watcher } from "@sockstate/native"
import { Effect } from "effect"
import { Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { settle } from "./effect.js"
import { withDriver } from "./sockets.js"

/**
 * Stands between one socket and the real kernel, so that a test decides how much it can write and how long its send queue
 * seems. A real queue changes whenever an acknowledgement comes, which no test clock can hold back.
 */
export class Valve {
  /** What `unacknowledged` gives for the socket. */
  queued = 0
  /** The errno with which its writes fail. */
  error: string | undefined = undefined
  /** How many bytes have been read, by any socket. */
  received = 0
  /** The calls that were made with the socket's number after its close(2). */
  readonly lateCalls: Array<string> = []
  isClosed = false
  private fd = -1
  private room = Infinity
  private readonly watchers = new Map<number, Watcher>()

  readonly provide = withDriver((real) => {
    const send = (fd: number, bytes: Uint8Array) => {
      if (this.error !== undefined) return -real.constants[this.error]!
      if (this.room === 0) return -real.constants.EAGAIN
      const count = real.send(fd, bytes, 0, Math.min(bytes.length, this.room), 0)
      this.room -= Math.max(count, 0)
      return count
    }
    const counted = (count: number) => {
      this.received += Math.max(count, 0)
      return count
    }
    const calls: typeof real = {
      ...real,
      send: (fd, bytes, offset, length, flags) =>
        fd === this.fd
          ? send(fd, bytes.subarray(offset, offset + length))
          : real.send(fd, bytes, offset, length, flags),
      sendmsg: (fd, parts, ...rest) =>
        fd === this.fd ? send(fd, Buffer.concat(parts)) : real.sendmsg(fd, parts, ...rest),
      recv: (...args) => counted(real.recv(...args)),
      recvfrom: (...args) => counted(real.recvfrom(...args)),
      unacknowledged: (fd) => (fd === this.fd ? this.queued : real.unacknowledged(fd)),
      watch: (fd, interest, watcher) => {
        this.watchers.set(fd, watcher)
        return real.watch(fd, interest, watcher)
      },
      close: (fd) => {
        this.isClosed ||= fd === this.fd
        return real.close(fd)
      }
    }
    const noting = Object.entries(calls)
      .filter(([name, call]) => typeof call === "function" && name !== "after")
      .map(([name, call]) => [
        name,
        (...args: Array<unknown>) => {
          if (this.isClosed && args[0] === this.fd) this.lateCalls.push(name)
          return call(...args)
        }
      ])
    // With no clock, a slow machine puts no socket off.
    return { ...Object.fromEntries(noting), now: undefined }
  })

  /** A TCP connection on this valve's driver. */
  readonly pair: Effect.Effect<any, any, any> = Effect.tap(this.provide(Fixtures.tcpPair()), (ends) =>
    Effect.forEach(ends, (end) => Socket.set(end, Opt.NoDelay, true))
  )

  /** Puts the valve on a socket, with room for this many bytes. */
  fit(socket: any, room: number = 0) {
    this.fd = Handle.descriptorOf(socket).fd
    this.room = room
  }

  /** Makes room for this many bytes, and raises a writable edge. */
  allow(room: number = Infinity) {
    return Effect.suspend(() => {
      this.room = room
      setImmediate(() => this.watchers.get(this.fd)?.onReady(Readiness.writable))
      return settle
    })
  }
}
