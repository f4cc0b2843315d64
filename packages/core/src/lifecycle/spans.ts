// Tracing for the steps that set a socket up, with OpenTelemetry's network attributes.
import { Addr } from "@sockstate/addr"
import type { Use } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { withSpan } from "../effect/compat.js"
import { Handle } from "../engine/Handle.js"
import { orElse } from "../model/Fault.js"
import { respelled } from "../names/spelled.js"

type Attributes = Record<string, unknown>

export const transportOf = ({ family, kind }: Handle): Attributes => {
  if (family === "unix") return { "network.transport": "unix" }
  if (family === "other") return {}
  return {
    "network.type": family,
    ...(kind !== "raw" && { "network.transport": kind === "datagram" ? "udp" : "tcp" })
  }
}

export const place = (prefix: string, address: Addr.Addr): Attributes => {
  if (Addr.isIpSocket(address))
    return { [`${prefix}.address`]: String(address.ip), [`${prefix}.port`]: address.port }
  return address._tag === "UnixUnnamed" ? {} : { [`${prefix}.address`]: String(address) }
}

export const endsOf = (socket: Handle): Attributes => {
  const { closed, endpoint, fd, kernel } = Handle.descriptorOf(socket)
  const isUnknown = !closed && socket.state !== "Unbound" && endpoint.local === undefined
  const length = isUnknown ? kernel.driver.getsockname(fd, addressLanding) : 0
  const local = length > 0 ? fromSockaddr(addressLanding, 0, length) : endpoint.local
  if (local !== undefined) endpoint.noteLocal(local)
  return {
    ...(local && place("network.local", local)),
    ...(endpoint.peer && place("network.peer", fromSockaddr(endpoint.peer, 0, endpoint.peer.length)))
  }
}

export const errorTypeOf = (error: unknown): string => {
  const { _tag, code, reason } = Object(error) as Record<string, unknown>
  return [code, reason, _tag].find((each) => typeof each === "string") ?? "_OTHER"
}

const placeOfText = (prefix: string, address: string | undefined): Attributes => {
  const [, host, port] = /^\[?([^\]]+)\]?:(\d+)$/.exec(address ?? "") ?? [undefined, address]
  return {
    ...(host !== undefined && { [`${prefix}.address`]: host }),
    ...(port !== undefined && { [`${prefix}.port`]: Number(port) })
  }
}

const failureOf = (error: unknown, side: string): Attributes => ({
  "error.type": errorTypeOf(error),
  ...placeOfText(`network.${side}`, Object(error).address)
})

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

/** The server as the caller named it, or the first of a list. Text that is no address may hold a secret, and is left out. */
const serverOf = (target: unknown, use: Use): Attributes =>
  orElse({}, () => {
    const address = respelled(Array.isArray(target) ? target[0] : target, use)
    if (Addr.isAddr(address)) return place("server", address)
    return typeof address === "string" && /^[^\s@/]+:\d+$/.test(address) ? placeOfText("server", address) : {}
  })

/** Runs all of a dial in one span of kind client, with its lookups, attempts and handshake beneath it. */
export const tracedDial = <A, E, R>(
  target: unknown,
  use: Use,
  dial: Effect.Effect<A, E, R>
): Effect.Effect<A, E, R> =>
  Effect.suspend(() =>
    withSpan(
      dial.pipe(
        Effect.tap((socket) =>
          Handle.is(socket)
            ? Effect.annotateCurrentSpan({ ...transportOf(socket), ...endsOf(socket) })
            : Effect.void
        ),
        Effect.tapError((error) => Effect.annotateCurrentSpan("error.type", errorTypeOf(error)))
      ),
      "sockstate.dial",
      { "network.transport": "tcp", ...serverOf(target, use) },
      { kind: "client" }
    )
  )
