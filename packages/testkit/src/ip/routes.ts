// A host's routes: the interface that a packet leaves by, and its source. Whatever is not loopback lies on eth0.
import { Errno, Unmodelled } from "../model/linux.js"
import { broadcast, isBroadcast, isGroup, isLinkLocal, isLoopback, isV6, needsZone } from "../model/places.js"
import { isOn } from "../sockets/options.js"
import type { Sock } from "../sockets/Sock.js"
import { eth0, interfaceFor, isInterface, lo } from "../world/Machine.js"

/** What a sender asks for. No source, or the interface 0, leaves the choice to the routes. */
export interface Wishes {
  readonly source: string | undefined
  readonly device: number
}

export interface Path {
  readonly source: string
  readonly device: number
  /** The send succeeds, and no host takes the packet in. */
  readonly isDropped: boolean
}

export const bindsFreely = (sock: Sock): boolean => isOn(sock, "IP_FREEBIND") || isOn(sock, "IPV6_FREEBIND")

/** Whether the host has an address. Of a link-local one or `::1`, it must be on `device`, unless that is 0. */
export const hasOn = ({ machine }: Sock, ip: string, device: number): boolean =>
  machine.owns(ip) && (device === 0 || device === interfaceFor(ip) || !(isLinkLocal(ip) || ip === "::1"))

/** Hosts have no netmask, so nothing says whether the last address of one's /24 is for all of them. */
export const assertNoSubnetBroadcast = ({ machine, world }: Sock, ip: string): void => {
  if (!ip.endsWith(".255") || world.ownerOf(ip) !== undefined) return
  if (machine.ips.some((own) => own.startsWith(ip.slice(0, -3))))
    throw new Unmodelled(`a subnet's broadcast address, which ${ip} may be`)
}

const forcedOut = (ip: string): Unmodelled =>
  new Unmodelled(`sending to ${ip} by an interface that does not lead there`)

const orUnreachable = (source: string | undefined): string => {
  if (source === undefined) throw new Errno("ENETUNREACH")
  return source
}

export const pathV4 = (sock: Sock, ip: string, wishes: Wishes): Path => {
  const { machine } = sock
  const asked = wishes.source
  if (asked !== undefined && (isGroup(asked) || asked === broadcast)) throw new Errno("EINVAL")
  if (asked !== undefined && (isBroadcast(asked) || !machine.owns(asked))) throw new Errno("ENETUNREACH")
  if (wishes.device !== 0 && !isInterface(wishes.device)) throw new Errno("ENODEV")
  assertNoSubnetBroadcast(sock, ip)
  const goesAnywhere = isGroup(ip) || ip === broadcast
  const device = wishes.device || interfaceFor(goesAnywhere ? (asked ?? ip) : ip)
  if (!goesAnywhere && device !== interfaceFor(ip)) throw forcedOut(ip)
  // Even on lo, a packet for many has the address of eth0.
  const usual = isLoopback(ip) ? "127.0.0.1" : machine.owns(ip) ? ip : machine.ips.find((own) => !isV6(own))
  const source = orUnreachable(asked ?? usual)
  if (isLoopback(source) && device !== lo && !machine.owns(ip)) throw new Errno("EINVAL")
  return { source, device, isDropped: false }
}

export const pathV6 = (sock: Sock, ip: string, wishes: Wishes): Path => {
  const { machine } = sock
  const device = wishes.device || interfaceFor(ip)
  if (device !== interfaceFor(ip)) {
    // A connected socket may still have a route to its own host, which passes for one by lo.
    const mayBeCached = machine.owns(ip) && sock.peerAddress() !== undefined
    throw isGroup(ip) || (isLinkLocal(ip) && !mayBeCached) ? new Errno("ENETUNREACH") : forcedOut(ip)
  }
  const own = machine.ips.filter(isV6)
  const usual = machine.owns(ip) ? ip : (own.find((each) => isLinkLocal(each) === needsZone(ip)) ?? own[0])
  const source = orUnreachable(wishes.source ?? usual)
  if (!isV6(source)) throw new Errno("EAFNOSUPPORT")
  if (source === "::1" && machine.ips.includes(ip) && (sock.kind === "stream" || isLinkLocal(ip)))
    throw new Unmodelled(`traffic from ::1 to the host's own ${ip}`)
  return { source, device, isDropped: source === "::1" && device === eth0 && !machine.owns(ip) }
}
