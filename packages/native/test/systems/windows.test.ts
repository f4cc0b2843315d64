// What Winsock is documented to do, and Wine does not, with its results injected.
import { EventEmitter, once } from "node:events"
import { Effect } from "effect"
import { Addr } from "sockstate/addr"
import { expect, it } from "vitest"
import { withConnecting } from "../../src/plain/connecting.js"
import { withClones } from "../../src/systems/clones.js"
import { Readiness } from "../../src/model/Driver.js"
import { withLevels } from "../../src/reactors/levels.js"
import { windows } from "../../src/systems/windows.js"
import { int, none, numbered, scripted } from "./scripted.js"

const c: any = {
  AF_UNSPEC: 0,
  AF_UNIX: 1,
  AF_INET: 2,
  AF_INET6: 23,
  SOCK_STREAM: 1,
  SOCK_DGRAM: 2,
  MSG_PEEK: 2,
  MSG_TRUNC: 256,
  ...numbered(
    "EACCES EADDRINUSE EAFNOSUPPORT EAGAIN EALREADY ECONNABORTED ECONNREFUSED ECONNRESET EINPROGRESS",
    100
  ),
  ...numbered("EINVAL EMSGSIZE ENETRESET EOPNOTSUPP EPIPE ESHUTDOWN ETIMEDOUT", 120),
  ...numbered(
    "SOL_SOCKET SO_ERROR SO_EXCLUSIVEADDRUSE SO_LINGER SO_REUSEADDR SO_TYPE SHUT_RD SHUT_WR POLLOUT",
    200
  ),
  ...numbered("IPPROTO_IP IPPROTO_IPV6 IPV6_V6ONLY IP_ADD_MEMBERSHIP IP_TTL IPV6_UNICAST_HOPS", 300)
}
const names =
  "socket bind connect close poll shutdown setsockopt getsockopt getsockname send recv recvmsg watch"
const sockaddr = (text: string) => Addr.toSockaddr(Effect.runSync(Addr.parse(text)))
const [local, report, fd] = [sockaddr("127.0.0.1:80"), new Int32Array(3), 400]

const made = (type: number, domain = c.AF_INET) => {
  const script = scripted(c, names.split(" "))
  const calls = withConnecting(windows.adapt(script.addon))
  script.answer("socket", fd)
  calls.socket(domain, type, 0)
  const receive = (flags = 0) => calls.recvfrom(fd, new Uint8Array(8), 8, flags, none, report)
  return { ...script, calls, receive }
}

it("a listener that reuses its address binds exclusively if it can, and never gets the option that steals a port", () => {
  const { answer, calls, seen } = made(c.SOCK_STREAM)
  const value = int(0)
  const exclusive = (on: number) => [fd, c.SOL_SOCKET, c.SO_EXCLUSIVEADDRUSE, [on, 0, 0, 0]]
  calls.setsockopt(fd, c.SOL_SOCKET, c.SO_REUSEADDR, int(1))
  calls.getsockopt(fd, c.SOL_SOCKET, c.SO_REUSEADDR, value)
  expect([calls.bind(fd, local), seen("setsockopt"), value]).toEqual([0, [exclusive(1)], int(1)])
  // Old connections are in the way.
  answer("bind", -c.EADDRINUSE)
  expect([calls.bind(fd, local), seen("setsockopt")]).toEqual([0, [exclusive(1), exclusive(0)]])
})

it("a write that waits is woken with no event, since libuv may not report its reset", async () => {
  const { addon, answer } = scripted(c, ["send", "start", "watch", "hold", "close"])
  const calls = withLevels(addon, addon, true, windows.writeRetryMillis)
  const edges = new EventEmitter()
  calls.watch(fd, Readiness.writable, { onReady: (readiness) => edges.emit("ready", readiness) })
  for (let round = 0; round < 2; round++) {
    answer("send", -c.EAGAIN)
    calls.send(fd, int(0), 0, 4, 0)
    expect((await once(edges, "ready"))[0] & Readiness.writable).toBe(Readiness.writable)
  }
  calls.close(fd)
})

it("keep-alive probes that go unanswered are a timeout", () => {
  const { answer, calls } = made(c.SOCK_STREAM)
  answer("recv", -c.ENETRESET)
  expect(calls.recv(fd, int(0), 0, 4, 0)).toBe(-c.ETIMEDOUT)
})

it("a peek that takes an ICMP error costs no datagram, and one that leaves it goes on past it", () => {
  const { answer, calls, seen } = made(c.SOCK_DGRAM)
  const peek = () => calls.recvmsg(fd, [int(0)], c.MSG_PEEK, none, none, new Int32Array(3))
  const flags = () => seen("recvmsg").map((args) => args[2])
  answer("recvmsg", -c.ECONNRESET, 4)
  expect([peek(), flags()]).toEqual([4, [c.MSG_PEEK, c.MSG_PEEK]])
  answer("recvmsg", -c.ECONNRESET, -c.ECONNRESET, -c.ECONNRESET, 4)
  expect([peek(), flags()]).toEqual([4, [c.MSG_PEEK, c.MSG_PEEK, 0, c.MSG_PEEK]])
})

it("a UDP socket that shares its port does get it", () => {
  const { calls, seen } = made(c.SOCK_DGRAM)
  calls.setsockopt(fd, c.SOL_SOCKET, c.SO_REUSEADDR, int(1))
  calls.bind(fd, local)
  expect(seen("setsockopt")).toEqual([[fd, c.SOL_SOCKET, c.SO_REUSEADDR, [1, 0, 0, 0]]])
})

it("any other binds exclusively; a port that is held so is in use, and the socket is then as it was", () => {
  const { answer, calls, seen } = made(c.SOCK_DGRAM)
  answer("bind", -c.EACCES)
  expect(calls.bind(fd, local)).toBe(-c.EADDRINUSE)
  expect(seen("setsockopt").map(([, , name, [on]]) => [name, on])).toEqual([
    [c.SO_EXCLUSIVEADDRUSE, 1],
    [c.SO_EXCLUSIVEADDRUSE, 0]
  ])
})

it("an unconnected UDP socket hears nothing of ICMP, and a connected one hears of a refusal", () => {
  const { answer, calls, receive } = made(c.SOCK_DGRAM)
  answer("recvmsg", -c.ECONNRESET, -c.ENETRESET, 5, -c.ECONNRESET, -c.EAGAIN)
  expect([receive(), receive()]).toEqual([5, -c.EAGAIN])
  calls.connect(fd, local)
  answer("recvmsg", -c.ENETRESET, -c.ECONNRESET)
  expect(receive()).toBe(-c.ECONNREFUSED)
  calls.connect(fd, new Uint8Array(16))
  answer("recvmsg", -c.ECONNRESET, 5)
  expect(receive()).toBe(5)
})

it("a datagram that does not fit is truncated, and no error", () => {
  const { answer, receive } = made(c.SOCK_DGRAM)
  answer("recvmsg", -c.EMSGSIZE)
  expect([receive(), report[0]]).toEqual([8, c.MSG_TRUNC])
})

it("a connect is made once, to loopback in place of the unspecified address, and SO_ERROR tells how it went", () => {
  const { answer, calls, seen } = made(c.SOCK_STREAM)
  const connect = () => calls.connect(fd, sockaddr("0.0.0.0:80"))
  const error = (errno: number) => (_fd: number, _level: number, _name: number, into: Uint8Array) => {
    into.set(int(errno))
    return 4
  }
  answer("connect", -c.EAGAIN)
  // Older versions' poll does not report a failure.
  answer("getsockopt", error(0), error(c.ECONNREFUSED))
  expect([connect(), connect(), connect()]).toEqual([-c.EINPROGRESS, -c.EALREADY, -c.ECONNREFUSED])
  expect(seen("connect")).toEqual([[fd, [...local]]])
})

it("an IPv6 socket is dual-stack, has Linux's family, and has an address before it is bound", () => {
  const { answer, calls, seen } = made(c.SOCK_STREAM, 10)
  expect(seen("setsockopt")).toEqual([[fd, c.IPPROTO_IPV6, c.IPV6_V6ONLY, [0, 0, 0, 0]]])
  const into = new Uint8Array(128)
  answer("getsockname", -c.EINVAL)
  expect(into.subarray(0, calls.getsockname(fd, into))).toEqual(sockaddr("[::]:0"))
  calls.connect(fd, sockaddr("[::]:80"))
  expect(seen("connect")).toEqual([[fd, [23, ...sockaddr("[::1]:80").subarray(1)]]])
})

it("shutting reading down draws no reset, and a stream's errors are Linux's", () => {
  const { answer, calls, seen } = made(c.SOCK_STREAM)
  const bytes = new Uint8Array(8)
  expect([calls.shutdown(fd, c.SHUT_RD), seen("shutdown")]).toEqual([0, []])
  answer("recv", 3, -c.EAGAIN, -c.ECONNABORTED)
  answer("send", -c.ESHUTDOWN)
  const results = [calls.recv, calls.recv, calls.recv, calls.send].map((call) => call(fd, bytes, 0, 8, 0))
  expect(results).toEqual([3, 0, -c.ECONNRESET, -c.EPIPE])
})

it("options get Winsock's layouts", () => {
  const { answer, calls, seen } = made(c.SOCK_DGRAM)
  calls.setsockopt(fd, c.SOL_SOCKET, c.SO_LINGER, int(1, 0))
  calls.setsockopt(fd, c.IPPROTO_IP, c.IP_ADD_MEMBERSHIP, Uint8Array.of(239, 1, 2, 3, 0, 0, 0, 0, 7, 1, 0, 0))
  expect(seen("setsockopt").map((args) => args[3])).toEqual([
    [1, 0, 0, 0],
    [239, 1, 2, 3, 0, 0, 1, 7]
  ])
  expect(calls.setsockopt(fd, c.SOL_SOCKET, c.SO_LINGER, int(1, 5))).toBe(-c.EOPNOTSUPP)
  answer("setsockopt", -c.EINVAL)
  expect([calls.setsockopt(fd, c.IPPROTO_IP, c.IP_TTL, int(9)), seen("setsockopt")[1]![2]]).toEqual([
    0,
    c.IPV6_UNICAST_HOPS
  ])
})

it("clones share one handle and one poll, and the last closes it", () => {
  const { addon, seen } = scripted(c, names.split(" "))
  const calls = withClones(addon as any)
  const heard: Array<string> = []
  calls.watch(fd, 1, { onReady: () => heard.push("first") })
  const clone = calls.dup(fd)
  calls.watch(clone, 2, { onReady: () => heard.push("clone") })
  const [handle, interest, watcher] = seen("watch").at(-1)!
  watcher.onReady(1)
  expect([handle, interest, heard]).toEqual([fd, 3, ["first", "clone"]])
  calls.close(fd)
  expect(seen("close")).toEqual([])
  calls.send(clone, none, 0, 0, 0)
  expect(seen("send")[0]![0]).toBe(fd)
  calls.close(clone)
  expect(seen("close")).toEqual([[fd]])
})
