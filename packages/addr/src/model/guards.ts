import { octetsOf } from "./ipValues.js"
import type { Addr, Ip, IpSocket, Prefix, Unix } from "./types.js"
import { Value } from "./Value.js"

/** Whether a value is an IP address with no port. */
export const isIp = (value: unknown): value is Ip =>
  Value.is(value) && ("octets" in value || "segments" in value)

/** Whether a value is a prefix. */
export const isPrefix = (value: unknown): value is Prefix => Value.is(value) && "bits" in value

/** Whether a value is a socket address. */
export const isAddr = (value: unknown): value is Addr => Value.is(value) && !isIp(value) && !isPrefix(value)

/** Whether a value is an IP address with a port. */
export const isIpSocket = (value: unknown): value is IpSocket => Value.is(value) && "port" in value

/** Whether a value is a Unix address. */
export const isUnix = (value: unknown): value is Unix => isAddr(value) && value.family === "unix"

const sortKey = (address: Addr | Ip): ReadonlyArray<number> => {
  switch (address._tag) {
    case "Ipv4":
      return [0, ...octetsOf(address)]
    case "Ipv6":
      return [1, ...octetsOf(address)]
    case "SocketV4":
      return [...sortKey(address.ip), address.port]
    case "SocketV6":
      return [...sortKey(address.ip), address.port, address.scopeId, address.flowInfo]
    case "UnixUnnamed":
      return [2]
    case "UnixPath":
      return [3, ...address.path]
    case "UnixAbstract":
      return [4, ...address.name]
    case "Other":
      return [5, address.domain, ...address.data]
  }
}

/** A total order that agrees with `Equal`: by family, then by address bytes, then by port. It is an `Order`. */
export const compare = (self: Addr | Ip, that: Addr | Ip): -1 | 0 | 1 => {
  const left = sortKey(self)
  const right = sortKey(that)
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? -1) - (right[index] ?? -1)
    if (difference !== 0) return difference < 0 ? -1 : 1
  }
  return 0
}
