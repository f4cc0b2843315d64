import { chmodSync, lstatSync } from "node:fs"
import { type Calls, tryLater } from "../model/Addon.js"
import { type Constants, Report, type Result } from "../model/Driver.js"
import { linuxInet6, noBytes, throughMessages, withAddresses } from "../plain/addresses.js"
import {
  answer,
  type Getter,
  intAt,
  intBytes,
  type Setter,
  sourceFirst,
  withOverrides,
  withTwins
} from "../plain/options.js"
import {
  bsdAddresses,
  bsdControl,
  type Control,
  fitControl,
  groupRequest,
  groupsOf,
  linuxControl,
  readControl,
  ucredOf,
  writeControl,
  xucredSize
} from "./bsd.js"
import type { System } from "./System.js"

/** Linux's default, where macOS's allows a datagram of only 2 KiB, or 9 for UDP. */
const datagramBuffer = 212_992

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
  TCP_FASTOPEN: undefined
})

interface Access {
  readonly c: Record<string, number>
  readonly set: (fd: number, level: string, name: string, value: Uint8Array) => Result
  readonly int: (fd: number, level: string, name: string) => number
  readonly isStream: (fd: number) => boolean
}

/** The native calls, with the names that only macOS has. */
const accessOf = (calls: Calls): Access => {
  const c = calls.constants as Record<string, number>
  const set = (fd: number, level: string, name: string, value: Uint8Array): Result =>
    calls.setsockopt(fd, c[level]!, c[name]!, value)
  const int = (fd: number, level: string, name: string): number => {
    const bytes = new Uint8Array(4)
    const result = calls.getsockopt(fd, c[level]!, c[name]!, bytes)
    return result < 0 ? result : intAt(bytes)
  }
  return {
    c,
    set,
    int,
    isStream: (fd: number): boolean => int(fd, "SOL_SOCKET", "SO_TYPE") === c["SOCK_STREAM"]
  }
}

const withOptions = (calls: Calls): Calls => {
  const { c, int, isStream, set } = accessOf(calls)
  // Only the newer option takes an interface's index.
  const membership =
    (byAddress: string, byIndex: string): Setter =>
    (fd, value) => {
      const group = Uint8Array.of(c["AF_INET"]!, 0, 0, 0, ...value.subarray(0, 4), ...new Uint8Array(8))
      return intAt(value, 8) === 0
        ? set(fd, "IPPROTO_IP", byAddress, value.subarray(0, 8))
        : set(fd, "IPPROTO_IP", byIndex, groupRequest(intAt(value, 8), [group]))
    }
  const sourceGroups = ["IPPROTO_IP", "IPPROTO_IPV6"].flatMap((level) =>
    ["MCAST_JOIN_SOURCE_GROUP", "MCAST_LEAVE_SOURCE_GROUP"].map((name): [string, Setter] => [
      `${level} ${name}`,
      (fd, value) =>
        set(fd, level, name, groupRequest(intAt(value), [value.subarray(8), value.subarray(136)]))
    ])
  )
  const peer =
    (of: (xucred: Uint8Array, fd: number) => Uint8Array): Getter =>
    (fd, into) => {
      const xucred = new Uint8Array(xucredSize)
      const result = calls.getsockopt(fd, c["SOL_LOCAL"]!, c["LOCAL_PEERCRED"]!, xucred)
      // A datagram socket has none.
      if (result < 0) return result === -c["EINVAL"]! ? -c["ENODATA"]! : result
      return answer(into, of(xucred, fd))
    }

  return withOverrides(
    { ...calls, constants: constantsOf(calls.constants) },
    {
      ...Object.fromEntries(sourceGroups),
      // Datagram sockets share a port only with both.
      "SOL_SOCKET SO_REUSEADDR": (fd, value) =>
        set(fd, "SOL_SOCKET", "SO_REUSEADDR", value) ||
        (isStream(fd) ? 0 : set(fd, "SOL_SOCKET", "SO_REUSEPORT", value)),
      "IPPROTO_IP IP_ADD_MEMBERSHIP": membership("IP_ADD_MEMBERSHIP", "MCAST_JOIN_GROUP"),
      "IPPROTO_IP IP_DROP_MEMBERSHIP": membership("IP_DROP_MEMBERSHIP", "MCAST_LEAVE_GROUP"),
      "IPPROTO_IP IP_ADD_SOURCE_MEMBERSHIP": (fd, value) =>
        set(fd, "IPPROTO_IP", "IP_ADD_SOURCE_MEMBERSHIP", sourceFirst(value)),
      "IPPROTO_IP IP_DROP_SOURCE_MEMBERSHIP": (fd, value) =>
        set(fd, "IPPROTO_IP", "IP_DROP_SOURCE_MEMBERSHIP", sourceFirst(value)),
      "IPPROTO_IP IP_MULTICAST_IF": (fd, value) =>
        int(fd, "SOL_SOCKET", "SO_DOMAIN") === c["AF_INET6"] && intAt(value, 4) === 0
          ? set(fd, "IPPROTO_IPV6", "IPV6_MULTICAST_IF", value.subarray(8))
          : set(fd, "IPPROTO_IP", "IP_MULTICAST_IF", value)
    },
    {
      "SOL_SOCKET SO_DOMAIN": (fd, into) => {
        const domain = int(fd, "SOL_SOCKET", "SO_DOMAIN")
        return domain < 0 ? domain : answer(into, intBytes(domain === c["AF_INET6"] ? linuxInet6 : domain))
      },
      // A peer that has gone has no pid any more.
      "SOL_SOCKET SO_PEERCRED": peer((xucred, fd) =>
        ucredOf(xucred, Math.max(0, int(fd, "SOL_LOCAL", "LOCAL_PEERPID")))
      ),
      "SOL_SOCKET SO_PEERGROUPS": peer(groupsOf)
    }
  )
}

const withTransfers = (calls: Calls): Calls => {
  const { c, isStream, set } = accessOf(calls)
  // Room for all that can come, since macOS leaves the descriptors open that it has no room to tell of.
  const landing = new Uint8Array(8192)
  const isRights = ({ level, type }: Control): boolean =>
    level === c["SOL_SOCKET"] && type === c["SCM_RIGHTS"]

  // What the option asked for comes under the option's number, and as one byte.
  const renamed = (message: Control): Control =>
    message.level !== c["IPPROTO_IP"]
      ? message
      : message.type === c["IP_RECVTTL"]
        ? { ...message, type: c["IP_TTL"]!, data: intBytes(message.data[0]!) }
        : message.type === c["IP_RECVTOS"]
          ? { ...message, type: c["IP_TOS"]! }
          : message

  const discard = (fd: number): void => {
    set(fd, "SOL_SOCKET", "SO_LINGER", new Uint8Array(8))
    calls.close(fd)
  }

  const recvmsg: Calls["recvmsg"] = (fd, parts, flags, address, control, report) => {
    const count = calls.recvmsg(fd, parts, flags, address, landing, report)
    if (count < 0 || report[Report.controlLength] === 0) return count
    const all = readControl(bsdControl, landing.subarray(0, report[Report.controlLength])).map(renamed)
    // A peek installs no descriptor.
    const real = flags & c["MSG_PEEK"]! ? all.filter((message) => !isRights(message)) : all
    const { bytes, isCut, surplus } = fitControl(real, control.length, isRights)
    surplus.forEach(discard)
    control.set(bytes)
    report[Report.controlLength] = bytes.length
    if (isCut || real.length < all.length) report[Report.flags]! |= c["MSG_CTRUNC"]!
    return count
  }

  const sent = (result: Result): Result => {
    // While the peer is being torn down.
    if (result === -c["EPROTOTYPE"]!) return -c["ECONNRESET"]!
    // A connected datagram socket sends to its peer alone.
    if (result === -c["EISCONN"]!) return -c["EOPNOTSUPP"]!
    return result === -c["ENOBUFS"]! ? tryLater : result
  }

  const roomy = (fd: number, type: number): void => {
    if (fd >= 0 && type === c["SOCK_DGRAM"])
      for (const name of ["SO_SNDBUF", "SO_RCVBUF"]) set(fd, "SOL_SOCKET", name, intBytes(datagramBuffer))
  }

  const report = new Int32Array(Report.size)
  const accept: Calls["accept"] = (fd, address, into) => {
    const result = calls.accept(fd, address, into)
    // A connection that was reset in the queue has no address.
    if (result < 0 || into[Report.addressLength] !== 0) return result
    discard(result)
    return -c["ECONNABORTED"]!
  }

  return {
    ...calls,
    accept,
    recvmsg,
    socket: (domain, type, protocol) => {
      const fd = calls.socket(domain, type, protocol)
      roomy(fd, type)
      return fd
    },
    socketpair: (domain, type, protocol, into) => {
      const result = calls.socketpair(domain, type, protocol, into)
      if (result === 0) for (const fd of into.subarray(0, 2)) roomy(fd, type)
      return result
    },
    // It disconnects, and then finds fault with the address.
    connect: (fd, address) => {
      const result = calls.connect(fd, address)
      const isDone = result === -c["EAFNOSUPPORT"]! || result === -c["EINVAL"]! || result === -c["ENOENT"]!
      return address[1] === c["AF_UNSPEC"] && isDone ? 0 : result
    },
    // A socket has no mode until it has a file.
    fchmod: () => 0,
    recv: (fd, into, offset, length, flags) =>
      offset + length > into.byteLength
        ? -c["EFAULT"]!
        : recvmsg(fd, [into.subarray(offset, offset + length)], flags, noBytes, noBytes, report),
    send: (fd, bytes, offset, length, flags) => sent(calls.send(fd, bytes, offset, length, flags)),
    sendmsg: (fd, parts, flags, address, control) => {
      const messages = readControl(linuxControl, control)
      // It would be ignored.
      if (messages.some(({ level, type }) => level === c["IPPROTO_IP"] && type === c["IP_TTL"]))
        return -c["EOPNOTSUPP"]!
      const result = calls.sendmsg(fd, parts, flags, address, writeControl(bsdControl, messages))
      // A stream says so while it has less room than the control data takes.
      return result === -c["EMSGSIZE"]! && messages.length > 0 && isStream(fd) ? tryLater : sent(result)
    }
  }
}

export const macos: System = {
  name: "macOS",
  hasDescriptors: true,
  adapt: (addon) =>
    throughMessages(withTwins(withAddresses(withOptions(withTransfers(addon)), bsdAddresses))),
  // A socket's file cannot be opened here, so the look and the change are two steps.
  chmod: (path, mode, isIt) => {
    if (!isIt(lstatSync(path, { bigint: true }))) return false
    chmodSync(path, mode)
    return true
  }
}
