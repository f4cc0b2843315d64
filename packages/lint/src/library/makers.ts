// The calls that make a handle in the current scope, and what is known of it.
import type { AbstractState, Applied, Handle, Value } from "../model/types.js"
import { fresh, list, newHandle } from "../model/values.js"

type Make = (made: (known: Partial<Handle>) => Value, args: ReadonlyArray<Value>) => Value

const textOf = (value: Value | undefined): string | undefined =>
  typeof value?.constant?.is === "string" ? value.constant.is : undefined

const one =
  (state: string, kind?: string): Make =>
  (made) =>
    made({ kind, states: [state] })

const unix =
  (state: string): Make =>
  (made, [, options]) =>
    made({ kind: options === undefined ? "stream" : textOf(options.fields?.get("kind")), states: [state] })

const accepted: Make = (made, [listener]) => made({ kind: listener?.handle.kind, states: ["Connected"] })
const claimed: Make = (made, [, claim]) => made({ kind: textOf(claim?.fields?.get("kind")) })
const other: Make = (made) => made({})
const layered: Make = (made, [under]) => made({ over: under?.handle })
const descriptor: Make = (made) => made({ kind: "descriptor" })

export const makers = new Map<string, Make>(
  Object.entries({
    "Tcp.socket": one("Unbound", "stream"),
    "Tcp.listen": one("Listening", "stream"),
    "Tcp.listenFirst": one("Listening", "stream"),
    "Tcp.listenAll": (made) => list([made({ kind: "stream", states: ["Listening"] })]),
    "Tcp.connect": one("Connected", "stream"),
    "Tls.connect": one("Connected", "stream"),
    "Tunnel.connect": one("Connected", "stream"),
    "Udp.socket": one("Unbound", "datagram"),
    "Udp.bind": one("Bound", "datagram"),
    "Udp.bindFirst": one("Bound", "datagram"),
    "Unix.socket": (made, [kind]) => made({ kind: textOf(kind), states: ["Unbound"] }),
    "Unix.bind": one("Bound", "datagram"),
    "Unix.listen": unix("Listening"),
    "Unix.connect": unix("Connected"),
    "Unix.pair": (made, [kind]) =>
      list([0, 1].map(() => made({ kind: textOf(kind), states: ["Connected"] }))),
    "Spec.bind": one("Bound", "datagram"),
    "Spec.listen": one("Listening", "stream"),
    "Spec.connect": one("Connected", "stream"),
    "Socket.make": (made, [options]) =>
      made({ kind: textOf(options?.fields?.get("type")), states: ["Unbound"] }),
    "Socket.accept": accepted,
    "Socket.tryAccept": accepted,
    "Socket.clone": (made, [source]) => made({ ...source?.handle, descriptor: {}, isCertain: true }),
    "Socket.fromFd": claimed,
    "Socket.fromAnyFd": other,
    "Activation.take": claimed,
    "Node.fromDuplex": one("Connected", "stream"),
    "Framed.make": layered,
    "Client.make": layered,
    "Fd.adopt": descriptor,
    "Fd.duplicate": descriptor
  } satisfies { readonly [name: string]: Make })
)

/** What a call makes, if it is one of these. */
export const make = ({ args, name, site }: Applied, state: AbstractState): Value | undefined =>
  makers.get(name)?.((known) => {
    const handle = newHandle(known)
    state.scope?.push({ handle, call: name, site })
    return fresh({ handle })
  }, args)
