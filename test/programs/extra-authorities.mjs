// Run with NODE_EXTRA_CA_CERTS. For each pair of options, it tells what the server and the client made of each other.
import { Effect } from "effect"
import { createSecureContext } from "node:tls"
import { Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { main } from "./run.mjs"

const { ca, crl, own, pfx, publicly } = JSON.parse(process.argv[2])
const required = { clientCertificate: "required" }
const SNICallback = (_, use) => use(null, createSecureContext(own))
const cases = {
  pfx: [publicly, { pfx }],
  crl: [publicly, { node: { crl } }],
  SNICallback: [
    { ...required, ca, node: { SNICallback } },
    { ...publicly, ca }
  ],
  secureContext: [
    { ...required, node: { secureContext: createSecureContext(own) } },
    { ...publicly, ca }
  ]
}

const meet = ([server, client]) =>
  Effect.flatMap(Fixtures.tcpPair(), ([near, far]) =>
    Effect.forEach(
      [Tls.server(far, server), Tls.client(near, { servername: "server.test", ...client })],
      Effect.match({ onSuccess: () => "ok", onFailure: ({ reason }) => reason }),
      { concurrency: 2 }
    )
  )

await main(function* () {
  const results = {}
  for (const [name, options] of Object.entries(cases)) results[name] = yield* meet(options)
  return results
})
