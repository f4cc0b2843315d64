import { Effect, type Option, type Scope } from "effect"
import type {
  AcceptError,
  BindError,
  Bound,
  Connected,
  CreateError,
  ListenError,
  Listening,
  ReadError,
  RecvError,
  SetOptionError,
  Unbound
} from "sockstate"
import { Addr, Opt, Socket, Tcp, Udp } from "sockstate"
import { expect, test } from "tstyche"

declare const tcp6: Socket.Socket<Unbound, "stream", "ipv6">
declare const tcpAny: Socket.Socket<Unbound, "stream", "ipv4" | "ipv6">
declare const listener: Socket.Socket<Listening, "stream", "ipv4">
declare const connection: Socket.Socket<Connected, "stream", "ipv4">
declare const udp: Socket.Socket<Connected, "datagram", "ipv4">
declare const text: string
const v4 = Addr.unsafeParse("127.0.0.1:80")
const v6 = Addr.unsafeParse("[::1]:80")

test("a pipeline needs no annotations, and its error type lists exactly its steps", () => {
  expect(
    Tcp.socket("ipv6").pipe(
      Effect.flatMap(Socket.set(Opt.OnlyV6, false)),
      Effect.flatMap(Socket.bind("[::]:8080")),
      Effect.flatMap(Socket.listen({ backlog: 1024 }))
    )
  ).type.toBe<
    Effect.Effect<
      Socket.Socket<Listening, "stream", "ipv6">,
      CreateError | SetOptionError | BindError | ListenError,
      Scope.Scope
    >
  >()
})

test("results keep the kind and the family", () => {
  expect(Socket.accept(listener)).type.toBe<
    Effect.Effect<Socket.Socket<Connected, "stream", "ipv4">, AcceptError, Scope.Scope>
  >()
  expect(Socket.recv(udp)).type.toBe<Effect.Effect<Socket.Message<"ipv4">, RecvError>>()
  expect(Socket.peek(udp)).type.toBe<Effect.Effect<Socket.Message<"ipv4">, RecvError>>()
  expect(connection.pipe(Socket.peek())).type.toBe<Effect.Effect<Option.Option<Uint8Array>, ReadError>>()
  expect(Effect.runSync(Socket.localAddress(listener))).type.toBe<Addr.SocketV4>()
  expect(Effect.runSync(Socket.connect(udp, v4))).type.toBe<typeof udp>()
})

test("a one-step constructor takes its family from the address, where the type shows it", () => {
  const familyOf = <F extends Socket.Family>(
    made: Effect.Effect<Socket.Socket<Socket.State, Socket.Kind, F>, unknown, Scope.Scope>
  ) => Effect.runSync(Effect.scoped(made)).family
  expect(familyOf(Tcp.listen("[::]:80"))).type.toBe<"ipv6">()
  expect(familyOf(Tcp.connect("127.0.0.1:80"))).type.toBe<"ipv4">()
  expect(familyOf(Udp.bind(v6))).type.toBe<"ipv6">()
  expect(familyOf(Udp.bind(text))).type.toBe<"ipv4" | "ipv6">()
})

test("an IPv4 address value is refused on an IPv6 socket, and the reverse", () => {
  expect(Socket.bind).type.toBeCallableWith(tcp6, v6)
  expect(Socket.bind).type.not.toBeCallableWith(tcp6, v4)
  expect(Socket.connect).type.not.toBeCallableWith(tcp6, v4)
  expect(Socket.sendTo).type.toBeCallableWith(udp, "x", v4)
  expect(Socket.sendTo).type.not.toBeCallableWith(udp, "x", v6)
  expect(Socket.bind(v6)).type.toBeCallableWith(tcp6)
  expect(Socket.bind(v4)).type.not.toBeCallableWith(tcp6)
  expect(Socket.connect(v4)).type.not.toBeCallableWith(tcp6)
  expect(Socket.sendTo("x", v6)).type.not.toBeCallableWith(udp)
})

test("a family that is known only at run time is checked then", () => {
  expect(Socket.bind).type.toBeCallableWith(tcp6, Addr.unsafeParse(text))
  expect(Socket.bind).type.toBeCallableWith(tcpAny, v4)
  expect(Socket.bind(v4)).type.toBeCallableWith(tcpAny)
  expect(Socket.set).type.not.toBeCallableWith(tcpAny, Opt.OnlyV6, true)
})

test("code that is generic in the family compiles", () => {
  const bindTo = <F extends Socket.IpFamily>(family: F, address: Addr.OfFamily<F> | string) =>
    Effect.flatMap(Udp.socket(family), (socket) => Socket.bind(socket, address))
  expect(Effect.runSync(Effect.scoped(bindTo("ipv4", v4)))).type.toBe<
    Socket.Socket<Bound, "datagram", "ipv4">
  >()
})

test("an option takes only its own type of value, in its own direction", () => {
  expect(Socket.set).type.not.toBeCallableWith(connection, Opt.NoDelay, 1)
  expect(Socket.set).type.toBeCallableWith(connection, Opt.KeepAlive, "30 seconds")
  expect(Socket.set).type.not.toBeCallableWith(connection, Opt.KeepAlive, "soon")
  expect(Socket.get).type.not.toBeCallableWith(udp, Opt.AddMembershipV4)
})

test("forged sockets and addresses are refused", () => {
  const forged = { state: "Connected", kind: "stream", family: "ipv4", pipe: connection.pipe } as const
  expect(Socket.writeAll).type.not.toBeCallableWith(forged, "x")
  expect(Socket.writeAll("x")).type.not.toBeCallableWith(forged)
  expect(Socket.bind).type.not.toBeCallableWith(tcpAny, { ...v4 })
})
