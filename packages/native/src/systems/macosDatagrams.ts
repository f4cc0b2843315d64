// Where XNU's datagram sockets differ from Linux's. Above all, it forgets the address that a UDP socket was bound to
// whenever the socket leaves its peer, and the socket then hears every interface. Calls that would do that are refused.
import { Buffer } from "node:buffer"
import { type Calls, tryLater } from "../model/Addon.js"
import { maxAddressBytes, Report, type Result } from "../model/Driver.js"
import { intAt, intBytes } from "../plain/options.js"
import { bsdControl, type Control, ipIn, isWildcard, readControl, writeControl } from "./bsd.js"
import type { Sockets } from "./macosSockets.js"

/** Linux's default, where macOS's allows a datagram of only 2 KiB, or 9 for UDP. */
const datagramBuffer = 212_992

export const withDatagrams = (calls: Calls, sockets: Sockets): Calls => {
  const { c } = sockets
  const unsupported = -c["EOPNOTSUPP"]!
  const isDatagram = (fd: number): boolean => sockets.stateOf(fd).type === c["SOCK_DGRAM"]
  const isUnixDatagram = (fd: number): boolean => isDatagram(fd) && sockets.isIn(fd, "AF_UNIX")

  const nameOf = (fd: number, call: Calls["getsockname"]): Uint8Array | undefined => {
    const into = new Uint8Array(maxAddressBytes)
    const length = call(fd, into)
    return length > 0 ? into.subarray(0, length) : undefined
  }
  const hasLocalIp = (fd: number, ip: Uint8Array): boolean => {
    const local = nameOf(fd, calls.getsockname)
    return local !== undefined && Buffer.compare(ipIn(local)!, ip) === 0
  }

  const add = (fd: number, domain: number, type: number): void => {
    sockets.add(fd, domain, type)
    if (type !== c["SOCK_DGRAM"]) return
    for (const name of ["SO_SNDBUF", "SO_RCVBUF"]) {
      if (sockets.int(fd, "SOL_SOCKET", name) < datagramBuffer)
        sockets.set(fd, "SOL_SOCKET", name, intBytes(datagramBuffer))
    }
  }

  const disconnect = (fd: number, blank: Uint8Array): Result => {
    // It disconnects, and then finds fault with the address.
    const result = calls.connect(fd, blank)
    return ["EAFNOSUPPORT", "EADDRNOTAVAIL", "EINVAL", "ENOENT"].some((name) => result === -c[name]!)
      ? 0
      : result
  }

  /** XNU leaves the old peer first, and then takes the local address from the route to the new one. */
  const reconnect = (fd: number, address: Uint8Array, oldPeer: Uint8Array): Result => {
    const { boundTo, domain, type } = sockets.stateOf(fd)
    if (boundTo !== undefined) {
      const trial = sockets.withThrowaway(domain, type, (probe) => {
        sockets.set(probe, "IPPROTO_IPV6", "IPV6_V6ONLY", intBytes(0))
        return calls.connect(probe, address) || (hasLocalIp(probe, boundTo) ? 0 : unsupported)
      })
      if (trial !== 0) return trial ?? -c["EMFILE"]!
    }
    const result = calls.connect(fd, address)
    if (result < 0) calls.connect(fd, oldPeer)
    return result
  }

  /** A send with IPv4's packet info ends by forgetting the socket's address and its peer. Undefined refuses the send. */
  const harmless = (fd: number, control: Uint8Array): Uint8Array | undefined => {
    const messages = readControl(bsdControl, control)
    const isInfo = ({ level, type }: Control): boolean =>
      level === c["IPPROTO_IP"] && type === c["IP_PKTINFO"]
    const info = messages.find(isInfo)
    if (info === undefined) return control
    if (sockets.stateOf(fd).boundTo === undefined && nameOf(fd, calls.getpeername) === undefined)
      return control
    const changesNothing = intAt(info.data) === 0 && hasLocalIp(fd, info.data.subarray(4, 8))
    return changesNothing
      ? writeControl(
          bsdControl,
          messages.filter((message) => !isInfo(message))
        )
      : undefined
  }

  const sent = (fd: number, result: Result): Result => {
    // A connected socket sends to its peer alone.
    if (result === -c["EISCONN"]!) return unsupported
    // The receiver's queue is full, or the interface's.
    if (result === -c["ENOBUFS"]!) return tryLater
    const hasLostPeer = result === -c["ECONNRESET"]! || result === -c["EDESTADDRREQ"]!
    return hasLostPeer && isUnixDatagram(fd) ? -c["ECONNREFUSED"]! : result
  }

  return {
    ...calls,
    socket: (domain, type, protocol) => {
      const fd = calls.socket(domain, type, protocol)
      if (fd >= 0) add(fd, domain, type)
      return fd
    },
    socketpair: (domain, type, protocol, into) => {
      const result = calls.socketpair(domain, type, protocol, into)
      if (result === 0) for (const fd of into.subarray(0, 2)) add(fd, domain, type)
      return result
    },
    bind: (fd, address) => {
      const [result, ip] = [calls.bind(fd, address), ipIn(address)]
      if (result === 0 && ip !== undefined && !isWildcard(ip)) sockets.stateOf(fd).boundTo = ip.slice()
      return result
    },
    connect: (fd, address) => {
      if (sockets.isStream(fd)) return calls.connect(fd, address)
      const peer = nameOf(fd, calls.getpeername)
      if (address[1] !== c["AF_UNSPEC"])
        return peer === undefined ? calls.connect(fd, address) : reconnect(fd, address, peer)
      return sockets.stateOf(fd).boundTo === undefined ? disconnect(fd, address) : unsupported
    },
    // A receiver that makes room wakes only its own peer. So a sender must not wait for readiness, but try again.
    poll: (fd, events) => calls.poll(fd, events) | (isUnixDatagram(fd) ? events & c["POLLOUT"]! : 0),
    send: (fd, bytes, offset, length, flags) => sent(fd, calls.send(fd, bytes, offset, length, flags)),
    sendmsg: (fd, parts, flags, address, control) => {
      const kept = control.length === 0 ? control : harmless(fd, control)
      return kept === undefined ? unsupported : sent(fd, calls.sendmsg(fd, parts, flags, address, kept))
    },
    recvmsg: (fd, parts, flags, address, control, report) => {
      const count = calls.recvmsg(fd, parts, flags, address, control, report)
      if (count > 0 || !isDatagram(fd)) return count
      // It tells a receiver that its peer has closed, which Linux tells only a sender.
      if (count === -c["ECONNRESET"]! && isUnixDatagram(fd))
        return calls.recvmsg(fd, parts, flags, address, control, report)
      // A real datagram always has an address. This is an empty queue, read into no room.
      return count === 0 && address.length > 0 && report[Report.addressLength] === 0 ? -c["EAGAIN"]! : count
    }
  }
}
