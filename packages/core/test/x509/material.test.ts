import { host } from "@sockstate/native"
import { Redacted } from "effect"
import { rootCertificates } from "node:tls"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { dersIn, leafOf, pem, pfxOf, rsaKeys } from "../../../../test/support/pki.js"
import { openssl, shake } from "../../../../test/support/tls.js"
import {
  cert,
  crl,
  der,
  key,
  keyless,
  middle,
  passphrase,
  pfx,
  refusal,
  revoked,
  root,
  server,
  stranger,
  works
} from "./identities.js"

const base64 = (bytes: string | Buffer) => Buffer.from(bytes).toString("base64")
const utf16 = (text: string) => Buffer.from(text, "utf16le")

const forms: Record<string, (text: string) => string | Buffer> = {
  DER: (text) => Buffer.concat(dersIn(text)),
  "base64 of DER": (text) => base64(Buffer.concat(dersIn(text))),
  "base64 of the file, wrapped": (text) => base64(text).replace(/.{76}/g, "$&\n"),
  "base64 of the file in UTF-16": (text) => base64(utf16(`\ufeff${text}`)),
  "UTF-16 with its mark": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16 big-endian with none": (text) => utf16(text).swap16(),
  "UTF-16 that was read as UTF-8": (text) => utf16(`\ufeff${text}`).toString(),
  "UTF-16 of base64 of the file": (text) => utf16(`\ufeff${base64(text)}`),
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "carriage returns alone": (text) => text.replaceAll("\n", "\r"),
  quoted: (text) => `'${text.trim()}'`,
  "a JSON string": (text) => JSON.stringify(text.replaceAll("\n", "\r\n")),
  "escaped twice": (text) => JSON.stringify(JSON.stringify(text)),
  "JSON that escapes slashes and plus signs": (text) =>
    JSON.stringify(text).replaceAll("/", "\\/").replaceAll("+", "\\u002B"),
  "string literals": (text) =>
    text
      .trim()
      .split("\n")
      .map((line) => `"${line}\\n"`)
      .join(" +\n  "),
  indented: (text) => text.replace(/^/gm, "\t  "),
  "indented with escaped tabs": (text) => JSON.stringify(text.replace(/^/gm, "\t")),
  "quoted in a mail": (text) => text.replace(/^/gm, "> "),
  joined: (text) => text.replaceAll("-----\n-----", "----------").trim(),
  flattened: (text) => text.replaceAll("\n", " "),
  "on one line": (text) => text.replaceAll("\n", ""),
  "with every space made a line break": (text) => text.replaceAll(" ", "\n"),
  "between notes": (text) => text.replaceAll("-----BEGIN", "0 s:CN = x\n# a note\n-----BEGIN")
}

describe.each(Object.entries(forms))("%s", (_, form) => {
  it("serves as a key, a chain, a bundle of authorities and a bundle of CRLs", function* () {
    const client = { ca: form(stranger.pem + root.pem), node: { crl: form(crl) } }
    yield* works({ key: form(key), cert: form(cert) }, client)
    expect((yield* shake(client, revoked.identity))[0].message).toContain("revoked")
  })
})

it("reads each kind of key that openssl writes", function* (context) {
  const rsa = leafOf(root, { keys: rsaKeys() }).identity
  const run = yield* openssl(context, { ec: key, rsa: rsa.key })
  const passphrase = "s3cret"
  const locked = `-passout pass:${passphrase}`
  const older = String(run(`ec -in ec -aes256 ${locked}`))
  const keys = [
    [cert, run("ec -in ec -outform DER")],
    [cert, String(run("ecparam -name prime256v1")) + run("ec -in ec")],
    [cert, run(`pkcs8 -topk8 -in ec -outform DER ${locked}`)],
    [cert, older],
    [cert, older.replaceAll("\n", "")],
    [cert, String(run(`ec -in ec -des3 ${locked}`)).replaceAll("\n", "")],
    [rsa.cert, run("rsa -in rsa -traditional -outform DER")],
    [key + cert, key + cert]
  ]
  for (const [chain, each] of keys) yield* works({ cert: chain, key: each, passphrase })
  expect((yield* refusal({ key: older })).message).toMatch(/key is encrypted.*passphrase/)
})

it("reads a PKCS #7 bundle, and OpenSSL's trusted certificates", function* (context) {
  const run = yield* openssl(context, { bundle: stranger.pem + root.pem, root: root.pem })
  for (const form of ["PEM", "DER"])
    yield* works(server.identity, { ca: run(`crl2pkcs7 -nocrl -certfile bundle -outform ${form}`) })
  yield* works(server.identity, { ca: run("x509 -in root -trustout") })
  const [error] = yield* shake({ ca: run("x509 -in root -addreject serverAuth") }, server.identity)
  expect(error.reason).toBe(host.isNode ? "Untrusted" : "Unsupported")
})

it("reads every authority of the runtime's own list", function* () {
  yield* works(server.identity, { ca: [...rootCertificates, root.pem].join("\n") })
})

it("does not trust an authority that is commented out", function* () {
  for (const mark of ["#", "# ", "// ", ";"]) {
    const [error] = yield* shake({ ca: root.pem.replace(/^(?=.)/gm, mark) + stranger.pem }, server.identity)
    expect(error.reason).toBe("Untrusted")
  }
})

const lines = stranger.pem.split("\n")
const damages: Record<string, [string, RegExp]> = {
  "a lost line": [lines.toSpliced(2, 1).join("\n"), /bytes are damaged/],
  "a stray character": [lines.toSpliced(2, 0, "…").join("\n"), /not base64/],
  "no END line": [lines.slice(0, -2).join("\n"), /no END line/],
  "no BEGIN line": [lines.slice(1).join("\n"), /no BEGIN line/]
}

for (const [name, [damaged, cause]] of Object.entries(damages)) {
  it(`names the member of a bundle with ${name}`, function* () {
    for (const [bundle, which] of [
      [[root.pem, damaged, middle.pem], "2 of 3"],
      [[root.pem, damaged], "2 of 2"]
    ] as const) {
      const { message, reason } = yield* refusal({ ca: [root.pem, bundle.join("\n")] })
      expect([reason, message]).toEqual(["BadKey", expect.stringContaining(`certificate ${which} in ca[1]`)])
      expect(message).toMatch(cause)
    }
  })
}
const causes: Array<[string, object, RegExp]> = [
  ["blank text", { cert: ' ""\n' }, /cert holds no certificate: it is empty/],
  ["a Windows path", { cert: "C:\\certs\\new.pem" }, /not its path/],
  ["a note", { cert: "TODO ask for the certificate" }, /neither PEM, nor DER/],
  ["a web page", { cert: "<html>\n<body>Not found.</body>\n</html>" }, /neither PEM, nor DER/],
  ["DER that was read as text", { cert: der.toString() }, /decoded as text.*as bytes/],
  ["half of DER", { cert: der.subarray(0, 200) }, /DER that is damaged or cut short/],
  ["base64 of half of DER", { cert: base64(der.subarray(0, 201)) }, /DER that is damaged or cut short/],
  ["a request", { cert: pem("CERTIFICATE REQUEST", der) }, /only CERTIFICATE REQUEST.*authority made/],
  [
    "a public key in DER",
    { key: server.publicKey.export({ type: "spki", format: "der" }) },
    /only PUBLIC KEY/
  ],
  ["an SSH key", { key: pem("OPENSSH PRIVATE KEY", der) }, /ssh-keygen/],
  ["a pfx as the key", { key: pfx }, /as pfx/],
  ["a CRL as the authority", { ca: Buffer.concat(dersIn(crl)) }, /only X509 CRL/],
  ["a damaged PKCS #7 bundle", { ca: root.pem + pem("PKCS7", der.subarray(0, 99)) }, /certificate 2 of 2/],
  [
    "a damaged CRL",
    { ca: root.pem, clientCertificate: "required", node: { crl: crl + pem("X509 CRL", der) } },
    /CRL 3 of 3 in node.crl/
  ],
  [
    "half of an encrypted key",
    { key: pem("ENCRYPTED PRIVATE KEY", der.subarray(0, 99)), passphrase: "a" },
    /is whole/
  ],
  [
    "a key with no certificate of its own",
    { key: [key, revoked.identity.key] },
    /key\[1\] belongs to no certificate/
  ],
  ["a chain in the wrong order", { cert: middle.pem + server.pem }, /certificate first/],
  [
    "two keys of one algorithm",
    { key: [key, revoked.identity.key], cert: [cert, revoked.pem] },
    /same algorithm/
  ],
  [
    "a name's damaged key",
    { names: { "a.test": { cert, key: "" } } },
    /names\["a.test"\].key holds no private key/
  ],
  ["PEM as a pfx", { ...keyless, pfx: key + cert }, /no PKCS #12 file/],
  ["half of a pfx", { ...keyless, pfx: pfx.subarray(0, 400) }, /cut short/],
  ["a pfx with no key", { ...keyless, pfx: pfxOf({ cert }) }, /pfx holds no private key/],
  [
    "a pfx with another's key",
    { ...keyless, pfx: pfxOf({ key, cert: revoked.pem }) },
    /no certificate for its key/
  ]
]

for (const [name, options, cause] of causes) {
  it(`gives the true cause for ${name}`, function* () {
    expect(yield* refusal(options)).toMatchObject({ reason: "BadKey", message: expect.stringMatching(cause) })
  })
}

describe("a pfx", () => {
  it("is refused if its MAC does not hold, though nothing in it is encrypted", function* (context) {
    const run = yield* openssl(context, { all: key + cert })
    const file = run("pkcs12 -export -in all -passout pass:right -keypbe NONE -certpbe NONE")
    expect((yield* refusal({ ...keyless, pfx: file, passphrase: "wrong" })).message).toContain("passphrase")
  })

  it("names a cipher that is unknown here", function* (context) {
    const run = yield* openssl(context, { all: key + cert })
    const file = run(`pkcs12 -export -in all -passout pass: -certpbe CAMELLIA-128-CBC`)
    expect((yield* refusal({ ...keyless, pfx: file })).message).toMatch(/encrypted with 1.2.392.*AES-256/)
  })

  it("is read in BER, as base64, Redacted, with its leaf last, and as node:tls takes it", function* () {
    const indefinite = (tag: number, ...parts: Array<Uint8Array>) =>
      Buffer.concat([Uint8Array.of(tag, 0x80), ...parts, Uint8Array.of(0, 0)])
    const given = [
      { pfx: pfxOf(server.identity, indefinite) },
      { pfx: [Redacted.make(base64(pfx))] },
      { pfx: pfxOf({ key, cert: middle.pem + server.pem }) },
      { node: { pfx: [{ buf: new DataView(pfx.buffer, pfx.byteOffset, pfx.length), passphrase }] } }
    ]
    for (const each of given) yield* works({ ...keyless, ...each })
  })

  it("serves for a name and for a client, and is never an authority", function* () {
    const withRoot = pfxOf({ key, cert: cert + root.pem })
    const names = { "server.test": { pfx, ca: root.pem, clientCertificate: "required" } }
    yield* works({ names }, { pfx: withRoot })
    for (const ca of [undefined, stranger.pem])
      expect((yield* shake({ ca, pfx: withRoot }, { names }))[0].reason).toBe("Untrusted")
  })
})
