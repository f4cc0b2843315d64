// Runs before every test file, so that no test reaches the real DNS.
import dns from "node:dns"
import { isIP } from "node:net"

const real = dns.lookup

const fake = (host: string, options: any, done: any) => {
  // node:dgram looks up literal addresses too, which asks nobody.
  if (isIP(host) !== 0) return real(host, options, done)
  if (host === "known.test" && options.family !== 6)
    setImmediate(done, null, [{ address: "127.0.0.7" }, { address: "127.0.0.7" }])
  else if (host !== "silent.test")
    setImmediate(done, { code: host === "broken.test" ? "EAI_AGAIN" : "ENOTFOUND" })
  // As the real one does, though its type says that it returns nothing.
  return { hostname: host }
}

if (real.name !== "fake") dns.lookup = fake as any
