import { quote } from "@sockstate/addr/siblings"
import { setImmediate } from "node:timers"
import type { SecureContext, TLSSocket, TLSSocketOptions } from "node:tls"
import { invalidArgument, oneOf } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import { splitName } from "../names/hostNames.js"
import type { Opener } from "./Engine.js"
import { contextOf, identityOf } from "./material.js"
import { nodeModules } from "../model/nodeModules.js"
import { commonOf, plainName, record, type Role } from "./options.js"
import { alwaysAsk, askedName, canAlwaysAsk, nameless, sendHeld, verify } from "./serverSocket.js"
import { peerCertificateOf, sessionOf } from "./sessions.js"
import type { ServerOptions, Session } from "./tlsTypes.js"

const patternOf = (name: string): string => {
  const host = name.replace(/^\*\./, "")
  if (splitName(`${host}:0`) === undefined)
    throw invalidArgument("each key of names", 'a host name, perhaps after "*."', name)
  return name.slice(0, -host.length) + plainName(host)
}

/** Checks a server's options and builds its contexts, or throws a fault. */
export const serverRole = (options: ServerOptions): Role => {
  const { forContext, forSocket, policy } = commonOf(options, true)
  const asks =
    options.clientCertificate === undefined
      ? undefined
      : oneOf("clientCertificate", options.clientCertificate, ["required", "optional"])
  if (asks !== undefined && (forContext["ca"] ?? forContext["secureContext"]) === undefined) {
    throw refuse("InvalidArgument", "clientCertificate needs ca, or any public certificate would pass", {
      cure: "Give the authority of your clients."
    })
  }
  const base = { honorCipherOrder: true, sessionIdContext: `sockstate ${asks}`, ...forContext }
  const anonymous = { ...base, pfx: undefined, secureContext: undefined }
  const identity = identityOf(options)
  const secureContext = contextOf({ ...base, ...identity })
  const named = new Map<string, SecureContext>()
  for (const [name, each] of Object.entries(record("names", options.names ?? {}))) {
    const own = identityOf(record("each member of names", each))
    if (own["key"] === undefined)
      throw refuse("BadKey", `${quote(name)} has no key and cert`, { cure: "Give both." })
    named.set(patternOf(name), contextOf({ ...anonymous, ...own }))
  }
  const fallback = forSocket["SNICallback"] as TLSSocketOptions["SNICallback"]
  const hasDefault = [
    identity["key"],
    forContext["pfx"],
    forContext["secureContext"],
    forSocket["pskCallback"]
  ].some(Boolean)
  if (!hasDefault && named.size === 0 && fallback === undefined)
    throw refuse("BadKey", "a server needs a key and a cert", { cure: "Give both, or names." })

  const chooses = named.size > 0 || fallback !== undefined
  // OpenSSL keeps a first certificate beside a chosen one with another kind of key, and may serve either.
  const first =
    chooses && canAlwaysAsk() && !forContext["secureContext"] ? contextOf(anonymous) : secureContext
  const choose =
    (fail: (fault: Fault) => void, chosen: () => void): TLSSocketOptions["SNICallback"] =>
    (asked, use) => {
      const name = asked.toLowerCase().replace(/\.$/, "")
      const answer = (error: Error | null, context?: SecureContext): void => {
        if (error || context || hasDefault) return (use(error, context ?? secureContext), chosen())
        const wanted = asked === nameless ? "no name" : quote(name)
        const fault = refuse(
          "WrongName",
          `the client asked for ${wanted}, and there is no certificate for that`
        )
        fail(fault)
        use(fault as never)
      }
      const context = named.get(name) ?? named.get(name.replace(/^[^.]+/, "*"))
      return context || !fallback || asked === nameless ? answer(null, context) : fallback(asked, answer)
    }
  const open: Opener = (transport, done) => {
    const socket: TLSSocket = new (nodeModules().tls.TLSSocket)(transport as never, {
      ...forSocket,
      isServer: true,
      secureContext: first,
      requestCert: asks !== undefined,
      rejectUnauthorized: asks === "required",
      SNICallback: chooses ? choose(done, () => setImmediate(sendHeld, socket)) : undefined
    })
    if (chooses) alwaysAsk(socket)
    return socket.once("secure", () => done(asks && verify(socket, asks === "required")))
  }
  const describe = (socket: TLSSocket): Session =>
    sessionOf(socket, askedName(socket), peerCertificateOf(socket))
  return { policy, begin: () => ({ open, describe }) }
}

/** What a `ServerContext` is at run time. */
export class ServerRoles extends Opaque {
  #current: Role

  constructor(role: Role) {
    super()
    this.#current = role
  }

  /** The role of a context, or of options. */
  static roleOf(given: unknown): Role {
    return given instanceof ServerRoles ? given.#current : serverRole(given as ServerOptions)
  }

  swap(role: Role): void {
    this.#current = role
  }

  override toString(): string {
    return "Tls.ServerContext"
  }
}
