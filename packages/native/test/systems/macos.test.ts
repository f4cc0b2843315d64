// What macOS is known to do, with its results injected.
import { expect, it } from "vitest"
import { tryLater } from "../../src/model/Addon.js"
import { bsdControl, linuxControl, readControl, writeControl } from "../../src/systems/bsd.js"
import { macos } from "../../src/systems/macos.js"
import { int, none, numbered, scripted } from "./scripted.js"

const c: any = {
  AF_UNSPEC: 0,
  AF_UNIX: 1,
  AF_INET: 2,
  AF_INET6: 30,
  SOCK_STREAM: 1,
  SOCK_DGRAM: 2,
  MSG_PEEK: 2,
  MSG_CTRUNC: 32,
  ...numbered(
    "EAFNOSUPPORT ECONNABORTED ECONNRESET EINVAL EISCONN EMSGSIZE ENOBUFS ENODATA EOPNOTSUPP EPROTOTYPE EMFILE",
    100
  ),
  ...numbered(
    "SOL_SOCKET SO_DOMAIN SO_LINGER SO_LINGER_SEC SO_RCVBUF SO_REUSEADDR SO_REUSEPORT SO_SNDBUF SO_TYPE SO_NP_EXTENSIONS",
    200
  ),
  ...numbered("SCM_RIGHTS SOL_LOCAL LOCAL_PEERCRED LOCAL_PEERPID TCP_KEEPALIVE", 250),
  ...numbered("IPPROTO_IP IPPROTO_IPV6 IP_ADD_MEMBERSHIP MCAST_JOIN_GROUP IP_TTL IP_RECVTTL", 300),
  ...numbered("IPV6_JOIN_GROUP MCAST_JOIN_SOURCE_GROUP IP_ADD_SOURCE_MEMBERSHIP TCP_MAXSEG", 320)
}
const names = "socket accept bind connect getpeername close setsockopt getsockopt send sendmsg recvmsg".split(
  " "
)
const report = new Int32Array(3)
const rights = (...fds: Array<number>) => ({ level: c.SOL_SOCKET, type: c.SCM_RIGHTS, data: int(...fds) })
const option = (value: Uint8Array) => (_fd: number, _level: number, _name: number, into: Uint8Array) => {
  into.set(value)
  return value.length
}

const made = () => {
  const script = scripted(c, names)
  const arrive = (...messages: Array<any>) =>
    script.answer("recvmsg", (_fd, _parts, _flags, _address, control, into) => {
      const bytes = writeControl(bsdControl, messages)
      control.set(bytes)
      into.set([0, 0, bytes.length])
      return 1
    })
  return { ...script, arrive, calls: macos.adapt(script.addon) }
}

it("descriptors that do not fit are closed, also by a plain read, and a peek closes none", () => {
  const { arrive, calls, seen } = made()
  const control = new Uint8Array(24)
  arrive(rights(7, 8, 9))
  calls.recvmsg(3, [], 0, none, control, report)
  expect([readControl(linuxControl, control), [...report], seen("close")]).toEqual([
    [rights(7, 8)],
    [c.MSG_CTRUNC, 0, 24],
    [[9]]
  ])
  arrive(rights(7))
  expect([calls.recv(3, new Uint8Array(1), 0, 1, 0), seen("close")]).toEqual([1, [[7]]])
  arrive(rights(0))
  calls.recvfrom(3, none, 0, c.MSG_PEEK, none, report)
  expect([[...report], seen("close")]).toEqual([[c.MSG_CTRUNC, 0, 0], []])
})

it("a time to live arrives under Linux's name and size, and cannot be sent", () => {
  const { arrive, calls } = made()
  const [control, ttl] = [new Uint8Array(24), { level: c.IPPROTO_IP, type: c.IP_TTL, data: int(64) }]
  arrive({ level: c.IPPROTO_IP, type: c.IP_RECVTTL, data: Uint8Array.of(64) })
  calls.recvmsg(3, [], 0, none, control, report)
  expect([readControl(linuxControl, control), calls.sendmsg(3, [], 0, none, control)]).toEqual([
    [ttl],
    -c.EOPNOTSUPP
  ])
})

it("a send's control data gets BSD's layout, and its errors Linux's meaning", () => {
  const { answer, calls, seen } = made()
  const control = writeControl(linuxControl, [rights(7)])
  answer("socket", 3)
  calls.socket(c.AF_UNIX, c.SOCK_STREAM, 0)
  answer("sendmsg", -c.EMSGSIZE, -c.ENOBUFS, -c.EPROTOTYPE, -c.EISCONN)
  const results = [1, 2, 3, 4].map(() => calls.sendmsg(3, [], 0, none, control))
  expect(results).toEqual([tryLater, tryLater, -c.ECONNRESET, -c.EOPNOTSUPP])
  expect(seen("sendmsg")[0]![4]).toEqual([...writeControl(bsdControl, [rights(7)])])
})

it("peer credentials come from two options, and are absent on a datagram socket", () => {
  const { answer, calls } = made()
  const into = new Uint8Array(12)
  const get = () => calls.getsockopt(3, c.SOL_SOCKET, calls.constants["SO_PEERCRED"]!, into)
  answer("getsockopt", option(int(0, 501, 1, 20)), option(int(77)), -c.EINVAL)
  expect([get(), into, get()]).toEqual([12, int(77, 501, 20), -c.ENODATA])
})

it("options go by Linux's names, or are absent if they mean something else", () => {
  const { answer, calls, seen } = made()
  expect(calls.constants).toMatchObject({
    AF_INET6: 10,
    SO_LINGER: c.SO_LINGER_SEC,
    TCP_KEEPIDLE: c.TCP_KEEPALIVE,
    SO_REUSEPORT: undefined,
    TCP_MAXSEG: undefined
  })
  answer("socket", 3, 4)
  for (const type of [c.SOCK_STREAM, c.SOCK_DGRAM]) calls.socket(c.AF_INET, type, 0)
  seen("setsockopt")
  for (const fd of [3, 4]) calls.setsockopt(fd, c.SOL_SOCKET, c.SO_REUSEADDR, int(1))
  for (const index of [0, 5]) calls.setsockopt(4, c.IPPROTO_IP, c.IP_ADD_MEMBERSHIP, int(239, 0, index))
  expect(seen("setsockopt").map(([fd, , name, value]) => [fd, name, value.length])).toEqual([
    [3, c.SO_REUSEADDR, 4],
    [4, c.SO_REUSEADDR, 4],
    [4, c.SO_REUSEPORT, 4],
    [4, c.IP_ADD_MEMBERSHIP, 8],
    [4, c.MCAST_JOIN_GROUP, 132]
  ])
})

it("a datagram socket gets Linux's room unless it has more, and can be disconnected", () => {
  const { answer, calls, seen } = made()
  answer("getsockopt", option(int(9216)), option(int(786_896)))
  calls.socket(10, c.SOCK_DGRAM, 0)
  expect(seen("setsockopt").map(([, , name]) => name)).toEqual([c.SO_SNDBUF, c.SO_NP_EXTENSIONS])
  answer("connect", -c.EAFNOSUPPORT)
  expect(calls.connect(3, new Uint8Array(16))).toBe(0)
})

it("multicast goes by the options that XNU takes, or is refused", () => {
  const { answer, calls, seen } = made()
  answer("socket", 4, 6)
  for (const domain of [c.AF_INET, 10]) calls.socket(domain, c.SOCK_DGRAM, 0)
  seen("setsockopt")
  const [group, source] = [0x01010aef, 0x0200000a]
  const forSource = new Uint8Array(264)
  forSource.set(int(c.AF_INET, group), 8)
  forSource.set(int(c.AF_INET, source), 136)
  const results = [
    calls.setsockopt(6, c.IPPROTO_IP, c.IP_ADD_MEMBERSHIP, int(group, 0, 5)),
    calls.setsockopt(4, c.IPPROTO_IP, c.MCAST_JOIN_SOURCE_GROUP, forSource),
    calls.setsockopt(6, c.IPPROTO_IP, c.IP_ADD_MEMBERSHIP, int(group, source, 0)),
    calls.setsockopt(6, c.IPPROTO_IPV6, c.MCAST_JOIN_SOURCE_GROUP, forSource)
  ]
  expect(results).toEqual([0, 0, -c.EOPNOTSUPP, -c.EOPNOTSUPP])
  expect(seen("setsockopt")).toEqual([
    [6, c.IPPROTO_IPV6, c.IPV6_JOIN_GROUP, [...int(0, 0, -65_536, group, 5)]],
    [4, c.IPPROTO_IP, c.IP_ADD_SOURCE_MEMBERSHIP, [...int(group, source, 0)]]
  ])
})

it("a descriptor that arrives when none is left is no message that is too large", () => {
  const { answer, calls } = made()
  answer("recvmsg", -c.EMSGSIZE)
  expect(calls.recvmsg(3, [], 0, none, none, report)).toBe(-c.EMFILE)
})

it("a connection that was reset in the queue is closed, and passed over", () => {
  const { answer, calls, seen } = made()
  answer("accept", (_fd, _address, into) => {
    into.fill(0)
    return 9
  })
  expect([calls.accept(3, new Uint8Array(128), report), seen("close")]).toEqual([-c.ECONNABORTED, [[9]]])
})
