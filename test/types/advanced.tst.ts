import { Effect, type Scope } from "effect"
import type { Bound, Connected, Unbound } from "sockstate"
import { Addr, CStruct, Opt, Socket, Tcp, Udp } from "sockstate"
import { expect, test } from "tstyche"

declare const udp: Socket.Socket<Connected, "datagram", "ipv4">
declare const tcp: Socket.Socket<Connected, "stream", "ipv6">
declare const unboundTcp: Socket.Socket<Unbound, "stream", "ipv6">
declare const number: number
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

test("a user's option has the same limits as a built-in one", () => {
  const Clamp = Opt.make({
    name: "WindowClamp",
    level: "IPPROTO_TCP",
    option: "TCP_WINDOW_CLAMP",
    codec: CStruct.int32,
    states: ["Unbound"],
    kinds: ["stream"]
  })
  expect(Socket.set).type.toBeCallableWith(unboundTcp, Clamp, 1)
  expect(Socket.set).type.not.toBeCallableWith(unboundTcp, Clamp, "1")
  expect(Socket.set).type.not.toBeCallableWith(tcp, Clamp, 1)
  expect(get(Socket.get(tcp, Clamp))).type.toBe<number>()
  expect(Socket.get).type.not.toBeCallableWith(udp, Clamp)
})

test("make takes the kind and the family from names or numbers", () => {
  expect(get(Socket.make({ domain: "ipv6", type: "stream", protocol: "mptcp" }))).type.toBe<
    typeof unboundTcp
  >()
  expect(get(Socket.make({ domain: 10, type: 1 }))).type.toBe<typeof unboundTcp>()
  expect(get(Socket.make({ domain: "netlink", type: "raw" })).family).type.toBe<"other">()
  expect(get(Socket.make({ domain: 40, type: 2 })).family).type.toBe<"other">()
  expect(get(Socket.make({ domain: number, type: number }))).type.toBe<Socket.Socket<Unbound>>()
})

test("a disconnected socket must be looked at before it is used", () => {
  const socket = get(Socket.disconnect(udp))
  expect(Socket.recvFrom).type.not.toBeCallableWith(socket)
  if (socket.state === "Bound") expect(socket).type.toBe<Socket.Socket<Bound, "datagram", "ipv4">>()
})

test("a name, a list or a port may be of either family", () => {
  expect(get(Tcp.connect("example.test:80")).family).type.toBe<"ipv4" | "ipv6">()
  expect(get(Tcp.connect(["[::1]:80", "127.0.0.1:80"])).family).type.toBe<"ipv4" | "ipv6">()
  expect(get(Tcp.listen(8080, { family: "ipv4" })).family).type.toBe<"ipv4">()
  expect(get(Tcp.listen(8080)).family).type.toBe<"ipv4" | "ipv6">()
})

test("the default UDP socket takes what IPv4 needs, with no cast", () => {
  const dual = Effect.runSync(Effect.scoped(Udp.bind(7000)))
  const v6 = Effect.runSync(Effect.scoped(Udp.bind("[::]:7000")))
  const [toV4, toV6] = [Addr.unsafeParse("127.0.0.1:1"), Addr.unsafeParse("[::1]:1")]
  expect(Socket.set).type.toBeCallableWith(dual, Opt.Broadcast, true)
  expect(Socket.set).type.toBeCallableWith(dual, Opt.AddMembershipV4, { group: "239.1.1.1" })
  expect(Socket.set).type.toBeCallableWith(dual, Opt.Ttl, 9)
  expect(Socket.sendTo).type.toBeCallableWith(v6, "x", toV4)
  expect(Socket.sendTo("x", toV4)).type.toBeCallableWith(v6)
  expect(Socket.connect).type.toBeCallableWith(v6, [toV4, toV6])
  expect(Socket.connect(toV4)).type.toBeCallableWith(v6)

  const v4 = Effect.runSync(Effect.scoped(Udp.bind("0.0.0.0:7000")))
  expect(Socket.sendTo).type.not.toBeCallableWith(v4, "x", toV6)
  expect(Socket.connect).type.not.toBeCallableWith(v4, [toV6])
  expect(Socket.connect).type.not.toBeCallableWith(Effect.runSync(Effect.scoped(Tcp.socket("ipv6"))), toV4)
})
