// What holds whichever context serves a connection, and whatever was built before.
import { Effect, Fiber } from "effect"
import tls, { createSecureContext } from "node:tls"
import { Socket, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect, vi } from "vitest"
import { it, reasonOf } from "../../../../test/support/effect.js"
import { authorityOf, crlOf, extension, inDays, leafOf, rsaKeys } from "../../../../test/support/pki.js"
import { isBun, isDeno } from "../../../../test/support/platform.js"
import {
  alice,
  ca,
  identity,
  only,
  pingPong,
  shake,
  stranger,
  versions
} from "../../../../test/support/tls.js"
import { dial, tlsPeer } from "../../../../test/support/tlsPeer.js"
import { sequence } from "../../../testkit/src/model/der.js"
import { digestOf } from "../../src/tls/terms.js"

const keyless = { key: undefined, cert: undefined }
const mallory = Effect.runSync(stranger.issue("mallory"))
const choosing = (options: object) => ({
  SNICallback: (_: string, use: any) => use(null, createSecureContext(options))
})
const verdicts = (client: object, server: object) =>
  Effect.map(shake(client, server), (ends) => ends.map(({ reason }) => reason ?? "ok"))
const onServer = (client: object, server: object) =>
  Effect.map(verdicts(client, server), ([, verdict]) => verdict)

/** Sets one of node:tls's defaults until the scope ends. */
const setDefault = (name: string, value: string) =>
  Effect.acquireRelease(
    Effect.sync(() => [(tls as any)[name], ((tls as any)[name] = value)][0]),
    (old) => Effect.sync(() => ((tls as any)[name] = old))
  )

describe.each(versions)("%s", (version) => {
  const on = only(version)

  it("each name has its own authorities, and asks for a certificate as it says", function* () {
    const names = {
      "admin.test": { ...identity, ca: stranger.ca, clientCertificate: "required" },
      "*.staff.test": { ...identity, clientCertificate: "optional" }
    }
    const server = yield* Tls.serverContext({ ...identity, ca, names } as any)
    const expected = {
      "ADMIN.test.": ["Untrusted", "Untrusted", "ok"],
      "a.staff.test": ["ok", "ok", "Untrusted"],
      "a.b.staff.test": ["ok", "ok", "ok"]
    }
    for (const [servername, each] of Object.entries(expected)) {
      const visit = (own: object) =>
        onServer({ ...on, ...own, servername, insecureSkipNameCheck: true }, server)
      expect(yield* Effect.forEach([{}, alice, mallory], visit), servername).toEqual(each)
    }
  })

  it("a client must satisfy both ca and the authorities of a chosen context", function* () {
    const server = (outer: unknown, inner: unknown) => ({
      ca: outer,
      clientCertificate: "required",
      node: choosing({ ...identity, ca: inner })
    })
    const both = [ca, stranger.ca]
    for (const each of [server(both, ca), server(ca, both), server(ca, undefined)])
      expect(yield* Effect.forEach([alice, mallory], (own) => onServer({ ...on, ...own }, each))).toEqual([
        "ok",
        "Untrusted"
      ])
  })

  it("a context of one's own verifies with its own authorities, and is refused if it has none", function* () {
    const server = (options: object) => ({
      ...keyless,
      clientCertificate: "required",
      node: { secureContext: createSecureContext({ ...identity, ...options }) }
    })
    expect(yield* onServer({ ...on, ...alice }, server({ ca }))).toBe("ok")
    expect(yield* onServer({ ...on, ...mallory }, server({ ca }))).toBe("Untrusted")
    expect((yield* shake({ ...on, ...alice }, server({})))[1].message).toContain("needs ca")
    const keylessContext = { ...server({}), node: { secureContext: createSecureContext({ ca }) } }
    expect(yield* onServer({ ...on, ...alice }, keylessContext)).toMatch(/InvalidArgument|BadKey/)
    const { node, ...rest } = server({ ca })
    const choosingWider = { ...rest, node: { ...node, ...choosing({ ...identity, ca: [ca, stranger.ca] }) } }
    expect(yield* onServer({ ...on, ...mallory }, choosingWider)).toBe(
      isDeno ? "Untrusted" : "InvalidArgument"
    )
  })

  it("serves both of two keys beside names", function* () {
    const rsa = leafOf(undefined, { keys: rsaKeys() })
    const two = { key: [identity.key, rsa.identity.key], cert: [identity.cert, rsa.pem] }
    for (const server of [{ ...two, names: { "a.test": identity } }, { names: { "server.test": two } }]) {
      yield* Tls.serverContext(server)
      for (const [sigalgs, trusted] of [
        ["RSA-PSS+SHA256", rsa.pem],
        ["ECDSA+SHA256", ca]
      ])
        expect(yield* pingPong(yield* shake({ ca: trusted, node: { ...on.node, sigalgs } }, server))).toBe(
          "ping"
        )
    }
  })

  it("a server with a pre-shared key needs no certificate, by name or by address", function* () {
    const psk = Buffer.alloc(32, 1)
    const ciphers = version === "TLSv1.2" ? "PSK-AES128-CBC-SHA" : "TLS_AES_128_GCM_SHA256"
    const server = { ...keyless, node: { ...on.node, ciphers, pskCallback: () => psk } }
    yield* Tls.serverContext(server)
    for (const servername of ["server.test", "127.0.0.1"]) {
      const node = {
        ciphers,
        pskCallback: () => ({ psk, identity: "device" }),
        checkServerIdentity: () => new Error("no certificate to pin")
      }
      const pair = yield* shake({ servername, node }, server)
      expect(yield* pingPong(pair)).toBe("ping")
      expect(yield* Tls.session(pair[0])).toMatchObject({ peerCertificate: undefined, peerChain: [] })
    }
  })
})

it("the lowest version holds beside a context of one's own, on either side", function* () {
  const node = (options: object) => ({ minVersion: "TLSv1.3", secureContext: createSecureContext(options) })
  const [client, server] = [
    { ca: undefined, node: node({ ca }) },
    { ...keyless, node: node(identity) }
  ]
  expect(yield* verdicts(client, server)).toEqual(["ok", "ok"])
  expect((yield* verdicts(client, only("TLSv1.2")))[0]).toMatch(
    isDeno ? /NoSharedProtocol|UnexpectedEnd/ : "NoSharedProtocol"
  )
  expect(yield* onServer(only("TLSv1.2"), server)).toBe("NoSharedProtocol")
})

it("a chain that only this library would check is refused if it has what cannot be checked here", function* (context) {
  const { visit } = yield* tlsPeer(context)
  const root = authorityOf("root")
  const { identity: odd } = leafOf(root, { extensions: [extension("2.5.29.54", Buffer.of(2, 1, 0), true)] })
  const server = (inner?: string) => ({
    ca: root.pem,
    clientCertificate: "required",
    node: choosing({ ...identity, ca: inner })
  })
  expect((yield* visit(server(), odd)).ours.reason).toMatch(isDeno ? /Un/ : "Unsupported")
  if (!isDeno) expect((yield* visit(server(root.pem), odd)).theirs.data).toBe("hi")
})

it("the runtime's refusal stands where this library finds no fault", function* (context) {
  const { listen, visit } = yield* tlsPeer(context)
  const root = authorityOf("root")
  const { identity: odd } = leafOf(root, { extensions: [extension("1.2.3.4", sequence(), true)] })
  const { ours } = yield* visit({ ...identity, ca: root.pem, clientCertificate: "required" }, odd)
  expect(ours.reason).toMatch(isDeno ? /Un/ : "Untrusted")
  expect((yield* dial(yield* listen(odd), { ca: root.pem })).reason).toBe("Untrusted")
})

it("an expired twin of an intermediate, sent first, does not hide the good one", function* () {
  const root = authorityOf("root")
  const middle = authorityOf("middle", root)
  const leaf = leafOf(middle)
  const cert = leaf.pem + authorityOf("middle", root, { keys: middle, to: inDays(-1) }).pem + middle.pem
  const own = { key: leaf.identity.key, cert, ca: root.pem }
  for (const end of yield* shake(own, { ...own, clientCertificate: "required" }))
    expect(Buffer.from((yield* Tls.session(end)).peerChain[1].raw)).toEqual(middle.der)
})

it("insecureSkipNameCheck verifies all but the name", function* () {
  const client = { servername: "other.test", insecureSkipNameCheck: true }
  expect(yield* verdicts(client, {})).toEqual(["ok", "ok"])
  expect((yield* verdicts({ ...client, ca: stranger.ca }, {}))[0]).toBe("Untrusted")
  const pinned = { ...client, node: { checkServerIdentity: () => new Error("pin") } }
  expect((yield* verdicts(pinned, {}))[0]).toBe("Untrusted")
  const unnamed = yield* shake({ ...client, servername: undefined }, {}, Fixtures.unixPair("stream"))
  expect(yield* pingPong(unnamed)).toBe("ping")
})

it("a CRL that is out of date, or missing for one issuer, refuses the peer with that cause", function* () {
  const root = authorityOf("root")
  const middle = authorityOf("middle", root)
  for (const crl of [crlOf(root), crlOf(root) + crlOf(middle, [], inDays(-2), inDays(-1))]) {
    const [error] = yield* shake({ ca: root.pem, node: { crl } }, leafOf(middle).identity)
    expect(error).toMatchObject({ reason: "Untrusted", message: expect.stringContaining("no current CRL") })
  }
})

describe("what was built before", () => {
  it("is not used for other values", function* () {
    class Hidden {
      readonly #value: number
      constructor(value: number) {
        this.#value = value
      }
      valueOf() {
        return this.#value
      }
    }
    const hidden = new Hidden(1)
    const values = [
      [1, "1", true, "true", null, "null", undefined, "\ud800", "\ud801"],
      [[], {}, ["a", "b"], ["a,b"], [["a"], "b"], { 0: "a", 1: "b" }, { a: 1 }, { b: 1 }],
      [
        Buffer.from("1"),
        Buffer.from("2"),
        [Buffer.from("a"), Buffer.from("b")],
        [Buffer.from("ab"), Buffer.alloc(0)]
      ],
      [hidden, new Hidden(2), new Map([[1, 1]]), new Map(), () => 1, () => 1]
    ].flat()
    expect(new Set(values.map(digestOf)).size).toBe(values.length)
    expect(digestOf({ a: [Buffer.from("x")], b: hidden })).toBe(
      digestOf({ b: hidden, a: [Buffer.from("x")] })
    )
  })

  it("does not follow a buffer that its owner reuses", function* () {
    const size = Math.max(ca.length, stranger.ca.length)
    const [buffer, key] = [Buffer.alloc(size, "\n"), Buffer.from(identity.key)]
    const server = yield* Tls.serverContext({ ...identity, key })
    key.fill(0)
    for (const [text, verdict] of [
      [ca, "ok"],
      [stranger.ca, "Untrusted"]
    ]) {
      buffer.fill("\n").write(text!)
      expect((yield* verdicts({ ca: buffer }, server))[0]).toBe(verdict)
    }
  })

  it("is built once for equal options", function* () {
    const [own, build] = [leafOf(undefined).identity, vi.spyOn(tls, "createSecureContext")]
    yield* Effect.addFinalizer(() => Effect.sync(() => build.mockRestore()))
    for (let round = 0; round < 3; round++) yield* Tls.serverContext({ ...own })
    expect(build).toHaveBeenCalledTimes(1)
  })

  it("gives way to a new default version, in a server's context too", function* () {
    const server = yield* Tls.serverContext(identity)
    expect(yield* verdicts(only("TLSv1.2"), server)).toEqual(["ok", "ok"])
    expect(yield* verdicts({}, only("TLSv1.2"))).toEqual(["ok", "ok"])
    yield* setDefault("DEFAULT_MIN_VERSION", "TLSv1.3")
    expect(yield* onServer(only("TLSv1.2"), server)).not.toBe("ok")
    expect((yield* verdicts({}, only("TLSv1.2")))[0]).not.toBe("ok")
  })

  it("gives way to a new highest version, and to new default ciphers", function* () {
    const agreed = Effect.flatMap(shake(), ([client]) => Tls.session(client))
    expect((yield* agreed).version).toBe("TLSv1.3")
    yield* setDefault("DEFAULT_MAX_VERSION", "TLSv1.2")
    expect((yield* agreed).version).toBe("TLSv1.2")
    if (isDeno) return
    yield* setDefault("DEFAULT_CIPHERS", "ECDHE-ECDSA-CHACHA20-POLY1305")
    expect((yield* agreed).cipher).toContain("CHACHA20")
  })

  it("gives way to new default authorities, with a session at hand too", function* () {
    const { getCACertificates, setDefaultCACertificates } = tls as any
    const old = getCACertificates()
    yield* Effect.addFinalizer(() => Effect.sync(() => setDefaultCACertificates(old)))
    const client = { ca: undefined, sessionCache: yield* Tls.sessionCache }
    const visit = (server: object) => shake(client, server, Fixtures.unixPair("stream"))
    setDefaultCACertificates([ca])
    expect(yield* pingPong(yield* visit({}))).toBe("ping")
    const root = authorityOf("root")
    setDefaultCACertificates([root.pem])
    expect((yield* visit({}))[0].reason).toBe("Untrusted")
    const good = leafOf(root).identity
    expect(yield* pingPong(yield* visit(good))).toBe("ping")
    const sessions = []
    for (const pair of [yield* visit(good), yield* visit(good)])
      sessions.push((yield* Tls.session(pair[0])).resumed)
    expect(sessions).toEqual([!isDeno, !isDeno])
    const forged = leafOf(leafOf(authorityOf("root"), { version: 1 })).identity
    expect((yield* visit(forged))[0].reason).toBe("Untrusted")
  })
})

it("fake timers do not move the time that certificates are checked at", function* () {
  vi.setSystemTime(0)
  yield* Effect.addFinalizer(() => Effect.sync(() => vi.useRealTimers()))
  expect(yield* verdicts(alice, { ca, clientCertificate: "required" })).toEqual(["ok", "ok"])
})

describe("a callback that misbehaves fails its own handshake, and nothing else", () => {
  const broken = new Error("broken")
  const callbacks: Record<string, [string, (name: string, use: any) => unknown]> = {
    throws: [
      "Unknown",
      () => {
        throw broken
      }
    ],
    rejects: ["Unknown", () => Promise.reject(broken)],
    "gives an error": ["Unknown", (_, use) => setImmediate(use, broken)],
    "gives no context": ["InvalidArgument", (_, use) => use(null, identity)],
    "answers twice": ["ok", (_, use) => [use(null), use(broken)]],
    "gives the native context": ["ok", (_, use) => use(null, createSecureContext(identity).context)]
  }
  for (const [name, [verdict, SNICallback]] of Object.entries(callbacks)) {
    it(`an SNICallback that ${name}`, function* () {
      const [client, server] = yield* verdicts({}, { node: { SNICallback } })
      expect([client, server]).toEqual([verdict === "ok" ? "ok" : "Rejected", verdict])
    })
  }

  it("an SNICallback that answers after an interruption", function* () {
    let use: any
    const [near, far] = yield* Fixtures.tcpPair()
    const client = yield* Effect.forkScoped(Tls.client(near, { ca, servername: "server.test" }))
    const asked = new Promise((resolve) => (use = resolve))
    const server = yield* Effect.forkScoped(
      Tls.server(far, { node: { SNICallback: (_, answer) => use(answer) } })
    )
    const answer: any = yield* Effect.promise(() => asked)
    yield* Fiber.interrupt(server)
    answer(null, createSecureContext(identity))
    expect(yield* reasonOf(Fiber.join(client))).toBe("UnexpectedEnd")
    expect(yield* reasonOf(Socket.read(far))).toBe("Closed")
  })

  it("a checkServerIdentity that throws, or is async", function* () {
    for (const checkServerIdentity of [
      () => {
        throw undefined
      },
      () => Promise.reject(broken)
    ])
      expect((yield* verdicts({ node: { checkServerIdentity } }, {}))[0]).toBe("Untrusted")
  })

  it("a keylog that throws as the client's handshake ends", function* () {
    yield* Tls.serverContext({ ...identity, keylog() {} })
    const keylog = () => {
      throw broken
    }
    const [client] = yield* shake({ keylog })
    // Bun hands the lines over once the handshake has ended.
    const error = isBun ? yield* Effect.flip(Socket.read(client)) : client
    expect(error).toMatchObject({ reason: "Unknown", cause: broken })
  })

  it("a keylog that throws or rejects", function* () {
    yield* Tls.serverContext({ ...identity, keylog() {} })
    for (const keylog of [
      () => {
        throw broken
      },
      () => Promise.reject(broken)
    ])
      expect((yield* shake({}, { keylog, ca, clientCertificate: "optional" }))[1]).toMatchObject({
        reason: "Unknown",
        cause: broken
      })
  })
})
