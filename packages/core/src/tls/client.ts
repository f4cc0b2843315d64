import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/siblings"
import type { ConnectionOptions, PeerCertificate, TLSSocket } from "node:tls"
import type { Descriptor } from "../engine/Descriptor.js"
import { peerOf } from "../engine/peer.js"
import { flag, invalidArgument } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { dialledName } from "../names/dialled.js"
import { splitName } from "../names/hostNames.js"
import type { Opener } from "./Engine.js"
import { contextOf, identityOf } from "./material.js"
import { nodeModules } from "../model/nodeModules.js"
import { commonOf, plainName, type Role } from "./options.js"
import { peerCertificateOf, sessionOf, Tickets } from "./sessions.js"
import type { Certificate, ClientOptions } from "./tlsTypes.js"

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
  const name = dialledName(descriptor.endpoint)
  if (name !== undefined) return { host: plainName(name), isIp: false }
  return descriptor.endpoint.isIp ? ipOf((peerOf(descriptor) as Addr.IpSocket).ip) : undefined
}

/** Node's check of the name, and then the user's own, which cannot overrule it. */
const checkWith =
  (own: unknown, { host, isIp }: Expected) =>
  (_: string, certificate: PeerCertificate): unknown => {
    const { crypto, tls } = nodeModules()
    // Some versions of Node take an IPv6 address for a name.
    const hasIp = isIp && new crypto.X509Certificate(certificate.raw).checkIP(host) !== undefined
    const wrongName = hasIp ? undefined : tls.checkServerIdentity(host, certificate)
    if (wrongName !== undefined || own === undefined) return wrongName
    let cause: unknown
    try {
      cause = (own as typeof tls.checkServerIdentity)(host, certificate)
    } catch (thrown) {
      cause = thrown ?? new Error()
    }
    return cause
      ? refuse("Untrusted", "checkServerIdentity refused the peer's certificate", { cause })
      : undefined
  }

/** Checks a client's options and builds its context, or throws a fault. */
export const clientRole = (options: ClientOptions): Role => {
  const { forContext, forSocket, policy } = commonOf(options, false)
  const secureContext = contextOf({ ...forContext, ...identityOf(options) })
  const isInsecure = flag("insecureSkipVerify", options.insecureSkipVerify ?? false)
  const named = options.servername === undefined ? undefined : expectedOf(options.servername)
  const tickets: unknown = options.sessionCache
  if (tickets !== undefined && !(tickets instanceof Tickets))
    throw invalidArgument("sessionCache", "what Tls.sessionCache gave", tickets)
  const check = forSocket["checkServerIdentity"]
  if (check !== undefined && (typeof check !== "function" || isInsecure))
    throw refuse(
      "InvalidArgument",
      "node.checkServerIdentity must be a function, and runs only if the peer is verified"
    )

  const begin: Role["begin"] = (descriptor) => {
    const expected = named ?? dialled(descriptor)
    if (expected === undefined && !isInsecure) {
      throw refuse(
        "InvalidArgument",
        "this socket's address gives no name to check the certificate against",
        {
          cure: "Give servername."
        }
      )
    }
    const peer = `${isInsecure} ${expected?.host} ${descriptor.endpoint.isIp ? descriptor.endpoint.peer?.subarray(2, 4) : ""}`
    const kept = tickets?.get(secureContext, peer)
    const ticket = kept?.check === check ? kept : undefined
    let certificate: Certificate | undefined
    const certificateOn = (socket: TLSSocket): Certificate | undefined =>
      (certificate ??= socket.isSessionReused() ? ticket?.certificate : peerCertificateOf(socket))

    const open: Opener = (transport, done) => {
      const socket = nodeModules().tls.connect({
        ...forSocket,
        socket: transport,
        secureContext,
        // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED has no say.
        rejectUnauthorized: !isInsecure,
        checkServerIdentity: isInsecure ? () => undefined : checkWith(check, expected!),
        host: expected?.host,
        servername: expected?.isIp ? undefined : expected?.host,
        session: ticket?.bytes
      } as ConnectionOptions)
      if (tickets !== undefined) {
        socket.on("session", (bytes) =>
          tickets.set(secureContext, peer, { bytes, certificate: certificateOn(socket), check })
        )
      }
      return socket.once("secureConnect", () => done())
    }
    return { open, describe: (socket) => sessionOf(socket, expected?.host, certificateOn(socket)) }
  }
  return { policy, begin }
}
