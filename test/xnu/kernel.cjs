// A model of where macOS's kernel, XNU, behaves otherwise than Linux, over the plain POSIX addon. It follows the source of
// xnu-11417, whose function each rule names. It is loaded in place of an addon; see the step "xnu" of check-platforms.mjs.
const { readFileSync } = require("node:fs")
const { intAt, ints, parseControl, withLayouts } = require("./layouts.cjs")

const linux = require(process.env.SOCKSTATE_PLAIN_ADDON)
const below = withLayouts(linux)
const [c, l] = [below.constants, linux.constants]

const intOption = (fd, level, name) => {
  const value = new Uint8Array(4)
  return below.getsockopt(fd, level, name, value) < 0 ? undefined : intAt(value)
}
const isStream = (fd) => intOption(fd, c.SOL_SOCKET, c.SO_TYPE) === c.SOCK_STREAM
const domainOf = (fd) => intOption(fd, c.SOL_SOCKET, c.SO_DOMAIN)
const nameOf = (fd, call) => {
  const into = new Uint8Array(128)
  const length = call(fd, into)
  return length > 0 ? into.subarray(0, length) : undefined
}
const isConnected = (fd) => nameOf(fd, below.getpeername) !== undefined

// By cookie, so that it follows a socket through copies of its descriptor.
const states = new Map()
const stateOf = (fd) => {
  const cookie = new BigUint64Array(1)
  linux.getsockopt(fd, l.SOL_SOCKET, l.SO_COOKIE, new Uint8Array(cookie.buffer))
  return states.get(cookie[0]) ?? states.set(cookie[0], {}).get(cookie[0])
}

// Linux also reports a hang-up for a socket that has never been connected.
const cannotReceive = (fd) => (linux.poll(fd, l.POLLRDHUP) & l.POLLRDHUP) !== 0
const isShutBothWays = (fd) => isStream(fd) && cannotReceive(fd) && (linux.poll(fd, 0) & l.POLLHUP) !== 0
const cannotSend = (fd) => stateOf(fd).isWriteShut || isShutBothWays(fd)

const hex = (bytes) => Buffer.from(bytes).swap32().toString("hex").toUpperCase()

/** in_pcbbind and in6_pcbbind: with SO_REUSEADDR only the very same address conflicts. A dual-stack wildcard has IPv4's too. */
const hasListener = (address) => {
  const port = Buffer.from(address.subarray(2, 4)).toString("hex").toUpperCase()
  const ip = hex(address[1] === c.AF_INET ? address.subarray(4, 8) : address.subarray(8, 24))
  const ipv4 = /^(?:0{16}FFFF0000)?(.{8})$/.exec(ip)?.[1]
  const same = ipv4 === undefined ? [ip] : [ipv4, `${"0".repeat(16)}FFFF0000${ipv4}`]
  const listening = ["tcp", "tcp6"].flatMap((table) =>
    [...readFileSync(`/proc/self/net/${table}`, "utf8").matchAll(/^ *\d+: (\w+):(\w+) \S+ 0A/gm)]
      .filter((row) => row[2] === port)
      .map((row) => row[1])
  )
  const hasDualStack = ipv4 === "00000000" && listening.includes("0".repeat(32)) && dualStackPorts.has(port)
  return hasDualStack || same.some((each) => listening.includes(each))
}
const dualStackPorts = new Set()

const bind = (fd, address) => {
  // in_pcbbind needs an interface with that very address, and lo0 has only 127.0.0.1.
  const ipv4 =
    address[1] === c.AF_INET
      ? address.subarray(4, 8)
      : isMapped(address.subarray(8))
        ? address.subarray(20, 24)
        : []
  if (ipv4[0] === 127 && ipv4.join(".") !== "127.0.0.1") return -c.EADDRNOTAVAIL
  const isTcp = isStream(fd) && address[1] !== c.AF_UNIX
  const hasPort = address[2] !== 0 || address[3] !== 0
  if (!isTcp || !intOption(fd, c.SOL_SOCKET, c.SO_REUSEADDR)) return below.bind(fd, address)
  if (hasPort && hasListener(address)) return -c.EADDRINUSE
  // Linux lets listeners overlap only with this. It is set late for port 0, which might otherwise get a port in use.
  const allowOverlap = () => linux.setsockopt(fd, l.SOL_SOCKET, l.SO_REUSEPORT, ints(1))
  if (hasPort) allowOverlap()
  const result = below.bind(fd, address)
  allowOverlap()
  if (result === 0 && address[1] === c.AF_INET6) {
    const port = Buffer.from(nameOf(fd, below.getsockname).subarray(2, 4)).toString("hex").toUpperCase()
    dualStackPorts[intOption(fd, c.IPPROTO_IPV6, c.IPV6_V6ONLY) ? "delete" : "add"](port)
  }
  return result
}

/** udp_disconnect: the local address goes back to the wildcard. Linux cannot do that, so only getsockname shows it. */
const leavePeer = (fd) => {
  const local = nameOf(fd, below.getsockname)
  below.connect(fd, Uint8Array.of(16, c.AF_UNSPEC, ...new Uint8Array(14)))
  if (local[1] === c.AF_UNIX) return
  stateOf(fd).hasLostAddress = true
  // It keeps a port that the kernel chose, which Linux gives up.
  const after = nameOf(fd, below.getsockname)
  if (after[2] === 0 && after[3] === 0)
    below.bind(fd, Uint8Array.of(...local.subarray(0, 4), ...after.subarray(4)))
}

const connect = (fd, address) => {
  if (isStream(fd)) {
    // unp_connect: a full backlog refuses.
    const result = below.connect(fd, address)
    return result === -c.EAGAIN && address[1] === c.AF_UNIX ? -c.ECONNREFUSED : result
  }
  // soconnectlock: a datagram socket leaves its peer before anything is known of the next.
  const peer = nameOf(fd, below.getpeername)
  if (peer !== undefined) leavePeer(fd)
  if (address[1] !== c.AF_UNSPEC) return below.connect(fd, address)
  const hadIpv4Peer = peer?.[1] === c.AF_INET6 && peer[18] === 255
  return hadIpv4Peer ? -c.EADDRNOTAVAIL : -c.EAFNOSUPPORT
}

const getsockname = (fd, into) => {
  const length = below.getsockname(fd, into)
  if (length > 0 && stateOf(fd).hasLostAddress && !isConnected(fd)) into.fill(0, 4, length)
  return length
}

/** soshutdown and soshutdownlock_final. */
const shutdown = (fd, how) => {
  if (isShutBothWays(fd) || !isConnected(fd)) return -c.ENOTCONN
  if (how !== c.SHUT_WR) {
    if (cannotReceive(fd)) return -c.ENOTCONN
    // sorflush
    while (linux.recv(fd, new Uint8Array(65_536), 0, 65_536, 0) > 0);
    below.shutdown(fd, c.SHUT_RD)
  }
  if (how === c.SHUT_RD) return 0
  if (cannotSend(fd)) return -c.ENOTCONN
  stateOf(fd).isWriteShut = true
  return below.shutdown(fd, c.SHUT_WR)
}

/** sosendcheck gives EPIPE before it looks at the stored error. uipc_send does not queue a datagram that finds no room. */
const sending = (fd, send) => {
  if (cannotSend(fd)) return -c.EPIPE
  const result = send()
  if (result >= 0 || isStream(fd) || domainOf(fd) !== c.AF_UNIX) return result
  return result === -c.EAGAIN ? -c.ENOBUFS : result
}

const sendmsg = (fd, parts, flags, address, control) => {
  // sendmsg_nocancel
  if (parts.length === 0) return -c.EMSGSIZE
  const isDatagram = !isStream(fd)
  if (isDatagram && address.length > 0 && isConnected(fd)) return -c.EISCONN
  const result = sending(fd, () => below.sendmsg(fd, parts, flags, address, control))
  // udp_output: a send with IPv4's packet info ends by forgetting the local address and the peer.
  if (parseControl(control, 4).some(({ level, type }) => level === c.IPPROTO_IP && type === c.IP_PKTINFO))
    leavePeer(fd)
  if (!isDatagram || address.length > 0 || domainOf(fd) !== c.AF_UNIX) return result
  // unp_detach
  return result === -c.ECONNREFUSED ? -c.ECONNRESET : result === -c.ENOTCONN ? -c.EDESTADDRREQ : result
}

const recvmsg = (fd, parts, flags, address, control, report) => {
  // recvmsg_nocancel
  if (parts.length === 0) return -c.EMSGSIZE
  const count = below.recvmsg(fd, parts, flags, address, control, report)
  // soreceive: zero bytes and no address once reading is shut down, or for a buffer of no bytes on an empty queue.
  const isMadeUp =
    count === -c.EAGAIN && !isStream(fd) && (cannotReceive(fd) || parts.every(({ length }) => length === 0))
  if (isMadeUp) report.fill(0, 0, 3)
  return isMadeUp ? 0 : count
}

const isMapped = (ip) => ip.subarray(0, 10).every((byte) => byte === 0) && ip[10] === 255

const setIpOption = (fd, level, name, value) => {
  // ip6_ctloutput
  if (level === c.IPPROTO_IP && domainOf(fd) === c.AF_INET6) return -c.EINVAL
  // inp_join_group, in6p_join_group, inp_set_multicast_if and in6p_set_multicast_if need an interface's index.
  if (name >= c.MCAST_JOIN_GROUP && name <= c.MCAST_LEAVE_SOURCE_GROUP && intAt(value) === 0)
    return -c.EADDRNOTAVAIL
  if (level === c.IPPROTO_IP) {
    const lacksIndex = name === c.IP_MULTICAST_IF && value.length === 12 && intAt(value, 8) === 0
    return lacksIndex ? -c.EINVAL : below.setsockopt(fd, level, name, value)
  }
  if (name === c.IPV6_MULTICAST_IF && intAt(value) === 0) return -c.EINVAL
  if ((name === c.IPV6_JOIN_GROUP || name === c.IPV6_LEAVE_GROUP) && isMapped(value)) {
    const asIpv4 = name === c.IPV6_JOIN_GROUP ? l.IP_ADD_MEMBERSHIP : l.IP_DROP_MEMBERSHIP
    return linux.setsockopt(fd, l.IPPROTO_IP, asIpv4, ints(intAt(value, 12), 0, intAt(value, 16)))
  }
  if (name === c.IPV6_UNICAST_HOPS) stateOf(fd).hasHops = true
  return below.setsockopt(fd, level, name, value)
}

const setsockopt = (fd, level, name, value) => {
  // sosetoptlock, and then tcp_ctloutput.
  if (isShutBothWays(fd) && !stateOf(fd).takesOptionsWhenShut) return -c.EINVAL
  if (level === c.IPPROTO_TCP && isShutBothWays(fd)) return -c.ECONNRESET
  if (level === c.IPPROTO_IP || level === c.IPPROTO_IPV6) return setIpOption(fd, level, name, value)
  if (level !== c.SOL_SOCKET || name !== c.SO_NP_EXTENSIONS) return below.setsockopt(fd, level, name, value)
  stateOf(fd).takesOptionsWhenShut = intAt(value) === 1
  return 0
}

const getsockopt = (fd, level, name, into) => {
  if (level === c.IPPROTO_IP && domainOf(fd) === c.AF_INET6) return -c.EINVAL
  const result = below.getsockopt(fd, level, name, into)
  if (result > 0 && level === c.IPPROTO_IPV6 && name === c.IPV6_UNICAST_HOPS && !stateOf(fd).hasHops)
    into.set(ints(-1))
  return result
}

const accept = (fd, address, report) => {
  const accepted = below.accept(fd, address, report)
  if (accepted < 0) return accepted
  // sonewconn_internal passes this flag on. tcp_input copies the count and interval of probes, but not the idle time.
  stateOf(accepted).takesOptionsWhenShut = stateOf(fd).takesOptionsWhenShut
  below.setsockopt(accepted, c.IPPROTO_TCP, c.TCP_KEEPALIVE, ints(7200))
  return accepted
}

const isPackets = (type) => type === c.SOCK_SEQPACKET

module.exports = {
  ...below,
  accept,
  bind,
  connect,
  getsockname,
  getsockopt,
  recvmsg,
  sendmsg,
  setsockopt,
  shutdown,
  socket: (domain, type, protocol) =>
    isPackets(type) ? -c.EPROTONOSUPPORT : below.socket(domain, type, protocol),
  socketpair: (domain, type, ...rest) =>
    isPackets(type) ? -c.EPROTONOSUPPORT : below.socketpair(domain, type, ...rest),
  interfaceIndex: (name) => {
    const text = Buffer.from(name).toString()
    return text === "lo" ? -c.ENODEV : below.interfaceIndex(text === "lo0" ? Buffer.from("lo") : name)
  },
  getpeername: (fd, into) => (isShutBothWays(fd) ? -c.EINVAL : below.getpeername(fd, into)),
  // poll_nocancel watches nothing for an empty mask.
  poll: (fd, events) => (events === 0 ? 0 : below.poll(fd, events)),
  send: (fd, ...rest) => sending(fd, () => below.send(fd, ...rest))
}
