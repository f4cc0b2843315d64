import type { Ip, IpSocket, Ipv4, Ipv6, SocketV4, SocketV6 } from "./types.js"
import { Value } from "./Value.js"

export class Ipv4Value extends Value implements Ipv4 {
  readonly _tag = "Ipv4"
  readonly family = "ipv4"

  constructor(readonly octets: ReadonlyArray<number>) {
    super()
    Object.freeze(octets)
    Object.freeze(this)
  }

  protected render(): string {
    return this.octets.join(".")
  }
}

export class Ipv6Value extends Value implements Ipv6 {
  readonly _tag = "Ipv6"
  readonly family = "ipv6"

  constructor(readonly segments: ReadonlyArray<number>) {
    super()
    Object.freeze(segments)
    Object.freeze(this)
  }

  /** RFC 5952: lower case, and `::` for the first longest run of two or more zero groups. */
  protected render(): string {
    const mapped = mappedIpv4(this)
    if (mapped !== undefined) return `::ffff:${mapped}`
    let best = { start: 0, length: 1 }
    let run = 0
    this.segments.forEach((segment, index) => {
      run = segment === 0 ? run + 1 : 0
      if (run > best.length) best = { start: index - run + 1, length: run }
    })
    const groups = this.segments.map((segment) => segment.toString(16))
    if (best.length === 1) return groups.join(":")
    return `${groups.slice(0, best.start).join(":")}::${groups.slice(best.start + best.length).join(":")}`
  }
}

export class SocketV4Value extends Value implements SocketV4 {
  readonly _tag = "SocketV4"
  readonly family = "ipv4"

  constructor(
    readonly ip: Ipv4,
    readonly port: number
  ) {
    super()
    Object.freeze(this)
  }

  protected render(): string {
    return `${this.ip}:${this.port}`
  }
}

export class SocketV6Value extends Value implements SocketV6 {
  readonly _tag = "SocketV6"
  readonly family = "ipv6"

  constructor(
    readonly ip: Ipv6,
    readonly port: number,
    readonly scopeId: number = 0,
    readonly flowInfo: number = 0
  ) {
    super()
    Object.freeze(this)
  }

  protected render(): string {
    const scope = this.scopeId === 0 ? "" : `%${this.scopeId}`
    const flow = this.flowInfo === 0 ? "" : `;flowinfo=${this.flowInfo}`
    return `[${this.ip}${scope}]:${this.port}${flow}`
  }
}

export const socketAddress = (ip: Ip, port: number): IpSocket =>
  ip.family === "ipv4" ? new SocketV4Value(ip, port) : new SocketV6Value(ip, port)

export const segmentsOf = (octets: ArrayLike<number>): Array<number> =>
  Array.from({ length: octets.length / 2 }, (_, i) => (octets[2 * i]! << 8) | octets[2 * i + 1]!)

export const octetsOf = (ip: Ip): ReadonlyArray<number> =>
  ip.family === "ipv4" ? ip.octets : ip.segments.flatMap((segment) => [segment >> 8, segment & 0xff])

const mappedPrefix = [0, 0, 0, 0, 0, 0xffff]

export const mappedIpv6 = (ip: Ipv4): Ipv6 => new Ipv6Value([...mappedPrefix, ...segmentsOf(ip.octets)])

export const mappedIpv4 = (ip: Ipv6): Ipv4 | undefined =>
  mappedPrefix.every((segment, index) => ip.segments[index] === segment)
    ? new Ipv4Value(octetsOf(ip).slice(12))
    : undefined
