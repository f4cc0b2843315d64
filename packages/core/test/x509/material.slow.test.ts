import { Effect } from "effect"
import fc from "fast-check"
import { Tls } from "sockstate"
import { describe, expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { dersIn } from "../../../../test/support/pki.js"
import { openssl } from "../../../../test/support/tls.js"
import { outcomeOf } from "../../../../test/support/tlsPeer.js"
import { cert, crl, der, key, keyless, passphrase, pfx, refusal, root, works } from "./identities.js"

describe("a pfx", () => {
  it("is read in each form that openssl writes", function* (context) {
    const run = yield* openssl(context, { all: key + cert })
    const des = "-keypbe PBE-SHA1-3DES -certpbe PBE-SHA1-3DES -macalg sha1"
    const flags = [
      "-iter 9",
      des,
      "-nomaciter -macalg sha512",
      "-keypbe AES-128-CBC -certpbe NONE",
      "-nomac -certpbe AES-256-CBC",
      "-legacy",
      "-legacy -nomac -keypbe PBE-SHA1-RC2-128"
    ]
    for (const each of flags) {
      const file = run(`pkcs12 -export -in all -passout pass:${passphrase} ${each}`)
      yield* works({ ...keyless, pfx: file, passphrase })
      const refused = (wrong?: string) => refusal({ ...keyless, pfx: file, passphrase: wrong })
      expect((yield* refused("other")).message).toMatch(/pfx could not be decrypted.*passphrase/)
      expect((yield* refused()).message).toMatch(/pfx is encrypted.*passphrase/)
    }
    for (const each of ["-iter 9", des])
      yield* works({ ...keyless, pfx: run(`pkcs12 -export -in all -passout pass: ${each}`) })
  })

  it("with no MAC names a wrong passphrase, even one that leaves valid padding", function* (context) {
    const run = yield* openssl(context, { all: key + cert })
    const file = run(`pkcs12 -export -in all -passout pass:${passphrase} -iter 1 -nomac -certpbe AES-256-CBC`)
    for (let guess = 0; guess < 2000; guess++) {
      const { message } = yield* refusal({ ...keyless, pfx: file, passphrase: `wrong ${guess}` })
      expect(message).toMatch(/pfx could not be decrypted/)
    }
  })
})

test("damage anywhere in a file is a BadKey or goes unnoticed, and is never a defect", async () => {
  const files = { key: dersIn(key)[0]!, cert: der, pfx, crl: dersIn(crl)[1]! }
  const damage = fc.tuple(
    fc.constantFrom(...Object.entries(files)),
    fc.nat(),
    fc.integer({ min: 1, max: 255 })
  )
  const holds = fc.asyncProperty(damage, async ([[name, file], at, mask]) => {
    const bytes = Buffer.from(file)
    bytes[at % bytes.length]! ^= mask
    const given =
      name === "crl" ? { node: { crl: bytes } } : { ...(name === "pfx" && keyless), [name]: bytes }
    const options = { key, cert, ca: root.pem, clientCertificate: "required", ...given }
    const outcome = await Effect.runPromise(outcomeOf(Tls.serverContext(options as any)) as any)
    expect((outcome as any).reason ?? "BadKey", (outcome as any).message).toBe("BadKey")
  })
  await fc.assert(holds, { seed: 23, numRuns: 300 })
})
