// One host: its name and its addresses.
import { isLoopback } from "../model/places.js"

export const interfaces: ReadonlyArray<string> = ["lo", "eth0"]

/** The indexes of the interfaces. */
export const [lo, eth0] = [1, 2]

export const isInterface = (index: number): boolean => index === lo || index === eth0

/** The interface that has a unicast address, or leads to it. */
export const interfaceFor = (ip: string): number => (isLoopback(ip) ? lo : eth0)

export class Machine {
  constructor(
    readonly name: string,
    readonly ips: ReadonlyArray<string>
  ) {}

  owns(ip: string): boolean {
    return isLoopback(ip) || this.ips.includes(ip)
  }
}
