// The multicast groups that one UDP socket has joined.
import type { Addr } from "@sockstate/addr"
import { decode, Ipv4Value, Ipv6Value, segmentsOf } from "@sockstate/addr/siblings"
import { group_source_req, ip_mreq_source, ip_mreqn, ipv6_mreq } from "@sockstate/core/siblings"
import { Errno, type OptionName } from "../model/linux.js"
import { ipText } from "../model/places.js"
import { interfaces } from "../world/Machine.js"

export const ipOfBytes = (bytes: Uint8Array): string =>
  ipText(bytes.length === 4 ? new Ipv4Value([...bytes]) : new Ipv6Value(segmentsOf(bytes)))

const ipOfSockaddr = (bytes: Uint8Array): string => ipText((decode(bytes) as Addr.IpSocket).ip)

const anySource = "*"

const requestOf = (name: OptionName, value: Uint8Array): { group: string; source: string; index: number } => {
  if (name.startsWith("MCAST_")) {
    const { group, index, source } = group_source_req.decode(value)
    return { group: ipOfSockaddr(group), source: ipOfSockaddr(source), index }
  }
  if (name.includes("_SOURCE_")) {
    const { group, source } = ip_mreq_source.decode(value)
    return { group: ipOfBytes(group), source: ipOfBytes(source), index: 0 }
  }
  const { group, index } = (name.startsWith("IPV6_") ? ipv6_mreq : ip_mreqn).decode(value)
  return { group: ipOfBytes(group), source: anySource, index }
}

export const isMembership = (name: OptionName): boolean => /MEMBERSHIP|SOURCE_GROUP/.test(name)

export class Groups {
  readonly #sources = new Map<string, Set<string>>()

  has(group: string): boolean {
    return this.#sources.has(group)
  }

  hears(group: string, source: string): boolean {
    const sources = this.#sources.get(group)
    return sources !== undefined && (sources.has(anySource) || sources.has(source))
  }

  change(name: OptionName, value: Uint8Array): void {
    const { group, index, source } = requestOf(name, value)
    if (index > interfaces.length) throw new Errno("ENODEV")
    const sources = this.#sources.get(group) ?? new Set()
    const joins = /ADD|JOIN/.test(name)
    if (joins && source === anySource && sources.size > 0) throw new Errno("EADDRINUSE")
    if (joins && sources.has(source)) throw new Errno("EADDRNOTAVAIL")
    if (joins) {
      sources.delete(anySource)
      return void this.#sources.set(group, sources.add(source))
    }
    if (source === anySource ? sources.size === 0 : !sources.delete(source)) throw new Errno("EADDRNOTAVAIL")
    if (source === anySource || sources.size === 0) this.#sources.delete(group)
  }
}
