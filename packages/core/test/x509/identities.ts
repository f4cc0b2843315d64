// The certificates and keys that the tests of key material load.
import { Effect } from "effect"
import { X509Certificate } from "node:crypto"
import { Tls } from "sockstate"
import { expect } from "vitest"
import { authorityOf, crlOf, leafOf, pfxOf } from "../../../../test/support/pki.js"
import { pingPong, shake } from "../../../../test/support/tls.js"

export const root = authorityOf("root")
export const middle = authorityOf("middle", root)
export const [server, revoked, stranger] = [leafOf(middle), leafOf(middle), authorityOf("stranger")]
export const { cert, key } = server.identity
export const crl = crlOf(root) + crlOf(middle, [revoked])
export const keyless = { key: undefined, cert: undefined }

export const works = (options: object, client: object = {}) =>
  Effect.gen(function* () {
    const pair = yield* shake({ ca: root.pem, ...client }, options)
    for (const end of pair)
      if (!Tls.isConnection(end)) yield* Effect.fail(pair[1].reason === "BadKey" ? pair[1] : end)
    expect(yield* pingPong(pair)).toBe("ping")
  })

export const refusal = (options: object) => Effect.flip(Tls.serverContext({ key, cert, ...options } as any))

export const der = new X509Certificate(cert).raw
export const pfx = pfxOf(server.identity)
export const passphrase = "pässwörd"
