// Each chain goes to `openssl verify` too, which must agree.
import { spawnSync } from "node:child_process"
import { generateKeyPairSync } from "node:crypto"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"
import {
  authorityOf,
  certify,
  crlOf,
  dersIn,
  dnsName,
  extension,
  type Holder,
  inDays,
  ipName,
  leafOf,
  nameConstraints,
  nameOf,
  purposes,
  rsaKeys
} from "../../../../test/support/pki.js"
import { pemFiles } from "../../../../test/support/tls.js"
import { needTool } from "../../../../test/support/tools.js"
import { bits, objectId, sequence, tagged } from "../../../testkit/src/model/der.js"
import { Certificate } from "../../src/x509/Certificate.js"
import { mayIssue } from "../../src/x509/constraints.js"
import { Crl } from "../../src/x509/Crl.js"
import { signedPath, validPath } from "../../src/x509/path.js"

const root = authorityOf("root")
const middle = authorityOf("middle", root)
const leaf = leafOf(middle)
const parse = ({ der }: { der: Buffer }) => new Certificate(der)

interface Case {
  readonly chain: Array<Holder>
  readonly anchors?: Array<Holder>
  readonly crls?: Array<string>
}

const verdictOn = ({ anchors = [root], chain, crls = [] }: Case, isSoleCheck = true) => {
  const terms = { anchors: anchors.map(parse), crls: crls.flatMap(dersIn).map((der) => new Crl(der)) }
  try {
    validPath(chain.map(parse), { ...terms, purpose: "server", now: Date.now(), isSoleCheck })
    return "ok"
  } catch (error: any) {
    return error.code ?? error
  }
}

/** A leaf below an intermediate of this shape. */
const below = (shape: object, own: object = {}): Case => {
  const issuer = authorityOf("issuer", root, shape)
  return { chain: [leafOf(issuer, own), issuer] }
}
const constrained = (permitted: Array<Buffer>, excluded: Array<Buffer>, ...names: Array<Buffer>) =>
  below({ extensions: [nameConstraints(permitted, excluded)] }, { names })
const twoBelow = (pathLength: number, secondName: string): Case => {
  const first = authorityOf("first", root, { pathLength })
  const second = authorityOf(secondName, first)
  return { chain: [leafOf(second), second, first] }
}
const under = (anchor: Holder): Case => ({ chain: [leafOf(anchor)], anchors: [anchor] })
const issuedBy = (issuer: Holder): Case => ({ chain: [leafOf(issuer), issuer] })

const usage = (flags: number) => extension("2.5.29.15", bits(Uint8Array.of(flags)), true)
const expiredTwin = authorityOf("middle", root, { keys: middle, to: inDays(-1) })
const oldRoot = authorityOf("old root", undefined, { to: inDays(-1) })
const crossSigned = authorityOf("root", oldRoot, { keys: root })
const selfSigned = leafOf(undefined)
const [tenNet, email] = [ipName(10, 0, 0, 0, 255, 0, 0, 0), (text: string) => tagged(0x81, Buffer.from(text))]
const whole = [leaf, middle]
const clean = [crlOf(root), crlOf(middle)]
const noPath = "UNABLE_TO_GET_ISSUER_CERT_LOCALLY"

const cases: Array<[string, Case, string]> = [
  ["a whole chain", { chain: whole }, "ok"],
  ["a chain out of order, with a stranger in it", { chain: [leaf, root, oldRoot, middle] }, "ok"],
  ["an intermediate among the anchors", { chain: [leaf], anchors: [root, middle] }, "ok"],
  ["a self-signed anchor", { chain: [selfSigned], anchors: [selfSigned] }, "ok"],
  ["an expired twin ahead of the intermediate", { chain: [leaf, expiredTwin, middle] }, "ok"],
  [
    "an expired twin among the anchors",
    { chain: whole, anchors: [authorityOf("root", undefined, { keys: root, to: inDays(-1) }), root] },
    "ok"
  ],
  [
    "a root that an expired one has cross-signed",
    { chain: [...whole, crossSigned], anchors: [oldRoot, root] },
    "ok"
  ],
  ["a root of version 1", under(certify("old", undefined, { version: 1 })), "ok"],
  ["a root with a key usage alone", under(certify("old", undefined, { extensions: [usage(0x06)] })), "ok"],
  ["a leaf that expires after 2049", { chain: [leafOf(root, { to: new Date("2070-01-01") })] }, "ok"],
  ["a leaf from 1999", { chain: [leafOf(root, { from: new Date("1999-01-01") })] }, "ok"],
  ["a missing intermediate", { chain: [leaf] }, noPath],
  ["a self-signed stranger", { chain: [selfSigned] }, noPath],
  ["a root of the right name and another key", { chain: whole, anchors: [authorityOf("root")] }, noPath],
  [
    "a root of the right key and another name",
    { chain: whole, anchors: [authorityOf("other", undefined, { keys: root })] },
    noPath
  ],
  ["an expired leaf", { chain: [leafOf(root, { to: inDays(-1) })] }, "CERT_HAS_EXPIRED"],
  ["an expired intermediate", { chain: [leaf, expiredTwin] }, "CERT_HAS_EXPIRED"],
  ["an expired root", under(oldRoot), "CERT_HAS_EXPIRED"],
  [
    "an expired root behind a trusted intermediate",
    ((own) => ({ chain: [leafOf(own)], anchors: [own, oldRoot] }))(authorityOf("own", oldRoot)),
    "CERT_HAS_EXPIRED"
  ],
  ["a leaf from the future", { chain: [leafOf(root, { from: inDays(1) })] }, "CERT_NOT_YET_VALID"],
  ["a leaf for servers", { chain: [leafOf(root, { extensions: [purposes("client", "server")] })] }, "ok"],
  ["a leaf for clients", { chain: [leafOf(root, { extensions: [purposes("client")] })] }, "INVALID_PURPOSE"],
  ["an intermediate for clients", below({ extensions: [purposes("client")] }), "INVALID_PURPOSE"],
  ["an issuer with no extensions", issuedBy(certify("plain", root)), "INVALID_CA"],
  ["an issuer of version 1", issuedBy(certify("old", root, { version: 1 })), "INVALID_CA"],
  [
    "an issuer that says it is no authority",
    issuedBy(certify("no", root, { extensions: [extension("2.5.29.19", sequence())] })),
    "INVALID_CA"
  ],
  [
    "an issuer that says so in full",
    issuedBy(
      certify("no", root, { extensions: [extension("2.5.29.19", sequence(tagged(1, Uint8Array.of(0))))] })
    ),
    "INVALID_CA"
  ],
  [
    "a pinned leaf as an issuer",
    ((pinned) => ({ chain: [certify("a", pinned)], anchors: [pinned] }))(selfSigned),
    "INVALID_CA"
  ],
  [
    "an issuer whose key may not sign certificates",
    below({ extensions: [usage(0x80)] }),
    `${noPath}|INVALID_CA`
  ],
  ["a path as long as allowed", twoBelow(1, "second"), "ok"],
  ["a path that is too long", twoBelow(0, "second"), "INVALID_CA"],
  [
    "a permitted name",
    constrained(
      [dnsName("example.test")],
      [],
      dnsName("A.Example.test"),
      dnsName("example.test"),
      ipName(1, 2, 3, 4)
    ),
    "ok"
  ],
  [
    "a name with the same ending",
    constrained([dnsName("example.test")], [], dnsName("badexample.test")),
    "PERMITTED_VIOLATION"
  ],
  [
    "one name outside",
    constrained([dnsName("a.test")], [], dnsName("a.test"), dnsName("b.test")),
    "PERMITTED_VIOLATION"
  ],
  [
    "a domain where only its hosts are permitted",
    constrained([dnsName(".a.test")], [], dnsName("a.test")),
    "PERMITTED_VIOLATION"
  ],
  ["a host of that domain", constrained([dnsName(".a.test")], [], dnsName("b.a.test")), "ok"],
  ["an excluded name", constrained([], [dnsName("a.test")], dnsName("b.a.test")), "PERMITTED_VIOLATION"],
  ["a name where all are excluded", constrained([], [dnsName("")], dnsName("a.test")), "PERMITTED_VIOLATION"],
  ["a common name outside", constrained([dnsName("a.test")], []), "PERMITTED_VIOLATION"],
  ["a common name inside", constrained([dnsName("server.test")], []), "ok"],
  ["a permitted address", constrained([tenNet], [], dnsName("a.test"), ipName(10, 1, 2, 3)), "ok"],
  ["another address", constrained([tenNet], [], ipName(11, 1, 2, 3)), "PERMITTED_VIOLATION"],
  [
    "an address of the other family",
    constrained([tenNet], [], ipName(10, ...Array(15).fill(0))),
    "PERMITTED_VIOLATION"
  ],
  [
    "a constraint on a kind of name that the leaf lacks",
    constrained([email("a.test")], [], dnsName("b.test")),
    "ok"
  ],
  ["an e-mail address outside", constrained([email("a.test")], [], email("x@b.test")), "BEYOND_CHECKS"],
  ["a subject outside", constrained([tagged(0xa4, nameOf("other"))], [], dnsName("a.test")), "BEYOND_CHECKS"],
  [
    "an unknown critical extension",
    { chain: [leafOf(root, { extensions: [extension("1.2.3.4", sequence(), true)] })] },
    "BEYOND_CHECKS"
  ],
  [
    "an unknown extension",
    { chain: [leafOf(root, { extensions: [extension("1.2.3.4", sequence())] })] },
    "ok"
  ],
  ["a signature with SHA-1", { chain: [leafOf(root, { digest: "sha1" })] }, "BEYOND_CHECKS"],
  ["a root that signed itself with SHA-1", under(authorityOf("old", undefined, { digest: "sha1" })), "ok"],
  [
    "a short RSA key",
    { chain: [leafOf(root, { keys: generateKeyPairSync("rsa", { modulusLength: 1024 }) })] },
    "BEYOND_CHECKS"
  ],
  [
    "an RSA root with its CRL",
    ((rsa) => ({ ...under(rsa), crls: [crlOf(rsa)] }))(authorityOf("rsa", undefined, { keys: rsaKeys() })),
    "ok"
  ],
  ["CRLs that list others", { chain: whole, crls: [crlOf(root, [leaf]), crlOf(middle, [middle])] }, "ok"],
  ["a revoked leaf", { chain: whole, crls: [crlOf(root), crlOf(middle, [root, leaf])] }, "CERT_REVOKED"],
  ["a revoked intermediate", { chain: whole, crls: [crlOf(root, [middle]), crlOf(middle)] }, "CERT_REVOKED"],
  [
    "a revoked intermediate among the anchors",
    { chain: [leaf], anchors: [middle, root], crls: [crlOf(root, [middle]), crlOf(middle)] },
    "CERT_REVOKED"
  ],
  ["no CRL of the root", { chain: whole, crls: [clean[1]!] }, "UNABLE_TO_GET_CRL"],
  ["a forged CRL", { chain: whole, crls: [clean[0]!, crlOf(authorityOf("middle"))] }, "UNABLE_TO_GET_CRL"],
  [
    "a CRL under another name",
    { chain: whole, crls: [clean[0]!, crlOf({ ...middle, name: "other" })] },
    "UNABLE_TO_GET_CRL"
  ],
  [
    "a CRL under the name in capitals",
    { chain: whole, crls: [clean[0]!, crlOf({ ...middle, name: "MIDDLE" })] },
    "ok"
  ],
  [
    "an old CRL",
    { chain: whole, crls: [clean[0]!, crlOf(middle, [], inDays(-3), inDays(-1))] },
    "CRL_HAS_EXPIRED"
  ],
  [
    "a CRL from the future",
    { chain: whole, crls: [clean[0]!, crlOf(middle, [], inDays(1))] },
    "CRL_HAS_EXPIRED"
  ],
  [
    "an old CRL beside the current one",
    { chain: whole, crls: [crlOf(middle, [], inDays(-3), inDays(-1)), ...clean] },
    "ok"
  ]
]

test.each(cases)("%s", (_, given, verdict) => expect(verdictOn(given)).toMatch(new RegExp(`^(${verdict})$`)))

it("openssl takes and refuses the same chains", function* (context) {
  const { directory } = yield* pemFiles
  const file = (name: string, texts: Array<string>) => {
    writeFileSync(join(directory, name), texts.join(""))
    return name
  }
  for (const [name, { anchors = [root], chain, crls }, verdict] of cases) {
    const args = "verify -purpose sslserver -auth_level 2 -trusted anchors -untrusted chain".split(" ")
    for (const [name, holders] of Object.entries({ anchors, chain }))
      file(
        name,
        holders.map(({ pem }) => pem)
      )
    if (crls) args.push("-crl_check_all", "-CRLfile", file("crls", crls))
    const { status } = spawnSync(needTool(context, "openssl"), [...args, "chain"], { cwd: directory })
    expect(status === 0, name).toBe(verdict === "ok")
  }
})

test("what these checks cannot judge is left to a runtime that has verified the chain", () => {
  for (const [name, given] of cases.filter(([, , verdict]) => verdict === "BEYOND_CHECKS"))
    expect(verdictOn(given, false), name).toBe("ok")
})

test("OpenSSL's trust settings are left to it, and may overrule the purposes", () => {
  const anchor = authorityOf("clients", undefined, { extensions: [purposes("client")] })
  const trusted = {
    ...anchor,
    der: Buffer.concat([anchor.der, sequence(sequence(objectId("1.3.6.1.5.5.7.3.1")))])
  }
  const given = { chain: [leafOf(anchor)], anchors: [trusted] }
  expect([verdictOn(given, false), verdictOn(given, true)]).toEqual(["ok", "BEYOND_CHECKS"])
})

test("a key that may not sign certificates is no issuer's, whatever the runtime makes of the names", () => {
  const verdicts = [0x04, 0x82].map((flags) =>
    mayIssue(parse(authorityOf("a", root, { extensions: [usage(flags)] })), 0, false)
  )
  expect(verdicts).toEqual([true, false])
})

test("a self-issued intermediate does not count towards a path's length", () =>
  expect(verdictOn(twoBelow(0, "first"))).toBe("ok"))

test("certificates that all sign one another get a bounded number of checks", () => {
  const first = authorityOf("loop")
  const chain = [
    leafOf(first),
    ...Array.from({ length: 7 }, () => authorityOf("loop", first, { keys: first }))
  ].map(parse)
  let checks = 0
  for (const each of chain) each.isSignedBy = () => ++checks > 0
  const terms = {
    anchors: [parse(root)],
    crls: [],
    purpose: "server",
    now: Date.now(),
    isSoleCheck: true
  } as const
  expect(() => validPath(chain, terms)).toThrow("unable to get local issuer")
  expect(checks).toBe(64)
})

test("with no anchors, a path ends where a signature does not hold", () => {
  const namesOf = (...chain: Array<Holder>) => signedPath(chain.map(parse)).map(({ x509 }) => x509.subject)
  expect(namesOf(leaf, root, middle, root)).toEqual(["CN=server.test", "CN=middle", "CN=root"])
  expect(namesOf(leaf, authorityOf("middle", root), root)).toEqual(["CN=server.test"])
})
