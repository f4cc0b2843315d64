import { Effect } from "effect"
import { createSecureContext } from "node:tls"
import { Tls } from "sockstate"
import { describe, expect, vi } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { authorityOf, crlOf, day, dnsName, inDays, leafOf } from "../../../../test/support/pki.js"
import { isBun } from "../../../../test/support/platform.js"
import { versions } from "../../../../test/support/tls.js"
import { dial, tlsPeer } from "../../../../test/support/tlsPeer.js"
import { clock } from "../../src/x509/Certificate.js"

const root = authorityOf("root")
const ca = root.pem
const names = [dnsName("server.test"), dnsName("other.test")]
const { identity } = leafOf(root, { names })
const ticketKeys = Buffer.alloc(48, 1)
const soon = { to: inDays(1) }

/** Moves this library's clock alone, so a full handshake on default trust still passes, and only resumption shows it. */
const daysLater = (days: number) =>
  Effect.acquireRelease(
    Effect.sync(() => vi.spyOn(clock, "now").mockReturnValue(Date.now() + days * day)),
    (spy) => Effect.sync(() => spy.mockRestore())
  )

/** Pushes every policy out of the cache. */
const buildOthers = Effect.forEach(Array(33), (_, index) =>
  Tls.serverContext({ ...identity, passphrase: String(Math.random() + index) })
)

const choosing = (context: () => unknown) => ({ SNICallback: (_: string, use: any) => use(null, context()) })

describe.each(versions)("%s", (version) => {
  const on = { minVersion: version, maxVersion: version }

  /** Gets a session from `first`, and gives a function that offers it. */
  const sessionFrom = (context: any, first: object, client: object = {}) =>
    Effect.gen(function* () {
      const { visit } = yield* tlsPeer(context)
      const { ours, theirs } = yield* visit(first, { ...on, ...client })
      expect(ours.resumed, ours.message).toBe(false)
      return (server: object = first, more: object = {}) =>
        Effect.map(visit(server, { ...on, ...client, session: theirs.session, ...more }), ({ ours }) => ours)
    })

  describe("a server", () => {
    const fixed = createSecureContext(identity)
    const servers: Record<string, object> = {
      "one certificate": identity,
      "a wildcard in names": { names: { "*.test": identity } },
      "an SNICallback": { node: choosing(() => fixed) },
      "an SNICallback that makes a context each time": {
        node: choosing(() => createSecureContext(identity))
      },
      "a context of its own": { node: { secureContext: createSecureContext(identity) } }
    }
    for (const [name, server] of Object.entries(servers)) {
      it(`with ${name} takes a session only under its name`, function* (context) {
        const offer = yield* sessionFrom(context, server)
        const resumed = !(isBun && /each time|of its own/.test(name))
        expect(yield* offer()).toMatchObject({ resumed, servername: "server.test" })
        expect(yield* offer(server, { servername: "other.test" })).toMatchObject({
          resumed: false,
          servername: "other.test"
        })
      })
    }

    it("resumes under equal options and fixed ticket keys, and under no others", function* (context) {
      const options = { ...identity, ca, node: { ticketKeys } }
      const offer = yield* sessionFrom(context, options)
      yield* buildOthers
      const sameKeys = { node: { ticketKeys: new DataView(Uint8Array.from(ticketKeys).buffer) } }
      expect((yield* offer({ ...options, ...sameKeys })).resumed).toBe(true)
      const others = [
        leafOf(root).identity,
        { clientCertificate: "optional" },
        { sessionTickets: false },
        { node: { ticketKeys: new DataView(new ArrayBuffer(48)) } },
        { node: { ticketKeys, sessionIdContext: "other" } },
        { node: { ticketKeys, pskCallback: () => null } }
      ]
      for (const other of others) expect((yield* offer({ ...options, ...other })).resumed).toBe(false)
    })

    it("resumes after its context was dropped and built again", function* (context) {
      const offer = yield* sessionFrom(context, identity)
      yield* buildOthers
      expect((yield* offer()).resumed).toBe(true)
    })

    it("resumes nothing once SNICallback gives another certificate or other authorities", function* (context) {
      let chosen = createSecureContext(identity)
      const node = choosing(() => chosen)
      const offer = yield* sessionFrom(context, { node })
      chosen = createSecureContext({ ...leafOf(root).identity, ca })
      expect((yield* offer()).resumed).toBe(false)

      const other = authorityOf("other").pem
      chosen = createSecureContext({ ...identity, ca })
      const offerAsClient = yield* sessionFrom(
        context,
        { ca: [ca, other], clientCertificate: "required", node },
        identity
      )
      expect((yield* offerAsClient()).resumed).toBe(true)
      chosen = createSecureContext({ ...identity, ca: other })
      expect((yield* offerAsClient()).reason).toBe("Untrusted")
    })

    it("resumes nothing with sessionTickets: false, beside a context of its own too", function* (context) {
      for (const options of [identity, { node: { secureContext: createSecureContext(identity) } }]) {
        const offer = yield* sessionFrom(context, { ...options, sessionTickets: false })
        expect((yield* offer()).resumed).toBe(false)
      }
    })

    const shortLived = leafOf(root, soon).identity
    const belowShortLived = leafOf(authorityOf("middle", root, soon)).identity
    const required = { ...identity, ca, clientCertificate: "required" }
    const own = (options: object) => ({
      clientCertificate: "required",
      node: { secureContext: createSecureContext({ ...identity, ca, ...options }) }
    })
    const lasting = (options: any) => ({ ...options, passphrase: String(Math.random()) })
    const expiring: Record<string, [server: object, client: object]> = {
      "its own certificate": [shortLived, {}],
      "its own intermediate": [belowShortLived, {}],
      "the certificate that SNICallback gives": [
        {
          node: choosing(
            (
              (made) => () =>
                made
            )(createSecureContext(shortLived))
          )
        },
        {}
      ],
      "the client's certificate": [required, shortLived],
      "the client's intermediate": [required, belowShortLived],
      "a CRL": [{ ...required, node: { crl: crlOf(root, [], inDays(-1), inDays(1)) } }, identity],
      ...(!isBun && { "the client's intermediate, under a context of its own": [own({}), belowShortLived] })
    }
    for (const [what, [options, client]] of Object.entries(expiring)) {
      it(`resumes until ${what} expires`, function* (context) {
        const offer = yield* sessionFrom(context, lasting(options), client)
        expect((yield* offer()).resumed).toBe(true)
        yield* daysLater(2)
        // With no certificate in the offer, a client that got in could only have resumed.
        const later = yield* offer(undefined, { key: undefined, cert: undefined })
        expect(later.resumed ?? later.message).toEqual(
          "key" in client ? expect.stringContaining("sent no certificate") : false
        )
      })
    }

    it("checks the chain of a resumed session again", function* (context) {
      const offer = yield* sessionFrom(context, lasting(required), belowShortLived)
      expect((yield* offer()).peerChain.map(({ subject }: any) => subject.CN)).toEqual([
        "server.test",
        "middle",
        "root"
      ])
      yield* daysLater(2)
      expect((yield* offer()).reason).toBe("Expired")
    })

    it("resumes no session that began with an expired certificate of its own", function* (context) {
      const offer = yield* sessionFrom(context, leafOf(root, { to: inDays(-1) }).identity)
      expect((yield* offer()).resumed).toBe(false)
    })
  })

  describe("a client", () => {
    /** Dials twice, and gives a function that dials again with the same cache. */
    const cacheFrom = (context: any, server: object, client: object) =>
      Effect.gen(function* () {
        const port = yield* (yield* tlsPeer(context)).listen({ ...on, ...server })
        const sessionCache = yield* Tls.sessionCache
        const again = (more: object = {}) => dial(port, { ...client, sessionCache, ...more })
        expect([(yield* again()).resumed, (yield* again()).resumed]).toEqual([false, true])
        return again
      })

    it("resumes under the same name and options, however many others were built", function* (context) {
      const again = yield* cacheFrom(context, identity, { ca })
      yield* buildOthers
      const others = [
        { servername: "other.test" },
        { insecureSkipNameCheck: true },
        identity,
        { node: { checkServerIdentity() {} } }
      ]
      for (const other of others) expect((yield* again(other)).resumed).toBe(false)
      expect((yield* again()).resumed).toBe(true)
    })

    it("resumes only while its own check passes, and then forgets the session", function* (context) {
      let refusal: Error | undefined
      const checkServerIdentity = (_: string, { subject }: any) =>
        refusal ?? (subject.CN ? undefined : new Error())
      const again = yield* cacheFrom(context, identity, { ca, node: { checkServerIdentity } })
      refusal = new Error("revoked since")
      expect(yield* again()).toMatchObject({ reason: "Untrusted", cause: refusal })
      refusal = undefined
      expect((yield* again()).resumed).toBe(false)
    })

    const trusting = (options: object) => ({
      node: { secureContext: createSecureContext({ ca, ...options }) }
    })
    const expiring: Record<string, [server: object, client: object]> = {
      "the server's certificate": [leafOf(root, soon).identity, trusting({})],
      "the server's intermediate": [leafOf(authorityOf("middle", root, soon)).identity, trusting({})],
      "its own certificate": [identity, { ca, ...leafOf(root, soon).identity }],
      "the certificate of its own context": [identity, trusting(leafOf(root, soon).identity)]
    }
    for (const [what, [server, client]] of Object.entries(expiring)) {
      it(`resumes until ${what} expires`, function* (context) {
        const again = yield* cacheFrom(context, server, client)
        yield* daysLater(2)
        expect((yield* again()).resumed).toBe(false)
      })
    }

    it("resumes until a CRL expires", function* (context) {
      const again = yield* cacheFrom(context, identity, {
        ca,
        node: { crl: crlOf(root, [], inDays(-1), inDays(1)) }
      })
      yield* daysLater(2)
      expect((yield* again()).message).toContain("no current CRL")
    })
  })
})

it("a server resumes for clients of many issuers, and remembers only so many", function* (context) {
  const { visit } = yield* tlsPeer(context)
  const server = yield* Tls.serverContext({ ...leafOf(root).identity, ca, clientCertificate: "required" })
  const clients = Array.from(
    { length: 64 },
    (_, index) => leafOf(authorityOf(`middle ${index}`, root)).identity
  )
  const { session } = (yield* visit(server, clients[0]!)).theirs
  for (const client of [...clients.slice(1, 63), clients[1]!]) yield* visit(server, client)
  expect((yield* visit(server, { session })).ours.resumed).toBe(true)
  yield* visit(server, clients[63]!)
  expect((yield* visit(server, { ...clients[0], session })).ours.resumed).toBe(false)
})
