// UDP: unicast with its refusals, multicast and broadcast.
import type { Addr } from "@sockstate/addr"
import { attached } from "../model/attached.js"
import { Errno, Unmodelled } from "../model/linux.js"
import {
  isBroadcast,
  isForMany,
  isInterfaceLocal,
  isV6,
  isWildcard,
  type Place,
  samePlace
} from "../model/places.js"
import type { Delivery, Message } from "../record/entries.js"
import { messageOverhead } from "../sockets/messages.js"
import { isOn, valueOf } from "../sockets/options.js"
import type { Incoming, Outgoing } from "../sockets/Sock.js"
import { lo, type Machine } from "../world/Machine.js"
import { Groups, hostHears } from "./Groups.js"
import { IpSock, type Route } from "./IpSock.js"
import { type Arrival, isPacketInfo, type Packet, packetOf, reportsFor, wishesWith } from "./packets.js"
import { ephemeralCount, Ports } from "./Ports.js"
import type { Wishes } from "./routes.js"

const udpPorts = attached<Machine, Ports<UdpSock>>(() => new Ports(ephemeralCount / 2))

export class UdpSock extends IpSock {
  readonly kind = "datagram"
  readonly groups = new Groups(this)
  protected readonly ports: Ports<UdpSock> = udpPorts(this.machine)
  readonly #input: Array<Arrival> = []
  #charged = 0
  /** Linux never forgets this on an IPv6 socket, which so hears IPv6 from no other address even once disconnected. */
  #lastPeerIp: string | undefined = undefined
  /** Kept apart, so connecting over IPv6 leaves it as it was. */
  #peerV4: string | undefined = undefined

  protected mayShareWith(other: UdpSock): boolean {
    return (isOn(this, "SO_REUSEADDR") && isOn(other, "SO_REUSEADDR")) || this.sharesPortWith(other)
  }

  connect(address: Addr.Addr | undefined): void {
    if (address === undefined) return this.#disconnect()
    // Linux binds first, and stays bound whatever follows.
    if (this.local.port === 0) this.occupy(this.local)
    const { destination, source } = this.#permitted(this.routeTo(address))
    if (isWildcard(this.local.ip)) this.occupy({ ip: source, port: this.local.port })
    if (!isV6(destination.ip)) {
      this.sources.v4 ??= source
      this.#peerV4 = destination.ip
    }
    if (isWildcard(this.sources.v6 ?? "::")) this.sources.v6 = source
    this.remote = destination
    this.#lastPeerIp = destination.ip
  }

  #disconnect(): void {
    const ip = this.keepsIp ? this.local.ip : this.wildcard
    this.remote = this.#peerV4 = undefined
    this.device = 0
    if (!this.keepsIp) this.sources = {}
    if (!this.keepsPort) this.vacate()
    if (this.keepsPort && ip !== this.local.ip) this.occupy({ ip, port: this.local.port })
    this.local = { ip, port: this.keepsPort ? this.local.port : 0 }
  }

  #permitted(route: Route): Route {
    if (isBroadcast(route.destination.ip) && !isOn(this, "SO_BROADCAST")) throw new Errno("EACCES")
    return route
  }

  protected override groupWishes(group: string): Wishes {
    return this.groups.wishesFor(group)
  }

  send({ control, data, to }: Outgoing): number {
    const target = to ?? this.peerAddress()
    if (target === undefined) throw new Errno("EDESTADDRREQ")
    if (data.length > 0xffff) throw new Errno("EMSGSIZE")
    const { ip, port, zone } = this.placeOf(target)
    if (port === 0) throw new Errno("EINVAL")
    if (isWildcard(ip) && control.some(isPacketInfo))
      throw new Unmodelled("a source or interface for a packet to the unspecified address")
    if (to === undefined && isBroadcast(ip) && !isOn(this, "SO_BROADCAST"))
      this.world.chance("the kernel may still have the route that connecting was permitted")
    const route = this.#permitted(this.routeWith(target, wishesWith(this, this.wishesFor(ip, zone), control)))
    const { destination, device, machine, source } = route
    if (data.length > (isV6(destination.ip) ? 65_527 : 65_507)) throw new Errno("EMSGSIZE")
    this.throwPending()
    if (this.writeShut) throw new Errno("EPIPE")
    const from = { ip: source, port: this.local.port }
    const packet = packetOf(this, { data: new Uint8Array(data), from, to: destination, device }, control)
    const { capture, journal } = this.world.chronicle
    const isSpread = isForMany(destination.ip)
    const message = journal.message(
      "datagram",
      this.endsOf(destination, isSpread ? undefined : machine),
      data
    )
    capture.add({ ...packet, time: capture.now(), host: this.machine.name })
    if (route.isDropped) return data.length
    if (isSpread) this.#spread(packet, message)
    else if (machine !== undefined) {
      const delivery = message.sendTo()
      this.world.link.unreliably(
        this.machine,
        machine,
        () => this.#deliver(machine, packet, delivery),
        delivery
      )
    }
    return data.length
  }

  /** How closely this socket is tied to the sender of a packet; negative if it does not hear it. */
  #fitFor(from: Place, to: Place): number {
    const ip = isV6(to.ip) ? this.#lastPeerIp : this.#peerV4
    const port = this.remote?.port || undefined
    if ((ip ?? from.ip) !== from.ip || (port ?? from.port) !== from.port) return -1
    return Number(ip !== undefined) + Number(port !== undefined)
  }

  /** The socket that a packet between these two places is for. */
  #find(machine: Machine, to: Place, from: Place): UdpSock | undefined {
    const best = IpSock.bestFor(udpPorts(machine).at(to.port), to.ip, (sock) => sock.#fitFor(from, to))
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

  #deliver(machine: Machine, packet: Packet, delivery: Delivery): void {
    const receiver = this.#find(machine, packet.to, packet.from)
    if (receiver !== undefined) return receiver.#take(packet, delivery) ? delivery.arrive() : undefined
    delivery.lose("at a closed port")
    if (this.world.link.isCut(machine, this.machine)) return
    this.world.link.reliably(machine, this.machine, () => {
      const refused = this.#find(this.machine, packet.from, packet.to)
      if (refused?.remote === undefined) return
      refused.error = "ECONNREFUSED"
      refused.notify()
    })
  }

  #spread(packet: Packet, message: Message): void {
    const { device, from, hops, to } = packet
    const loops =
      device === lo ||
      isBroadcast(to.ip) ||
      isOn(this, this.family === "ipv6" ? "IPV6_MULTICAST_LOOP" : "IP_MULTICAST_LOOP")
    // Linux holds back a packet with no hops only where it considers a copy for this host.
    const isSpent = hops === 0 && hostHears(this.machine, to.ip, device, from.ip) && (loops || !isV6(to.ip))
    const leaves = device !== lo && !isSpent && !isInterfaceLocal(to.ip)
    for (const machine of this.world.machines.values()) {
      if (!(machine === this.machine ? loops : leaves)) continue
      const delivery = message.sendTo(machine.name)
      const arrive = (): void => {
        const holders = hostHears(machine, to.ip, device, from.ip) ? udpPorts(machine).at(to.port) : []
        const takers = holders.filter((sock) => sock.#wants(packet) && sock.#take(packet, delivery))
        if (takers.length > 0) delivery.arrive()
        delivery.isIgnored = delivery.settledAt === undefined
      }
      this.world.link.unreliably(this.machine, machine, arrive, delivery)
    }
  }

  #wants({ device, from, to }: Packet): boolean {
    return (
      this.covers(to.ip) &&
      this.listensOn(device) &&
      this.#fitFor(from, to) >= 0 &&
      this.groups.lets(to.ip, device, from.ip)
    )
  }

  /** False if there is no room for it. */
  #take(packet: Packet, delivery: Delivery): boolean {
    if (this.#charged >= valueOf(this, "SO_RCVBUF")) {
      this.world.log(`${this.machine.name}: port ${this.local.port} has no room, and drops a datagram`)
      delivery.lose("to a full receive buffer")
      return false
    }
    this.#charged += packet.data.length + messageOverhead
    this.#input.push({ ...packet, time: this.world.timeline.now(), delivery })
    this.notify()
    return true
  }

  receive(maxBytes: number, peek: boolean): Incoming {
    this.throwPending()
    const packet = peek ? this.#input[0] : this.#input.shift()
    if (packet === undefined) throw new Errno("EAGAIN")
    if (!peek) {
      this.#charged -= packet.data.length + messageOverhead
      packet.delivery.read(Math.min(maxBytes, packet.data.length))
    }
    return {
      data: packet.data.subarray(0, maxBytes),
      from: this.seen(packet.from, packet.device),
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
    this.groups.leaveAll()
    this.vacate()
  }
}
