// Where XNU's connections differ from Linux's: who may share a port, what a connection inherits, and how one ends.
import type { Calls } from "../model/Addon.js"
import { Report, type Result } from "../model/Driver.js"
import { answer, intBytes, withOverrides } from "../plain/options.js"
import { inetAddress, ipIn, isWildcard } from "./bsd.js"
import type { Sockets } from "./macosSockets.js"

const [any4, loopback4] = [new Uint8Array(4), Uint8Array.of(127, 0, 0, 1)]
const [any6, loopback6] = [new Uint8Array(16), Uint8Array.of(...new Uint8Array(15), 1)]

const unnamed = Uint8Array.of(3, 1, 0)

/** `struct so_np_extensions` with `SONPX_SETOPTSHUT`. Without it, no option can be set once the peer has gone. */
const optionsAfterShutdown = intBytes(1, 1)

export const withStreams = (calls: Calls, sockets: Sockets): Calls => {
  const { c } = sockets

  /**
   * With `SO_REUSEADDR`, XNU refuses a bind only for the very same address, so a second listener could take some of a port's
   * clients. Binding a throwaway socket to each overlapping address finds a live one, and passes over old connections.
   */
  const overlapsListener = (fd: number, address: Uint8Array): boolean => {
    const ip = ipIn(address)
    if (ip === undefined || (address[2] === 0 && address[3] === 0)) return false
    if (sockets.int(fd, "SOL_SOCKET", "SO_REUSEADDR") <= 0) return false
    const isDualStack = ip.length === 16 && sockets.int(fd, "IPPROTO_IPV6", "IPV6_V6ONLY") === 0
    const overlapping = !isWildcard(ip)
      ? [ip.length === 4 ? any4 : any6]
      : [ip.length === 4 ? loopback4 : loopback6, ...(isDualStack ? [any4, loopback4] : [])]
    return overlapping.some((other) => {
      const target = inetAddress(other, address.subarray(2, 4))
      return sockets.withThrowaway(target[1]!, c["SOCK_STREAM"]!, (probe) => {
        sockets.set(probe, "SOL_SOCKET", "SO_REUSEADDR", intBytes(1))
        if (other.length === 16) sockets.set(probe, "IPPROTO_IPV6", "IPV6_V6ONLY", intBytes(1))
        return calls.bind(probe, target) === -c["EADDRINUSE"]!
      })
    })
  }

  const prepare = (fd: number): void =>
    void sockets.set(fd, "SOL_SOCKET", "SO_NP_EXTENSIONS", optionsAfterShutdown)

  /** Reading `SO_ERROR` clears it, so it is kept for whichever call is to report it. */
  const fetchError = (fd: number): void => {
    const [state, error] = [sockets.stateOf(fd), sockets.int(fd, "SOL_SOCKET", "SO_ERROR")]
    if (error <= 0) return
    state.error = error
    state.wasReset = true
  }
  const takeError = (fd: number): number => {
    const state = sockets.stateOf(fd)
    const { error = 0 } = state
    state.error = undefined
    return error
  }

  // XNU looks whether the output is shut before it looks at why.
  const sent = (fd: number, result: Result): Result => {
    if (result !== -c["EPIPE"]! || !sockets.isStream(fd)) return result
    fetchError(fd)
    return -takeError(fd) || result
  }

  const received = (fd: number, result: Result): Result => {
    if (result > 0 || !sockets.isStream(fd)) return result
    const state = sockets.stateOf(fd)
    if (result === 0) return 0 - takeError(fd)
    if (result === -c["EAGAIN"]!) return state.isReadShut ? 0 : result
    state.wasReset ||= result === -c["ECONNRESET"]! || result === -c["ETIMEDOUT"]!
    return result
  }

  const adapted: Calls = {
    ...calls,
    socket: (domain, type, protocol) => {
      const fd = calls.socket(domain, type, protocol)
      if (fd >= 0) prepare(fd)
      return fd
    },
    socketpair: (domain, type, protocol, into) => {
      const result = calls.socketpair(domain, type, protocol, into)
      if (result === 0) into.subarray(0, 2).forEach(prepare)
      return result
    },
    adopt: (fd) => {
      const result = calls.adopt(fd)
      if (result >= 0) prepare(result)
      return result
    },
    bind: (fd, address) =>
      sockets.isStream(fd) && overlapsListener(fd, address) ? -c["EADDRINUSE"]! : calls.bind(fd, address),
    accept: (fd, address, report) => {
      const accepted = calls.accept(fd, address, report)
      if (accepted < 0) return accepted
      // A connection that was reset in the queue has no address.
      if (report[Report.addressLength] === 0) {
        calls.close(accepted)
        return -c["ECONNABORTED"]!
      }
      const { domain, keepAlive, type } = sockets.stateOf(fd)
      const state = sockets.add(accepted, domain, type)
      if (domain === c["AF_UNIX"]) state.peer = address.slice(0, report[Report.addressLength])
      // It inherits the count of probes and their interval, but not the time before the first.
      if (keepAlive !== undefined) sockets.set(accepted, "IPPROTO_TCP", "TCP_KEEPALIVE", keepAlive)
      return accepted
    },
    connect: (fd, address) => {
      if (address[1] === c["AF_UNIX"]) sockets.stateOf(fd).peer = address.slice()
      return calls.connect(fd, address)
    },
    // XNU refuses once both directions are shut. Linux then forgets the peer of TCP, and remembers that of a Unix socket.
    getpeername: (fd, into) => {
      const result = calls.getpeername(fd, into)
      if (result !== -c["EINVAL"]!) return result
      return sockets.isIn(fd, "AF_UNIX") ? answer(into, sockets.stateOf(fd).peer ?? unnamed) : -c["ENOTCONN"]!
    },
    // Shutting reading down would discard queued input, and answer any more with a reset. So that stays in the library.
    shutdown: (fd, how) => {
      const state = sockets.stateOf(fd)
      const result = how === c["SHUT_RD"] ? 0 : calls.shutdown(fd, c["SHUT_WR"]!)
      // XNU also says this of a direction that is shut already, and of a Unix stream whose peer has closed.
      if (result !== 0 && result !== -c["ENOTCONN"]!) return result
      if (result !== 0) fetchError(fd)
      if (state.wasReset && !sockets.isIn(fd, "AF_UNIX")) return -c["ENOTCONN"]!
      state.isReadShut ||= how !== c["SHUT_WR"]
      return 0
    },
    poll: (fd, events) => {
      const { error, isReadShut } = sockets.stateOf(fd)
      // With an empty mask it would not even report a hang-up.
      const found = events === 0 ? calls.poll(fd, c["POLLOUT"]!) & ~c["POLLOUT"]! : calls.poll(fd, events)
      return found < 0
        ? found
        : found | (isReadShut ? events & c["POLLIN"]! : 0) | (error ? c["POLLERR"]! : 0)
    },
    send: (fd, bytes, offset, length, flags) => sent(fd, calls.send(fd, bytes, offset, length, flags)),
    sendmsg: (fd, parts, flags, address, control) =>
      sent(fd, calls.sendmsg(fd, parts, flags, address, control)),
    recvmsg: (fd, parts, flags, address, control, report) => {
      const count = calls.recvmsg(fd, parts, flags, address, control, report)
      if (count < 0) report.fill(0, 0, Report.size)
      return received(fd, count)
    },
    // TCP's own options cannot be set on a connection that is gone, where they no longer matter.
    setsockopt: (fd, level, name, value) => {
      const result = calls.setsockopt(fd, level, name, value)
      if (result === 0 && level === c["IPPROTO_TCP"] && name === c["TCP_KEEPALIVE"])
        sockets.stateOf(fd).keepAlive = value.slice()
      return result === -c["ECONNRESET"]! ? 0 : result
    }
  }
  const pendingError = (fd: number, into: Uint8Array): Result => {
    const error = takeError(fd) || sockets.int(fd, "SOL_SOCKET", "SO_ERROR")
    return error < 0 ? error : answer(into, intBytes(error))
  }
  return withOverrides(adapted, {}, { "SOL_SOCKET SO_ERROR": pendingError })
}
