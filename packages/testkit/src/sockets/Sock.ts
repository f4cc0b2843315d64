// What every in-memory socket has. Each method is the syscall of its name, and throws its errno.
import type { Addr } from "@sockstate/addr"
import type { ControlMessage } from "@sockstate/core/siblings"
import { type Code, Errno, linux, type OptionName } from "../model/linux.js"
import type { Path } from "../record/entries.js"
import type { Flow } from "../record/Flow.js"
import type { Machine } from "../world/Machine.js"
import type { World } from "../world/World.js"

export type Kind = "stream" | "datagram" | "seqpacket"

/** The process that makes a call. */
export interface Caller {
  readonly world: World
  readonly machine: Machine
  readonly identity: Identity
  readonly isPrivileged: boolean
  sockAt(fd: number): Sock
}

export interface Outgoing {
  readonly data: Uint8Array
  /** All that the program offered. It is longer than `data` if a fault makes the write short. */
  readonly offered: Uint8Array
  readonly to: Addr.Addr | undefined
  readonly control: ReadonlyArray<ControlMessage>
  readonly sender: Caller
}

export interface Incoming {
  readonly data: Uint8Array
  readonly from?: Addr.Addr | undefined
  readonly truncated?: boolean
  readonly control?: ReadonlyArray<ControlMessage>
  /** Passed sockets. Each is counted as in flight until the receiver has dealt with it. */
  readonly rights?: ReadonlyArray<Sock>
}

export const endOfInput: Incoming = { data: new Uint8Array(0) }

export abstract class Sock {
  abstract readonly kind: Kind
  abstract readonly family: "ipv4" | "ipv6" | "unix"
  readonly world: World
  readonly machine: Machine
  readonly cookie: number
  /** Told of every change that could end a wait. */
  readonly watchers = new Set<() => void>()
  /** The options that were set. */
  options = new Map<OptionName, Uint8Array>()
  descriptors = 0
  inFlight = 0
  mode = 0o777
  error: Code | undefined = undefined
  readShut = false
  writeShut = false
  isListening = false
  /** For the story: the ends of its connection, and what its peer writes to it if it is a stream. */
  path: Path | undefined = undefined
  inbound: Flow | undefined = undefined

  constructor(readonly creator: Caller) {
    this.world = creator.world
    this.machine = creator.machine
    this.cookie = this.world.nextId()
  }

  abstract bind(address: Addr.Addr, caller: Caller): void
  /** Undefined is `AF_UNSPEC`. */
  abstract connect(address: Addr.Addr | undefined, caller: Caller): void
  abstract localAddress(): Addr.Addr
  abstract peerAddress(): Addr.Addr | undefined
  abstract send(message: Outgoing): number
  abstract receive(maxBytes: number, peek: boolean): Incoming
  protected abstract isReadable(): boolean
  protected abstract isWritable(): boolean
  /** The last reference is gone. */
  protected abstract dispose(): void

  listen(_backlog: number, _caller: Caller): void {
    throw new Errno("EOPNOTSUPP")
  }

  accept(): Sock {
    throw new Errno("EOPNOTSUPP")
  }

  shutdown(read: boolean, write: boolean): void {
    this.readShut ||= read
    this.writeShut ||= write
    this.notify()
  }

  /** Ends a connection as a broken network would. Only TCP has that. */
  abort(_code: Code): void {}

  unacknowledged(): number {
    return 0
  }

  /** An option was set. */
  reconsider(): void {}

  poll(): number {
    return (
      (this.readShut || this.isReadable() ? linux.POLLIN : 0) |
      (this.isWritable() ? linux.POLLOUT : 0) |
      (this.error === undefined ? 0 : linux.POLLERR) |
      (this.readShut ? linux.POLLRDHUP : 0) |
      (this.readShut && this.writeShut ? linux.POLLHUP : 0)
    )
  }

  notify(): void {
    for (const watcher of this.watchers) watcher()
  }

  takeError(): Code | undefined {
    const { error } = this
    this.error = undefined
    return error
  }

  protected throwPending(): void {
    if (this.error !== undefined) throw new Errno(this.takeError()!)
  }

  /** Called after `descriptors` or `inFlight` went down. */
  release(): void {
    if (this.descriptors + this.inFlight === 0) this.dispose()
  }
}

export interface Identity {
  readonly pid: number
  readonly uid: number
  readonly gid: number
  readonly groups: ReadonlyArray<number>
  readonly label: Uint8Array | undefined
}
