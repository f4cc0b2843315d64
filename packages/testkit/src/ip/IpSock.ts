// What TCP and UDP share: binding, the dual-stack rules, and finding the socket that a packet is for.
import { Addr } from "@sockstate/addr"
import { intBytes } from "@sockstate/core/siblings"
import { Errno } from "../model/linux.js"
import {
  addressOf,
  isForMany,
  isGroup,
  isLinkLocal,
  isV6,
  isWildcard,
  needsZone,
  type Place,
  placeOf,
  zoneOf
} from "../model/places.js"
import type { Path as Ends } from "../record/entries.js"
import { isOn } from "../sockets/options.js"
import { type Caller, Sock } from "../sockets/Sock.js"
import { eth0, interfaceFor, isInterface, lo, type Machine } from "../world/Machine.js"
import type { Ports } from "./Ports.js"
import {
  assertNoSubnetBroadcast,
  bindsFreely,
  hasOn,
  type Path,
  pathV4,
  pathV6,
  type Wishes
} from "./routes.js"

/** The ends of a packet, and the host that it goes to, if there is one. */
export interface Route extends Path {
  readonly destination: Place
  readonly machine: Machine | undefined
}

export abstract class IpSock extends Sock {
  local: Place
  remote: Place | undefined = undefined
  /** Whether the address and the port were asked for, and so outlast a connection. */
  protected keepsIp = false
  protected keepsPort = false
  /** The interface that a zone has tied it to, or 0. A call that fails can leave it tied. */
  device = 0
  /** The source of its packets of each family, once that is fixed. For IPv6 it may be an IPv4-mapped one. */
  protected sources: { v4?: string | undefined; v6?: string | undefined } = {}
  protected abstract readonly ports: Ports<IpSock>

  constructor(
    creator: Caller,
    readonly family: "ipv4" | "ipv6"
  ) {
    super(creator)
    this.local = { ip: this.wildcard, port: 0 }
  }

  /** Whether `other`, whose address overlaps, lets this socket have the same port. */
  protected abstract mayShareWith(other: this): boolean

  /** Whether it only holds its port for a connection that has ended. */
  get isRemnant(): boolean {
    return false
  }

  hasLapsed(): boolean {
    return false
  }

  protected get wildcard(): string {
    return this.family === "ipv6" ? "::" : "0.0.0.0"
  }

  localAddress(): Addr.Addr {
    return this.seen(this.local)
  }

  peerAddress(): Addr.Addr | undefined {
    return this.remote && this.seen(this.remote)
  }

  protected seen(place: Place, device: number = this.device): Addr.IpSocket {
    return addressOf(place, this.family === "ipv6", device)
  }

  bind(address: Addr.Addr, caller: Caller): void {
    const { ip, port, zone } = this.placeOf(address)
    if (this.kind === "stream" && isV6(ip) && isGroup(ip)) throw new Errno("EINVAL")
    if (port !== 0 && port < 1024 && !caller.isPrivileged) throw new Errno("EACCES")
    if (this.local.port !== 0 || this.#isShutOut(ip)) throw new Errno("EINVAL")
    this.device = zone || this.device
    if (needsZone(ip) && this.device === 0) throw new Errno("EINVAL")
    this.#assertMayHave(ip)
    if (port !== 0) this.assertPortAllows({ ip, port })
    if (isV6(ip) && !isWildcard(ip)) this.options.set("IPV6_V6ONLY", intBytes(1))
    this.keepsIp = !isWildcard(ip)
    this.keepsPort = port !== 0
    // Linux takes even a group for the source, if it is IPv4-mapped.
    const isSource = ip !== this.wildcard && !(isForMany(ip) && isV6(ip) === (this.family === "ipv6"))
    this.sources = isSource ? { v4: isV6(ip) || isWildcard(ip) ? undefined : ip, v6: ip } : {}
    this.occupy({ ip, port })
  }

  #assertMayHave(ip: string): void {
    if (isWildcard(ip)) return
    if (this.device !== 0 && this.family === "ipv6" && !isInterface(this.device)) throw new Errno("ENODEV")
    if (isForMany(ip) || bindsFreely(this)) return
    assertNoSubnetBroadcast(this, ip)
    if (!hasOn(this, ip, this.device)) throw new Errno("EADDRNOTAVAIL")
  }

  protected assertPortAllows({ ip, port }: Place): void {
    const overlaps = (other: IpSock): boolean =>
      other.covers(ip) ||
      this.covers(other.local.ip, ip) ||
      // Linux counts every socket that could carry IPv4, even one that is connected over IPv6.
      (ip === "0.0.0.0" && !isOn(other, "IPV6_V6ONLY"))
    for (const other of this.ports.at(port)) {
      if (this.device !== 0 && !other.listensOn(this.device)) continue
      if (other !== this && overlaps(other) && !this.mayShareWith(other as this))
        throw new Errno("EADDRINUSE")
    }
  }

  protected sharesPortWith(other: IpSock): boolean {
    const sameUser = other.isRemnant || other.creator.identity.uid === this.creator.identity.uid
    return sameUser && isOn(this, "SO_REUSEPORT") && isOn(other, "SO_REUSEPORT")
  }

  /** Takes a local address, with a free port for 0. */
  protected occupy({ ip, port }: Place): void {
    this.local = { ip, port: port === 0 ? this.ports.free() : port }
    this.ports.add(this.local.port, this)
  }

  protected vacate(): void {
    this.ports.remove(this.local.port, this)
  }

  /** Where a connection goes. A zone ties the socket to its interface. */
  protected routeTo(address: Addr.Addr): Route {
    const { ip, zone } = this.placeOf(address)
    if (this.kind === "stream" && isV6(ip) && isGroup(ip)) throw new Errno("ENETUNREACH")
    if (needsZone(ip)) {
      if (zone !== 0 && !this.listensOn(zone)) throw new Errno("EINVAL")
      this.device ||= zone || (isGroup(ip) ? this.groupWishes(ip).device : 0)
      if (this.device === 0) throw new Errno("EINVAL")
    }
    const route = this.routeWith(address, this.wishesFor(ip, 0))
    if (this.kind === "stream" && isForMany(ip)) throw new Errno("ENETUNREACH")
    return route
  }

  /** What the socket's options ask of a packet to a group. */
  protected groupWishes(_group: string): Wishes {
    return { source: undefined, device: 0 }
  }

  protected wishesFor(ip: string, zone: number): Wishes {
    return { source: this.sources[this.#goesByV6(ip) ? "v6" : "v4"], device: zone || this.device }
  }

  // A socket on an IPv4-mapped address takes "::" for IPv4's loopback.
  #goesByV6(ip: string): boolean {
    return ip === "::" ? isV6(this.sources.v6 ?? ip) : isV6(ip)
  }

  protected routeWith(address: Addr.Addr, asked: Wishes): Route {
    const { ip: named, port } = this.placeOf(address)
    // The unspecified address means this host.
    const own = named === "::" ? (this.#goesByV6(named) ? "::1" : "127.0.0.1") : (asked.source ?? "127.0.0.1")
    const ip = isWildcard(named) ? own : named
    if (this.#isShutOut(ip)) throw new Errno("ENETUNREACH")
    const usual = isGroup(ip) ? this.groupWishes(ip) : asked
    const wishes = { source: asked.source ?? usual.source, device: asked.device || usual.device }
    const path = (isV6(ip) ? pathV6 : pathV4)(this, ip, wishes)
    const machine = this.machine.owns(ip) ? this.machine : this.world.ownerOf(ip)
    const device = isWildcard(named) ? lo : path.device
    return { ...path, device, destination: { ip, port }, machine }
  }

  /** The ends of a packet as the story names them. `machine` is the host that has the address, if one does. */
  protected endsOf({ ip, port }: Place, machine: Machine | undefined): Ends {
    const host = machine?.name ?? (isV6(ip) ? `[${ip}]` : ip)
    return { from: { host: this.machine.name, name: this.local.port }, to: { host, name: port } }
  }

  /** Whether it hears what comes in on an interface. */
  protected listensOn(device: number): boolean {
    return this.device === 0 || this.device === device
  }

  /** Ties a new connection to its listener's interface, or else to that of a link-local peer. */
  protected followZone(listener: IpSock): void {
    this.device = listener.device || (isLinkLocal(this.remote!.ip) ? eth0 : 0)
  }

  /** Of the sockets that could take a packet to `ip`, those that fit best. `bonus` is negative to rule one out. */
  protected static bestFor<S extends IpSock>(
    holders: ReadonlyArray<S>,
    ip: string,
    bonus: (sock: S) => number
  ): Array<S> {
    const rank = (sock: S): number =>
      !sock.covers(ip) || !sock.listensOn(interfaceFor(ip)) || bonus(sock) < 0
        ? -1
        : (sock.local.ip === ip ? 16 : 0) +
          2 * (bonus(sock) + Math.sign(sock.device)) +
          (sock.family === "ipv4" ? 1 : 0)
    const best = holders.reduce((most, sock) => Math.max(most, rank(sock)), 0)
    return holders.filter((sock) => rank(sock) === best)
  }

  /** Whether this socket, bound to `own`, stands for `ip`. */
  protected covers(ip: string, own: string = this.local.ip): boolean {
    if (own === "::") return isV6(ip) || !isOn(this, "IPV6_V6ONLY")
    return own === ip || (own === "0.0.0.0" && !isV6(ip))
  }

  #isShutOut(ip: string): boolean {
    return this.family === "ipv6" && !isV6(ip) && isOn(this, "IPV6_V6ONLY")
  }

  protected placeOf(address: Addr.Addr): Place & { readonly zone: number } {
    if (!Addr.isIpSocket(address) || address.family !== this.family) throw new Errno("EAFNOSUPPORT")
    return { ...placeOf(address), zone: zoneOf(address) }
  }
}
