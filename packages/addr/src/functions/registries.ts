// IANA's special-purpose address registries, as of October 2025.
import type { Ip, IpSocket, Prefix } from "../model/types.js"
import { contains, unsafeParsePrefix } from "./prefixes.js"

const anyOf = (...lines: ReadonlyArray<string>): ((address: Ip | IpSocket) => boolean) => {
  let prefixes: ReadonlyArray<Prefix> | undefined
  return (address) => contains((prefixes ??= lines.join(" ").split(" ").map(unsafeParsePrefix)), address)
}

const privateUse = "10.0.0.0/8 172.16.0.0/12 192.168.0.0/16 fc00::/7"
const linkLocal = "169.254.0.0/16 fe80::/10"

/** Whether an address is in `10.0.0.0/8`, `172.16.0.0/12`, `192.168.0.0/16` or `fc00::/7`, mapped or not. */
export const isPrivate: (address: Ip | IpSocket) => boolean = /* @__PURE__ */ anyOf(privateUse)

/** Whether an address is in `169.254.0.0/16` or `fe80::/10`, mapped or not. */
export const isLinkLocal: (address: Ip | IpSocket) => boolean = /* @__PURE__ */ anyOf(linkLocal)

const isSetAside = /* @__PURE__ */ anyOf(
  privateUse,
  linkLocal,
  "0.0.0.0/8 100.64.0.0/10 127.0.0.0/8 192.0.0.0/24 192.0.2.0/24 192.88.99.2 198.18.0.0/15 198.51.100.0/24",
  "203.0.113.0/24 224.0.0.0/4 240.0.0.0/4",
  ":: ::1 64:ff9b:1::/48 100::/64 100:0:0:1::/64 2001::/23 2001:db8::/32 2002::/16 3fff::/20 5f00::/16 ff00::/8"
)

const isExcepted = /* @__PURE__ */ anyOf(
  "192.0.0.9 192.0.0.10",
  "2001:1::1 2001:1::2 2001:1::3 2001:3::/32 2001:4:112::/48 2001:20::/28 2001:30::/28"
)

/** Whether an address, mapped or not, is unicast and globally reachable by IANA's special-purpose registries. */
export const isGlobal = (address: Ip | IpSocket): boolean => !isSetAside(address) || isExcepted(address)
