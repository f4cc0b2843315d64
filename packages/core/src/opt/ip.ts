// Levels IPPROTO_IP and IPPROTO_IPV6, for unicast.
import { boolean, integer } from "../internal/codecs.js"
import { readWrite, sockopt } from "../internal/option.js"

/** The time to live of outgoing unicast packets, 1 to 255. */
export const Ttl = readWrite("Ttl", sockopt("IPPROTO_IP", "IP_TTL", integer(1, 255)), { families: ["ipv4"] })

/** The hop limit of outgoing unicast packets, 0 to 255. */
export const UnicastHops = readWrite(
  "UnicastHops",
  sockopt("IPPROTO_IPV6", "IPV6_UNICAST_HOPS", integer(0, 255)),
  {
    families: ["ipv6"]
  }
)

/** Keeps an IPv6 socket from also carrying IPv4, as mapped addresses. */
export const OnlyV6 = readWrite("OnlyV6", sockopt("IPPROTO_IPV6", "IPV6_V6ONLY", boolean), {
  states: ["Unbound"],
  kinds: ["stream", "datagram"],
  families: ["ipv6"]
})
