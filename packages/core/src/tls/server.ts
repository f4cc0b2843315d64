// The server's part of a handshake. It reads the name in the client's hello itself, and only then makes a TLSSocket,
// from the context of that name's policy.
import { quote } from "@sockstate/addr/siblings"
import { Buffer } from "node:buffer"
import type { SecureContext, TLSSocket } from "node:tls"
import { invalidArgument, oneOf } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { Opaque } from "../model/Opaque.js"
import { splitName } from "../names/hostNames.js"
import { badKey } from "../x509/pem.js"
import type { Opening } from "./Engine.js"
import { alertFor, badOption, noClientCertificate } from "./failures.js"
import { askForContext, hasOwnAuthorities, type SniCallback } from "./foreign.js"
import type { Role } from "./handshake.js"
import { checkMemberNames, type Common, commonOf, plainName, record } from "./options.js"
import { Policy } from "./Policy.js"
import { helloReader, sealedAlert } from "./records.js"
import { Epoch } from "./resumption.js"
import { contentsOf, presentedBy, verifyErrorOf } from "./runtimes.js"
import { ownCertificateOn, Peer, sessionOf } from "./sessions.js"
import { identityOf, noIdentity, type NodeOptions, randomId, sourcesOf, type Terms } from "./terms.js"
import type { ServerOptions } from "./tlsTypes.js"

/** What serves one handshake. */
interface Choice {
  /** As the client sent it. */
  readonly name: string | undefined
  /** The one whose context the socket is made from. */
  readonly policy: Policy
  /** A second policy that the client must satisfy. */
  readonly outer?: Policy
  /** The context that `SNICallback` gave. node:tls takes its key, its chain and its authorities, and nothing else. */
  readonly chosen?: SecureContext
  /** The context has no authorities of its own, so the runtime's verdict is about public ones, and says nothing. */
  readonly isVerdictVoid?: boolean
}

const foreignOf = ({ chosen, policy }: Choice): SecureContext | undefined =>
  chosen ?? policy.terms.secureContext

const nameKey = (name: string): string => name.toLowerCase().replace(/\.$/, "")

const verifyClient = (socket: TLSSocket, choice: Choice, epoch: Epoch): Peer => {
  const { isVerdictVoid, outer, policy } = choice
  const { clientCertificate } = policy.terms
  if (clientCertificate === undefined) return new Peer([])
  const presented = presentedBy(socket, () => socket.getPeerCertificate(true))
  const peer = new Peer(presented, socket.isSessionReused() ? epoch.issuers : [])
  if (!peer.hasCertificate) {
    if (clientCertificate === "required") throw noClientCertificate()
    return peer
  }
  if (outer !== undefined) new Peer(presented).verify(outer, socket, false)
  peer.verify(policy, socket, !isVerdictVoid)
  const error = isVerdictVoid ? undefined : verifyErrorOf(socket)
  if (error !== undefined) throw error
  return peer
}

const openingOf = ({ forSocket, keylog }: Common, choice: Choice): Opening => {
  const { chosen, name, policy } = choice
  const { clientCertificate, sessionTickets } = policy.terms
  const foreign = foreignOf(choice)
  const epoch = Epoch.of(policy, foreign)
  let secret: Buffer | undefined
  const noteSecret = (line: string): void => {
    const [label, , hex] = line.trim().split(" ")
    if (label === "SERVER_TRAFFIC_SECRET_0") secret = Buffer.from(hex!, "hex")
    return keylog?.(line)
  }
  return {
    open: (transport) => {
      const unique = sessionTickets ? undefined : randomId()
      const id = epoch.idFor(policy.current().id, name && nameKey(name), forSocket["pskCallback"], unique)
      return new (nodeModules().tls.TLSSocket)(transport as never, {
        ...forSocket,
        isServer: true,
        secureContext: policy.contextFor(id),
        requestCert: clientCertificate !== undefined,
        // The verdict is for `verify` to give, so that the client hears of a refusal on every runtime.
        rejectUnauthorized: false,
        SNICallback: chosen && ((_, use) => use(null, chosen))
      })
    },
    keylog: clientCertificate === undefined ? keylog : noteSecret,
    verify: (socket) => {
      policy.assertVersion(socket)
      const peer = verifyClient(socket, choice, epoch)
      const own = foreign === undefined ? [] : ownCertificateOn(socket)
      if (!socket.isSessionReused()) epoch.admit(policy.expiryWith(own, peer.certificates), peer.certificates)
      return sessionOf(socket, name, peer)
    },
    sealAlert: (socket, fault) =>
      secret && sealedAlert(alertFor(fault, true, true), socket.getCipher().standardName, secret)
  }
}

const needsCa = (what: string): Fault =>
  badOption(`${what} needs ca, or any public certificate would pass`, "Give the authority of your clients.")

/** Finds out whether the runtime's verdict on a client will mean anything. */
const checked = (choice: Choice): Choice | Promise<Choice> => {
  const { terms } = choice.policy
  const foreign = foreignOf(choice)
  if (foreign === undefined || terms.clientCertificate === undefined) return choice
  return hasOwnAuthorities(foreign).then((hasOwn) => {
    if (hasOwn !== true && terms.ca.length === 0) throw needsCa("with clientCertificate, node.secureContext")
    return { ...choice, isVerdictVoid: hasOwn === false }
  })
}

const clientCertificateOf = (prefix: string, given: unknown): Terms["clientCertificate"] =>
  given === undefined
    ? undefined
    : oneOf(`${prefix}clientCertificate`, given, ["required", "optional"] as const)

const policyOf = (prefix: string, terms: Terms): Policy => {
  if (terms.clientCertificate !== undefined && terms.ca.length === 0 && terms.secureContext === undefined)
    throw needsCa(`${prefix}clientCertificate`)
  return Policy.of(terms)
}

const patternOf = (name: string): string => {
  const host = name.replace(/^\*\./, "")
  if (splitName(`${host}:0`) === undefined)
    throw invalidArgument("each key of names", 'a host name, perhaps after "*."', name)
  return name.slice(0, -host.length) + plainName(host)
}

/** A member has its own identity, and the server's `ca` and `clientCertificate` unless it gives its own. */
const memberPolicy = (what: string, member: NodeOptions, usual: Terms): Policy => {
  const identity = identityOf(`${what}.`, member)
  if (identity.key.length + identity.pfx.length === 0)
    throw badKey(`${what} has no key and cert`, "Give both, or pfx.")
  const ca = member["ca"] === undefined ? usual.ca : sourcesOf(`${what}.ca`, member["ca"])
  const { clientCertificate: given = usual.clientCertificate } = member
  const clientCertificate = clientCertificateOf(`${what}.`, given)
  return policyOf(`${what}.`, { ...usual, ...identity, ca, clientCertificate, secureContext: undefined })
}

/** Checks a server's options and builds its policies, or throws a fault. */
export const serverRole = (options: ServerOptions): Role => {
  const common = commonOf(options, "server")
  const { forSocket, settings, warnings } = common
  const terms = { ...common.terms, clientCertificate: clientCertificateOf("", options.clientCertificate) }

  const named = new Map<string, Policy>()
  for (const [name, given] of Object.entries(record("names", options.names ?? {}))) {
    const [pattern, what] = [patternOf(name), `names[${quote(name)}]`]
    if (named.has(pattern)) throw refuse("InvalidArgument", `names has ${quote(pattern)} twice`)
    const member = record(what, given)
    warnings.push(...checkMemberNames(what, member))
    named.set(pattern, memberPolicy(what, member, terms))
  }
  const callback = forSocket["SNICallback"] as SniCallback | undefined
  const hasDefault =
    terms.key.length + terms.pfx.length > 0 || terms.secureContext || forSocket["pskCallback"]
  if (callback && terms.clientCertificate && terms.secureContext)
    throw badOption(
      "with clientCertificate, node.SNICallback needs ca",
      "Give key, cert and ca in place of node.secureContext."
    )
  const usual = hasDefault ? policyOf("", terms) : undefined
  // OpenSSL would keep a first certificate beside a chosen one with another kind of key, and might serve either.
  const keyless = callback && policyOf("", { ...terms, ...noIdentity })
  const policies = [...named.values(), usual, keyless].filter((policy) => policy !== undefined)
  if (policies.length === 0) throw badKey("a server needs a key and a cert", "Give both, or pfx, or names.")
  if (terms.crl.length > 0 && !policies.some((policy) => policy.terms.clientCertificate !== undefined))
    throw badOption("node.crl would go unused", "Give clientCertificate, or leave it out.")

  const byDefault = (name: string | undefined): Choice => {
    if (usual !== undefined) return { name, policy: usual }
    const wanted = name === undefined ? "no name" : quote(nameKey(name))
    throw refuse("WrongName", `the client asked for ${wanted}, and there is no certificate for that`)
  }
  const byContext = (name: string, chosen: SecureContext): Choice => {
    const contents = contentsOf(chosen, "server")
    if (contents === undefined) return { name, policy: keyless!, chosen }
    const ca = contents.ca.length > 0 ? contents.ca : terms.ca
    return { name, policy: Policy.of({ ...terms, ...contents, ca, context: terms.context }), outer: keyless! }
  }
  const choose = (name: string | undefined): Choice | Promise<Choice> => {
    if (name === undefined) return checked(byDefault(name))
    const policy = named.get(nameKey(name)) ?? named.get(nameKey(name).replace(/^[^.]+/, "*"))
    if (policy !== undefined) return { name, policy }
    if (callback === undefined) return checked(byDefault(name))
    return askForContext(callback, name).then((chosen) =>
      checked(chosen ? byContext(name, chosen) : byDefault(name))
    )
  }

  const begin: Role["begin"] = () => {
    const read = helloReader()
    return (bytes) => {
      const hello = read(bytes)
      if (hello === undefined) return undefined
      const choice = choose(hello.name)
      return "then" in choice ? choice.then((made) => openingOf(common, made)) : openingOf(common, choice)
    }
  }
  return { settings, options, warnings, begin }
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
