// A Node stream behind the syscalls of one socket, so that the engine runs on it unchanged. No syscall runs the
// stream's own code, since that may use the buffers that the engine shares between sockets.
import { type Constants, type Driver, Readiness, type Result, type Watcher } from "@sockstate/native"
import { Buffer } from "node:buffer"
import * as os from "node:os"
import type { Duplex } from "node:stream"
import { Signal } from "../../effect/Signal.js"

const { errno } = os.constants
const flags = {
  MSG_PEEK: 2,
  POLLIN: 1,
  POLLOUT: 4,
  POLLERR: 8,
  POLLHUP: 16,
  SHUT_RD: 0,
  SHUT_WR: 1,
  SHUT_RDWR: 2
}
const constants = { ...errno, ...flags } as unknown as Constants

/** The most that one write hands to the stream. */
const largestWrite = 64 * 1024

/** How long a closed stream gets to deliver its output and end by itself, in milliseconds, before it is destroyed. */
export const closeMillis = 10_000

export type Timers = Pick<Driver, "defer" | "after" | "now">

class NotBytes extends TypeError {}

export class StreamSocket {
  /** Changes with each event of the stream. */
  readonly changes = new Signal()
  #error: Error | undefined = undefined
  #unread: Uint8Array = new Uint8Array(0)
  /** Bytes that were taken, and whose write has not called back. */
  #unsent = 0
  #isReadShut = false
  #isWriteShut = false
  #watcher: Watcher | undefined = undefined
  #isEdgeDue = false
  #isClosed = false
  /** The stream had nothing more to give, and has had no event since. */
  #isDrained = false

  constructor(
    private readonly stream: Duplex,
    private readonly timers: Timers
  ) {
    stream.allowHalfOpen = true
    for (const event of ["readable", "end", "finish", "close"]) stream.on(event, this.#onEvent)
    stream.on("error", (error) => {
      this.#error ??= error
      this.#onEvent()
    })
  }

  /** Whether the stream has written all that it ever will. */
  get isFlushed(): boolean {
    return this.stream.writableFinished || this.stream.destroyed
  }

  readonly #onEvent = (): void => {
    this.changes.changed()
    this.#isDrained = false
    this.#raiseEdge()
  }

  #raiseEdge(): void {
    if (this.#isEdgeDue || this.#isClosed) return
    this.#isEdgeDue = true
    this.timers.defer(() => {
      this.#isEdgeDue = false
      if (this.#isClosed) return
      this.#pull()
      this.#watcher?.onReady(Readiness.readable | Readiness.writable)
    })
  }

  #pull(): void {
    const { stream } = this
    while (this.#unread.length === 0 && !this.#isDrained) {
      const chunk: unknown = this.#error instanceof NotBytes ? null : stream.read()
      if (typeof chunk === "string") this.#unread = Buffer.from(chunk, stream.readableEncoding ?? "utf8")
      else if (chunk instanceof Uint8Array) this.#unread = chunk
      else if (chunk === null) this.#isDrained = true
      else
        stream.destroy((this.#error = new NotBytes("the stream gave a value that is neither bytes nor text")))
    }
  }

  /** What the stream failed with. One of `Duplex.from` reports a plain `destroy` as an abort. */
  get error(): NodeJS.ErrnoException | undefined {
    const error: NodeJS.ErrnoException | null | undefined = this.#error ?? this.stream.errored
    return error && error.code !== "ABORT_ERR" ? error : undefined
  }

  /** A negated errno if the stream has failed, and otherwise zero. */
  get #failure(): Result {
    const { error } = this
    return error === undefined ? 0 : -(constants[String(error.code)] ?? errno.EIO)
  }

  /** Gives the count of unread bytes, zero at the end, or a negated errno. */
  #fill(): Result {
    const { stream } = this
    if (this.#unread.length > 0 || this.#isReadShut || stream.readableEnded) return this.#unread.length
    if (this.#isDrained) return this.#failure || (stream.closed ? -errno.ECONNRESET : -errno.EAGAIN)
    this.#raiseEdge()
    return -errno.EAGAIN
  }

  #recv(into: Uint8Array, offset: number, length: number, flag: number): Result {
    const count = Math.min(this.#fill(), length)
    if (count <= 0) return count
    into.set(this.#unread.subarray(0, count), offset)
    if (flag !== flags.MSG_PEEK) this.#unread = this.#unread.subarray(count)
    return count
  }

  /** Zero if a write would be taken now. */
  get #writeRefusal(): Result {
    const { destroyed, writableEnded } = this.stream
    if (destroyed || writableEnded || this.#isWriteShut) return this.#failure || -errno.EPIPE
    return this.#failure || (this.#unsent >= largestWrite ? -errno.EAGAIN : 0)
  }

  #later(step: () => void): void {
    queueMicrotask(() => {
      try {
        step()
      } catch (thrown) {
        this.stream.destroy(thrown as Error)
      }
    })
  }

  #send(parts: ReadonlyArray<Uint8Array>): Result {
    const total = parts.reduce((sum, { length }) => sum + length, 0)
    if (this.#writeRefusal < 0 || total === 0) return this.#writeRefusal
    const copy = Buffer.concat(parts, Math.min(total, largestWrite))
    this.#unsent += copy.length
    this.#later(() =>
      this.stream.write(copy, () => {
        this.#unsent -= copy.length
        this.#onEvent()
      })
    )
    return copy.length
  }

  #shutdown(how: number): Result {
    if (how !== flags.SHUT_WR) this.#isReadShut = true
    if (how === flags.SHUT_RD || this.#isWriteShut) return 0
    this.#isWriteShut = true
    this.#later(() => this.stream.end())
    return 0
  }

  /** Destroying it now would lose what its transforms still hold, such as the end of compressed data. */
  #close(): Result {
    const { stream } = this
    this.#isClosed = true
    this.#shutdown(flags.SHUT_WR)
    this.#later(() =>
      stream
        .off("readable", this.#onEvent)
        .on("data", () => {})
        .resume()
    )
    if (!stream.destroyed)
      stream.once(
        "close",
        this.timers.after(closeMillis, () => stream.destroy())
      )
    return 0
  }

  #poll(events: number): Result {
    const isReadable = (events & flags.POLLIN) !== 0 && this.#fill() !== -errno.EAGAIN
    const isWritable = (events & flags.POLLOUT) !== 0 && this.#writeRefusal !== -errno.EAGAIN
    return (
      (isReadable ? flags.POLLIN : 0) |
      (isWritable ? flags.POLLOUT : 0) |
      (this.stream.destroyed ? flags.POLLHUP : 0)
    )
  }

  /** Every call that it does not name gives `EOPNOTSUPP`. */
  get driver(): Driver {
    const known = {
      system: "a Node stream",
      constants,
      defer: this.timers.defer,
      after: this.timers.after,
      now: this.timers.now,
      recv: (_, into, offset, length, flag) => this.#recv(into, offset, length, flag),
      recvfrom: (_, into, length, flag) => this.#recv(into, 0, length, flag),
      send: (_, bytes, offset, length) => this.#send([bytes.subarray(offset, offset + length)]),
      sendmsg: (_, parts) => this.#send(parts),
      shutdown: (_, how) => this.#shutdown(how),
      close: () => this.#close(),
      poll: (_, events) => this.#poll(events),
      unacknowledged: () => this.#unsent,
      watch: (_fd, _interest, watcher) => {
        this.#watcher = watcher
        this.#onEvent()
        return 0
      },
      // Whatever is behind the stream keeps the process alive.
      hold: () => {},
      pipe: undefined,
      splice: undefined
    } satisfies { readonly [Name in keyof Driver]?: Driver[Name] | undefined }
    return Object.setPrototypeOf(
      known,
      new Proxy({}, { get: () => () => -(errno.EOPNOTSUPP ?? errno.ENOTSUP) })
    )
  }
}
