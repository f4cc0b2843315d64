import { Ipv4Value, Ipv6Value, mappedIpv4, octetsOf, segmentsOf } from "./ipValues.js"
import type { Ip, Prefix } from "./types.js"
import { Value } from "./Value.js"

export const widthOf = ({ family }: Ip): number => (family === "ipv4" ? 32 : 128)

const masked = (ip: Ip, bits: number): Array<number> =>
  octetsOf(ip).map((octet, index) => octet & (0xff00 >> Math.max(0, Math.min(8, bits - 8 * index))))

export class PrefixValue extends Value implements Prefix {
  readonly _tag = "Prefix"
  readonly family: Ip["family"]
  readonly ip: Ip

  /** It clears the address's other bits. */
  constructor(
    ip: Ip,
    readonly bits: number
  ) {
    super()
    this.family = ip.family
    this.ip =
      ip.family === "ipv4" ? new Ipv4Value(masked(ip, bits)) : new Ipv6Value(segmentsOf(masked(ip, bits)))
    Object.freeze(this)
  }

  protected render(): string {
    return `${this.ip}/${this.bits}`
  }
}

const unmapped = (ip: Ip): Ip => (ip.family === "ipv6" && mappedIpv4(ip)) || ip

/** A mapped address or prefix counts as IPv4. */
export const covers = (prefix: Prefix, address: Ip): boolean => {
  const [first, ip] = [unmapped(prefix.ip), unmapped(address)]
  const wanted = octetsOf(first)
  const bits = prefix.bits - widthOf(prefix.ip) + widthOf(first)
  return first.family === ip.family && masked(ip, bits).every((octet, index) => octet === wanted[index])
}
