// A server behind a load balancer, which learns each client's address from a PROXY header.
import { Addr } from "@sockstate/addr"
import { parsePrefix } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { Contract } from "../engine/Contract.js"
import { Handle } from "../engine/Handle.js"
import { clientOf, proxiedClient } from "../engine/peer.js"
import { byteStream } from "../model/allowed.js"
import { invalidArgument } from "../model/arguments.js"
import { AcceptError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import { limitsOf, readHeader } from "../proxyHeader/calls.js"
import { unreadLength } from "../stream/readAttempt.js"
import type { ProxyProtocolOptions } from "./serveTypes.js"

const contract = new Contract({
  ...byteStream,
  error: AcceptError,
  syscall: "recv",
  action: "accept a connection from a proxy"
})

const prefixOf = (entry: unknown): Addr.Prefix => {
  const prefix = typeof entry === "string" ? parsePrefix(entry) : entry
  if (Addr.isPrefix(prefix)) return prefix
  throw invalidArgument(
    "each entry of proxyProtocol.trusted",
    'a prefix such as "10.0.0.0/8", or "unix"',
    entry
  )
}

/** Checks the options. Gives the step that reads a connection's header, or undefined for a peer that is not trusted. */
export const headerStep = (
  options: ProxyProtocolOptions,
  listeners: ReadonlyArray<Handle>
): ((connection: Handle) => Effect.Effect<void, AcceptError> | undefined) => {
  const trusted: unknown = options?.trusted
  if (!Array.isArray(trusted)) throw invalidArgument("proxyProtocol.trusted", "a list of prefixes", trusted)
  if (listeners.some(({ kind }) => kind !== "stream"))
    throw refuse("WrongKind", "proxyProtocol needs a stream listener")
  const [prefixes, limits] = [trusted.filter((entry) => entry !== "unix").map(prefixOf), limitsOf(options)]
  const trustsUnix = trusted.includes("unix")
  return (connection) => {
    const { endpoint } = Handle.descriptorOf(connection)
    if (!(endpoint.family === "unix" ? trustsUnix : Addr.contains(prefixes, clientOf(endpoint))))
      return undefined
    return Effect.map(readHeader(contract, connection, limits), ({ source }) => {
      proxiedClient.set(endpoint, source)
      // The header is the proxy's, so only what came with it counts as read from the client.
      endpoint.reads.bytes = unreadLength(endpoint)
    })
  }
}
