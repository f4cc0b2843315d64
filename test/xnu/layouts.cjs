// XNU's names and layouts over Linux's calls. It is written apart from the macOS code, so that the two check each other.
const ints = (...values) => new Uint8Array(Int32Array.from(values).buffer)
const intAt = (bytes, at = 0) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).readInt32LE(at)

const kept =
  /^(E[A-Z0-9]+|POLL(IN|OUT|ERR|HUP|PRI|NVAL)|SOMAXCONN|SHUT_\w+|AF_(UNSPEC|UNIX|INET)|SOCK_(STREAM|DGRAM|RAW|SEQPACKET)|SOL_SOCKET|SCM_(RIGHTS|TIMESTAMP)|MSG_(OOB|PEEK|DONTROUTE|EOR|TRUNC|CTRUNC|DONTWAIT|NOSIGNAL)|IPPROTO_\w+|MCAST_\w+|SO_(ACCEPTCONN|BROADCAST|DEBUG|DOMAIN|DONTROUTE|ERROR|KEEPALIVE|LINGER|OOBINLINE|PROTOCOL|RCVBUF|RCVLOWAT|REUSEADDR|REUSEPORT|SNDBUF|TIMESTAMP|TYPE)|TCP_(NODELAY|MAXSEG|KEEPINTVL|KEEPCNT|NOTSENT_LOWAT|FASTOPEN)|IP_(TOS|TTL|HDRINCL|PKTINFO|RECVTOS|RECVTTL|MULTICAST_(IF|TTL|LOOP)|(ADD|DROP)(_SOURCE)?_MEMBERSHIP)|IPV6_(V6ONLY|UNICAST_HOPS|MULTICAST_(IF|HOPS|LOOP)|(JOIN|LEAVE)_GROUP|(RECV)?(PKTINFO|HOPLIMIT|TCLASS)))$/

/** The names that macOS's headers have. Values stay Linux's, but for the family that addresses carry. */
const constantsOf = (linux) => ({
  ...Object.fromEntries(Object.entries(linux).filter(([name]) => kept.test(name))),
  AF_INET6: 30,
  SO_LINGER_SEC: linux.SO_LINGER,
  SO_NP_EXTENSIONS: 0x1083,
  TCP_KEEPALIVE: linux.TCP_KEEPIDLE,
  SOL_LOCAL: 0x7100,
  LOCAL_PEERCRED: 1,
  LOCAL_PEERPID: 2
})

const toLinux = (bsd) =>
  bsd.length === 0 ? bsd : Uint8Array.of(bsd[1] === 30 ? 10 : bsd[1], 0, ...bsd.subarray(2))

/** A Unix socket with no name has an address of sixteen bytes. */
const toBsd = (linux) => {
  const body = linux[0] === 1 && !linux[2] ? new Uint8Array(14) : linux.subarray(2)
  return Uint8Array.of(2 + body.length, linux[0] === 10 ? 30 : linux[0], ...body)
}

/** `width` is that of a header's length, and also the alignment: 4 on macOS, 8 on Linux. */
const parseControl = (bytes, width) => {
  const messages = []
  for (let at = 0; at + width + 8 <= bytes.length;) {
    const length = intAt(bytes, at)
    const data = bytes.slice(at + width + 8, at + length)
    messages.push({ level: intAt(bytes, at + width), type: intAt(bytes, at + width + 4), data })
    at += Math.ceil(length / width) * width
  }
  return messages
}

const buildControl = (messages, width) =>
  Uint8Array.from(
    messages.flatMap(({ data, level, type }) => [
      ...ints(width + 8 + data.length, ...(width === 8 ? [0] : []), level, type),
      ...data,
      ...new Uint8Array(-data.length & (width - 1))
    ])
  )

const withLayouts = (linux) => {
  const l = linux.constants
  const c = constantsOf(l)
  const landing = new Uint8Array(128)
  const controlLanding = new Uint8Array(16_384)
  const land = (length, into) => {
    if (length <= 0) return length
    const address = toBsd(landing.subarray(0, length))
    into.set(address.subarray(0, into.length))
    return address.length
  }
  const give = (into, value) => {
    into.set(value.subarray(0, into.length))
    return Math.min(into.length, value.length)
  }
  const isDatagram = (fd) =>
    linux.getsockopt(fd, l.SOL_SOCKET, l.SO_TYPE, landing.subarray(64, 68)) > 0 &&
    landing[64] === l.SOCK_DGRAM

  const asOnMac = (message) => {
    const { data, level, type } = message
    if (level !== l.IPPROTO_IP || (type !== l.IP_TTL && type !== l.IP_TOS)) return message
    return { level, type: type === l.IP_TTL ? l.IP_RECVTTL : l.IP_RECVTOS, data: data.subarray(0, 1) }
  }

  const peerOption = (fd, name, into) => {
    const ucred = new Uint8Array(12)
    if (isDatagram(fd)) return -l.EINVAL
    const result = linux.getsockopt(fd, l.SOL_SOCKET, l.SO_PEERCRED, ucred)
    if (result < 0 || intAt(ucred, 4) === -1) return -l.ENOTCONN
    if (name === c.LOCAL_PEERPID) return give(into, ucred.subarray(0, 4))
    return give(into, ints(0, intAt(ucred, 4), 1, intAt(ucred, 8), ...Array(15).fill(0)))
  }

  /** Linux pads the interface of a `group_req`, and has the interface before the source in an `ip_mreq_source`. */
  const optionValue = (level, name, value) => {
    if (level !== l.IPPROTO_IP && level !== l.IPPROTO_IPV6) return value
    if (name >= l.MCAST_JOIN_GROUP && name <= l.MCAST_LEAVE_SOURCE_GROUP) {
      const addresses = [4, 132].filter((at) => at < value.length)
      return Uint8Array.from([
        ...ints(intAt(value), 0),
        ...addresses.flatMap((at) => [...toLinux(value.subarray(at, at + 128))])
      ])
    }
    const hasSource =
      level === l.IPPROTO_IP && [l.IP_ADD_SOURCE_MEMBERSHIP, l.IP_DROP_SOURCE_MEMBERSHIP].includes(name)
    return hasSource ? ints(intAt(value), intAt(value, 8), intAt(value, 4)) : value
  }

  return {
    ...linux,
    constants: c,
    socket: (domain, type, protocol) => linux.socket(domain === 30 ? 10 : domain, type, protocol),
    bind: (fd, address) => linux.bind(fd, toLinux(address)),
    connect: (fd, address) => linux.connect(fd, toLinux(address)),
    getsockname: (fd, into) => land(linux.getsockname(fd, landing), into),
    getpeername: (fd, into) => land(linux.getpeername(fd, landing), into),
    accept: (fd, into, report) => {
      const result = linux.accept(fd, landing.subarray(0, 110), report)
      if (result >= 0) report[1] = land(report[1], into)
      return result
    },
    sendmsg: (fd, parts, flags, address, control) =>
      linux.sendmsg(fd, parts, flags, toLinux(address), buildControl(parseControl(control, 4), 8)),
    recvmsg: (fd, parts, flags, into, control, report) => {
      const isMessage = isDatagram(fd)
      const count = linux.recvmsg(fd, parts, flags, landing, controlLanding, report)
      if (count < 0) return count
      // Every datagram has an address, also one from a Unix socket with no name.
      if (isMessage && report[1] === 0) landing.set([1, 0, 0])
      report[1] = land(report[1] || (isMessage ? 2 : 0), into)
      const messages = parseControl(controlLanding.subarray(0, report[2]), 8).map(asOnMac)
      for (const { data, level, type } of flags & l.MSG_PEEK ? messages : []) {
        // A peek installs no descriptor.
        if (level !== l.SOL_SOCKET || type !== l.SCM_RIGHTS) continue
        for (const passed of new Int32Array(data.buffer)) linux.close(passed)
        data.fill(0)
      }
      report[2] = give(control, buildControl(messages, 4))
      return count
    },
    setsockopt: (fd, level, name, value) =>
      linux.setsockopt(fd, level, name, optionValue(level, name, value)),
    getsockopt: (fd, level, name, into) => {
      if (level === c.SOL_LOCAL) return peerOption(fd, name, into)
      const result = linux.getsockopt(fd, level, name, into)
      if (result > 0 && level === l.SOL_SOCKET && name === l.SO_DOMAIN && into[0] === 10) into[0] = 30
      return result
    }
  }
}

module.exports = { intAt, ints, parseControl, withLayouts }
