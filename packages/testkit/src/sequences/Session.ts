// The sockets of one call sequence, and the words for its results.
import { Addr, Opt, Socket, Tcp, Udp, Unix } from "@sockstate/core"
import { Handle, phantom } from "@sockstate/core/siblings"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import type { Call, Protocol, Site, Spot, Target } from "../model/callTypes.js"
import { preview } from "../model/preview.js"
import { allows, perform } from "./actions.js"

// Nagle's algorithm would make what a read finds depend on timing.
const tcp = (family: Socket.IpFamily): Effect.Effect<Socket.Socket, unknown, Scope.Scope> =>
  Effect.flatMap(Tcp.socket(family), Socket.set(Opt.NoDelay, true))

const openers: { readonly [Name in Protocol]: Effect.Effect<Socket.Socket, unknown, Scope.Scope> } = {
  tcp4: tcp("ipv4"),
  tcp6: tcp("ipv6"),
  udp4: Udp.socket("ipv4"),
  udp6: Udp.socket("ipv6"),
  unixStream: Unix.socket("stream"),
  unixDatagram: Unix.socket("datagram"),
  unixSeqpacket: Unix.socket("seqpacket")
}

const hosts = {
  ipv4: ["127.0.0.1", "0.0.0.0", "127.0.0.2"],
  ipv6: ["[::1]", "[::]", "[::ffff:127.0.0.1]"]
}

const wrapping = <A>(list: ReadonlyArray<A>, index: number): A | undefined =>
  list[Math.abs(index) % list.length]

const isLive = (socket: Socket.Socket): boolean => {
  try {
    Handle.assertLive(phantom(socket))
    return true
  } catch {
    return false
  }
}

export class Session {
  /** Every handle so far, newest first. */
  readonly #handles: Array<Socket.Socket> = []
  readonly #chosen: Array<number | string> = []

  constructor(private readonly site: Site) {}

  step(call: Call): Effect.Effect<string, never, Scope.Scope> {
    return Effect.suspend(() => {
      if (call.op === "open") return this.#line(`open ${call.protocol}`, openers[call.protocol])
      if (call.op === "pair") return this.#line(`pair ${call.kind}`, Unix.pair(call.kind))
      const { misuse = false, op, socket: index, ...details } = call
      const socket = wrapping(
        this.#handles.filter((handle) => (isLive(handle) && allows(call, handle)) !== misuse),
        index
      )
      if (socket === undefined) return Effect.succeed(`${op}: no socket`)
      const words = [
        op,
        this.#nameOf(socket),
        ...Object.values(details).map((detail) => JSON.stringify(detail))
      ]
      return this.#line(words.join(" "), perform(call, socket, this))
    })
  }

  readonly pick = (index: number): Socket.Socket | undefined => wrapping(this.#handles.filter(isLive), index)

  readonly addressOf = (target: Target, socket: Socket.Socket): Effect.Effect<Addr.Addr | string> => {
    if (typeof target !== "number") return Effect.succeed(this.#textOf(target, socket))
    const isReachable = (other: Socket.Socket): boolean =>
      isLive(other) &&
      other.state !== "Unbound" &&
      (socket.family === "unix"
        ? other.family === "unix"
        : other.family !== "unix" && other.kind === socket.kind) &&
      (socket.kind === "datagram" || other.state !== "Connected")
    const other = wrapping(this.#handles.filter(isReachable), target)
    const fallback = this.#textOf({ host: 0, port: 0 }, socket)
    if (other === undefined) return Effect.succeed(fallback)
    return Effect.match(Socket.localAddress(phantom(other) as Socket.Socket<"Bound">), {
      onFailure: () => fallback,
      onSuccess: (address) => {
        if (!Addr.isIpSocket(address) || address.family === socket.family) return address
        return socket.family === "ipv6" ? Addr.toMapped(address) : `127.0.0.1:${address.port}`
      }
    })
  }

  #textOf({ host, port }: Spot, { family }: Socket.Socket): Addr.Addr | string {
    const { directory, ports } = this.site
    if (family !== "unix")
      return `${wrapping(hosts[family as Socket.IpFamily], host)}:${port < 0 ? 0 : wrapping(ports, port)}`
    return port < 0 ? Addr.unnamed : `${host % 2 === 0 ? "unix:" : "@"}${directory}/${port}`
  }

  #nameOf(socket: Socket.Socket): string {
    return `#${this.#handles.length - this.#handles.indexOf(socket)}`
  }

  #line(
    call: string,
    result: Effect.Effect<unknown, unknown, Scope.Scope>
  ): Effect.Effect<string, never, Scope.Scope> {
    return Effect.match(result, {
      onFailure: (error) => `${call} fails: ${this.#show(error)}`,
      onSuccess: (value) => `${call} gives ${this.#show(value)}`
    })
  }

  #ordinal(choice: number | string): string {
    if (!this.#chosen.includes(choice)) this.#chosen.push(choice)
    return `chosen${this.#chosen.indexOf(choice) + 1}`
  }

  #showAddress(address: Addr.Addr): string {
    const { directory, ports } = this.site
    const text = String(address)
    if (!Addr.isIpSocket(address))
      return /^@[\da-f]{5}$/.test(text) ? `@${this.#ordinal(text)}` : text.replace(directory, "site")
    const { port } = address
    return text.replace(
      /\d+$/,
      port === 0 ? "0" : ports.includes(port) ? `port${ports.indexOf(port)}` : this.#ordinal(port)
    )
  }

  /** Also notes each new socket in a result. */
  #show(value: unknown): string {
    if (Socket.isSocket(value)) {
      this.#handles.unshift(value)
      return `${this.#nameOf(value)} <${value.state}, ${value.kind}, ${value.family}>`
    }
    if (typeof value !== "object" || value === null || Duration.isDuration(value))
      return String(value ?? "nothing")
    if (value instanceof Uint8Array) return `${value.length} bytes ${preview(value)}`
    if (Addr.isAddr(value)) return this.#showAddress(value)
    if (Option.isOption(value)) return Option.isSome(value) ? this.#show(value.value) : "none"
    if (Array.isArray(value)) return `[${value.map((item) => this.#show(item)).join(", ")}]`
    if ("reason" in value)
      return ["_tag", "reason", "code"].flatMap((key) => Reflect.get(value, key) ?? []).join(" ")
    return `{ ${Object.entries(value)
      .map(([key, field]) => `${key}: ${this.#show(field)}`)
      .join(", ")} }`
  }
}
