// Bun's and Deno's node:tls take some options that they then pass over, which could leave a peer unchecked.
import { host } from "@sockstate/native"
import { refuse } from "../model/Fault.js"

const honouredByDeno = ["checkServerIdentity", "maxVersion", "minVersion", "secureContext", "SNICallback"]

const lackOf = (name: string, value: unknown): string | undefined => {
  if (host.runtime.startsWith("Deno")) return honouredByDeno.includes(name) ? undefined : `node.${name}`
  const choosesSuites = name === "ciphers" && /\bTLS_(AES|CHACHA)/.test(String(value))
  return host.runtime.startsWith("Bun") && choosesSuites ? "a choice of TLS 1.3 ciphers" : undefined
}

export const assertHonoured = (name: string, value: unknown): void => {
  const lack = lackOf(name, value)
  if (lack !== undefined) throw refuse("Unsupported", `${host.runtime} does not act on ${lack}`)
}
