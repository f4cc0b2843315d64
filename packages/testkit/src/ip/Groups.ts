// The multicast groups that one UDP socket has joined, and the interface on which it sends to groups.
import type { Addr } from "@sockstate/addr"
import { decode, Ipv4Value, Ipv6Value, segmentsOf } from "@sockstate/addr/siblings"
import { group_source_req, intOf, ip_mreq_source, ip_mreqn, ipv6_mreq } from "@sockstate/core/siblings"
import { attached } from "../model/attached.js"
import { Errno, type OptionName, Unmodelled } from "../model/linux.js"
import { ipText, isBroadcast, isV6, isWildcard } from "../model/places.js"
import { isOn, setOption } from "../sockets/options.js"
import type { Sock } from "../sockets/Sock.js"
import { eth0, interfaceFor, isInterface, type Machine } from "../world/Machine.js"
import type { Wishes } from "./routes.js"

export const ipOfBytes = (bytes: Uint8Array): string =>
  ipText(bytes.length === 4 ? new Ipv4Value([...bytes]) : new Ipv6Value(segmentsOf(bytes)))

const ipOfSockaddr = (bytes: Uint8Array): string => ipText((decode(bytes) as Addr.IpSocket).ip)

interface Request {
  readonly group: string
  readonly source?: string
  /** The interface, by index or else by address. With neither, the routes choose. */
  readonly index: number
  readonly address?: string | undefined
}

/** The address in a field where zeros mean none. */
export const addressIn = (bytes: Uint8Array): string | undefined =>
  isWildcard(ipOfBytes(bytes)) ? undefined : ipOfBytes(bytes)

const requestOf = (name: OptionName, value: Uint8Array): Request => {
  if (name.startsWith("MCAST_")) {
    const { group, index, source } = group_source_req.decode(value)
    return { group: ipOfSockaddr(group), source: ipOfSockaddr(source), index }
  }
  if (name.includes("_SOURCE_")) {
    const { address, group, source } = ip_mreq_source.decode(value)
    return { group: ipOfBytes(group), source: ipOfBytes(source), index: 0, address: addressIn(address) }
  }
  if (name.startsWith("IPV6_")) {
    const { group, index } = ipv6_mreq.decode(value)
    return { group: ipOfBytes(group), index }
  }
  const { address, group, index } = ip_mreqn.decode(value)
  return { group: ipOfBytes(group), index, address: addressIn(address) }
}

export const isAboutGroups = (name: OptionName): boolean => /MEMBERSHIP|SOURCE_GROUP|MULTICAST_IF/.test(name)

interface Membership {
  readonly group: string
  readonly device: number
  /** Undefined for any source. */
  sources: Set<string> | undefined
}

const membershipsOn = attached<Machine, Set<Membership>>(() => new Set())

const admits = ({ sources }: Membership, source: string): boolean => sources?.has(source) ?? true

/** Every interface is in these. */
const allHosts = new Set(["224.0.0.1", "ff01::1", "ff02::1"])

/** Whether a host takes in what is sent to a group or a broadcast address, on one interface. */
export const hostHears = (machine: Machine, ip: string, device: number, source: string): boolean =>
  isBroadcast(ip) ||
  allHosts.has(ip) ||
  [...membershipsOn(machine)].some(
    (each) => each.group === ip && each.device === device && admits(each, source)
  )

// The defaults of `igmp_max_memberships`, `igmp_max_msf` and `mld_max_msf`.
const [maxGroupsV4, maxSourcesV4, maxSourcesV6] = [20, 10, 64]

export class Groups {
  /** Newest first. */
  #joined: ReadonlyArray<Membership> = []
  readonly #outgoing: Record<"v4" | "v6", Wishes> = {
    v4: { source: undefined, device: 0 },
    v6: { source: undefined, device: 0 }
  }

  constructor(private readonly sock: Sock & { readonly device: number }) {}

  wishesFor(group: string): Wishes {
    return this.#outgoing[isV6(group) ? "v6" : "v4"]
  }

  /** Whether the socket wants a packet that its host has taken in. IPv6 does not ask where it joined. */
  lets(ip: string, device: number, source: string): boolean {
    if (isBroadcast(ip)) return true
    const membership = this.#find(ip, isV6(ip) ? 0 : device)
    if (membership !== undefined) return admits(membership, source)
    return isOn(this.sock, isV6(ip) ? "IPV6_MULTICAST_ALL" : "IP_MULTICAST_ALL")
  }

  change(name: OptionName, value: Uint8Array): void {
    if (name.endsWith("_IF")) return this.#sendOn(name, value)
    const request = requestOf(name, value)
    const { group, index, source } = request
    const joins = /ADD|JOIN/.test(name)
    const device = this.#deviceOf(request)
    // Where no interface is named, IPv6 means any on which it has joined.
    const found = this.#find(group, isV6(group) ? index : device)
    if (!joins && source === undefined) return this.#leave(found)
    if (!isInterface(device)) throw new Errno("ENODEV")
    if (joins && source === undefined && found !== undefined) throw new Errno("EADDRINUSE")
    const membership = found ?? (joins ? this.#join(group, device) : undefined)
    if (membership === undefined) throw new Errno("EINVAL")
    // Linux then changes the filter of the wrong interface, and never mends it.
    if (membership.device !== device)
      throw new Unmodelled(`a source for ${group} with no interface, once the group is joined on lo`)
    if (source !== undefined) this.#filter(membership, source, joins)
  }

  leaveAll(): void {
    for (const membership of this.#joined) this.#leave(membership)
  }

  /** Negative for an address that the host lacks. */
  #deviceOf({ address, index }: Pick<Request, "address" | "index">): number {
    if (index !== 0 || address === undefined) return index || eth0
    return this.sock.machine.owns(address) && !isBroadcast(address) ? interfaceFor(address) : -1
  }

  #find(group: string, device: number): Membership | undefined {
    return this.#joined.find((each) => each.group === group && (device === 0 || each.device === device))
  }

  #join(group: string, device: number): Membership {
    if (!isV6(group) && this.#joined.filter((each) => !isV6(each.group)).length >= maxGroupsV4)
      throw new Errno("ENOBUFS")
    const membership = { group, device, sources: undefined }
    this.#joined = [membership, ...this.#joined]
    membershipsOn(this.sock.machine).add(membership)
    return membership
  }

  #leave(membership: Membership | undefined): void {
    if (membership === undefined) throw new Errno("EADDRNOTAVAIL")
    this.#joined = this.#joined.filter((each) => each !== membership)
    membershipsOn(this.sock.machine).delete(membership)
  }

  #filter(membership: Membership, source: string, adds: boolean): void {
    // Naming a source ends the hearing of all others, even if the call then fails.
    const sources = (membership.sources ??= new Set())
    if (adds && sources.size >= (isV6(source) ? maxSourcesV6 : maxSourcesV4)) throw new Errno("ENOBUFS")
    if (sources.has(source) === adds) throw new Errno("EADDRNOTAVAIL")
    if (adds) sources.add(source)
    else sources.delete(source)
    if (sources.size === 0) this.#leave(membership)
  }

  #sendOn(name: OptionName, value: Uint8Array): void {
    const v6 = name === "IPV6_MULTICAST_IF"
    const { address, index } = v6 ? { address: undefined, index: intOf(value) } : requestOf(name, value)
    const device = index === 0 && address === undefined ? 0 : this.#deviceOf({ address, index })
    if (device !== 0 && !isInterface(device)) throw new Errno(v6 ? "ENODEV" : "EADDRNOTAVAIL")
    if (device !== 0 && this.sock.device !== 0 && device !== this.sock.device) throw new Errno("EINVAL")
    this.#outgoing[v6 ? "v6" : "v4"] = { source: address, device }
    setOption(this.sock, name, value)
  }
}
