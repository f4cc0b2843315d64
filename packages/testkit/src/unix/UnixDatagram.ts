// Unix datagram sockets.
import type { Addr } from "@sockstate/addr"
import { Errno } from "../model/linux.js"
import type { Caller, Incoming, Outgoing } from "../sockets/Sock.js"
import { lookUp } from "./unixNames.js"
import { type Parcel, UnixSock } from "./UnixSock.js"

/** The default `net.unix.max_dgram_qlen`; a queue holds one more. */
const queueLimit = 10

export class UnixDatagram extends UnixSock {
  readonly kind = "datagram"
  /** The sockets that found this one's queue full. */
  readonly #stalled = new Set<UnixDatagram>()

  connect(address: Addr.Addr | undefined, caller: Caller): void {
    if (address?._tag === "UnixUnnamed") throw new Errno("EINVAL")
    if (address !== undefined) this.autobind(caller)
    const other = address && (lookUp(this, address, caller) as this)
    if (other !== undefined) this.#assertWelcomeAt(other)
    this.#changePeer(other)
  }

  #assertWelcomeAt(other: UnixDatagram): void {
    if (other.peer !== undefined && other.peer !== this) throw new Errno("EPERM")
  }

  /** What the old peer had sent is thrown away, and it is told so. */
  #changePeer(peer: this | undefined): void {
    const old = this.peer
    this.peer = peer
    this.#wakeStalled()
    if (old === undefined || old === peer || this.input.length === 0) return
    this.purge()
    if (old.isDead || old.peer !== this) return
    old.error = "ECONNRESET"
    old.notify()
  }

  #isFullFor(sender: UnixDatagram): boolean {
    const isFull = sender !== this && this.peer !== sender && this.input.length > queueLimit
    if (isFull) this.#stalled.add(sender)
    return isFull
  }

  #wakeStalled(): void {
    for (const sender of this.#stalled) sender.notify()
    this.#stalled.clear()
    this.world.stir()
  }

  send(message: Outgoing): number {
    const { data, sender, to } = message
    const attachments = this.attachmentsOf(message)
    if (to?._tag === "UnixUnnamed") throw new Errno("EINVAL")
    this.autobind(sender)
    this.assertMaySendMessage(data)
    const other = to === undefined ? this.peer : (lookUp(this, to, sender) as this)
    if (other === undefined) throw new Errno("ENOTCONN")
    if (other.isDead) {
      this.#changePeer(undefined)
      throw new Errno("ECONNREFUSED")
    }
    this.#assertWelcomeAt(other)
    if (other.readShut) throw new Errno("EPIPE")
    if (other.#isFullFor(this)) throw new Errno("EAGAIN")
    return this.post(other, data, attachments, message)
  }

  receive(maxBytes: number, peek: boolean): Incoming {
    const incoming = this.receiveMessage(maxBytes, peek)
    if (incoming === undefined) throw new Errno("EAGAIN")
    return incoming
  }

  protected override shift(): Parcel {
    this.#wakeStalled()
    return super.shift()
  }

  protected isWritable(): boolean {
    return this.room > 0 && !(this.peer !== undefined && this.peer.#isFullFor(this))
  }
}
