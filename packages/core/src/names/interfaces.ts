// IP addresses and network interfaces, as options and messages name them.
import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/codecs/parse"
import { quote } from "@sockstate/addr/model/quote"
import { valid } from "../abi/address.js"
import { maxInt, wholeNumber } from "../model/arguments.js"
import { text } from "../options/codecs.js"
import { check, refuse } from "../model/Fault.js"
import type { Host } from "../engine/Kernel.js"

/** A network interface, by index or by name. */
export type Interface = number | string

export const anyIp = (input: unknown): Addr.Ip => (Addr.isIp(input) ? input : valid(parseIp(input)))

export const ipOf = (input: unknown, family: "ipv4" | "ipv6"): Addr.Ip => {
  const ip = anyIp(input)
  if (ip.family !== family) throw refuse("WrongFamily", `${ip} is not an ${family} address`)
  return ip
}

export const indexOf = ({ driver }: Host, input: unknown): number =>
  typeof input === "string"
    ? check(driver.interfaceIndex(text(15).encode(input)), {
        syscall: "ioctl",
        cure: `Check the name ${quote(input)}.`
      })
    : wholeNumber("the interface", input, 0, maxInt)
