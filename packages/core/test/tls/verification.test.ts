import { Effect } from "effect"
import { X509Certificate } from "node:crypto"
import { createSecureContext } from "node:tls"
import { Socket, Tcp, Tls } from "sockstate"
import { Certificates, Fixtures, Network } from "sockstate/testkit"
import { describe, expect, vi } from "vitest"
import { it, reasonOf, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { child, outputOf } from "../../../../test/support/processes.js"
import { needTool } from "../../../../test/support/tools.js"
import {
  alice,
  authority,
  ca,
  identity,
  only,
  pingPong,
  shake,
  stranger,
  versions
} from "../../../../test/support/tls.js"

const day = 86_400_000

describe.each(versions)("%s", (version) => {
  const on = only(version)

  it("tells what the handshake agreed on, at both ends", function* () {
    const [client, server] = yield* shake({ ...on, alpn: ["h2", "b"] }, { alpn: ["a", "b", "h2"] })
    const [near, far] = [yield* Tls.session(client), yield* Tls.session(server)]
    const agreed = { version, alpn: "b", servername: "server.test", resumed: false }
    expect(near).toMatchObject({ ...agreed, cipher: expect.stringMatching(/^TLS_.*AES/) })
    expect(far).toEqual({ ...agreed, cipher: near.cipher, peerCertificate: undefined, peerChain: [] })
    const expected = new X509Certificate(identity.cert)
    expect(near.peerCertificate).toEqual({
      subject: { CN: "server.test" },
      issuer: { CN: expected.issuer.slice(3) },
      altNames: ["DNS:server.test", "IP Address:127.0.0.1", "IP Address:::1"],
      validFrom: new Date(expected.validFrom),
      validTo: new Date(expected.validTo),
      fingerprint256: expected.fingerprint256,
      raw: new Uint8Array(expected.raw)
    })
  })

  const refused: Array<[string, string, RegExp, object, any]> = [
    ["of another authority", "Untrusted", /Give its authority as ca/, {}, stranger.issue("server.test")],
    [
      "when no ca is given",
      "Untrusted",
      /trusted authority/,
      { ca: undefined },
      authority.issue("server.test")
    ],
    [
      "that has expired",
      "Expired",
      /Renew/,
      {},
      authority.issue("server.test", { validTo: new Date(Date.now() - day) })
    ],
    [
      "from the future",
      "Expired",
      /not valid yet/,
      {},
      authority.issue("server.test", { validFrom: new Date("2060-01-01") })
    ],
    [
      "for another name",
      "WrongName",
      /server.test.*other.test.*servername/,
      {},
      authority.issue("other.test")
    ],
    [
      "for another address",
      "WrongName",
      /127.0.0.1/,
      { servername: undefined },
      authority.issue("127.0.0.2")
    ],
    [
      "whose wildcard covers too little",
      "WrongName",
      /another name/,
      { servername: "a.b.c.test" },
      authority.issue("*.c.test")
    ]
  ]
  for (const [name, reason, message, options, issued] of refused) {
    it(`refuses a certificate ${name}, and closes the socket`, function* () {
      const pair = yield* Fixtures.tcpPair()
      const [error] = yield* shake({ ...on, ...options }, yield* issued, Effect.succeed(pair))
      expect(error).toMatchObject({ _tag: "TlsError", reason, message: expect.stringMatching(message) })
      expect(yield* reasonOf(Socket.read(pair[0]))).toBe("Closed")
      const skipping = { ...on, ...options, insecureSkipVerify: true }
      expect(yield* pingPong(yield* shake(skipping, yield* issued))).toBe("ping")
    })
  }

  it("takes a client's certificate from its authority", function* () {
    for (const clientCertificate of ["required", "optional"]) {
      const [, server] = yield* shake({ ...on, ...alice }, { ca, clientCertificate })
      expect((yield* Tls.session(server)).peerCertificate.subject.CN).toBe("alice")
    }
    const [, server] = yield* shake(on, { ca, clientCertificate: "optional" })
    expect((yield* Tls.session(server)).peerCertificate).toBeUndefined()
  })

  it("refuses a client with no certificate, or a bad one even where none is needed", function* () {
    const forged = yield* stranger.issue("alice")
    const old = yield* authority.issue("alice", { validTo: new Date(Date.now() - day) })
    const cases = [
      [{}, "required", "Untrusted"],
      [forged, "required", "Untrusted"],
      [forged, "optional", "Untrusted"],
      [old, "optional", "Expired"]
    ]
    for (const [own, clientCertificate, reason] of cases) {
      const [client, server] = yield* shake({ ...on, ...own }, { ca, clientCertificate })
      expect(server).toMatchObject({ _tag: "TlsError", reason })
      if (Tls.isConnection(client)) expect(yield* reasonOf(Socket.read(client))).toBe("Rejected")
    }
  })

  it("fails at both ends with no shared application protocol", function* () {
    const errors = yield* shake({ ...on, alpn: ["a"] }, { alpn: ["b"] })
    for (const error of errors) expect(error).toMatchObject({ reason: "NoSharedProtocol", message: /alpn/ })
  })

  it("chooses a certificate by name, with wildcards, in any case", function* () {
    const names = {
      "A.test": yield* authority.issue("a.test"),
      "*.b.test": yield* authority.issue("*.b.test"),
      "bücher.test": yield* authority.issue("bücher.test")
    }
    const cases = {
      "a.TEST.": "a.test",
      "x.b.test": "*.b.test",
      "Bücher.test": "bücher.test",
      "server.test": "server.test",
      "127.0.0.1": "server.test"
    }
    for (const [servername, subject] of Object.entries(cases)) {
      const [client, server] = yield* shake(
        { ...on, ...alice, servername },
        { names, ca, clientCertificate: "required" }
      )
      expect((yield* Tls.session(client)).peerCertificate.subject.CN).toBe(subject)
      expect((yield* Tls.session(server)).peerCertificate.subject.CN).toBe("alice")
    }
    const [, error] = yield* shake(on, { names, key: undefined, cert: undefined })
    expect(error).toMatchObject({ reason: "WrongName", message: expect.stringContaining("server.test") })
  })

  it("resumes a session, which still tells of both certificates", function* () {
    const client = { ...on, ...alice, sessionCache: yield* Tls.sessionCache }
    const sessions = []
    for (let round = 0; round < 3; round++) {
      const pair = yield* shake(client, { ca, clientCertificate: "required" }, Fixtures.unixPair("stream"))
      yield* pingPong(pair)
      sessions.push(...(yield* Effect.forEach(pair, Tls.session)))
    }
    expect(sessions.map(({ resumed }) => resumed)).toEqual([false, false, true, true, true, true])
    expect(sessions.slice(4).map((each) => each.peerCertificate.subject.CN)).toEqual(["server.test", "alice"])
  })

  it("never resumes its way past a check", function* () {
    const pair = Fixtures.unixPair("stream")
    const client = { ...on, sessionCache: yield* Tls.sessionCache }
    yield* pingPong(yield* shake(client, {}, pair))
    yield* pingPong(yield* shake({ ...client, servername: "other.test", insecureSkipVerify: true }, {}, pair))
    expect((yield* shake({ ...client, servername: "other.test" }, {}, pair))[0].reason).toBe("WrongName")
    expect((yield* shake({ ...client, ca: stranger.ca }, {}, pair))[0].reason).toBe("Untrusted")

    const node = { ticketKeys: Buffer.alloc(48, 1), sessionIdContext: "shared" }
    yield* pingPong(yield* shake(client, { node }, pair))
    expect((yield* shake(client, { node, ca, clientCertificate: "required" }, pair))[1].reason).toBe(
      "Untrusted"
    )
  })
})

it("a name's certificate is served though the default has another kind of key", function* (context) {
  const request = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", "-", "-subj", "/CN=rsa.test"]
  const pem = yield* outputOf(
    child(needTool(context, "openssl"), [...request, "-addext", "subjectAltName=DNS:rsa.test"])
  )
  const rsa = { key: pem, cert: pem }
  for (const on of versions.map(only)) {
    for (const server of [
      { ...identity, names: { "rsa.test": rsa } },
      { ...rsa, names: { "server.test": identity } }
    ]) {
      for (const [servername, trusted] of [
        ["rsa.test", pem],
        ["server.test", ca]
      ])
        expect(yield* pingPong(yield* shake({ ...on, servername, ca: trusted }, server))).toBe("ping")
    }
    const [unnamed] = yield* shake({ ...on, servername: "127.0.0.1" }, { names: { "rsa.test": rsa } })
    expect((yield* Tls.session(unnamed)).peerCertificate.subject.CN).toBe("server.test")
  }
})

it("an SNICallback may answer later, and the default serves where it has nothing", function* () {
  const late = createSecureContext(yield* authority.issue("late.test"))
  const SNICallback = (name: string, use: any) =>
    setImmediate(use, null, name === "late.test" ? late : undefined)
  for (const servername of ["late.test", "server.test", "127.0.0.1"]) {
    const [, server] = yield* shake({ servername }, { node: { SNICallback } })
    expect((yield* Tls.session(server)).servername).toBe(servername.endsWith("test") ? servername : undefined)
  }
})

it("fails at both ends with no shared version", function* () {
  const errors = yield* shake(only("TLSv1.2"), only("TLSv1.3"))
  expect(errors.map(({ reason }: any) => reason)).toEqual(["NoSharedProtocol", "NoSharedProtocol"])
})

it("a client that the server wants a certificate of hears so at its first read", function* () {
  const [client] = yield* shake({}, { ca, clientCertificate: "required" })
  expect(yield* Effect.flip(Socket.read(client))).toMatchObject({ _tag: "ReadError", reason: "Rejected" })
})

it("the environment cannot turn verification off", function* () {
  vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0")
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {})
  const [error] = yield* shake({ ca: stranger.ca })
  vi.unstubAllEnvs()
  warn.mockRestore()
  expect(error.reason).toBe("Untrusted")
})

it("a check of one's own adds to that of the name", function* () {
  const pin = (fingerprint: string) => ({
    node: {
      checkServerIdentity: (_: string, { fingerprint256 }: any) =>
        fingerprint256 === fingerprint ? undefined : new Error("pin")
    }
  })
  const right = pin(new X509Certificate(identity.cert).fingerprint256)
  expect(yield* pingPong(yield* shake(right))).toBe("ping")
  expect((yield* shake(pin("00")))[0]).toMatchObject({ reason: "Untrusted", cause: { message: "pin" } })
  expect((yield* shake({ ...right, servername: "other.test" }))[0].reason).toBe("WrongName")
})

it("an authority that has expired vouches for nobody", function* () {
  const old = yield* Certificates.authority({ validTo: new Date(Date.now() - day) })
  expect((yield* shake({ ca: old.ca }, yield* old.issue("server.test")))[0].reason).toBe("Expired")
})

it("a swap changes new handshakes, drops no connection, and does nothing if it fails", function* () {
  const context = yield* Tls.serverContext(identity)
  const before = yield* shake({}, context)
  yield* Tls.swap(context, yield* stranger.issue("server.test"))
  expect(yield* reasonOf(Tls.swap(context, { ...identity, key: alice.key }))).toBe("BadKey")
  expect((yield* shake({}, context))[0].reason).toBe("Untrusted")
  expect(yield* pingPong(yield* shake({ ca: stranger.ca }, context))).toBe("ping")
  expect(yield* pingPong(before)).toBe("ping")
})

const greeter = (address: string, options: Tls.ServerOptions) =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen(address)
    const greet = (plain: any) =>
      Effect.gen(function* () {
        const connection = yield* Tls.server(plain, options)
        yield* Socket.writeAll(connection, String((yield* Tls.session(connection)).servername))
      })
    yield* Effect.forkScoped(Socket.serve(listener, greet))
    return (yield* Socket.localAddress(listener)).port
  })

itInMemory(
  "the name to check is the one that was dialled, and of a list the one that answered",
  function* () {
    yield* Network.onHost("far")(greeter("0.0.0.0:443", yield* authority.issue(["db.test", "10.0.0.2"])))
    const ways: Array<[any, string]> = [
      [Tls.connect("DB.test:443", { ca }), "db.test"],
      [Tls.connect(["alias.test:444", "db.test:443"], { ca }), "db.test"],
      [Tls.connect(["alias.test:444", "db.test:443"], { ca, strategy: "inOrder" }), "db.test"],
      [Effect.flatMap(Tcp.connect("db.test:443"), Tls.client({ ca })), "db.test"],
      [
        Tcp.socket("ipv4").pipe(
          Effect.flatMap(Socket.connect("db.test:443")),
          Effect.flatMap(Tls.client({ ca }))
        ),
        "db.test"
      ],
      [Tls.connect("alias.test:443", { ca, servername: "db.test" }), "db.test"],
      [Tls.connect("10.0.0.2:443", { ca }), "undefined"]
    ]
    for (const [connect, sent] of ways) expect(text(yield* Socket.readToEnd(yield* connect))).toBe(sent)
    expect(yield* reasonOf(Tls.connect("alias.test:443", { ca }))).toBe("WrongName")
    expect(yield* reasonOf(Tls.connect(["db.test:444", "alias.test:443"], { ca }))).toBe("WrongName")
  },
  { names: { "db.test": "10.0.0.2", "alias.test": "10.0.0.2" } }
)

it("an IPv6 or mapped address is checked as an address", function* () {
  const [v4, v6] = [yield* greeter("127.0.0.1:0", identity), yield* greeter("[::1]:0", identity)]
  const nameAt = (address: string) =>
    Effect.map(Effect.flatMap(Tls.connect(address, { ca }), Tls.session), (each) => each.servername)
  expect(yield* nameAt(`[::1]:${v6}`)).toBe("::1")
  expect(yield* nameAt(`[::ffff:127.0.0.1]:${v4}`)).toBe("127.0.0.1")
  expect((yield* shake({ servername: "::2" }))[0].reason).toBe("WrongName")
})

it("a Unix socket needs a servername", function* () {
  const [error] = yield* shake({ servername: undefined }, {}, Fixtures.unixPair("stream"))
  expect(error).toMatchObject({
    reason: "InvalidArgument",
    message: expect.stringContaining("Give servername")
  })
})

it("a TLS 1.3 server that fails verification never gets the client's certificate", function* () {
  for (const doubt of [{ servername: "other.test" }, { ca: stranger.ca }]) {
    const asking = { ca, clientCertificate: "required" }
    const [client, server] = yield* shake({ ...only("TLSv1.3"), ...alice, ...doubt }, asking)
    expect([client._tag, server._tag]).toEqual(["TlsError", "TlsError"])
  }
})
