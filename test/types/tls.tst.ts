import { Effect, Redacted, type Scope } from "effect"
import type { ConnectError, Connected, CreateError, Listening, SetOptionError, TlsError } from "sockstate"
import { Codec, Fd, Framed, Opt, Socket, Tls, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "tstyche"

declare const tcp: Socket.Socket<Connected, "stream", "ipv6">
declare const udp: Socket.Socket<Connected, "datagram", "ipv4">
declare const unix: Socket.Socket<Connected, "stream", "unix">
declare const listener: Socket.Socket<Listening, "stream", "ipv4">
declare const tls: Tls.Connection<"ipv6">
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

test("any byte stream, and nothing else, is put under TLS, and keeps its family", () => {
  expect(Tls.client(tcp)).type.toBe<Effect.Effect<Tls.Connection<"ipv6">, TlsError>>()
  expect(get(tls.pipe(Tls.client({ servername: "a" })))).type.toBe<Tls.Connection<"ipv6">>()
  expect(
    get(Effect.flatMap(Effect.succeed(unix), Tls.server({ key: Redacted.make(""), cert: "" })))
  ).type.toBe<Tls.Connection<"unix">>()
  expect(Tls.client).type.not.toBeCallableWith(udp)
  expect(Tls.server).type.not.toBeCallableWith(listener, {})
  expect(Tls.client).type.not.toBeCallableWith(tcp, { rejectUnauthorized: false })
  expect(Tls.server).type.not.toBeCallableWith(tcp, get(Tls.sessionCache))
  expect(Tls.connect("127.0.0.1:443", { noDelay: true, ca: "" })).type.toBe<
    Effect.Effect<Tls.Connection<"ipv4">, CreateError | SetOptionError | ConnectError | TlsError, Scope.Scope>
  >()
})

test("a function can demand TLS, demand a plain socket, or take either", () => {
  expect(tcp).type.not.toBeAssignableTo<Tls.Connection>()
  expect(tls).type.not.toBeAssignableTo<Socket.Socket>()
  expect([tcp, tls]).type.toBeAssignableTo<Array<Socket.ByteStream>>()
  expect(Tls.session).type.not.toBeCallableWith(tcp)
})

test("it stays a TLS connection through an option and a codec", () => {
  expect(get(Socket.set(tls, Opt.NoDelay, true))).type.toBe<typeof tls>()
  expect(get(tls.pipe(Socket.set(Opt.NoDelay, true)))).type.toBe<typeof tls>()
  expect(get(Framed.detach(get(Framed.make(tls, Codec.lines()))))).type.toBe<typeof tls>()
  expect(Socket.relay).type.toBeCallableWith(tls, unix)
  expect(Unix.peerCredentials).type.toBeCallableWith(get(Tls.client(unix)))
})

test("it is handed to nobody", () => {
  expect(Socket.release).type.not.toBeCallableWith(tls)
  expect(Fd.duplicate).type.not.toBeCallableWith(tls)
  expect(Node.toNetSocket).type.not.toBeCallableWith(tls)
  expect(Socket.sendMsg).type.not.toBeCallableWith(unix, { data: "", fds: [tls] })
})
