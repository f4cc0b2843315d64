// Linux's options, by the names and layouts that macOS has for them.
import type { Calls } from "../model/Addon.js"
import type { Constants, Result } from "../model/Driver.js"
import { linuxInet6 } from "../plain/addresses.js"
import {
  answer,
  type Getter,
  intAt,
  intBytes,
  type Setter,
  sourceFirst,
  withOverrides
} from "../plain/options.js"
import { groupRequest, groupsOf, ucredOf, xucredSize } from "./bsd.js"
import type { Sockets } from "./macosSockets.js"

const constantsOf = (native: Constants): Constants => ({
  ...native,
  IPV6_ADD_MEMBERSHIP: native["IPV6_JOIN_GROUP"],
  IPV6_DROP_MEMBERSHIP: native["IPV6_LEAVE_GROUP"],
  TCP_KEEPIDLE: native["TCP_KEEPALIVE"],
  // The one of that name counts ticks.
  SO_LINGER: native["SO_LINGER_SEC"],
  // No option of the system's own has these numbers.
  SO_PEERCRED: 0x7003,
  SO_PEERGROUPS: 0x7004,
  // It does not spread the load.
  SO_REUSEPORT: undefined,
  // It is a switch, and takes another way to connect.
  TCP_FASTOPEN: undefined,
  // Before a connection, which is when it would count, it takes no more than 512.
  TCP_MAXSEG: undefined
})

/** `net.inet6.ip6.hlim`, for which an IPv6 socket's own hop limit reads -1 until it is set. */
const defaultHops = 64

const multicastSetters = (sockets: Sockets): Record<string, Setter> => {
  const { c } = sockets
  const unsupported = -c["EOPNOTSUPP"]!
  const setV4 = (fd: number, name: string, value: Uint8Array): Result =>
    sockets.isIn(fd, "AF_INET6") ? unsupported : sockets.set(fd, "IPPROTO_IP", name, value)

  /** The value is an `ip_mreqn`: a group, an interface's address, and its index. */
  const membership =
    (byAddress: string, byIndex: string, onIpv6: string): Setter =>
    (fd, value) => {
      const [group, index] = [value.subarray(0, 4), intAt(value, 8)]
      if (sockets.isIn(fd, "AF_INET6")) {
        const mapped = Uint8Array.of(...new Uint8Array(10), 255, 255, ...group, ...intBytes(index))
        return intAt(value, 4) === 0 ? sockets.set(fd, "IPPROTO_IPV6", onIpv6, mapped) : unsupported
      }
      const address = Uint8Array.of(c["AF_INET"]!, 0, 0, 0, ...group, ...new Uint8Array(8))
      return index === 0
        ? setV4(fd, byAddress, value.subarray(0, 8))
        : setV4(fd, byIndex, groupRequest(index, [address]))
    }

  /** The value is a `group_source_req`, for which XNU needs an interface. Only IPv4 has another option that does not. */
  const sourceGroup = (name: string, byAddress: string): Record<string, Setter> => {
    const request = (value: Uint8Array): Uint8Array =>
      groupRequest(intAt(value), [value.subarray(8), value.subarray(136)])
    return {
      [`IPPROTO_IP ${byAddress}`]: (fd, value) => setV4(fd, byAddress, sourceFirst(value)),
      [`IPPROTO_IP ${name}`]: (fd, value) =>
        intAt(value) === 0
          ? setV4(fd, byAddress, intBytes(intAt(value, 12), intAt(value, 140), 0))
          : setV4(fd, name, request(value)),
      [`IPPROTO_IPV6 ${name}`]: (fd, value) =>
        intAt(value) === 0 ? unsupported : sockets.set(fd, "IPPROTO_IPV6", name, request(value))
    }
  }

  // Once chosen, the interface cannot be left to the routing table again.
  const interfaceV6: Setter = (fd, index) => {
    if (intAt(index) !== 0) return sockets.set(fd, "IPPROTO_IPV6", "IPV6_MULTICAST_IF", index)
    return sockets.int(fd, "IPPROTO_IPV6", "IPV6_MULTICAST_IF") === 0 ? 0 : unsupported
  }

  return {
    ...sourceGroup("MCAST_JOIN_SOURCE_GROUP", "IP_ADD_SOURCE_MEMBERSHIP"),
    ...sourceGroup("MCAST_LEAVE_SOURCE_GROUP", "IP_DROP_SOURCE_MEMBERSHIP"),
    "IPPROTO_IP IP_ADD_MEMBERSHIP": membership("IP_ADD_MEMBERSHIP", "MCAST_JOIN_GROUP", "IPV6_JOIN_GROUP"),
    "IPPROTO_IP IP_DROP_MEMBERSHIP": membership(
      "IP_DROP_MEMBERSHIP",
      "MCAST_LEAVE_GROUP",
      "IPV6_LEAVE_GROUP"
    ),
    "IPPROTO_IPV6 IPV6_MULTICAST_IF": interfaceV6,
    // Of a whole `ip_mreqn` XNU reads only the index.
    "IPPROTO_IP IP_MULTICAST_IF": (fd, value) =>
      sockets.isIn(fd, "AF_INET6") && intAt(value, 4) === 0
        ? interfaceV6(fd, value.subarray(8))
        : setV4(fd, "IP_MULTICAST_IF", intAt(value, 8) === 0 ? value.subarray(4, 8) : value)
  }
}

export const withOptions = (calls: Calls, sockets: Sockets): Calls => {
  const { c } = sockets
  const peer =
    (of: (xucred: Uint8Array, fd: number) => Uint8Array): Getter =>
    (fd, into) => {
      const xucred = new Uint8Array(xucredSize)
      const result = calls.getsockopt(fd, c["SOL_LOCAL"]!, c["LOCAL_PEERCRED"]!, xucred)
      // A datagram socket has none.
      if (result < 0) return result === -c["EINVAL"]! ? -c["ENODATA"]! : result
      return answer(into, of(xucred, fd))
    }

  const integer =
    (level: string, name: string, convert: (value: number) => number): Getter =>
    (fd, into) => {
      const bytes = new Uint8Array(4)
      const result = calls.getsockopt(fd, c[level]!, c[name]!, bytes)
      return result < 0 ? result : answer(into, intBytes(convert(intAt(bytes))))
    }

  return withOverrides(
    { ...calls, constants: constantsOf(calls.constants) },
    {
      ...multicastSetters(sockets),
      // Datagram sockets share a port only with both.
      "SOL_SOCKET SO_REUSEADDR": (fd, value) =>
        sockets.set(fd, "SOL_SOCKET", "SO_REUSEADDR", value) ||
        (sockets.isStream(fd) ? 0 : sockets.set(fd, "SOL_SOCKET", "SO_REUSEPORT", value)),
      // Closing a socket that does not block never waits, whatever the time.
      "SOL_SOCKET SO_LINGER": (fd, value) =>
        intAt(value) !== 0 && intAt(value, 4) !== 0
          ? -c["EOPNOTSUPP"]!
          : sockets.set(fd, "SOL_SOCKET", "SO_LINGER_SEC", value)
    },
    {
      "SOL_SOCKET SO_DOMAIN": integer("SOL_SOCKET", "SO_DOMAIN", (domain) =>
        domain === c["AF_INET6"] ? linuxInet6 : domain
      ),
      "IPPROTO_IPV6 IPV6_UNICAST_HOPS": integer("IPPROTO_IPV6", "IPV6_UNICAST_HOPS", (hops) =>
        hops < 0 ? defaultHops : hops
      ),
      // A peer that has gone has no pid any more.
      "SOL_SOCKET SO_PEERCRED": peer((xucred, fd) =>
        ucredOf(xucred, Math.max(0, sockets.int(fd, "SOL_LOCAL", "LOCAL_PEERPID")))
      ),
      "SOL_SOCKET SO_PEERGROUPS": peer(groupsOf)
    }
  )
}
