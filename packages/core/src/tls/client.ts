// The client's part of a handshake.
import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/siblings"
import type { Buffer } from "node:buffer"
import type { checkServerIdentity, ConnectionOptions, DetailedPeerCertificate, TLSSocket } from "node:tls"
import type { Descriptor } from "../engine/Descriptor.js"
import { peerOf } from "../engine/peer.js"
import { flag, invalidArgument } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { dialledOf } from "../names/dialled.js"
import { splitName } from "../names/hostNames.js"
import type { Opening } from "./Engine.js"
import { badOption } from "./failures.js"
import type { Role } from "./handshake.js"
import { type Common, commonOf, plainName } from "./options.js"
import { Policy } from "./Policy.js"
import { type Ticket, Tickets } from "./resumption.js"
import { presentedBy } from "./runtimes.js"
import { ownCertificateOn, Peer, sessionOf } from "./sessions.js"
import { digestOf } from "./terms.js"
import type { ClientOptions } from "./tlsTypes.js"

/** What the certificate must have. Only a name is sent to the server. */
interface Expected {
  readonly host: string
  readonly isIp: boolean
}

const expectedOf = (servername: unknown): Expected => {
  if (typeof servername !== "string") throw invalidArgument("servername", "text", servername)
  const ip = parseIp(servername.replace(/^\[(.*)\]$/, "$1"))
  if (Addr.isIp(ip)) return ipOf(ip)
  if (splitName(`${servername}:0`) === undefined)
    throw invalidArgument("servername", "a host name or an IP address, with no port", servername)
  return { host: plainName(servername), isIp: false }
}

const ipOf = (ip: Addr.Ip): Expected => ({ host: String(Addr.fromMapped(ip)), isIp: true })

const dialled = (descriptor: Descriptor): Expected | undefined => {
  const host = dialledOf(descriptor.endpoint)?.host
  if (host !== undefined) return expectedOf(host)
  return descriptor.endpoint.isIp ? ipOf((peerOf(descriptor) as Addr.IpSocket).ip) : undefined
}

const assertName = ({ host, isIp }: Expected, certificate: DetailedPeerCertificate): void => {
  const { crypto, tls } = nodeModules()
  // Some versions of Node take an IPv6 address for a name.
  if (isIp && new crypto.X509Certificate(certificate.raw).checkIP(host) !== undefined) return
  const error = tls.checkServerIdentity(host, certificate)
  if (error !== undefined) throw error
}

/** The user's check may return an error or throw one. It comes after the others, and cannot overrule them. */
const assertOwnCheck = (
  check: typeof checkServerIdentity,
  host: string,
  certificate: DetailedPeerCertificate
): void => {
  let cause: unknown
  try {
    cause = check(host, certificate)
  } catch (thrown) {
    cause = thrown || new Error(String(thrown))
  }
  // A check that gave a promise has refused, and its rejection must not end the process.
  Promise.resolve(cause).catch(() => {})
  if (cause) throw refuse("Untrusted", "checkServerIdentity refused the peer's certificate", { cause })
}

/** A client's options, checked. */
interface Client extends Common {
  readonly policy: Policy
  readonly checks: "everything" | "chain" | "nothing"
  readonly ownCheck: typeof checkServerIdentity | undefined
  readonly tickets: Tickets | undefined
}

/** TLS 1.3 reports a pre-shared key as a resumption. Before it, the key has ciphers of its own. */
const usedPreSharedKey = ({ forSocket }: Client, socket: TLSSocket): boolean =>
  forSocket["pskCallback"] !== undefined && (socket.isSessionReused() || /PSK/.test(socket.getCipher().name))

const openingOf = (client: Client, expected: Expected | undefined, port: unknown): Opening => {
  const { checks, forSocket, keylog, ownCheck, policy, tickets } = client
  const key =
    tickets === undefined ? "" : digestOf([policy.current().id, checks, expected?.host, port, forSocket])
  const ticket = tickets?.get(key)
  /** What node:tls has already made of the server's certificate, which is slow to make again. */
  let shown: DetailedPeerCertificate | undefined
  let keep: ((bytes: Buffer) => void) | undefined

  const serverOn = (socket: TLSSocket): Pick<Ticket, "certificate" | "peer"> => {
    const certificate = shown ?? socket.getPeerCertificate(true)
    const server = { certificate, peer: new Peer(presentedBy(socket, () => certificate)) }
    if (checks === "nothing") return server
    if (!server.peer.hasCertificate) {
      if (usedPreSharedKey(client, socket)) return server
      throw refuse("Untrusted", "the server sent no certificate")
    }
    server.peer.verify(policy, socket, true)
    if (checks === "everything") assertName(expected!, certificate)
    return server
  }
  const opening: Opening = {
    open: (transport) => {
      const socket = nodeModules().tls.connect({
        ...forSocket,
        socket: transport,
        secureContext: policy.current().context,
        // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED has no say.
        rejectUnauthorized: checks !== "nothing",
        // The name is checked in `verify`, with the rest.
        checkServerIdentity: (_, certificate) => void (shown = certificate as DetailedPeerCertificate),
        host: expected?.host,
        servername: expected?.isIp ? undefined : expected?.host,
        session: ticket?.bytes
      } as ConnectionOptions)
      return tickets === undefined ? socket : socket.on("session", (bytes) => keep?.(bytes))
    },
    keylog,
    verify: (socket) => {
      policy.assertVersion(socket)
      const resumed = socket.isSessionReused() ? ticket : undefined
      const server = resumed ?? serverOn(socket)
      // The ticket is kept only if the user's check, which may have changed its mind, passes again.
      tickets?.delete(key)
      if (ownCheck !== undefined && server.peer.hasCertificate)
        assertOwnCheck(ownCheck, expected?.host ?? "", server.certificate)
      const own = policy.terms.secureContext === undefined ? [] : ownCertificateOn(socket)
      if (tickets !== undefined) {
        const expiry = policy.expiryWith(own, server.peer.certificates)
        keep = (bytes) => tickets.set(key, { ...server, bytes, expiry })
        if (resumed !== undefined) tickets.set(key, resumed)
      }
      opening.awaitsVerdict = policy.identities.length + own.length > 0 && socket.getProtocol() === "TLSv1.3"
      return sessionOf(socket, expected?.host, server.peer)
    }
  }
  return opening
}

const checksOf = (options: ClientOptions): Client["checks"] => {
  const skipsName = flag("insecureSkipNameCheck", options.insecureSkipNameCheck ?? false)
  if (flag("insecureSkipVerify", options.insecureSkipVerify ?? false)) return "nothing"
  return skipsName ? "chain" : "everything"
}

/** Checks a client's options and builds its policy, or throws a fault. `others` are names that the caller takes. */
export const clientRole = (options: ClientOptions, others?: ReadonlyArray<string>): Role => {
  const common = commonOf(options, "client", others)
  const { forSocket, settings, terms, warnings } = common
  const checks = checksOf(options)
  const named = options.servername === undefined ? undefined : expectedOf(options.servername)
  const tickets: unknown = options.sessionCache
  if (tickets !== undefined && !(tickets instanceof Tickets))
    throw invalidArgument("sessionCache", "what Tls.sessionCache gave", tickets)
  if (tickets !== undefined && !terms.sessionTickets)
    throw refuse("InvalidArgument", "sessionTickets: false would leave sessionCache unused")
  const ownCheck = forSocket["checkServerIdentity"] as Client["ownCheck"]
  if (checks === "nothing" && (ownCheck !== undefined || terms.crl.length > 0))
    throw badOption(
      "node.checkServerIdentity and node.crl apply only if the peer is verified",
      "Leave out insecureSkipVerify. To skip only the name, use insecureSkipNameCheck."
    )
  if (!(((forSocket["minDHSize"] as number | undefined) ?? 1) > 0))
    throw invalidArgument("node.minDHSize", "above zero", forSocket["minDHSize"])
  const client: Client = { ...common, policy: Policy.of(terms), checks, ownCheck, tickets }

  const begin: Role["begin"] = (descriptor) => {
    const expected = named ?? dialled(descriptor)
    if (expected === undefined && checks === "everything")
      throw badOption(
        "this socket's address gives no name to check the certificate against",
        "Give servername."
      )
    const { isIp, peer } = descriptor.endpoint
    const peerPort = isIp && peer !== undefined ? (peer[2]! << 8) | peer[3]! : undefined
    return openingOf(client, expected, dialledOf(descriptor.endpoint)?.port ?? peerPort)
  }
  return { settings, options, warnings, begin }
}
