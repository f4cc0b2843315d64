import { Effect, Redacted, Tracer } from "effect"
import { createPrivateKey, generateKeyPairSync } from "node:crypto"
import { createSecureContext } from "node:tls"
import { inspect } from "node:util"
import { Tls } from "sockstate"
import { expect } from "vitest"
import { captureLogs, isEffect4, it } from "../../../../test/support/effect.js"
import { authorityOf, crlOf, leafOf, rsaKeys } from "../../../../test/support/pki.js"
import { isBun, isDeno } from "../../../../test/support/platform.js"
import { withLog } from "../../../../test/support/sockets.js"
import { alice, ca, identity, pingPong, shake, stranger } from "../../../../test/support/tls.js"
import { outcomeOf } from "../../../../test/support/tlsPeer.js"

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

const secureContext = createSecureContext(identity)
const weak = leafOf(undefined, { keys: generateKeyPairSync("rsa", { modulusLength: 512 }) }).identity

const rsa = leafOf(undefined, { keys: rsaKeys() }).identity

const wrong: Array<[string, object, string, RegExp]> = [
  ["a path for a key", { key: "/etc/key.pem" }, "BadKey", /contents, not its path/],
  ["a path for ca", { ca: "ca.pem" }, "BadKey", /ca holds no certificate/],
  ["an empty ca", { ca: "" }, "BadKey", /ca holds no certificate/],
  ["an empty list", { ca: [] }, "BadKey", /empty list/],
  ["a damaged ca", { ca: ca.replace("MI", "AA") }, "BadKey", /could not be read/],
  ["key and cert swapped", { key: identity.cert, cert: identity.key }, "BadKey", /no private key/],
  ["a key alone", { cert: undefined }, "BadKey", /a key but no cert/],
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
  ["a key that is too weak", weak, "BadKey", /too small/],
  [
    "one of this library's options under node",
    { node: { clientCertificate: "required" } },
    "InvalidArgument",
    /clientCertificate beside node/
  ],
  ["another", { node: { alpn: ["h2"] } }, "InvalidArgument", /alpn beside node/],
  ["an option for node:tls's own socket", { node: { port: 443 } }, "InvalidArgument", /options of Tcp/],
  [
    "an inherited option under node",
    { node: Object.create({ requestCert: true }) },
    "InvalidArgument",
    /requestCert/
  ],
  ["a Map as node", { node: new Map() }, "InvalidArgument", /node must be an object/],
  [
    "versions in the wrong order",
    { node: { minVersion: "TLSv1.3", maxVersion: "TLSv1.2" } },
    "InvalidArgument",
    /no version/
  ],
  [
    "a callback that is no function",
    { node: { pskCallback: "psk" } },
    "InvalidArgument",
    /pskCallback must be of type function/
  ],
  ["a trace that is no boolean", { node: { enableTrace: "yes" } }, "InvalidArgument", /enableTrace/],
  ["options of OpenSSL as text", { node: { secureOptions: "4" } }, "InvalidArgument", /secureOptions/],
  ["a session id that is no text", { node: { sessionIdContext: 1 } }, "InvalidArgument", /sessionIdContext/],
  ["unknown signature algorithms", { node: { sigalgs: "NONE" } }, "InvalidArgument", /refused an option/],
  ["a path for keylog", { keylog: "keys.log" }, "InvalidArgument", /keylog must be of type function/],
  ["text for sessionTickets", { sessionTickets: "false" }, "InvalidArgument", /true or false/],
  [
    "options as a context",
    { node: { secureContext: { ca } } },
    "InvalidArgument",
    /what tls.createSecureContext gave/
  ],
  ["a key beside a context", { node: { secureContext } }, "InvalidArgument", /would leave cert, key unused/],
  ...Object.entries({ crl: crlOf(authorityOf("a")), pfx: "", ciphers: "HIGH", maxVersion: "TLSv1.2" }).map(
    ([name, value]): any => [
      `${name} beside a context`,
      { key: undefined, cert: undefined, node: { secureContext, [name]: value } },
      "InvalidArgument",
      new RegExp(`would leave ${name} unused`)
    ]
  ),
  [
    "an unknown version beside a context",
    { key: undefined, cert: undefined, node: { secureContext, minVersion: "1.3" } },
    "InvalidArgument",
    /"1.3"/
  ],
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
    [Tls.serverContext({ names: { "a.test": identity, "A.test.": identity } }), /"a.test" twice/],
    [Tls.serverContext({ names: new Map([["a.test", identity]]) as any }), /names must be an object/],
    [Tls.serverContext({ names: { "a.test": { ca } } }), /has no key and cert/],
    [
      Tls.serverContext({ names: { "a.test": { ...identity, clientCertificate: "required" } } }),
      /"a.test"\].clientCertificate needs ca/
    ],
    [
      Tls.serverContext({ ca, names: { "a.test": { ...identity, clientCertificate: true } } }),
      /"required" or "optional"/
    ],
    ...["alpn", "crl", "requestCert"].map((name): any => [
      Tls.serverContext({ names: { "a.test": { ...identity, [name]: [] } } }),
      /A name has only/
    ]),
    ...[
      { names: { "a.test": identity }, node: { secureContext } },
      { ...identity, node: { secureContext: null } },
      { node: { SNICallback() {} } }
    ].map((options): any => [Tls.serverContext({ ...options, clientCertificate: "optional" }), /needs ca/]),
    [
      Tls.serverContext({ ...identity, ca, node: { crl: crlOf(authorityOf("a")) } }),
      /node.crl would go unused/
    ],
    [Tls.serverContext({ ...identity, alpn: ["a"], node: { ALPNCallback: () => "a" } }), /either it or alpn/],
    [Tls.serverContext({ ...identity, node: { SNICallback: {} } }), /SNICallback must be of type function/],
    [
      Tls.serverContext({ ...identity, node: { pskIdentityHint: 1 } }),
      /pskIdentityHint must be of type string/
    ],
    [Tls.serverContext({ ...identity, servername: "a.test" }), /Only a client has it/],
    [Tls.serverContext({ ...identity, node: { checkServerIdentity() {} } }), /Only a client has it/],
    [Tls.connect("127.0.0.1:1", { clientCertificate: "required" }), /Only a server has it/],
    [
      Tls.connect("127.0.0.1:1", { insecureSkipVerify: true, node: { checkServerIdentity() {} } }),
      /only if the peer is verified/
    ],
    [
      Tls.connect("127.0.0.1:1", { insecureSkipVerify: true, node: { crl: crlOf(authorityOf("a")) } }),
      /only if the peer is verified/
    ],
    [Tls.connect("127.0.0.1:1", { insecureSkipNameCheck: 1 }), /true or false/],
    [Tls.connect("127.0.0.1:1", { servername: 1 }), /servername must be text/],
    [Tls.connect("127.0.0.1:1", { node: { minDHSize: -1 } }), /minDHSize/],
    [
      Tls.connect("127.0.0.1:1", { sessionTickets: false, sessionCache: yield* Tls.sessionCache }),
      /sessionCache unused|Deno/
    ],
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

it("takes null, and false for a callback, as left out", function* () {
  const node = { secureContext: null, crl: null, ciphers: null, SNICallback: false, pskCallback: false }
  expect(yield* pingPong(yield* shake({ node }, { node }))).toBe("ping")
})

it("warns once of each option that nobody knows", function* () {
  const { logged, next } = yield* captureLogs
  const server = { ...identity, clientCertifcate: "required", names: { "a.test": { ...identity, CA: ca } } }
  const context = yield* logged(Tls.serverContext(server))
  expect(yield* next).toMatchObject({
    level: expect.stringMatching(/^warn/),
    message: expect.stringMatching(/"clientCertifcate".*a.test.*CA/)
  })
  yield* logged(shake({ node: { minVerison: "TLSv1.3" } }, context))
  expect((yield* next).message).toBe('TLS has no option "node.minVerison". Check its spelling.')
  yield* logged(
    Effect.ignore(Tls.connect("127.0.0.1:0", { noDelay: true, timeout: 1, serverName: "a" } as any))
  )
  expect((yield* next).message).toBe('TLS has no option "serverName". Check its spelling.')
})

it("an option that this runtime would pass over is Unsupported", function* () {
  const lacks: Array<[isLacking: boolean, options: object]> = [
    [isDeno, { keylog: () => {} }],
    [isDeno, { sessionTickets: false }],
    [isDeno, { node: { ecdhCurve: "P-256" } }],
    [isDeno, { key: [identity.key, rsa.key], cert: [identity.cert, rsa.cert] }],
    [isDeno || isBun, { node: { enableTrace: true } }],
    [isDeno || isBun, { node: { ciphers: "TLS_AES_128_GCM_SHA256" } }]
  ]
  for (const [isLacking, options] of lacks) {
    const { reason } = yield* outcomeOf(Tls.serverContext({ ...identity, ...options }))
    expect(reason, inspect(options)).toBe(isLacking ? "Unsupported" : undefined)
  }
})

it("a context prints as its name alone", function* () {
  const context = yield* Tls.serverContext(identity)
  expect([inspect(context), JSON.stringify(context)]).toEqual(["Tls.ServerContext", '"Tls.ServerContext"'])
})

it("a handshake has a span, which holds no secret even when it fails", function* () {
  const spans: Array<any> = []
  const usual: any = yield* Effect.tracer
  const span = (...args: Array<unknown>) => {
    spans.push(usual.span(...args))
    return spans.at(-1)
  }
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
