// UDP: unicast with its refusals, multicast and broadcast.
import type { Addr } from "@sockstate/addr"
import { attached } from "../model/attached.js"
import { Errno } from "../model/linux.js"
import { broadcast, isGroup, isV6, isWildcard, type Place, samePlace } from "../model/places.js"
import { messageOverhead } from "../sockets/messages.js"
import { isOn, valueOf } from "../sockets/options.js"
import type { Incoming, Outgoing } from "../sockets/Sock.js"
import type { Machine } from "../world/Machine.js"
import { Groups } from "./Groups.js"
import { IpSock, type Route } from "./IpSock.js"
import { type Arrival, type Packet, packetOf, reportsFor } from "./packets.js"
import { ephemeralCount, Ports } from "./Ports.js"

const udpPorts = attached<Machine, Ports<UdpSock>>(() => new Ports(ephemeralCount / 2))

export class UdpSock extends IpSock {
  readonly kind = "datagram"
  readonly groups = new Groups()
  protected readonly ports: Ports<UdpSock> = udpPorts(this.machine)
  readonly #input: Array<Arrival> = []
  #charged = 0
  /** Linux never forgets this on an IPv6 socket, which so hears IPv6 from no other address even once disconnected. */
  #lastPeerIp: string | undefined = undefined

  protected mayShareWith(other: UdpSock): boolean {
    return (isOn(this, "SO_REUSEADDR") && isOn(other, "SO_REUSEADDR")) || this.sharesPortWith(other)
  }

  connect(address: Addr.Addr | undefined): void {
    if (address === undefined) return this.#disconnect()
    // Linux binds first, and stays bound whatever follows.
    if (this.local.port === 0) this.occupy(this.local)
    const { destination, source } = this.#route(address)
    if (isWildcard(this.local.ip)) this.occupy({ ip: source, port: this.local.port })
    this.remote = destination
    this.#lastPeerIp = destination.ip
  }

  #disconnect(): void {
    const ip = this.keepsIp ? this.local.ip : this.wildcard
    this.remote = undefined
    if (!this.keepsPort) this.vacate()
    if (this.keepsPort && ip !== this.local.ip) this.occupy({ ip, port: this.local.port })
    this.local = { ip, port: this.keepsPort ? this.local.port : 0 }
  }

  #route(address: Addr.Addr): Route {
    const route = this.routeTo(address)
    if (route.destination.ip === broadcast && !isOn(this, "SO_BROADCAST")) throw new Errno("EACCES")
    return route
  }

  send({ control, data, to }: Outgoing): number {
    const target = to ?? this.peerAddress()
    if (target === undefined) throw new Errno("EDESTADDRREQ")
    if (data.length > 0xffff) throw new Errno("EMSGSIZE")
    const { destination, machine, source } = this.#route(target)
    if (destination.port === 0) throw new Errno("EINVAL")
    if (data.length > (isV6(source) ? 65_527 : 65_507)) throw new Errno("EMSGSIZE")
    this.throwPending()
    if (this.writeShut) throw new Errno("EPIPE")
    const from = { ip: source, port: this.local.port }
    const packet = packetOf(this, { data: Uint8Array.from(data), from, to: destination }, control)
    if (isGroup(destination.ip) || destination.ip === broadcast) this.#spread(packet)
    else if (machine !== undefined)
      this.world.link.unreliably(this.machine, machine, () => this.#deliver(machine, packet))
    return data.length
  }

  /** How closely this socket is tied to a sender; negative if it does not hear it. */
  #fitFor(from: Place): number {
    if (this.remote !== undefined) return samePlace(this.remote, from) ? 2 : -1
    return this.#lastPeerIp === undefined || !isV6(from.ip) ? 0 : this.#lastPeerIp === from.ip ? 1 : -1
  }

  /** The socket that a packet between these two places is for. */
  #find(machine: Machine, to: Place, from: Place): UdpSock | undefined {
    const best = IpSock.bestFor(udpPorts(machine).at(to.port), to.ip, (sock) => sock.#fitFor(from))
    const rivals = udpPorts(machine)
      .at(to.port)
      .filter((sock) => sock.covers(to.ip))
    const spreads = rivals.length > 1 && rivals.some((sock) => isOn(sock, "SO_REUSEPORT"))
    const twins = rivals.filter(({ remote }) => samePlace(remote, from))
    if (spreads || best.length > 1 || twins.length > 1)
      this.world.chance("the kernel picks one of the sockets that share a port")
    // By the sender, so that one flow stays with one socket.
    return best[spreads ? ((this.world.seed >>> 0) + from.port) % best.length : 0]
  }

  #deliver(machine: Machine, packet: Packet): void {
    const receiver = this.#find(machine, packet.to, packet.from)
    if (receiver !== undefined) return receiver.#take(packet, this.machine)
    if (this.world.link.isCut(machine, this.machine)) return
    this.world.link.reliably(machine, this.machine, () => {
      const refused = this.#find(this.machine, packet.from, packet.to)
      if (refused?.remote === undefined) return
      refused.error = "ECONNREFUSED"
      refused.notify()
    })
  }

  #spread(packet: Packet): void {
    const { from, hops, to } = packet
    const v6 = isV6(to.ip)
    const loops = to.ip === broadcast || isOn(this, v6 ? "IPV6_MULTICAST_LOOP" : "IP_MULTICAST_LOOP")
    for (const machine of this.world.machines.values()) {
      if (machine === this.machine ? !loops : hops === 0) continue
      this.world.link.unreliably(this.machine, machine, () => {
        const isWanted =
          to.ip === broadcast ||
          udpPorts(machine)
            .all()
            .some(({ groups }) => groups.hears(to.ip, from.ip))
        for (const sock of isWanted ? udpPorts(machine).at(to.port) : []) {
          const hears = sock.groups.has(to.ip)
            ? sock.groups.hears(to.ip, from.ip)
            : to.ip === broadcast || isOn(sock, v6 ? "IPV6_MULTICAST_ALL" : "IP_MULTICAST_ALL")
          if (hears && sock.covers(to.ip) && sock.#fitFor(from) >= 0) sock.#take(packet, undefined)
        }
      })
    }
  }

  #take(packet: Packet, sender: Machine | undefined): void {
    if (this.#charged >= valueOf(this, "SO_RCVBUF"))
      return this.world.log(`${this.machine.name}: port ${this.local.port} has no room, and drops a datagram`)
    this.#charged += packet.data.length + messageOverhead
    const overLoopback = sender === this.machine && !this.machine.ips.includes(packet.to.ip)
    this.#input.push({ ...packet, interfaceIndex: overLoopback ? 1 : 2, time: this.world.timeline.now() })
    this.notify()
  }

  receive(maxBytes: number, peek: boolean): Incoming {
    this.throwPending()
    const packet = peek ? this.#input[0] : this.#input.shift()
    if (packet === undefined) throw new Errno("EAGAIN")
    if (!peek) this.#charged -= packet.data.length + messageOverhead
    return {
      data: packet.data.subarray(0, maxBytes),
      from: this.seen(packet.from),
      truncated: packet.data.length > maxBytes,
      control: reportsFor(this, packet)
    }
  }

  protected isReadable(): boolean {
    return this.#input.length > 0
  }

  protected isWritable(): boolean {
    return true
  }

  protected dispose(): void {
    this.vacate()
  }
}
