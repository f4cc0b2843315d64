import { Effect, Redacted, Tracer } from "effect"
import { createPrivateKey, generateKeyPairSync } from "node:crypto"
import { inspect } from "node:util"
import { Tls } from "sockstate"
import { expect } from "vitest"
import { isEffect4, it } from "../../../../test/support/effect.js"
import { program } from "../../../../test/support/processes.js"
import { withLog } from "../../../../test/support/sockets.js"
import { alice, ca, identity, pingPong, shake, stranger } from "../../../../test/support/tls.js"

const passphrase = "correct horse"
const locked = String(
  createPrivateKey(identity.key).export({ type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase })
)
const otherKind = String(generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" }))
const secrets = [identity.key, alice.key, locked, otherKind]
  .map((pem) => pem.split("\n")[2]!.slice(0, 20))
  .filter((line) => !line.startsWith("-"))

it("takes keys as text or bytes, in lists, Redacted, encrypted, or with the escapes of an environment variable", function* () {
  const forms = [
    { key: Redacted.make(identity.key) },
    { key: [Redacted.make(new TextEncoder().encode(identity.key))], cert: [Buffer.from(identity.cert)] },
    { key: locked, passphrase },
    { key: Redacted.make(locked), passphrase: Redacted.make(passphrase) },
    { key: identity.key.replaceAll("\n", "\\n"), cert: identity.cert.replaceAll("\n", "\r\n") }
  ]
  for (const form of forms) expect(yield* pingPong(yield* shake({}, form))).toBe("ping")
  for (const list of [[stranger.ca, ca], stranger.ca + ca, Buffer.from(ca)])
    expect(yield* pingPong(yield* shake({ ca: list }))).toBe("ping")
})

it("passes node:tls's own options through", function* () {
  const [client] = yield* shake({ node: { ciphers: "TLS_CHACHA20_POLY1305_SHA256" } })
  expect((yield* Tls.session(client)).cipher).toBe("TLS_CHACHA20_POLY1305_SHA256")
})

const wrong: Array<[string, object, string, RegExp]> = [
  ["a path for a key", { key: "/etc/key.pem" }, "BadKey", /contents, not its path/],
  ["a path for ca", { ca: "ca.pem" }, "BadKey", /ca holds no certificate/],
  ["an empty ca", { ca: "" }, "BadKey", /ca holds no certificate/],
  ["an empty list", { ca: [] }, "BadKey", /empty list/],
  ["a damaged ca", { ca: ca.replace("MI", "AA") }, "BadKey", /could not be read/],
  ["key and cert swapped", { key: identity.cert, cert: identity.key }, "BadKey", /no private key/],
  ["a key alone", { cert: undefined }, "BadKey", /no cert/],
  ["another's key", { key: alice.key }, "BadKey", /does not belong/],
  ["a key of another algorithm", { key: otherKind }, "BadKey", /does not belong/],
  ["a damaged key", { key: identity.key.replace("MI", "AA") }, "BadKey", /could not be read/],
  ["no passphrase", { key: locked }, "BadKey", /passphrase/],
  ["a wrong passphrase", { key: locked, passphrase: "correct horse staple" }, "BadKey", /passphrase/],
  ["a key in an object", { key: { pem: identity.key } }, "InvalidArgument", /text or bytes/],
  ["a passphrase in a list", { passphrase: [passphrase] }, "InvalidArgument", /passphrase must be text/],
  [
    "a secret of the wrong type for node:tls",
    { node: { ticketKeys: Redacted.make(passphrase) } },
    "InvalidArgument",
    /ticketKeys/
  ],
  ["an unknown version", { node: { minVersion: "TLSv9" } }, "InvalidArgument", /TLSv9/],
  ["an unknown cipher", { node: { ciphers: "ROT13" } }, "InvalidArgument", /cipher/i],
  ["Node's way to skip verification", { rejectUnauthorized: false }, "InvalidArgument", /insecureSkipVerify/],
  [
    "the same by way of node",
    { node: { rejectUnauthorized: false } },
    "InvalidArgument",
    /insecureSkipVerify/
  ],
  ["Node's way to ask for a certificate", { requestCert: true }, "InvalidArgument", /clientCertificate/],
  ["one of Node's options out of place", { minVersion: "TLSv1.3" }, "InvalidArgument", /node.minVersion/],
  ["a protocol that is no list", { alpn: "h2" }, "InvalidArgument", /alpn must be a list/],
  ["a timeout of zero", { handshakeTimeout: 0 }, "InvalidArgument", /handshakeTimeout/]
]

for (const [name, options, reason, message] of wrong) {
  it(`refuses ${name} before any syscall, and tells no secret`, function* () {
    const log: Array<string> = []
    const given = { ...identity, ...options }
    for (const call of [Tls.serverContext(given), Tls.connect("127.0.0.1:1", given)] as Array<any>) {
      const error = yield* Effect.flip(withLog(log)(call))
      expect(error).toMatchObject({ _tag: "TlsError", reason, message: expect.stringMatching(message) })
      const shown = inspect(error, { depth: 9, showHidden: true }) + JSON.stringify(error)
      for (const secret of [...secrets, passphrase]) expect(shown).not.toContain(secret)
    }
    expect(log).toEqual([])
  })
}

it("refuses what only one side can get wrong", function* () {
  const calls: Array<[any, RegExp]> = [
    [Tls.serverContext({}), /needs a key and a cert/],
    [Tls.serverContext(identity.key as any), /must be an object/],
    [Tls.serverContext({ ...identity, clientCertificate: "required" }), /needs ca/],
    [Tls.serverContext({ names: { "a b": identity } }), /each key of names/],
    [Tls.swap(identity as any, identity), /what Tls.serverContext gave/],
    [Tls.connect("127.0.0.1:1", { servername: "a.test:443" }), /no port/],
    [Tls.connect("127.0.0.1:1", { insecureSkipVerify: "false" as any }), /true or false/],
    [Tls.connect("127.0.0.1:1", { sessionCache: new Map() as any }), /Tls.sessionCache/]
  ]
  for (const [call, message] of calls) {
    const error = yield* Effect.flip(withLog([])(call))
    expect(error.message).toMatch(message)
    expect(error.message).not.toContain("PRIVATE")
  }
})

it("a context prints as its name alone", function* () {
  const context = yield* Tls.serverContext(identity)
  expect([inspect(context), JSON.stringify(context)]).toEqual(["Tls.ServerContext", '"Tls.ServerContext"'])
})

it("a handshake has a span, which holds no secret even when it fails", function* () {
  const spans: Array<any> = []
  const usual: any = yield* Effect.tracer
  const span = (...args: Array<unknown>) => (spans.push(usual.span(...args)), spans.at(-1))
  const tracer = Tracer.make(isEffect4 ? ({ span } as any) : { span, context: (run) => run() })
  const server = { key: locked, passphrase }
  for (const client of [alice, { ...alice, servername: "other.test" }])
    yield* Effect.withTracer(shake(client, server), tracer)
  const handshakes = spans.filter(({ name }) => name === "sockstate.tls")
  expect(handshakes.map(({ attributes }) => attributes.get("error.type"))).toContain("WrongName")
  expect(handshakes).toHaveLength(4)
  const shown = inspect(
    handshakes.map(({ attributes, events, status }) => [attributes, events, status]),
    { depth: 12, showHidden: true }
  )
  for (const secret of [...secrets, passphrase]) expect(shown).not.toContain(secret)
})

it("node:tls loads only on first use", function* () {
  expect(yield* program("lazy-tls")).toEqual({ before: false, after: true })
})
