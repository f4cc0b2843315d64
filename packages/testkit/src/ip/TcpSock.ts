// TCP: the handshake, the backlog, flow control, half-close, reset, and giving up on a silent peer.
import type { Addr } from "@sockstate/addr"
import { ByteQueue } from "@sockstate/core/siblings"
import { attached } from "../model/attached.js"
import { type Code, Errno, linux, Unmodelled } from "../model/linux.js"
import { samePlace } from "../model/places.js"
import type { Delivery, Tracker } from "../record/entries.js"
import type { Piece } from "../record/Flow.js"
import { isOn, resetsOnClose, valueOf } from "../sockets/options.js"
import { endOfInput, type Incoming, type Outgoing, type Sock } from "../sockets/Sock.js"
import type { Machine } from "../world/Machine.js"
import type { Cancel } from "../world/Timeline.js"
import { IpSock } from "./IpSock.js"
import { Ports } from "./Ports.js"
import { TcpRecorder } from "./TcpRecorder.js"

const timeWait = 60_000
/** What the default `tcp_retries2` of 15 comes to. */
const retransmissionLimit = 924_600

const tcpPorts = attached<Machine, Ports<TcpSock>>(() => new Ports(0))

/** What a crash does to a host's TCP. Its peers are told nothing. */
export const forgetConnections = (machine: Machine): void => {
  for (const sock of tcpPorts(machine).all()) sock.vanish()
}

export class TcpSock extends IpSock {
  readonly kind = "stream"
  protected readonly ports: Ports<TcpSock> = tcpPorts(this.machine)
  #phase: "new" | "connecting" | "open" | "ended" = "new"
  #peer: TcpSock | undefined = undefined
  #farMachine: Machine | undefined = undefined
  /** Set once it has a far address. */
  #recorder!: TcpRecorder
  readonly #input = new ByteQueue()
  /** Bytes on their way to the peer. */
  #travelling = 0
  #finSent = false
  #finReceived = false
  #closedFirst = false
  #hasVanished = false
  #timeWaitEnds: number | undefined = undefined
  #giveUp: { readonly millis: number; readonly cancel: Cancel } | undefined = undefined
  #backlog = 0
  readonly #established: Array<TcpSock> = []
  /** Clients that found the backlog full, and keep trying. */
  readonly #turnedAway: Array<TcpSock> = []

  override get isRemnant(): boolean {
    return this.#timeWaitEnds !== undefined
  }

  override hasLapsed(): boolean {
    return this.isRemnant && !this.#holdsOwnPort() && this.#timeWaitEnds! <= this.world.timeline.now()
  }

  protected mayShareWith(other: TcpSock): boolean {
    return (
      (isOn(this, "SO_REUSEADDR") && isOn(other, "SO_REUSEADDR") && !other.isListening) ||
      this.sharesPortWith(other)
    )
  }

  override listen(backlog: number): void {
    if (this.#phase !== "new") throw new Errno("EINVAL")
    if (!this.isListening) this.assertPortAllows(this.local)
    this.isListening = true
    this.#backlog = Math.min(backlog, linux.SOMAXCONN)
  }

  override accept(): Sock {
    const child = this.#established.shift()
    if (child === undefined) throw new Errno(this.isListening ? "EAGAIN" : "EINVAL")
    this.#retryTurnedAway()
    return child
  }

  connect(address: Addr.Addr | undefined): void {
    if (this.#phase === "new" && address !== undefined) return this.#start(address)
    if (this.#phase === "connecting") throw new Errno("EALREADY")
    if (this.#phase !== "ended") return
    if (!this.keepsIp) this.local = { ip: this.wildcard, port: this.local.port }
    throw new Errno(this.takeError() ?? "ECONNABORTED")
  }

  #start(address: Addr.Addr): never {
    const { destination, isDropped, machine, source } = this.routeTo(address)
    for (const other of this.ports.at(this.local.port)) {
      if (other.local.ip !== source || !samePlace(other.remote, destination)) continue
      if (other.#phase !== "ended") throw new Errno("EADDRNOTAVAIL")
      if (other.isRemnant) this.world.chance("a connection reuses the addresses of one that has just ended")
    }
    this.occupy({ ip: source, port: this.local.port })
    this.remote = destination
    this.#farMachine = machine
    this.#phase = "connecting"
    this.#record(machine).connect()
    if (machine === undefined) this.#end("EHOSTUNREACH")
    else if (!isDropped) this.#sendSyn()
    this.reconsider()
    throw new Errno("EINPROGRESS")
  }

  #record(far: Machine | undefined): TcpRecorder {
    this.path = this.endsOf(this.remote!, far)
    return (this.#recorder = new TcpRecorder(this.world.chronicle, this.path, this.local, this.remote!))
  }

  #sendSyn(): void {
    const far = this.#farMachine!
    const remote = this.remote!
    const { link } = this.world
    const syn = this.#phase === "connecting" ? this.#recorder.syn() : undefined
    const arrive = (): void => {
      syn?.arrive()
      if (this.#phase !== "connecting") return
      if (link.isOneWay(this.machine, far)) return link.reliably(far, this.machine, () => this.#sendSyn())
      if (far === this.machine && samePlace(this.local, remote)) return this.#open(this)
      const listeners = IpSock.bestFor(tcpPorts(far).at(remote.port), remote.ip, (sock) =>
        sock.isListening ? 0 : -1
      )
      const listener = this.world.choose(far, "a listener of a reuse-port group", listeners)
      if (listener !== undefined) return listener.#onSyn(this)
      const refusal = this.#recorder.refusal()
      link.reliably(far, this.machine, () => this.#onReset(refusal), refusal)
    }
    link.reliably(this.machine, far, arrive, syn, this)
  }

  #onSyn(client: TcpSock): void {
    if (this.#established.length > this.#backlog) return void this.#turnedAway.push(client)
    const child = new TcpSock(this.creator, this.family)
    child.options = new Map(this.options)
    child.occupy(client.remote!)
    child.remote = client.local
    child.followZone(this)
    const answer = child.#record(client.machine).synAck(client.#recorder)
    child.#open(client)
    this.#established.push(child)
    this.notify()
    child.#toPeer(answer, () => {
      answer.arrive()
      if (client.#phase !== "connecting") return client.#resetPeer(child)
      client.#open(child)
    })
  }

  #retryTurnedAway(): void {
    for (const client of this.#turnedAway.splice(0)) {
      if (client.#phase === "connecting")
        this.world.chance("a SYN is sent again now, where the kernel would take a second or more")
      client.#sendSyn()
    }
  }

  #open(peer: TcpSock): void {
    this.#phase = "open"
    this.#peer = peer
    this.#farMachine = peer.machine
    this.inbound = peer.#recorder.outbound
    this.#recorder.onOpen(peer.#recorder)
    if (peer.machine !== this.machine) this.world.link.observers.add(this.#onLinkChange)
    this.reconsider()
    this.notify()
  }

  #toPeer(
    tracker: Tracker | undefined,
    arrive: (peer: TcpSock) => void,
    peer: TcpSock | undefined = this.#peer
  ): void {
    if (peer !== undefined)
      this.world.link.reliably(this.machine, peer.machine, () => arrive(peer), tracker, this)
  }

  #resetPeer(peer: TcpSock | undefined = this.#peer): void {
    if (peer === undefined) return
    const reset = this.#recorder.reset()
    this.#toPeer(reset, (far) => far.#onReset(reset), peer)
  }

  #room(): number {
    const peer = this.#peer!
    return valueOf(this, "SO_SNDBUF") + valueOf(peer, "SO_RCVBUF") - this.#travelling - peer.#input.length
  }

  override unacknowledged(): number {
    if (this.#phase !== "open") return 0
    // What lies beyond the peer's buffer stands for what waits in this end's.
    return this.#travelling + Math.max(this.#peer!.#input.length - valueOf(this.#peer!, "SO_RCVBUF"), 0)
  }

  send({ control, data, offered }: Outgoing): number {
    if (control.length > 0) throw new Unmodelled("control messages on TCP")
    if (this.#phase !== "open" || this.writeShut) throw new Errno(this.takeError() ?? "EPIPE")
    if (data.length === 0) return 0
    if (this.#room() <= 0) throw new Errno("EAGAIN")
    const segment = new Uint8Array(data.subarray(0, this.#room()))
    this.#travelling += segment.length
    const piece = this.#recorder.outbound.write(offered, segment.length, segment.length === data.length)
    const end = this.#recorder.data(segment)
    this.#toPeer(piece, (peer) => {
      if (!this.world.link.isOneWay(this.machine, peer.machine)) this.#travelling -= segment.length
      else peer.#toPeer(undefined, () => this.#onLateAck(segment.length), this)
      peer.#onData(segment, piece, end)
    })
    this.reconsider()
    return segment.length
  }

  #onLateAck(length: number): void {
    this.#travelling -= length
    this.reconsider()
    this.notify()
  }

  #onData(segment: Uint8Array, piece: Piece, end: number): void {
    if (this.#phase === "open" && !(this.readShut && this.#finSent)) {
      this.#input.push(segment)
      this.#recorder.acknowledge(end)
      piece.arrive()
      return this.notify()
    }
    piece.lose(this.#hasVanished ? "to a crash" : "at a closed socket")
    this.#onReset()
    this.#resetPeer()
  }

  receive(maxBytes: number, peek: boolean): Incoming {
    if (this.#input.length > 0) {
      if (peek) return { data: this.#input.view().subarray(0, maxBytes) }
      this.#peer?.notify()
      return { data: this.#input.shift(maxBytes) }
    }
    if (this.#finReceived) return endOfInput
    this.throwPending()
    if (this.readShut) return endOfInput
    throw new Errno(this.#phase === "new" ? "ENOTCONN" : "EAGAIN")
  }

  override shutdown(read: boolean, write: boolean): void {
    super.shutdown(read, write)
    if (this.#phase !== "open") throw new Errno("ENOTCONN")
    if (!write || this.#finSent) return
    this.#finSent = true
    this.#closedFirst = !this.#finReceived
    const [fin, end] = this.#recorder.fin()
    this.#toPeer(fin, (peer) => peer.#onFin(fin, end))
    if (this.#finReceived) this.#end(undefined)
  }

  #onFin(fin: Delivery, end: number): void {
    fin.arrive()
    if (this.#phase !== "open") return this.isRemnant ? undefined : this.#resetPeer()
    this.#recorder.acknowledge(end)
    this.#finReceived = this.readShut = true
    if (this.#finSent) this.#end(undefined)
    this.notify()
  }

  #onReset(reset?: Delivery): void {
    reset?.arrive()
    if (this.#phase === "connecting") this.#end("ECONNREFUSED")
    else if (this.#phase === "open") this.#end(this.#finReceived ? "EPIPE" : "ECONNRESET")
  }

  override abort(code: Code): void {
    if (this.#phase !== "open") return
    this.#end(code)
    this.#resetPeer()
  }

  vanish(): void {
    const peer = this.#peer
    // A peer that has bytes left to deliver keeps asking for room.
    if (peer !== undefined && peer.machine !== this.machine && peer.unacknowledged() > 0)
      peer.#toPeer(undefined, () => this.#resetPeer())
    this.#hasVanished = true
    this.isListening = false
    this.#end("ECONNABORTED")
    this.#timeWaitEnds = undefined
    this.#settlePort()
    this.#established.length = 0
    this.#retryTurnedAway()
  }

  #end(error: Code | undefined): void {
    if (this.#phase === "ended") return
    if (this.#phase !== "new") this.#recorder.onEnd(error)
    if (error === undefined && this.#closedFirst && this.#finReceived)
      this.#timeWaitEnds = this.world.timeline.now() + timeWait
    this.#phase = "ended"
    this.error = error
    this.readShut = this.writeShut = true
    this.world.link.observers.delete(this.#onLinkChange)
    this.reconsider()
    this.#settlePort()
    this.notify()
  }

  #holdsOwnPort(): boolean {
    return this.keepsPort && this.descriptors + this.inFlight > 0
  }

  #settlePort(): void {
    if (this.#phase === "ended" && !this.isRemnant && !this.#holdsOwnPort()) this.vacate()
  }

  readonly #onLinkChange = (): void => this.reconsider()

  #isCutOff(): boolean {
    const { link } = this.world
    return link.isCut(this.machine, this.#farMachine!) || link.isCut(this.#farMachine!, this.machine)
  }

  /** How long the peer may now stay silent; Infinity if nothing waits on it. */
  #patience(): number {
    const userTimeout = valueOf(this, "TCP_USER_TIMEOUT")
    if (this.#phase === "connecting")
      return Math.min(userTimeout || Infinity, 1000 * (2 ** (valueOf(this, "TCP_SYNCNT") + 1) - 1))
    if (this.#phase !== "open") return Infinity
    const isCutOff = this.#isCutOff()
    if (isCutOff && this.#travelling > 0) return userTimeout || retransmissionLimit
    if (!(isCutOff || this.#peer!.#hasVanished) || !isOn(this, "SO_KEEPALIVE")) return Infinity
    const [idle, interval] = [1000 * valueOf(this, "TCP_KEEPIDLE"), 1000 * valueOf(this, "TCP_KEEPINTVL")]
    // The first probe is answered with a reset.
    if (!isCutOff) return idle
    return userTimeout === 0
      ? idle + interval * valueOf(this, "TCP_KEEPCNT")
      : Math.max(userTimeout, idle + interval)
  }

  override reconsider(): void {
    const millis = this.#patience()
    if (millis === (this.#giveUp?.millis ?? Infinity)) return
    this.#giveUp?.cancel()
    const giveUp = (): void =>
      this.#end(this.#phase === "open" && !this.#isCutOff() ? "ECONNRESET" : "ETIMEDOUT")
    this.#giveUp =
      millis === Infinity ? undefined : { millis, cancel: this.world.timeline.after(millis, giveUp) }
  }

  protected isReadable(): boolean {
    return this.#input.length > 0 || this.#established.length > 0
  }

  protected isWritable(): boolean {
    return this.writeShut || (this.#phase === "open" && this.#room() > 0)
  }

  protected dispose(): void {
    this.isListening = false
    if (this.#phase !== "open") this.#end(undefined)
    else if (this.#input.length > 0 || resetsOnClose(this)) this.abort("ECONNABORTED")
    else this.shutdown(true, true)
    this.#settlePort()
    for (const child of this.#established.splice(0)) child.abort("ECONNABORTED")
    this.#retryTurnedAway()
  }
}
