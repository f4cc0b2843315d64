// What TCP and UDP share: binding, the dual-stack rules, and finding the socket that a packet is for.
import { Addr } from "@sockstate/addr"
import { intBytes } from "@sockstate/core/siblings"
import { Errno, Unmodelled } from "../model/linux.js"
import {
  addressOf,
  broadcast,
  isGroup,
  isV6,
  isWildcard,
  loopbackLike,
  type Place,
  placeOf
} from "../model/places.js"
import { isOn } from "../sockets/options.js"
import { type Caller, Sock } from "../sockets/Sock.js"
import type { Machine } from "../world/Machine.js"
import type { Ports } from "./Ports.js"

/** The ends of a packet, and the host that it goes to, if there is one. */
export interface Route {
  readonly source: string
  readonly destination: Place
  readonly machine: Machine | undefined
}

export abstract class IpSock extends Sock {
  local: Place
  remote: Place | undefined = undefined
  /** Whether the address and the port were asked for, and so outlast a connection. */
  protected keepsIp = false
  protected keepsPort = false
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

  protected seen(place: Place): Addr.IpSocket {
    return addressOf(place, this.family === "ipv6")
  }

  bind(address: Addr.Addr, caller: Caller): void {
    const { ip, port } = this.#placeOf(address)
    if (port !== 0 && port < 1024 && !caller.isPrivileged) throw new Errno("EACCES")
    if (this.local.port !== 0 || this.#isShutOut(ip)) throw new Errno("EINVAL")
    const isUsable =
      isWildcard(ip) ||
      this.machine.owns(ip) ||
      (this.kind === "datagram" && (isGroup(ip) || ip === broadcast)) ||
      isOn(this, this.family === "ipv6" ? "IPV6_FREEBIND" : "IP_FREEBIND")
    if (!isUsable) throw new Errno("EADDRNOTAVAIL")
    if (port !== 0) this.assertPortAllows({ ip, port })
    if (isV6(ip) && !isWildcard(ip)) this.options.set("IPV6_V6ONLY", intBytes(1))
    this.keepsIp = !isWildcard(ip)
    this.keepsPort = port !== 0
    this.occupy({ ip, port })
  }

  protected assertPortAllows({ ip, port }: Place): void {
    const overlaps = (other: IpSock): boolean =>
      other.covers(ip) ||
      this.covers(other.local.ip, ip) ||
      // Linux counts every socket that could carry IPv4, even one that is connected over IPv6.
      (ip === "0.0.0.0" && !isOn(other, "IPV6_V6ONLY"))
    for (const other of this.ports.at(port)) {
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

  protected routeTo(address: Addr.Addr): Route {
    const asked = this.#placeOf(address)
    const bound = isWildcard(this.local.ip) || isGroup(this.local.ip) ? undefined : this.local.ip
    // The unspecified address means this host.
    const own = bound !== undefined && !isV6(bound) ? (asked.ip === "::" ? "127.0.0.1" : bound) : undefined
    const ip = isWildcard(asked.ip) ? (own ?? loopbackLike(asked.ip)) : asked.ip
    if (this.#isShutOut(ip)) throw new Errno("ENETUNREACH")
    if (this.local.ip !== "::" && isV6(this.local.ip) !== isV6(ip))
      throw new Unmodelled("traffic between an IPv4-mapped address and an IPv6 one")
    const source = bound ?? this.machine.sourceFor(ip)
    const machine = this.machine.owns(ip) ? this.machine : this.world.ownerOf(ip)
    if (machine !== undefined && machine !== this.machine && !this.machine.ips.includes(source))
      throw new Errno("EINVAL")
    return { source, destination: { ip, port: asked.port }, machine }
  }

  /** Of the sockets that could take a packet to `ip`, those that fit best. `bonus` is negative to rule one out. */
  protected static bestFor<S extends IpSock>(
    holders: ReadonlyArray<S>,
    ip: string,
    bonus: (sock: S) => number
  ): Array<S> {
    const rank = (sock: S): number =>
      !sock.covers(ip) || bonus(sock) < 0
        ? -1
        : (sock.local.ip === ip ? 8 : 0) + 2 * bonus(sock) + (sock.family === "ipv4" ? 1 : 0)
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

  #placeOf(address: Addr.Addr): Place {
    if (!Addr.isIpSocket(address) || address.family !== this.family) throw new Errno("EAFNOSUPPORT")
    return placeOf(address)
  }
}
