import { type Calls, forgetting } from "../model/Addon.js"
import { Report, type Result } from "../model/Driver.js"
import { type AddressLayout, linuxInet6, throughMessages, withAddresses } from "../plain/addresses.js"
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
import { withClones } from "./clones.js"
import type { System } from "./System.js"

const inet6 = 23

const withFamily = (address: Uint8Array, from: number, to: number): Uint8Array =>
  address[0] === from ? Uint8Array.of(to, ...address.subarray(1)) : address

const layout: AddressLayout = {
  toNative: (address) => withFamily(address, linuxInet6, inet6),
  fromNative: (address) => withFamily(address, inet6, linuxInet6)
}

/** Linux takes the unspecified address for loopback, and Windows refuses it. */
const reachable = (address: Uint8Array): Uint8Array => {
  const isZero = (start: number, end: number): boolean =>
    address.subarray(start, end).every((byte) => byte === 0)
  const replaced = (start: number, bytes: Array<number>): Uint8Array => {
    const copy = Uint8Array.from(address)
    copy.set(bytes, start)
    return copy
  }
  if (address.length === 16) return address[0] !== 0 && isZero(4, 8) ? replaced(4, [127, 0, 0, 1]) : address
  if (address.length !== 28 || !isZero(8, 18) || !isZero(20, 24)) return address
  return isZero(18, 20)
    ? replaced(23, [1])
    : address[18]! & address[19]!
      ? replaced(20, [127, 0, 0, 1])
      : address
}

/** What Winsock does not keep, or keeps with another meaning. */
interface State {
  readonly domain: number
  readonly isStream: boolean
  reusesAddress: boolean
  hasPeer: boolean
  isReadShut: boolean
}

type States = Map<number, State>

const withSockets = (calls: Calls, states: States): Calls => {
  const c = calls.constants as Record<string, number>
  const unsupported = (): Result => -c["EOPNOTSUPP"]!
  const setFlag = (fd: number, level: string, name: string, on: boolean): Result =>
    calls.setsockopt(fd, c[level]!, c[name]!, intBytes(Number(on)))
  const blankFor = ({ domain }: State): Uint8Array =>
    Uint8Array.of(domain, ...new Uint8Array(domain === inet6 ? 27 : 15))

  const failed = (fd: number, result: Result): Result => {
    // Keep-alive probes went unanswered.
    if (result === -c["ENETRESET"]! && states.get(fd)?.isStream) return -c["ETIMEDOUT"]!
    // What a timeout or a reset leaves behind, once the first call has met it.
    if (result === -c["ECONNABORTED"]!) return -c["ECONNRESET"]!
    if (result === -c["ESHUTDOWN"]!) return -c["EPIPE"]!
    return result === -c["ECONNRESET"]! && states.get(fd)?.isStream === false ? -c["ECONNREFUSED"]! : result
  }
  const received = (fd: number, result: Result): Result => {
    const state = states.get(fd)
    // Under Wine a reset reads as the end, and only a poll tells them apart.
    if (result === 0 && state?.isStream && calls.poll(fd, 0) & c["POLLERR"]!) return -c["ECONNRESET"]!
    return result === -c["EAGAIN"]! && state?.isReadShut ? 0 : failed(fd, result)
  }

  const recvmsg: Calls["recvmsg"] = (fd, parts, flags, address, control, report) => {
    const state = states.get(fd)
    for (let noises = 0; ; noises++) {
      const count = calls.recvmsg(fd, parts, flags, address, control, report)
      // Winsock leaves it as it was.
      if (state?.isStream) report[Report.addressLength] = 0
      if (count === -c["EMSGSIZE"]!) {
        report[Report.flags] = c["MSG_TRUNC"]!
        return parts.reduce((sum, part) => sum + part.length, 0)
      }
      // An ICMP message about an earlier send. Linux tells only a connected socket, and only of a refusal.
      const isNoise = count === -c["ENETRESET"]! || (count === -c["ECONNRESET"]! && !state?.hasPeer)
      if (state?.isStream !== false || !isNoise) return received(fd, count)
      // Whether a peek takes the error is not documented. A plain receive could take a datagram, so it is the second choice.
      if (flags !== 0 && noises % 2 === 1) calls.recvmsg(fd, [], 0, address, control, report)
    }
  }

  return {
    ...calls,
    recvmsg,
    socket: (domain, type, protocol) => {
      const isStream = type === c["SOCK_STREAM"]
      if (domain !== c["AF_INET"] && domain !== inet6) return -c["EAFNOSUPPORT"]!
      if (!isStream && type !== c["SOCK_DGRAM"]) return -c["ESOCKTNOSUPPORT"]!
      const fd = calls.socket(domain, type, protocol)
      if (fd < 0) return fd
      states.set(fd, { domain, isStream, reusesAddress: false, hasPeer: false, isReadShut: false })
      if (domain === inet6) setFlag(fd, "IPPROTO_IPV6", "IPV6_V6ONLY", false)
      return fd
    },
    // On Linux a port is one socket's alone unless that says otherwise. Here it must say so.
    bind: (fd, address) => {
      const { isStream, reusesAddress } = states.get(fd)!
      if (isStream || !reusesAddress) setFlag(fd, "SOL_SOCKET", "SO_EXCLUSIVEADDRUSE", true)
      let result = calls.bind(fd, address)
      if (result < 0) setFlag(fd, "SOL_SOCKET", "SO_EXCLUSIVEADDRUSE", false)
      // Old connections block an exclusive bind, and `ReuseAddress` asks to pass over those.
      if (result < 0 && isStream && reusesAddress) result = calls.bind(fd, address)
      // No port needs a privilege: another socket has it exclusively, or it is reserved.
      return result === -c["EACCES"]! ? -c["EADDRINUSE"]! : result
    },
    connect: (fd, address) => {
      const state = states.get(fd)!
      const isLeaving = address[0] === c["AF_UNSPEC"]
      // It would bind a socket that is not bound yet.
      if (isLeaving && !state.hasPeer) return 0
      const result = calls.connect(fd, isLeaving ? blankFor(state) : reachable(address))
      if (result === 0) state.hasPeer = !isLeaving
      return result === -c["EAGAIN"]! ? -c["EINPROGRESS"]! : result
    },
    accept: (fd, address, report) => {
      const result = calls.accept(fd, address, report)
      if (result >= 0) states.set(result, { ...states.get(fd)! })
      return result === -c["ECONNRESET"]! ? -c["ECONNABORTED"]! : result
    },
    getsockname: (fd, into) => {
      const [result, state] = [calls.getsockname(fd, into), states.get(fd)]
      return result === -c["EINVAL"]! && state !== undefined ? answer(into, blankFor(state)) : result
    },
    // With reading shut down, Windows answers any more data with a reset.
    shutdown: (fd, how) => {
      const state = states.get(fd)!
      const result = how === c["SHUT_RD"] ? 0 : calls.shutdown(fd, c["SHUT_WR"]!)
      if (result === 0 && how !== c["SHUT_WR"] && state.isStream) state.isReadShut = true
      return result === -c["ECONNRESET"]! || result === -c["ECONNABORTED"]! ? -c["ENOTCONN"]! : result
    },
    poll: (fd, events) => calls.poll(fd, events) | (states.get(fd)?.isReadShut ? events & c["POLLIN"]! : 0),
    close: forgetting(states, calls.close),
    recv: (fd, into, offset, length, flags) => received(fd, calls.recv(fd, into, offset, length, flags)),
    send: (fd, bytes, offset, length, flags) => failed(fd, calls.send(fd, bytes, offset, length, flags)),
    sendmsg: (fd, parts, flags, address, control) =>
      failed(fd, calls.sendmsg(fd, parts, flags, reachable(address), control)),
    // A number from elsewhere is no socket of ours.
    getsockopt: (fd, level, name, into) =>
      states.has(fd) ? calls.getsockopt(fd, level, name, into) : unsupported(),
    // Windows does not tell, so a close that must not cut a reply short waits for the peer's own.
    unacknowledged: () => 2,
    socketpair: () => -c["EAFNOSUPPORT"]!,
    adopt: unsupported,
    closeLingering: unsupported,
    dup: unsupported,
    fchmod: unsupported,
    read: unsupported,
    write: unsupported,
    release: unsupported,
    setBlocking: unsupported,
    sockatmark: unsupported
  }
}

const withOptions = (calls: Calls, states: States): Calls => {
  // No option of the system's own has these numbers.
  const constants = { ...calls.constants, SO_DOMAIN: 0x7101, SO_PROTOCOL: 0x7102 }
  const c = constants as Record<string, number>
  const set = (fd: number, level: string, name: string, value: Uint8Array): Result =>
    calls.setsockopt(fd, c[level]!, c[name]!, value)
  const through = (
    level: string,
    convert: (value: Uint8Array) => Uint8Array,
    ...names: Array<string>
  ): Record<string, Setter> =>
    Object.fromEntries(
      names.map((name): [string, Setter] => [
        `${level} ${name}`,
        (fd, value) => set(fd, level, name, convert(value))
      ])
    )
  const kept =
    (of: (state: State) => number): Getter =>
    (fd, into) =>
      states.has(fd) ? answer(into, intBytes(of(states.get(fd)!))) : -c["EOPNOTSUPP"]!

  // An index passes for an address in 0.0.0.0/8.
  const interfaceOf = (mreqn: Uint8Array): Uint8Array =>
    intAt(mreqn, 8) === 0 ? mreqn.subarray(4, 8) : intBytes(intAt(mreqn, 8)).toReversed()
  const mreq = (value: Uint8Array): Uint8Array =>
    Uint8Array.of(...value.subarray(0, 4), ...interfaceOf(value))
  const sourceGroup = (value: Uint8Array): Uint8Array =>
    value.map((byte, at) => ((at === 8 || at === 136) && byte === linuxInet6 ? inet6 : byte))

  return withOverrides(
    { ...calls, constants },
    {
      ...through("IPPROTO_IP", mreq, "IP_ADD_MEMBERSHIP", "IP_DROP_MEMBERSHIP"),
      ...through("IPPROTO_IP", interfaceOf, "IP_MULTICAST_IF"),
      ...through("IPPROTO_IP", sourceFirst, "IP_ADD_SOURCE_MEMBERSHIP", "IP_DROP_SOURCE_MEMBERSHIP"),
      ...through("IPPROTO_IPV6", sourceGroup, "MCAST_JOIN_SOURCE_GROUP", "MCAST_LEAVE_SOURCE_GROUP"),
      // TCP binds over old connections as it is, and with this option it would take a port from a live listener.
      "SOL_SOCKET SO_REUSEADDR": (fd, value) => {
        const state = states.get(fd)!
        state.reusesAddress = intAt(value) !== 0
        return state.isStream ? 0 : set(fd, "SOL_SOCKET", "SO_REUSEADDR", value)
      },
      // A socket that does not block cannot be closed with a positive one.
      "SOL_SOCKET SO_LINGER": (fd, value) =>
        intAt(value) !== 0 && intAt(value, 4) !== 0
          ? -c["EOPNOTSUPP"]!
          : set(fd, "SOL_SOCKET", "SO_LINGER", Uint8Array.of(Number(intAt(value) !== 0), 0, 0, 0))
    },
    {
      "SOL_SOCKET SO_DOMAIN": kept(({ domain }) => (domain === inet6 ? linuxInet6 : domain)),
      "SOL_SOCKET SO_PROTOCOL": kept(({ isStream }) => c[isStream ? "IPPROTO_TCP" : "IPPROTO_UDP"]!),
      "SOL_SOCKET SO_REUSEADDR": kept(({ reusesAddress }) => Number(reusesAddress)),
      "SOL_SOCKET SO_LINGER": (fd, into) => {
        const shorts = new Uint16Array(2)
        const result = calls.getsockopt(fd, c["SOL_SOCKET"]!, c["SO_LINGER"]!, new Uint8Array(shorts.buffer))
        return result < 0 ? result : answer(into, intBytes(...shorts))
      }
    }
  )
}

export const windows: System = {
  name: "Windows",
  hasDescriptors: false,
  // libuv asks to hear of a reset only along with readability.
  writeRetryMillis: 500,
  adapt: (addon) => {
    const states: States = new Map()
    return throughMessages(withTwins(withAddresses(withOptions(withSockets(addon, states), states), layout)))
  },
  finish: withClones
}
