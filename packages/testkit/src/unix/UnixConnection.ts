// Unix stream and seqpacket sockets.
import type { Addr } from "@sockstate/addr"
import { Buffer } from "node:buffer"
import { Errno, linux } from "../model/linux.js"
import { isOn } from "../sockets/options.js"
import {
  type Caller,
  endOfInput,
  type Identity,
  type Incoming,
  type Outgoing,
  type Sock
} from "../sockets/Sock.js"
import { lookUp } from "./unixNames.js"
import { UnixSock } from "./UnixSock.js"

export class UnixConnection extends UnixSock {
  #backlog = 0
  #listenerIdentity: Identity | undefined = undefined
  readonly #established: Array<UnixConnection> = []

  constructor(
    creator: Caller,
    readonly kind: "stream" | "seqpacket"
  ) {
    super(creator)
  }

  override listen(backlog: number, caller: Caller): void {
    if (this.address._tag === "UnixUnnamed" || this.peer !== undefined) throw new Errno("EINVAL")
    this.isListening = true
    this.#backlog = Math.min(backlog, linux.SOMAXCONN)
    this.#listenerIdentity = caller.identity
  }

  override accept(): Sock {
    const child = this.#established.shift()
    if (child === undefined) throw new Errno(this.isListening ? "EAGAIN" : "EINVAL")
    this.world.stir()
    return child
  }

  connect(address: Addr.Addr | undefined, caller: Caller): void {
    if (address === undefined) throw new Errno("EINVAL")
    this.autobind(caller)
    const listener = lookUp(this, address, caller) as UnixConnection
    if (!listener.isListening) throw new Errno("ECONNREFUSED")
    if (listener.#established.length > listener.#backlog) throw new Errno("EAGAIN")
    if (this.isListening || this.peer !== undefined) throw new Errno(this.isListening ? "EINVAL" : "EISCONN")
    const child = new UnixConnection(listener.creator, this.kind)
    const passesCredentials = listener.options.get("SO_PASSCRED")
    if (passesCredentials !== undefined) child.options.set("SO_PASSCRED", passesCredentials)
    child.address = listener.address
    child.pairWith(this, listener.#listenerIdentity!, caller.identity)
    const attempt = this.world.chronicle.journal.message("connect", this.path!)
    attempt.sendTo().arrive()
    attempt.conclude("opened")
    listener.#established.push(child)
    listener.notify()
  }

  send(message: Outgoing): number {
    const { data, sender } = message
    if (this.kind === "seqpacket") this.throwPending()
    if (this.peer === undefined) throw new Errno("ENOTCONN")
    const attachments = this.attachmentsOf(message)
    if (this.kind === "seqpacket") {
      this.autobind(sender)
      this.assertMaySendMessage(data)
      return this.post(this.peer, data, attachments, message)
    }
    if (this.writeShut) throw new Errno("EPIPE")
    if (data.length === 0) return 0
    if (this.room <= 0) throw new Errno("EAGAIN")
    return this.post(this.peer, data.subarray(0, this.room), attachments, message)
  }

  receive(maxBytes: number, peek: boolean): Incoming {
    if (this.peer === undefined) throw new Errno(this.kind === "stream" ? "EINVAL" : "ENOTCONN")
    const incoming =
      this.kind === "stream" ? this.#receiveBytes(maxBytes, peek) : this.receiveMessage(maxBytes, peek)
    if (incoming !== undefined) return incoming
    this.throwPending()
    if (this.readShut) return endOfInput
    throw new Errno("EAGAIN")
  }

  /** Joins parcels, but never past one that has sockets, nor across senders that the receiver can tell apart. */
  #receiveBytes(maxBytes: number, peek: boolean): Incoming | undefined {
    const [first] = this.input
    if (first === undefined) return undefined
    const pieces: Array<Uint8Array> = []
    let rights: ReadonlyArray<Sock> = []
    for (let left = maxBytes; left > 0 && rights.length === 0; left -= pieces.at(-1)!.length) {
      const parcel = this.input[peek ? pieces.length : 0]
      if (parcel === undefined) break
      if (parcel.credentials.pid !== first.credentials.pid && isOn(this, "SO_PASSCRED")) break
      pieces.push(parcel.data.subarray(0, left))
      rights = this.detach(parcel, peek)
      if (peek) continue
      parcel.data = parcel.data.subarray(left)
      if (parcel.data.length === 0) this.shift()
    }
    return { ...this.envelopeOf(first), data: Buffer.concat(pieces), rights }
  }

  override shutdown(read: boolean, write: boolean): void {
    if (write && !this.writeShut) this.#tell("close")
    super.shutdown(read, write)
    if (this.peer === undefined) return
    this.peer.readShut ||= write
    this.peer.writeShut ||= read
    this.peer.notify()
  }

  #tell(kind: "close" | "reset"): void {
    if (this.peer?.isDead === false) this.world.chronicle.journal.message(kind, this.path!).sendTo().arrive()
  }

  override carried(): ReadonlyArray<Sock> {
    return [...super.carried(), ...this.#established.flatMap((child) => child.carried())]
  }

  override purge(): void {
    super.purge()
    for (const child of this.#established) child.purge()
  }

  protected override isReadable(): boolean {
    return super.isReadable() || this.#established.length > 0
  }

  protected isWritable(): boolean {
    return !this.isListening && (this.room > 0 || this.writeShut)
  }

  protected override dispose(): void {
    if (this.input.length === 1 && this.input[0]!.data.length === 0)
      this.world.chance("only some kernels count one unread empty packet as unread data")
    if (this.peer !== undefined && this.input.length > 0) {
      this.peer.error = "ECONNRESET"
      this.#tell("reset")
      // So that the story does not tell of a close as well.
      this.writeShut = true
    }
    this.shutdown(true, true)
    this.isListening = false
    super.dispose()
    for (const child of this.#established.splice(0)) {
      child.peer!.error = "ECONNRESET"
      child.dispose()
    }
    this.world.stir()
  }
}
