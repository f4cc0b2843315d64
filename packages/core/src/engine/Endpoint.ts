import { Addr } from "@sockstate/addr"
import { Readiness, type Watcher } from "@sockstate/native"
import type { Family, Kind, State } from "../model/types.js"
import type { Filter } from "./Filter.js"
import type { Kernel } from "./Kernel.js"
import { Lane } from "./Lane.js"

/** One kernel socket: what its clones, and their successive handles, share. */
export class Endpoint implements Watcher {
  readonly reads = new Lane()
  readonly writes = new Lane()
  /** Receives of out-of-band data or queued errors, which an ordinary reader must not hold up. */
  urgent: Lane | undefined = undefined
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
  /** A read came after the edge that is about to be reported. */
  wasReadEarly = false

  constructor(
    readonly kernel: Kernel,
    public state: State,
    readonly kind: Kind,
    readonly family: Family
  ) {}

  get isIp(): boolean {
    return this.family === "ipv4" || this.family === "ipv6"
  }

  noteLocal(address: Addr.Addr | undefined): void {
    this.local = address
    if (this.state === "Listening")
      this.acceptsAt = Addr.isIpSocket(address) && Addr.isUnspecified(address) ? undefined : address
  }

  lane(name: "read" | "write" | "urgent"): Lane {
    if (name !== "urgent") return name === "read" ? this.reads : this.writes
    this.urgent ??= new Lane()
    this.urgent.timeout = this.reads.timeout
    return this.urgent
  }

  beforeBatch(readiness: number): void {
    this.kernel.batch.isOpen = true
    // Only on plain TCP, where a read takes nothing from the kernel but bytes.
    const isPlain =
      this.shortReadDrains && (readiness & Readiness.exceptional) === 0 && this.urgent === undefined
    if (isPlain && readiness & Readiness.readable) this.reads.first?.readEarly?.()
  }

  afterBatch(): void {
    this.kernel.batch.close()
  }

  onReady(readiness: number): void {
    this.kernel.batch.read()
    if (this.filter !== undefined) readiness = this.filter.onReady(readiness)
    if (readiness & Readiness.exceptional) this.shortReadDrains = false
    if (readiness & Readiness.readable) {
      if (!this.wasReadEarly) this.drained = false
      this.wasReadEarly = false
      // First, since an ordinary read that passes the mark discards the out-of-band byte.
      this.urgent?.first?.onEdge()
      this.reads.first?.onEdge()
    }
    if (readiness & Readiness.writable) this.writes.first?.onEdge()
  }

  nudgeAll(): void {
    this.reads.nudgeAll()
    this.writes.nudgeAll()
    this.urgent?.nudgeAll()
  }

  dropAlarms(): void {
    this.reads.dropAlarm()
    this.writes.dropAlarm()
    this.urgent?.dropAlarm()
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
