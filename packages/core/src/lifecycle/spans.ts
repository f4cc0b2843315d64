// Tracing for the steps that set a socket up, with OpenTelemetry's network attributes.
import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { withSpan } from "../effect/compat.js"
import { Handle } from "../engine/Handle.js"

type Attributes = Record<string, unknown>

const transportOf = ({ family, kind }: Handle): Attributes => {
  if (family === "unix") return { "network.transport": "unix" }
  if (family === "other") return {}
  return {
    "network.type": family,
    ...(kind !== "raw" && { "network.transport": kind === "datagram" ? "udp" : "tcp" })
  }
}

const place = (prefix: string, address: Addr.Addr): Attributes => {
  if (Addr.isIpSocket(address))
    return { [`${prefix}.address`]: String(address.ip), [`${prefix}.port`]: address.port }
  return address._tag === "UnixUnnamed" ? {} : { [`${prefix}.address`]: String(address) }
}

const endsOf = (socket: Handle): Attributes => {
  const { closed, endpoint, fd, kernel } = Handle.descriptorOf(socket)
  const length = closed || socket.state === "Unbound" ? 0 : kernel.driver.getsockname(fd, addressLanding)
  const local = length > 0 ? fromSockaddr(addressLanding, 0, length) : undefined
  if (local !== undefined) endpoint.noteLocal(local)
  return {
    ...(local && place("network.local", local)),
    ...(endpoint.peer && place("network.peer", fromSockaddr(endpoint.peer, 0, endpoint.peer.length)))
  }
}

const failureOf = (error: unknown, side: string): Attributes => {
  const { address, code, reason } = Object(error) as { address?: string; code?: string; reason?: string }
  const [, ip, port] = /^\[?([^\]]+)\]?:(\d+)$/.exec(address ?? "") ?? [undefined, address]
  return {
    "error.type": code ?? reason ?? "_OTHER",
    ...(ip !== undefined && { [`network.${side}.address`]: ip }),
    ...(port !== undefined && { [`network.${side}.port`]: Number(port) })
  }
}

/** Runs a step in the span `sockstate.<name>`. A step that gives a socket reports that socket's addresses. */
export const traced = <A, E, R>(
  name: string,
  socket: unknown,
  step: Effect.Effect<A, E, R>,
  attributes?: Attributes
): Effect.Effect<A, E, R> =>
  withSpan(
    step.pipe(
      Effect.tap((next) => (Handle.is(next) ? Effect.annotateCurrentSpan(endsOf(next)) : Effect.void)),
      Effect.tapError((error) =>
        Effect.annotateCurrentSpan(failureOf(error, name === "connect" || name === "tls" ? "peer" : "local"))
      )
    ),
    `sockstate.${name}`,
    { ...(Handle.is(socket) && transportOf(socket)), ...attributes }
  )
