// What the end that is refused learns, and what it has given away by then.
import { host } from "@sockstate/native"
import { Effect, Fiber } from "effect"
import { Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { captureLogs, it, reasonOf, settle, text } from "../../../../test/support/effect.js"
import { authorityOf, crlOf, inDays, leafOf } from "../../../../test/support/pki.js"
import { isBun, isDeno } from "../../../../test/support/platform.js"
import { alice, ca, identity, only, shake, stranger, versions } from "../../../../test/support/tls.js"
import { dial, outcomeOf, tlsPeer } from "../../../../test/support/tlsPeer.js"
import { landingBuffer } from "../../src/buffers/landing.js"

const mallory = Effect.runSync(stranger.issue("mallory"))
const required = { ca, clientCertificate: "required" }

describe.each(versions)("%s", (version) => {
  const on = only(version)

  it("a client whose certificate is refused learns that, though it allows an unexpected end", function* () {
    for (const own of [{}, mallory]) {
      const [client] = yield* shake({ ...on, ...own, allowUnexpectedEnd: true }, required)
      const error = Tls.isConnection(client) ? yield* Effect.flip(Socket.readToEnd(client)) : client
      expect(error).toMatchObject({ reason: "Rejected", message: expect.stringContaining("certificate") })
    }
  })

  it("so does the client of a node:tls server, which just hangs up", function* (context) {
    const { listen } = yield* tlsPeer(context)
    const port = yield* listen({ ...on.node, ...identity, ca, requestCert: true })
    expect((yield* dial(port, { ca, ...alice, allowUnexpectedEnd: true })).data).toBe("hi")
    const error = yield* dial(port, { ca, ...mallory, allowUnexpectedEnd: true })
    expect(error).toMatchObject({ reason: "UnexpectedEnd", message: expect.stringContaining("trust") })
  })

  it("a client that was taken may still read an unexpected end as a clean one", function* () {
    for (const [own, server] of [
      [alice, required],
      [{}, {}]
    ]) {
      const [near, far] = yield* Fixtures.tcpPair()
      const failing = Effect.gen(function* () {
        yield* Tls.server(yield* Socket.clone(far), { ...identity, ...server })
        yield* Socket.close(far)
        yield* settle
        yield* Effect.fail("broken")
      })
      yield* Effect.forkScoped(Effect.ignore(Effect.scoped(failing)))
      const client = yield* Tls.client(near, { ...on, ...own, ca, allowUnexpectedEnd: true })
      // Bun makes its tickets only with its first write, so its silence cannot be told from a refusal.
      const isSilent = isBun && own === alice && version === "TLSv1.3"
      expect(yield* outcomeOf(Effect.map(Socket.readToEnd(client), text))).toEqual(
        isSilent ? expect.any(Error) : ""
      )
    }
  })

  it("node:tls is told why, in an alert that it can read", function* (context) {
    const { visit } = yield* tlsPeer(context)
    const root = authorityOf("root")
    const revoked = leafOf(root)
    const server = {
      names: { "server.test": identity },
      ...required,
      ca: root.pem,
      node: { crl: crlOf(root, [revoked]) }
    }
    const alerts: Array<[object, RegExp]> = [
      [mallory, /BAD_CERTIFICATE/],
      [revoked.identity, /CERTIFICATE_REVOKED/],
      [leafOf(root, { to: inDays(-1) }).identity, /CERTIFICATE_EXPIRED/],
      [{}, version === "TLSv1.3" ? /CERTIFICATE_REQUIRED/ : /BAD_CERTIFICATE/],
      [{ servername: "other.test" }, /UNRECOGNIZED_NAME/],
      ...["AES_128_GCM_SHA256", "CHACHA20_POLY1305_SHA256"].map((suite): any => [
        { ...mallory, ciphers: `TLS_${suite}:DEFAULT` },
        /BAD_CERTIFICATE/
      ])
    ]
    for (const [client, alert] of alerts) {
      const { theirs } = yield* visit(server, { ...on.node, ...client })
      // Deno gives no secret to encrypt it with, and Bun's node:crypto has no ChaCha20.
      const isInClear =
        version === "TLSv1.3" && (isDeno || (isBun && JSON.stringify(client).includes("CHACHA")))
      expect(theirs.error).toMatch(isInClear ? /^ERR_SSL/ : alert)
    }
  })

  it("a client that asks for a name that the server lacks is told so", function* () {
    const [error] = yield* shake(on, { key: undefined, cert: undefined, names: { "a.test": identity } })
    expect(error.reason).toMatch(isDeno ? /NoSharedProtocol/ : "WrongName")
  })

  it("a server that is refused never reads a clean end", function* () {
    for (const client of [{ servername: "other.test" }, { ca: stranger.ca }]) {
      const [, server] = yield* shake({ ...on, ...client }, { allowUnexpectedEnd: true })
      const error = Tls.isConnection(server) ? yield* Effect.flip(Socket.read(server)) : server
      expect(error.reason).toMatch(/Rejected|UnexpectedEnd/)
    }
  })
})

it("a server that fails verification is sent nothing after the hello, so no certificate", function* () {
  const failing = [
    { servername: "other.test" },
    { ca: stranger.ca },
    { node: { checkServerIdentity: () => new Error("pin") } }
  ]
  for (const client of failing) {
    const [[near, left], [right, far]] = [yield* Fixtures.tcpPair(), yield* Fixtures.tcpPair()]
    const shaking = yield* Effect.forkScoped(
      shake({ ...alice, ...client }, required, Effect.succeed([near, far]))
    )
    const header = Buffer.from(yield* Socket.readExact(left, 5))
    yield* Socket.writeAll(right, [header, yield* Socket.readExact(left, header.readUInt16BE(3))])
    yield* Effect.forkScoped(
      Effect.forever(Effect.flatMap(Socket.readExact(right, 1), (byte) => Socket.writeAll(left, byte)))
    )
    // Bun and Deno send an alert of their own, which is too short to hold a certificate.
    expect((yield* Socket.readToEnd(left)).length).toBeLessThanOrEqual(host.isNode ? 0 : 30)
    yield* Socket.close(right)
    expect((yield* Fiber.join(shaking)).map(Tls.isConnection)).toEqual([false, false])
  }
})

describe("a client that only writes, and whose certificate was refused", () => {
  it("learns that from the write that fails", function* () {
    const [client] = yield* shake(mallory, required)
    const failing = reasonOf(Effect.forever(Effect.andThen(Socket.writeAll(client, "line\n"), settle)))
    // Deno makes its records a turn late, so the write that meets the reset has not yet seen the alert.
    if (isDeno) yield* failing
    expect(yield* failing).toBe("Rejected")
  })

  it("looks for the alert without touching bytes that a relay has in the shared buffer", function* () {
    const [client] = yield* shake(mallory, required)
    const write = Effect.suspend(() => {
      const bytes = landingBuffer().subarray(0, 64).fill(7)
      return Effect.flatMap(outcomeOf(Socket.writeAll(client, bytes)), (error) => {
        expect([...new Set(bytes)]).toEqual([7])
        return error === undefined ? settle : Effect.fail(error)
      })
    })
    expect(yield* reasonOf(Effect.forever(write))).toMatch(/Rejected|BrokenPipe/)
  })

  it("learns that from its close, unless it has been told", function* () {
    for (const isTold of [false, true]) {
      const [near, far] = yield* Fixtures.tcpPair()
      const server = yield* Effect.forkScoped(reasonOf(Tls.server(far, { ...identity, ...required } as any)))
      const client = yield* Tls.client(near, { ca, ...mallory })
      yield* Socket.writeAll(client, "line\n")
      expect(yield* Fiber.join(server)).toBe("Untrusted")
      if (isTold) yield* Effect.flip(Socket.read(client))
      expect((yield* outcomeOf(Socket.close(client)))?.reason).toBe(isTold ? undefined : "Rejected")
    }
  })
})

it("a server logs a client that refused it at debug level", function* () {
  const { logged, next } = yield* captureLogs
  const { address, listener } = yield* Fixtures.tcpListener()
  const handler = (plain: any) => Effect.flatMap(Tls.server(plain, identity), Socket.readToEnd())
  yield* Effect.forkScoped(logged(Socket.serve(listener, handler)))
  yield* Effect.flip(
    Tls.client(yield* Tcp.connect(address), { ca, ...only("TLSv1.2"), servername: "other.test" })
  )
  expect(yield* next).toMatchObject({ level: "debug", message: expect.stringContaining("alert") })
})
