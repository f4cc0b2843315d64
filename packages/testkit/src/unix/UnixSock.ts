// What the three kinds of Unix socket share: a name, a queue, and the sockets and credentials that travel in it.
import { Addr } from "@sockstate/addr"
import { type ControlMessage, ucred } from "@sockstate/core/siblings"
import { attached } from "../model/attached.js"
import { Errno, linux, Unmodelled } from "../model/linux.js"
import type { Delivery, End } from "../record/entries.js"
import { Flow } from "../record/Flow.js"
import { messageOverhead, timestampsFor } from "../sockets/messages.js"
import { isOn, valueOf } from "../sockets/options.js"
import { type Caller, type Identity, type Incoming, type Outgoing, Sock } from "../sockets/Sock.js"
import type { World } from "../world/World.js"
import { claim, filesOf } from "./unixNames.js"

type Credentials = Pick<Identity, "pid" | "uid" | "gid">

export interface Attachments {
  readonly rights: ReadonlyArray<Sock>
  readonly credentials: Credentials | undefined
}

export interface Parcel {
  data: Uint8Array
  rights: ReadonlyArray<Sock>
  readonly credentials: Credentials
  readonly sender: UnixSock
  readonly charge: number
  readonly time: number
  /** Undefined on a stream, whose reads do not keep to parcels. */
  readonly delivery: Delivery | undefined
}

/** What a receiver is told of a message that was sent while nobody asked for credentials. */
const unknownSender: Credentials = { pid: 0, uid: 65_534, gid: 65_534 }

/** The sockets that have been sent in a message, and so could be part of a cycle. */
const passedIn = attached<World, Set<UnixSock>>(() => new Set())

export const land = (rights: ReadonlyArray<Sock>): void => {
  for (const sock of rights) {
    sock.inFlight--
    sock.release()
  }
}

export abstract class UnixSock extends Sock {
  readonly family = "unix"
  address: Addr.Unix = Addr.unnamed
  peer: this | undefined = undefined
  peerIdentity: Identity | undefined = undefined
  protected isDead = false
  protected readonly input: Array<Parcel> = []
  /** What this socket has sent and nobody has yet received. */
  protected charged = 0
  #dropName: (() => void) | undefined = undefined

  bind(address: Addr.Addr, caller: Caller): void {
    if (!Addr.isUnix(address)) throw new Errno("EINVAL")
    if (this.address._tag !== "UnixUnnamed") {
      if (address._tag === "UnixUnnamed") return
      throw new Errno(
        address._tag === "UnixPath" && filesOf(this.machine).status(address.path) ? "EADDRINUSE" : "EINVAL"
      )
    }
    const name = claim(this, address, caller)
    this.address = name.address
    this.#dropName = name.drop
  }

  /** A socket that asks for credentials gets a name before it connects or sends. */
  protected autobind(caller: Caller): void {
    if (this.address._tag === "UnixUnnamed" && isOn(this, "SO_PASSCRED")) this.bind(Addr.unnamed, caller)
  }

  localAddress(): Addr.Addr {
    return this.address
  }

  peerAddress(): Addr.Addr | undefined {
    return this.peer?.address
  }

  pairWith(other: this, identity: Identity, otherIdentity: Identity): void {
    ;[this.peer, this.peerIdentity] = [other, otherIdentity]
    ;[other.peer, other.peerIdentity] = [this, identity]
    this.path = { from: this.#end, to: other.#end }
    other.path = { from: other.#end, to: this.#end }
    if (this.kind !== "stream") return
    this.inbound = new Flow(this.world.chronicle.journal, other.path)
    other.inbound = new Flow(this.world.chronicle.journal, this.path)
  }

  /** How the story names it. */
  get #end(): End {
    const name = this.address._tag === "UnixUnnamed" ? `#${this.cookie}` : String(this.address)
    return { host: this.machine.name, name }
  }

  /** Tells the story of bytes that reach the queue of `to`. */
  #record(
    to: UnixSock,
    data: Uint8Array,
    { data: allowed, offered }: Outgoing,
    sockets: number
  ): Delivery | undefined {
    if (to.inbound !== undefined) {
      const piece = to.inbound.write(offered, data.length, data.length === allowed.length)
      piece.shares[0]![0].message.passedSockets += sockets
      return void piece.arrive()
    }
    const message = this.world.chronicle.journal.message("datagram", { from: this.#end, to: to.#end }, data)
    message.passedSockets = sockets
    const delivery = message.sendTo()
    delivery.arrive()
    return delivery
  }

  protected get room(): number {
    return valueOf(this, "SO_SNDBUF") - this.charged
  }

  protected attachmentsOf({ control, sender }: Outgoing): Attachments {
    const rights: Array<Sock> = []
    let credentials: Credentials | undefined
    for (const { data, level, type } of control) {
      if (level === linux.SOL_SOCKET && type === linux.SCM_RIGHTS) {
        for (const fd of new Int32Array(data.buffer)) rights.push(sender.sockAt(fd))
      } else if (level === linux.SOL_SOCKET && type === linux.SCM_CREDENTIALS) {
        const { gid, pid, uid } = (credentials = ucred.decode(data))
        const own = sender.identity
        if (own.uid !== 0 && (pid !== own.pid || uid !== own.uid || gid !== own.gid)) throw new Errno("EPERM")
      } else {
        throw new Unmodelled(`the control message of level ${level} and type ${type}`)
      }
    }
    return { rights, credentials }
  }

  /** What a message must pass before the kernel looks at its receiver. */
  protected assertMaySendMessage({ length }: Uint8Array): void {
    if (length > valueOf(this, "SO_SNDBUF") - 32) throw new Errno("EMSGSIZE")
    this.throwPending()
    if (this.writeShut) throw new Errno("EPIPE")
    if (this.room <= 0) throw new Errno("EAGAIN")
  }

  protected post(
    to: UnixSock,
    data: Uint8Array,
    { credentials, rights }: Attachments,
    message: Outgoing
  ): number {
    const isAsked = isOn(this, "SO_PASSCRED") || isOn(to, "SO_PASSCRED") || to.descriptors + to.inFlight === 0
    const charge = data.length + (this.kind === "stream" ? 0 : messageOverhead)
    this.charged += charge
    for (const sock of rights) {
      sock.inFlight++
      if (sock instanceof UnixSock) passedIn(this.world).add(sock)
    }
    to.input.push({
      data: new Uint8Array(data),
      rights,
      credentials: credentials ?? (isAsked ? message.sender.identity : unknownSender),
      sender: this,
      charge,
      time: this.world.timeline.now(),
      delivery: this.#record(to, data, message, rights.length)
    })
    to.notify()
    return data.length
  }

  /** Takes the first parcel out of the queue, which makes room for its sender. */
  protected shift(): Parcel {
    const parcel = this.input.shift()!
    parcel.sender.charged -= parcel.charge
    parcel.sender.notify()
    return parcel
  }

  /** A parcel's sockets. A peek gets references of its own. */
  protected detach(parcel: Parcel, peek: boolean): ReadonlyArray<Sock> {
    const { rights } = parcel
    if (peek) for (const sock of rights) sock.inFlight++
    else parcel.rights = []
    return rights
  }

  protected envelopeOf({ credentials, sender, time }: Parcel): Pick<Incoming, "from" | "control"> {
    const control: Array<ControlMessage> = this.kind === "stream" ? [] : timestampsFor(this, time)
    if (isOn(this, "SO_PASSCRED"))
      control.push({ level: linux.SOL_SOCKET, type: linux.SCM_CREDENTIALS, data: ucred.encode(credentials) })
    return { from: sender.address._tag === "UnixUnnamed" ? undefined : sender.address, control }
  }

  protected receiveMessage(maxBytes: number, peek: boolean): Incoming | undefined {
    this.throwPending()
    if (this.input.length === 0) return undefined
    const parcel = peek ? this.input[0]! : this.shift()
    if (!peek) parcel.delivery?.read(Math.min(maxBytes, parcel.data.length))
    return {
      ...this.envelopeOf(parcel),
      data: parcel.data.subarray(0, maxBytes),
      truncated: parcel.data.length > maxBytes,
      rights: this.detach(parcel, peek)
    }
  }

  purge(): void {
    while (this.input.length > 0) land(this.detach(this.shift(), false))
  }

  /** The sockets that can be had through this one. */
  carried(): ReadonlyArray<Sock> {
    return this.input.flatMap(({ rights }) => rights)
  }

  protected isReadable(): boolean {
    return this.input.length > 0
  }

  protected dispose(): void {
    this.isDead = true
    this.#dropName?.()
    passedIn(this.world).delete(this)
    this.purge()
  }
}

/** Frees the sockets that are held only by messages which nobody can receive any more. */
export const collectGarbage = (world: World): void => {
  const suspects = new Set([...passedIn(world)].filter(({ descriptors }) => descriptors === 0))
  for (let size = -1; size !== suspects.size;) {
    size = suspects.size
    const inside = [...suspects].flatMap((sock) => sock.carried())
    for (const sock of suspects) {
      if (inside.filter((other) => other === sock).length < sock.inFlight) suspects.delete(sock)
    }
  }
  for (const sock of suspects) {
    sock.world.chance(
      "the kernel frees a socket that only unreachable messages hold, at a time of its choosing"
    )
    sock.purge()
  }
}
