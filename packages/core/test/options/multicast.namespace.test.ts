import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { Opt, Socket, Tcp, Udp } from "sockstate"
import { beforeEach, describe, expect } from "vitest"
import { it, reasonOf, text } from "../../../../test/support/effect.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { needNamespace, withSysctl } from "../../../../test/support/sockets.js"

beforeEach(needNamespace)

const link = () =>
  JSON.parse(execFileSync("ip", ["-json", "link", "show", "near0"], { encoding: "utf8" }))[0].ifindex

describe.each([
  [
    "0.0.0.0",
    "239.1.2.3",
    "239.1.2.3",
    "10.77.0.1",
    Opt.AddMembershipV4,
    Opt.DropMembershipV4,
    Opt.MulticastLoopV4
  ],
  [
    "[::]",
    "ff05::123",
    "[ff05::123]",
    "[fd77::1]",
    Opt.AddMembershipV6,
    Opt.DropMembershipV6,
    Opt.MulticastLoopV6
  ]
] as any)("multicast on %s", (any, group, groupHost, ownHost, join, leave, loop) => {
  it("arrives only while joined and looped back", function* () {
    const [receiver, sender] = [yield* Udp.bind(`${any}:0`), yield* Udp.bind(`${any}:0`)]
    const { port } = yield* Socket.localAddress(receiver)
    // A unicast marker follows, so that "did not arrive" needs no waiting.
    const heard = Effect.gen(function* () {
      yield* Socket.sendTo(sender, "group", `${groupHost}:${port}`)
      yield* Socket.sendTo(sender, "marker", `${ownHost}:${port}`)
      if (text((yield* Socket.recvFrom(receiver)).data) === "marker") return false
      return text((yield* Socket.recvFrom(receiver)).data) === "marker"
    })
    const membership = { group, interface: link() }
    expect(yield* heard).toBe(false)
    yield* Socket.set(receiver, join, membership)
    expect(yield* heard).toBe(true)
    yield* Socket.set(sender, loop, false)
    expect(yield* heard).toBe(false)
    yield* Socket.set(sender, loop, true)
    yield* Socket.set(receiver, leave, membership)
    expect(yield* heard).toBe(false)
    expect(yield* reasonOf(Socket.set(receiver, leave, membership))).toBe("AddressNotAvailable")
  })
})

it("Python hears our multicast, with the TTL that was set, and we hear its own", function* (context) {
  const socket = yield* Udp.bind("0.0.0.0:0")
  yield* Socket.set(socket, Opt.AddMembershipV4, { group: "239.9.9.2", interface: "10.77.0.1" })
  yield* Socket.set(socket, Opt.MulticastTtlV4, 7)
  const peer = yield* pythonChild(
    context,
    `
s = socket.socket(socket.AF_INET, socket.SOCK_DGRAM); s.bind(("", 0)); s.setsockopt(0, 12, 1) # IP_RECVTTL
s.setsockopt(0, socket.IP_ADD_MEMBERSHIP, socket.inet_aton("239.9.9.1") + bytes(4)); print(s.getsockname()[1])
data, control, _, sender = s.recvmsg(99, 99)
s.sendto(b"%s ttl %d" % (data, control[0][2][0]), ("239.9.9.2", sender[1]))`
  )
  yield* Socket.sendTo(socket, "hello", `239.9.9.1:${yield* peer.line}`)
  expect(text((yield* Socket.recvFrom(socket)).data)).toBe("hello ttl 7")
})

it("broadcast needs the option, and reaches every socket on the port", function* () {
  const first = yield* Udp.bind("0.0.0.0:0", { reuseAddress: true })
  const { port } = yield* Socket.localAddress(first)
  const second = yield* Udp.bind(`0.0.0.0:${port}`, { reuseAddress: true })
  const sender = yield* Udp.bind("0.0.0.0:0")
  const send = Socket.sendTo(sender, "all", `10.77.0.255:${port}`)
  expect(yield* Effect.flip(send)).toMatchObject({
    code: "EACCES",
    message: expect.stringContaining("Opt.Broadcast")
  })
  yield* Effect.andThen(Socket.set(sender, Opt.Broadcast, true), send)
  for (const receiver of [first, second]) expect(text((yield* Socket.recvFrom(receiver)).data)).toBe("all")
})

it("the one-step constructors are dual-stack even where the system's default is not", function* () {
  yield* withSysctl("ipv6/bindv6only", "1")
  expect(yield* Socket.get(yield* Tcp.socket("ipv6"), Opt.OnlyV6)).toBe(true)
  const listener = yield* Tcp.listen("[::]:0")
  const client = yield* Tcp.connect(`[::ffff:127.0.0.1]:${(yield* Socket.localAddress(listener)).port}`)
  expect(yield* Socket.get(client, Opt.OnlyV6)).toBe(false)
  expect(yield* Socket.get(yield* Udp.bind("[::]:0"), Opt.OnlyV6)).toBe(false)
})

it("a connect to an address that drops packets ends at the write timeout", function* () {
  const socket = yield* Socket.set(yield* Tcp.socket("ipv4"), Opt.WriteTimeout, "20 millis")
  expect(yield* reasonOf(Socket.connect(socket, "10.77.0.9:80"))).toBe("Timeout")
  expect(yield* reasonOf(Tcp.connect("10.78.0.1:80"))).toBe("NetworkUnreachable")
})
