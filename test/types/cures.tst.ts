// Each expected error is matched against the text after its directive, so these hold the compiler's words.
import { Effect } from "effect"
import { type Connected, Framed, Opt, Socket, Tls } from "sockstate"
import { expect, test } from "tstyche"

declare const tcp: Socket.Socket<Connected, "stream", "ipv4">
declare const secure: Tls.Connection
declare const bytes: Socket.ByteStream
declare const overIp: Socket.SocketLike<Connected, "stream", Socket.IpFamily>
declare const lines: Framed.Framed<string>

test("a call for messages on a stream names the calls for bytes", () => {
  // @ts-expect-error Use Socket.read and Socket.writeAll
  Socket.recv(tcp)
  // @ts-expect-error Use Socket.read and Socket.writeAll
  Socket.tryRecv(secure, { maxBytes: 1 })
  // @ts-expect-error Use Socket.read and Socket.writeAll
  Effect.succeed(tcp).pipe(Effect.flatMap(Socket.recv()))
  // @ts-expect-error Use Socket.read and Socket.writeAll
  Socket.send(tcp, "hello")
  // @ts-expect-error Use Socket.read and Socket.writeAll
  Effect.succeed(tcp).pipe(Effect.flatMap(Socket.send("hello")))
})

test("TLS on a Framed names detach, which cures it", () => {
  // @ts-expect-error Pass what Framed.detach gives
  Tls.client(lines)
  // @ts-expect-error Pass what Framed.detach gives
  Effect.succeed(lines).pipe(Effect.flatMap(Tls.client({ ca: "" })))
  // @ts-expect-error Pass what Framed.detach gives
  Tls.server(lines, { key: "", cert: "" })
  expect(Tls.client).type.toBeCallableWith(Effect.runSync(Framed.detach(lines)))
})

test("a TCP option on a ByteStream names hasFamily", () => {
  // @ts-expect-error Test with Socket.hasFamily
  Socket.set(bytes, Opt.NoDelay, true)
  // @ts-expect-error Test with Socket.hasFamily
  Socket.get(bytes, Opt.NoDelay)
  // @ts-expect-error Test with Socket.hasFamily
  Effect.succeed(bytes).pipe(Effect.flatMap(Socket.set(Opt.NoDelay, true)))
  // @ts-expect-error Test with Socket.hasFamily
  Effect.succeed(bytes).pipe(Effect.flatMap(Socket.get(Opt.NoDelay)))
})

test("testing the family cures it, and so does naming it", () => {
  if (Socket.hasFamily(bytes, "ipv4") || Socket.hasFamily(bytes, "ipv6")) Socket.set(bytes, Opt.NoDelay, true)
  expect(Socket.set).type.toBeCallableWith(overIp, Opt.NoDelay, true)
})

test("a wrapper that is generic in the option or the connection compiles", () => {
  const tune = <A, S extends Socket.State, K extends Socket.Kind, F extends Socket.Family>(
    socket: Socket.Socket<S, K, F>,
    option: Opt.Opt<A, A, S, K, F>,
    value: A
  ) => [Socket.set(socket, option, value), Socket.get(socket, option), Socket.get(option)(socket)]
  const upgrade = <C extends Socket.ByteStream>(connection: C) =>
    Effect.flatMap(Socket.get(connection, Opt.ReceiveBufferSize), () => Tls.client(connection))
  tune(tcp, Opt.NoDelay, true)
  expect(upgrade(tcp)).type.toBeAssignableTo<Effect.Effect<Tls.Connection, unknown>>()
})
