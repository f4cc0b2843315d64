import { Effect, Redacted, type Scope } from "effect"
import type { ConnectError, Connected, CreateError, ProxyError, SetOptionError, TlsError } from "sockstate"
import { Socket, Tcp, Tls, Tunnel } from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "tstyche"

type IpFamily = "ipv4" | "ipv6"
type DialError = CreateError | SetOptionError | ConnectError
type Plain<F extends IpFamily = IpFamily> = Socket.Socket<Connected, "stream", F>

declare const url: string
declare const port: number
declare const maybe: string | undefined
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

test("a tunnel is a plain socket where the scheme shows that, of the proxy's family", () => {
  expect(Tunnel.connect("127.0.0.1:80", { proxy: "socks5://a" })).type.toBe<
    Effect.Effect<Plain, DialError | ProxyError, Scope.Scope>
  >()
  expect(get(Tunnel.connect("a:80", { proxy: `http://a:${port}` }))).type.toBe<Plain>()
  expect(get(Tunnel.connect("[::1]:80", { proxy: "socks5h://a", family: "ipv4" }))).type.toBe<Plain<"ipv4">>()
})

test("any other is a byte stream, which passes neither for a socket nor for TLS with the target", () => {
  const secure = get(Tunnel.connect("a:80", { proxy: "https://a" }))
  expect(secure).type.toBe<Tunnel.Connection>()
  expect(get(Tunnel.connect("a:80", { proxy: url }))).type.toBe<Tunnel.Connection>()
  expect(get(Tunnel.connect("a:80", { proxy: Redacted.make(new URL(url)) }))).type.toBe<Tunnel.Connection>()
  expect(secure).type.not.toBeAssignableTo<Tls.Connection>()
  expect(secure).type.not.toBeAssignableTo<Socket.Socket>()
  expect(Socket.writeAll).type.toBeCallableWith(secure, "")
  expect(get(Tls.client(secure))).type.toBe<Tls.Connection<IpFamily>>()
})

test("a tunnel needs a proxy and one IP target, and Tcp.connect takes no proxy", () => {
  expect(Tunnel.connect).type.not.toBeCallableWith("a:80", {})
  expect(Tunnel.connect).type.not.toBeCallableWith("a:80", { proxy: maybe })
  expect(Tunnel.connect).type.not.toBeCallableWith(["a:80"], { proxy: url })
  expect(Tunnel.connect).type.not.toBeCallableWith("unix:/a", { proxy: url })
  expect(Tunnel.connect).type.not.toBeCallableWith("a:80", { proxy: url, ca: "" })
  expect(Tcp.connect).type.not.toBeCallableWith("a:80", { proxy: url })
})

test("Tls.connect has a ProxyError, and loses the target's family, only if it may have a proxy", () => {
  type Proxied = Effect.Effect<Tls.Connection<IpFamily>, DialError | TlsError | ProxyError, Scope.Scope>
  const options: Tls.ConnectOptions & Tunnel.ProxyOptions = {}
  expect(Tls.connect("127.0.0.1:443", { proxy: url, proxyTls: { ca: "" } })).type.toBe<Proxied>()
  expect(Tls.connect("127.0.0.1:443", { proxy: maybe })).type.toBe<Proxied>()
  expect(Tls.connect("127.0.0.1:443", options)).type.toBe<Proxied>()
  expect(Tls.connect("127.0.0.1:443")).type.toBe<
    Effect.Effect<Tls.Connection<"ipv4">, DialError | TlsError, Scope.Scope>
  >()
})

test("a dialer takes a proxy", () => {
  expect(Node.dialer).type.toBeCallableWith({ proxy: maybe, proxyTimeout: "5 seconds" })
  expect(Node.dialer).type.not.toBeCallableWith({ proxy: 1080 })
})
