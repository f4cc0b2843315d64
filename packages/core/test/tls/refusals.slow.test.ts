// One table of peers that must be refused, crossed with the options of each side, both versions, and fresh and resumed
// sessions. By default it takes the options that change which context serves. With SOCKSTATE_TLS_PAIRS=1, as
// `npm run test:platforms` runs it on each runtime, it takes every option and every pair of them.
import { Effect } from "effect"
import { createSecureContext } from "node:tls"
import { Tls } from "sockstate"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import {
  authorityOf,
  certify,
  crlOf,
  dnsName,
  inDays,
  leafOf,
  pfxOf,
  purposes,
  rsaKeys
} from "../../../../test/support/pki.js"
import { isBun, isDeno } from "../../../../test/support/platform.js"
import { versions } from "../../../../test/support/tls.js"
import { dial, outcomeOf, tlsPeer } from "../../../../test/support/tlsPeer.js"

const takesPairs = process.env["SOCKSTATE_TLS_PAIRS"] === "1"

const root = authorityOf("root")
const middle = authorityOf("middle", root)
const [stranger, impostor] = [authorityOf("stranger"), authorityOf("root")]
const [good, own, revoked] = [leafOf(middle), leafOf(middle), leafOf(middle)]
const ownRsa = leafOf(middle, { keys: rsaKeys() })
const revokedMiddle = authorityOf("revoked middle", root)
const everyCa = [root, stranger, impostor].map(({ pem }) => pem)
const crl = [crlOf(root, [revokedMiddle]), crlOf(middle, [revoked]), crlOf(revokedMiddle)]

const merge = (options: any, { node, ...rest }: any = {}) => ({
  ...options,
  ...rest,
  node: { ...options.node, ...node }
})

interface Row {
  /** What the peer gives node:tls. */
  readonly peer: object
  readonly reason: RegExp
  /** What the options need, beyond `ca`, to refuse it. */
  readonly strict?: object
  /** Options under which it passes, and so gets a session that it can try to resume. */
  readonly lax?: object
}

const peers = (side: "client" | "server", version: string): Record<string, Row> => {
  const unchecked = side === "client" ? { insecureSkipVerify: true } : { clientCertificate: undefined }
  const untrusted = ({ identity }: any, lax: object = unchecked): Row => ({
    peer: identity,
    reason: /Untrusted/,
    lax
  })
  const expired = ({ identity }: any): Row => ({
    peer: identity,
    reason: isDeno ? /Expired|Untrusted/ : /Expired/,
    lax: unchecked
  })
  const older = version === "TLSv1.3" ? "TLSv1.2" : "TLSv1.1"
  const main = {
    "another authority": untrusted(leafOf(stranger), { ca: everyCa }),
    "a forged chain": untrusted(leafOf(authorityOf("middle", impostor)), { ca: impostor.pem }),
    expired: expired(leafOf(middle, { to: inDays(-1) })),
    revoked: { ...untrusted(revoked, { node: { crl: undefined } }), strict: { node: { crl } } },
    "the wrong name":
      side === "client"
        ? {
            peer: leafOf(middle, { names: [dnsName("other.test")] }).identity,
            reason: /WrongName/,
            lax: { insecureSkipNameCheck: true }
          }
        : // It has a session from the name that its own authority is trusted for.
          {
            ...untrusted(leafOf(stranger), {}),
            strict: { names: { "other.test": { ...own.identity, ca: stranger.pem } } }
          },
    "no certificate":
      side === "client"
        ? {
            peer: { ciphers: "aNULL:TLS_AES_128_GCM_SHA256:@SECLEVEL=0" },
            reason: /NoSharedProtocol|Untrusted/
          }
        : { peer: {}, reason: /Untrusted/, lax: { clientCertificate: "optional" } },
    "an old version": {
      peer: { ...good.identity, minVersion: older, maxVersion: older, ciphers: "DEFAULT:@SECLEVEL=0" },
      reason: /NoSharedProtocol/,
      strict: { node: { minVersion: version } },
      ...(older === "TLSv1.2" && { lax: { node: { minVersion: older } } })
    }
  }
  const more = {
    "a forged chain of version 1": {
      peer: leafOf(impostor, { version: 1 }).identity,
      reason: /Untrusted|Unsupported/
    },
    "a forged intermediate of version 1": {
      peer: leafOf(certify("old", impostor, { version: 1 })).identity,
      reason: /Untrusted/
    },
    "a leaf as its issuer": untrusted(certify("server.test", certify("leaf", root))),
    "not valid yet": expired(leafOf(middle, { from: inDays(1) })),
    "an expired intermediate": expired(leafOf(authorityOf("old middle", root, { to: inDays(-1) }))),
    "a revoked intermediate": {
      ...untrusted(leafOf(revokedMiddle), { node: { crl: undefined } }),
      strict: { node: { crl } }
    },
    "another purpose": untrusted(leafOf(middle, { extensions: [purposes(side)] }))
  }
  return takesPairs ? main : { ...main, ...more }
}

/** An option rewrites the others. None of them may let in more. */
type Option = (options: any) => any

const adding =
  (added: object): Option =>
  (options) =>
    merge(options, added)
const keyless = { key: undefined, cert: undefined }
// The certificates in a pfx are this end's chain, and no authorities.
const pfx = pfxOf({ key: own.identity.key, cert: own.identity.cert + everyCa.join("") })
const choosing =
  (ca: unknown): Option =>
  (options) => {
    const context = createSecureContext({ ...own.identity, ca } as any)
    return merge(options, {
      node: { SNICallback: (_: string, use: any) => setImmediate(use, null, context) }
    })
  }

const common: Record<string, Option> = {
  pfx: adding({ ...keyless, pfx }),
  "node.pfx": adding({ ...keyless, pfx: undefined, node: { pfx } }),
  alpn: adding({ alpn: ["a"] }),
  allowUnexpectedEnd: adding({ allowUnexpectedEnd: true }),
  keylog: adding({ keylog: () => {} }),
  "sessionTickets: false": adding({ sessionTickets: false, sessionCache: undefined }),
  ciphers: adding({ node: { ciphers: "ECDHE-ECDSA-AES128-GCM-SHA256:ECDHE-RSA-AES128-GCM-SHA256" } }),
  allowPartialTrustChain: adding({ node: { allowPartialTrustChain: true } }),
  pskCallback: adding({ node: { pskCallback: () => null } }),
  crl: (options) => merge({ ...options, node: { crl, ...options.node } }),
  minVersion: (options) => merge({ ...options, node: { minVersion: "TLSv1.2", ...options.node } })
}

const secureContext: Option = ({ ca, cert, key, ...options }) =>
  merge(options, { node: { secureContext: createSecureContext({ ca, cert, key }) } })

const optionsOf = {
  client: {
    "a client certificate": adding(own.identity),
    ...common,
    "an IP address": adding({ servername: "127.0.0.1" }),
    checkServerIdentity: (options) =>
      options.insecureSkipVerify
        ? options
        : merge(options, { node: { checkServerIdentity: () => undefined } }),
    insecureSkipNameCheck: adding({ insecureSkipNameCheck: true }),
    secureContext
  },
  server: {
    "two keys": adding({
      key: [own.identity.key, ownRsa.identity.key],
      cert: [own.identity.cert, ownRsa.identity.cert]
    }),
    ...common,
    optional: (options) => merge(options, { clientCertificate: options.clientCertificate && "optional" }),
    ticketKeys: adding({ node: { ticketKeys: Buffer.alloc(48, 1), sessionIdContext: "shared" } }),
    ALPNCallback: adding({ node: { ALPNCallback: () => "a" } }),
    names: (options) => merge(options, { names: { ...options.names, "server.test": own.identity } }),
    "a name with its own ca": ({ ca, clientCertificate, ...options }) =>
      merge(options, {
        ca: everyCa,
        clientCertificate: "optional",
        names: { ...options.names, "server.test": { ...own.identity, ca, clientCertificate } }
      }),
    "SNICallback with no ca": choosing(undefined),
    "SNICallback with a wider ca": choosing([root.pem, stranger.pem]),
    secureContext
  }
} satisfies Record<string, Record<string, Option>>

const choicesOf = (options: Record<string, Option>) => {
  const names = Object.keys(options)
  const pairs = names.flatMap((one, index) => names.slice(index + 1).map((other) => [one, other]))
  const singles = names
    .filter((name) => takesPairs || /^pfx|SNI|own ca|secureContext/.test(name))
    .map((name) => [name])
  return [[], ...singles, ...(takesPairs ? pairs : [])]
}

/** Refusing the options is right only where they cannot all take effect. */
const expectRefusalFits = (error: any, names: Array<string>, isForRow = false) => {
  const besideContext = names.includes("secureContext") && /unused|needs ca/.test(error.message)
  const conflict = besideContext || ["alpn", "ALPNCallback"].every((name) => names.includes(name))
  const fitting = [...(conflict ? ["InvalidArgument"] : []), ...(isDeno ? ["Unsupported"] : [])]
  expect(isForRow || names.length > 1 || error.reason === "Unsupported", error.message).toBe(true)
  expect(fitting, `${names}: ${error.message}`).toContain(error.reason)
}

const isRefusalOfOptions = (outcome: any) => outcome.message?.startsWith("Could not set up TLS")

/** These options are meant to let that peer in. */
const excuses: Record<string, string> = {
  optional: "no certificate",
  insecureSkipNameCheck: "the wrong name"
}

describe.each(versions)("%s", (version) => {
  const on = { minVersion: version, maxVersion: version }

  it("a server refuses each bad client, fresh or resumed, and takes a good one", function* (context) {
    const { visit } = yield* tlsPeer(context)
    const rows = Object.entries(peers("server", version))
    let offers = 0
    for (const names of choicesOf(optionsOf.server)) {
      const serverWith = (...changes: Array<object | undefined>) => {
        const plain = changes.reduce(merge, { ...own.identity, ca: root.pem, clientCertificate: "required" })
        return outcomeOf(
          Tls.serverContext(names.reduce((options, name) => optionsOf.server[name](options), plain))
        )
      }
      const usual = yield* serverWith()
      if (isRefusalOfOptions(usual)) {
        expectRefusalFits(usual, names)
        continue
      }
      const first = yield* visit(usual, { ...on, ...good.identity })
      const again = yield* visit(usual, { ...on, ...good.identity, session: first.theirs.session })
      for (const { ours, theirs } of [first, again]) {
        expect(
          ours.peerChain?.map(({ subject }: any) => subject.CN),
          `${names}: ${ours.message}`
        ).toEqual(["server.test", "middle", "root"])
        expect(theirs.data).toBe("hi")
      }
      const mayResume = !names.includes("sessionTickets: false")
      if (!(isBun && names.includes("secureContext")))
        expect(again.ours.resumed, String(names)).toBe(mayResume)

      for (const [name, { lax, peer, reason, strict }] of rows) {
        if (names.some((option) => excuses[option] === name)) continue
        const server = strict === undefined ? usual : yield* serverWith(strict)
        if (isRefusalOfOptions(server)) {
          expectRefusalFits(server, names, true)
          continue
        }
        const laxServer = lax && (yield* serverWith(strict, lax))
        const servername = name === "the wrong name" ? "other.test" : "server.test"
        const earlier =
          lax && !isRefusalOfOptions(laxServer)
            ? yield* visit(laxServer, { ...on, ...peer, servername })
            : undefined
        if (earlier?.theirs.session !== undefined) offers++
        for (const session of new Set([undefined, earlier?.theirs.session])) {
          const cell = `${name}, with ${names.join(" and ")}, ${session ? "resumed" : "fresh"}`
          const { ours, theirs } = yield* visit(server, { ...on, ...peer, session })
          // Deno resumes any session of its process. One with no certificate is then a client that sent none.
          if (isDeno && names.includes("optional") && ours.resumed && ours.peerChain.length === 0) continue
          expect(String(ours.reason), `${cell}: ${ours.message}`).toMatch(reason)
          expect(theirs, cell).toMatchObject({ data: "", error: expect.any(String) })
        }
      }
    }
    expect(offers).toBeGreaterThan(10)
  }, 900_000)

  it("a client refuses each bad server, fresh or resumed, and takes a good one", function* (context) {
    const { listen } = yield* tlsPeer(context)
    let offers = 0
    const goodPort = yield* listen({ ...on, ...good.identity })
    const rows = yield* Effect.forEach(Object.entries(peers("client", version)), ([name, row]) =>
      Effect.map(listen({ ...on, ...row.peer }), (port) => ({ ...row, name, port }))
    )
    for (const names of choicesOf(optionsOf.client)) {
      const sessionCache = yield* Tls.sessionCache
      const clientWith = (...changes: Array<object | undefined>) =>
        names.reduce(
          (options, name) => optionsOf.client[name](options),
          changes.reduce(merge, { ca: root.pem, sessionCache })
        )
      const usual = clientWith()
      const first = yield* dial(goodPort, usual)
      if (isRefusalOfOptions(first)) {
        expectRefusalFits(first, names)
        continue
      }
      const again = yield* dial(goodPort, usual)
      for (const { data, message, peerChain } of [first, again]) {
        expect(data, `${names}: ${message}`).toBe("hi")
        expect(peerChain.map(({ subject }: any) => subject.CN)).toEqual(["server.test", "middle", "root"])
      }
      expect(again.resumed, String(names)).toBe(!isDeno && !names.includes("sessionTickets: false"))

      for (const { lax, name, port, reason, strict } of rows) {
        if (names.some((option) => excuses[option] === name)) continue
        const client = strict === undefined ? usual : clientWith(strict)
        for (const earlier of new Set([undefined, lax])) {
          if (earlier !== undefined && (yield* dial(port, clientWith(strict, earlier))).data === "hi")
            offers++
          const error = yield* dial(port, client)
          if (isRefusalOfOptions(error)) expectRefusalFits(error, names, true)
          else
            expect(String(error.reason), `${name}, with ${names.join(" and ")}: ${error.message}`).toMatch(
              reason
            )
        }
      }
    }
    expect(offers).toBeGreaterThan(10)
  }, 900_000)
})
