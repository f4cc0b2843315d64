// One host: its name and its addresses.
import { Errno } from "../model/linux.js"
import { isLoopback, isV6 } from "../model/places.js"

export const interfaces: ReadonlyArray<string> = ["lo", "eth0"]

export class Machine {
  constructor(
    readonly name: string,
    readonly ips: ReadonlyArray<string>
  ) {}

  owns(ip: string): boolean {
    return isLoopback(ip) || this.ips.includes(ip)
  }

  /** The address from which this host sends to `ip`. */
  sourceFor(ip: string): string {
    if (ip.startsWith("127.")) return "127.0.0.1"
    const source = this.owns(ip) ? ip : this.ips.find((own) => isV6(own) === isV6(ip))
    if (source === undefined) throw new Errno("ENETUNREACH")
    return source
  }
}
