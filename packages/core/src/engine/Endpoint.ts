import { Addr } from "@sockstate/addr"
import { Readiness, type Watcher } from "@sockstate/native"
import type { Family, Kind, State } from "../model/types.js"
import type { Task } from "./Budget.js"
import type { Filter } from "./Filter.js"
import type { Kernel } from "./Kernel.js"
import { Lane, type LaneMember } from "./Lane.js"
import type { Mode } from "./operation.js"

/** One kernel socket: what its clones, and their successive handles, share. */
export class Endpoint implements Watcher, Task {
  readonly reads = new Lane()
  readonly writes = new Lane()
  /** Receives of out-of-band data or queued errors, which an ordinary reader must not hold up. */
  urgent: Lane | undefined = undefined
  /** Calls that wait for the library to have room, in a frame buffer or under a server's cap. It has no timeout. */
  room: Lane | undefined = undefined
  /** One for each descriptor that is closing. They hear of every edge, and of every call that leaves a lane. */
  closers: Set<LaneMember> | undefined = undefined
  /** A stream connect is under way. */
  connecting = false
  /** The peer's `sockaddr` as accepted or dialled; the kernel forgets it on a reset. */
  peer: Uint8Array | undefined = undefined
  /** Reading was shut down; the kernel does not tell a non-blocking datagram socket so. */
  readShut = false
  writeShut = false
  /** A reader has been told of the peer's end. */
  inputEnded = false
  descriptors = 0
  /** It stands behind an `Fd.Owned`, and may be no socket at all. */
  isFile = false
  /** The socket's own address, if a call has come by it since the last transition. */
  local: Addr.Addr | undefined = undefined
  /** The same, if the connections that it accepts have it too. */
  private acceptsAt: Addr.Addr | undefined = undefined
  /** A listener made it. */
  wasAccepted = false
  filter: Filter | undefined = undefined
  /** What features keep for this socket, each through its own `Slot`. */
  slots: Array<unknown> | undefined = undefined
  /** Its number has left the library, or came from outside, so there may be holders that it does not know. */
  isShared = false
  /** The errno that ended the connection. The kernel tells only the first call that meets it. */
  brokenBy: number | undefined = undefined
  /** The last read emptied the kernel's queue, and no edge has come since. */
  drained = false
  /** Whether a short read means "drained". It does on plain TCP until something exceptional happens. */
  shortReadDrains = false
  /** The edges that no waiter has heard of yet. */
  private readiness = 0

  constructor(
    readonly kernel: Kernel,
    public state: State,
    readonly kind: Kind,
    readonly family: Family
  ) {}

  get isIp(): boolean {
    return this.family === "ipv4" || this.family === "ipv6"
  }

  /** Whether it is a connected stream socket. */
  get isStream(): boolean {
    return this.kind === "stream" && this.state === "Connected" && !this.isFile
  }

  get lanes(): Array<Lane> {
    return [this.reads, this.writes, this.urgent, this.room].filter((lane) => lane !== undefined)
  }

  noteLocal(address: Addr.Addr | undefined): void {
    this.local = address
    if (this.state === "Listening")
      this.acceptsAt = Addr.isIpSocket(address) && Addr.isUnspecified(address) ? undefined : address
  }

  lane(name: Mode["direction"]): Lane {
    if (name === "read") return this.reads
    if (name === "write") return this.writes
    if (name === "room") return (this.room ??= new Lane())
    this.urgent ??= new Lane()
    this.urgent.timeout = this.reads.timeout
    return this.urgent
  }

  onReady(readiness: number): void {
    if (readiness & Readiness.exceptional) this.shortReadDrains = false
    if (readiness & Readiness.readable) this.drained = false
    this.readiness |= readiness
    this.kernel.budget.schedule(this)
  }

  run(): void {
    const readiness = this.filter?.onReady(this.readiness) ?? this.readiness
    this.readiness = 0
    if (readiness & Readiness.readable) {
      // First, since an ordinary read that passes the mark discards the out-of-band byte.
      this.urgent?.first?.onEdge()
      this.reads.first?.onEdge()
    }
    if (readiness & Readiness.writable) this.writes.first?.onEdge()
    this.closers?.forEach((closer) => closer.onEdge())
  }

  /** The other end of a connection that this listener accepted. It inherits the timeouts, as in the kernel. */
  accepted(peer: Uint8Array): Endpoint {
    const endpoint = new Endpoint(this.kernel, "Connected", this.kind, this.family)
    endpoint.peer = peer
    endpoint.wasAccepted = true
    endpoint.local = this.acceptsAt
    endpoint.shortReadDrains = this.shortReadDrains
    endpoint.reads.timeout = this.reads.timeout
    endpoint.writes.timeout = this.writes.timeout
    return endpoint
  }
}
