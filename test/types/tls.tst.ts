import { Effect, Redacted, type Scope } from "effect"
import type { SecureContext } from "node:tls"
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

declare const identity: Tls.Identity
declare const pfx: Uint8Array
declare const secureContext: SecureContext
const [ca, clientCertificate] = ["", "required"] as const

test("server options that can never work do not compile", () => {
  const context = get(Tls.serverContext(identity))
  // @ts-expect-error needs key and cert
  Tls.server(tcp, {})
  // @ts-expect-error needs key and cert
  Tls.server({ ca })
  // @ts-expect-error needs key and cert
  Tls.serverContext({ key: "" })
  // @ts-expect-error needs key and cert
  Tls.swap(context, { key: undefined, cert: undefined })
  // @ts-expect-error needs ca
  Tls.server(tcp, { ...identity, clientCertificate })
  // @ts-expect-error needs ca
  Tls.serverContext({ pfx, clientCertificate: "optional", ca: undefined })
  // @ts-expect-error needs ca
  Tls.serverContext({ names: { a: identity }, clientCertificate })
  // @ts-expect-error needs ca
  Tls.serverContext({ names: { a: { pfx, clientCertificate } } })
  // @ts-expect-error is not assignable
  Tls.serverContext({ names: { a: { ca } } })
  // @ts-expect-error clientCertifcate
  Tls.serverContext({ ...identity, clientCertifcate: "required" })
  // @ts-expect-error servername
  Tls.server(tcp, { ...identity, servername: "" })
})

test("server options that can work do, also behind an annotation or a type parameter", () => {
  interface Mine extends Tls.ServerOptions {
    readonly port: number
  }
  const annotated = (options: Mine, either: Tls.ServerOptions | Tls.ServerContext) => [
    Tls.server(tcp, options),
    Tls.server(tcp, either)
  ]
  const generic = <O extends Tls.ServerOptions>(options: O) => [
    Tls.serverContext(options),
    Tls.server(tcp, { ...options, clientCertificate })
  ]
  const client = <O extends Tls.ClientOptions>(options: O, maybe?: Tls.ClientOptions) => [
    Tls.client(tcp, options),
    Tls.client(maybe),
    Tls.connect("a:1", maybe)
  ]
  expect([annotated, generic, client]).type.not.toRaiseError()
  expect(Effect.flatMap(Effect.succeed(identity), Tls.serverContext)).type.toBe<
    Effect.Effect<Tls.ServerContext, TlsError>
  >()
  expect<Parameters<typeof Tls.serverContext>[0]>().type.toBeAssignableTo<Tls.ServerOptions>()
  expect(Tls.serverContext).type.toBeAssignableTo<(options: Tls.ServerOptions) => unknown>()
  expect<Tls.ServerOptions>().type.toBeAssignableTo<Parameters<typeof Tls.serverContext>[0]>()
  expect(Tls.server<"ipv6">(tcp, identity)).type.toBe<Effect.Effect<Tls.Connection<"ipv6">, TlsError>>()
  expect(Tls.server).type.toBeCallableWith(tcp, get(Tls.serverContext({ pfx, ca, clientCertificate })))
  expect(Tls.serverContext).type.toBeCallableWith({ names: { a: { ...identity, ca } }, clientCertificate })
  expect(Tls.serverContext).type.toBeCallableWith({ names: { a: { pfx, clientCertificate } }, ca })
  expect(Tls.serverContext).type.toBeCallableWith({
    names: { a: { pfx, ca, clientCertificate }, b: identity }
  })
  expect(Tls.serverContext).type.toBeCallableWith({ node: { secureContext }, clientCertificate })
  expect(
    Tls.serverContext({
      node: { SNICallback: (name, use) => use(null, name.length > 0 ? secureContext : undefined) }
    })
  ).type.not.toRaiseError()
  expect(
    Tls.serverContext({ node: { pskCallback: (_: unknown, identity: string) => Buffer.from(identity) } })
  ).type.not.toRaiseError()
})

test("node takes the options of node:tls, and no others", () => {
  const inVariable = { minVersion: "TLSv1.3", crl: ["" as string] as const }
  const opaque: object = {}
  expect(Tls.client).type.toBeCallableWith(tcp, { node: inVariable })
  expect(Tls.client).type.toBeCallableWith(tcp, { node: opaque })
  const untyped = (value: any) => [
    Tls.client(tcp, value),
    Tls.connect("a:1", { node: value }),
    Tls.serverContext(value),
    Tls.server(tcp, { ...value, clientCertificate }),
    Tls.serverContext({ names: value, clientCertificate }),
    Tls.serverContext({ node: value, clientCertificate }),
    Tls.serverContext({ ...identity, node: { minVersion: value } })
  ]
  expect(untyped).type.not.toRaiseError()
  expect(Tls.client).type.toBeCallableWith(tcp, {
    node: { pfx: Redacted.make(pfx), ticketKeys: pfx, maxVersion: "TLSv1.2" }
  })
  expect(
    Tls.client(tcp, {
      node: { checkServerIdentity: (host, { subject }) => (subject.CN === host ? undefined : new Error()) }
    })
  ).type.not.toRaiseError()
  expect(
    Tls.client(tcp, { node: { pskCallback: (hint: string | null) => ({ psk: pfx, identity: hint ?? "" }) } })
  ).type.not.toRaiseError()
  // @ts-expect-error minVerison
  Tls.client(tcp, { node: { minVerison: "TLSv1.3" } })
  // @ts-expect-error is not assignable
  Tls.client(tcp, { node: { minVersion: 12 } })
  // @ts-expect-error a version is
  Tls.client(tcp, { node: { minVersion: "TLS1.3" } })
  // @ts-expect-error a version is
  Tls.connect("a:1", { node: { maxVersion: "1.2" } })
  // @ts-expect-error a version is
  Tls.serverContext({ ...identity, node: { minVersion: "1.3" } })
  // @ts-expect-error clientCertificate
  Tls.serverContext({ ...identity, node: { clientCertificate } })
  // @ts-expect-error rejectUnauthorized
  Tls.connect("a:1", { node: { rejectUnauthorized: false } })
})

test("keying material is exported from a TLS connection only", () => {
  expect(get(tls.pipe(Tls.exportKeyingMaterial({ label: "a", length: 1 })))).type.toBe<Uint8Array>()
  expect(Tls.exportKeyingMaterial).type.not.toBeCallableWith(tcp, { label: "a", length: 1 })
})
