import { Effect } from "effect"
import { writeFileSync } from "node:fs"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { authorityOf, crlOf, leafOf, pfxOf } from "../../../../test/support/pki.js"
import { isDeno } from "../../../../test/support/platform.js"
import { child, fromRoot, outputOf } from "../../../../test/support/processes.js"
import { pemFiles } from "../../../../test/support/tls.js"

it("Node's extra authorities count beside a pfx or a CRL, and for no client of a server", function* () {
  const [open, closed] = [authorityOf("public"), authorityOf("private")]
  const { ca: file } = yield* pemFiles
  writeFileSync(file, open.pem)
  const own = leafOf(closed).identity
  const pfx = pfxOf({ ...own, cert: own.cert + closed.pem }).toString("base64")
  const given = { ca: closed.pem, crl: crlOf(open), own, pfx, publicly: leafOf(open).identity }
  const args = [
    ...(isDeno ? ["run", "-A"] : []),
    fromRoot("test/programs/extra-authorities.mjs"),
    JSON.stringify(given)
  ]
  const resultsWith = (variable: string) =>
    Effect.map(
      outputOf(child(process.execPath, args, { env: { ...process.env, [variable]: file } })),
      JSON.parse
    )
  if (isDeno) expect((yield* resultsWith("DENO_CERT")).pfx).toEqual(["ok", "ok"])
  expect(yield* resultsWith("NODE_EXTRA_CA_CERTS")).toEqual({
    pfx: ["ok", "ok"],
    crl: ["ok", "ok"],
    SNICallback: ["Untrusted", expect.anything()],
    secureContext: ["InvalidArgument", expect.anything()]
  })
})
