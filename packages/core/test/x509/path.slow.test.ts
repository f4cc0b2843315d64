import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { dersIn } from "../../../../test/support/pki.js"
import { openssl } from "../../../../test/support/tls.js"
import { Certificate } from "../../src/x509/Certificate.js"
import { Crl } from "../../src/x509/Crl.js"

it("checks the signature of a CRL that openssl made, in each algorithm", function* (context) {
  const run = yield* openssl(context, {
    index: "",
    conf: "[ca]\ndefault_ca=d\n[d]\ndatabase=index\ndefault_crl_days=1\n"
  })
  const kinds = [
    ["ed25519", "-md default"],
    ["ec -pkeyopt ec_paramgen_curve:P-384", "-md sha384"],
    ["rsa:2048", "-md sha512"],
    ["rsa:2048", "-md sha256 -sigopt rsa_padding_mode:pss"]
  ]
  for (const [key, signing] of kinds) {
    const [issuer, twin] = ["twin", "key"]
      .map(
        (file) =>
          new Certificate(run(`req -x509 -nodes -subj /CN=ca -newkey ${key} -keyout ${file} -outform DER`))
      )
      .reverse()
    run("req -x509 -subj /CN=ca -key key -out cert")
    const crl = new Crl(dersIn(String(run(`ca -config conf -keyfile key -cert cert -gencrl ${signing}`)))[0]!)
    expect([crl.isFrom(issuer!), crl.isFrom(twin!), crl.isFrom(issuer!)], signing).toEqual([
      true,
      false,
      true
    ])
  }
})
