// IP addresses and network interfaces, as options and messages name them.
import { Addr } from "@sockstate/addr"
import { parseIp, quote } from "@sockstate/addr/siblings"
import { valid } from "../abi/address.js"
import { nameBytes } from "../abi/scalars.js"
import type { Kernel } from "../engine/Kernel.js"
import { maxInt, wholeNumber } from "../model/arguments.js"
import { check, refuse } from "../model/Fault.js"

/** A network interface, by index or by name. */
export type Interface = number | string

export const anyIp = (input: unknown): Addr.Ip => (Addr.isIp(input) ? input : valid(parseIp(input)))

export const ipOf = (input: unknown, family: "ipv4" | "ipv6"): Addr.Ip => {
  const ip = anyIp(input)
  if (ip.family !== family) throw refuse("WrongFamily", `${ip} is not an ${family} address`)
  return ip
}

export const indexOf = ({ driver }: Kernel, input: unknown): number =>
  typeof input === "string"
    ? check(driver.interfaceIndex(nameBytes(input, 15)), {
        syscall: "ioctl",
        cure: `Check the name ${quote(input)}.`
      })
    : wholeNumber("the interface", input, 0, maxInt)
