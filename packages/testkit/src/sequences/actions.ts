// For each action of a call sequence: the sockets that allow it, and the public call that it makes.
import { type Addr, Opt, Socket } from "@sockstate/core"
import { firstOf, type OptionEntry, phantom } from "@sockstate/core/siblings"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import type { Action, Target } from "../model/callTypes.js"
import { turns } from "../runtime/realTime.js"

export const allows = (action: Action, { family, kind, state }: Socket.Socket): boolean => {
  const isDatagram = kind === "datagram"
  const isConnected = state === "Connected"
  switch (action.op) {
    case "bind":
      return state === "Unbound"
    case "listen":
      return state === "Bound" && !isDatagram
    case "accept":
      return state === "Listening"
    case "connect":
      return state === "Unbound" || state === "Bound" || isDatagram
    case "disconnect":
      return isConnected && isDatagram
    case "read":
    case "write":
      return isConnected && kind === "stream"
    case "recv":
    case "send":
      return isConnected && kind !== "stream"
    case "sendTo":
      return isDatagram && (state !== "Unbound" || family === "unix")
    case "recvFrom":
      return isDatagram && state !== "Unbound"
    case "recvMsg":
      return isConnected || (isDatagram && state === "Bound")
    case "pass":
      return isConnected && family === "unix"
    case "peek":
    case "shutdown":
    case "peerAddress":
      return isConnected
    case "localAddress":
      return state !== "Unbound" || family === "unix"
    case "set":
    case "get": {
      const { families, kinds, states }: OptionEntry["limits"] = (phantom(Opt[action.option]) as OptionEntry)
        .limits
      return (
        (action.op === "get" || (states?.includes(state) ?? true)) &&
        (kinds?.includes(kind) ?? true) &&
        families!.includes(family)
      )
    }
    default:
      return true
  }
}

/** What an action needs to know of its sequence. */
export interface Surroundings {
  readonly addressOf: (target: Target, socket: Socket.Socket) => Effect.Effect<Addr.Addr | string>
  readonly pick: (index: number) => Socket.Socket | undefined
}

// Loopback answers within the syscall, so what is not done after a few turns is waiting.
const unlessItWaits = <A, E, R>(call: Effect.Effect<A, E, R>): Effect.Effect<A | string, E, R> =>
  firstOf(call, Effect.as(turns(4), "waits"))

const withSockets = (
  message: Socket.Envelope & { readonly data: Uint8Array }
): Effect.Effect<object, unknown, Scope.Scope> =>
  Effect.map(Effect.forEach(message.fds, Socket.fromAnyFd), (sockets) => {
    const { controlTruncated, credentials, data, from, truncated } = message
    return { data, from, truncated, controlTruncated, credentials, sockets }
  })

/** Makes the call with no regard for types, so that a misuse meets the run-time checks. */
export const perform = (
  action: Action,
  socket: Socket.Socket,
  { addressOf, pick }: Surroundings
): Effect.Effect<unknown, unknown, Scope.Scope> => {
  const self = phantom(socket)
  const at = (
    target: Target,
    call: (address: never) => Effect.Effect<unknown, unknown>
  ): Effect.Effect<unknown, unknown> =>
    Effect.flatMap(addressOf(target, socket), (address) => call(phantom(address)))
  switch (action.op) {
    case "bind":
      return at(action.at, (address) => Socket.bind(self, address, undefined))
    case "listen":
      return Socket.listen(self, { backlog: action.backlog })
    case "accept":
      return Socket.tryAccept(self)
    case "connect":
      return at(action.to, (address) => unlessItWaits(Socket.connect(self, address)))
    case "write":
      return Socket.tryWrite(self, action.text)
    case "send":
      return Socket.trySend(self, action.text)
    case "sendTo":
      return at(action.to, (address) => Socket.trySendTo(self, action.text, address))
    case "read":
      return Socket.tryRead(self, { maxBytes: action.maxBytes })
    case "peek":
      return Socket.tryPeek(self, { maxBytes: action.maxBytes })
    case "recv":
      return Socket.tryRecv(self, { maxBytes: action.maxBytes })
    case "recvFrom":
      return Socket.tryRecvFrom(self, { maxBytes: action.maxBytes })
    case "recvMsg":
      return Effect.flatMap(
        unlessItWaits<unknown, unknown, Scope.Scope>(Socket.recvMsg(self, { maxBytes: action.maxBytes })),
        (got) => {
          const message = Option.isOption(got) ? Option.getOrUndefined(got) : got
          return typeof message === "object" ? withSockets(phantom(message)) : Effect.succeed(got)
        }
      )
    case "pass":
      return unlessItWaits(Socket.sendMsg(self, { data: "@", fds: [pick(action.passed) ?? socket] }))
    case "shutdown":
      return Socket.shutdown(self, action.direction)
    case "set":
      return Effect.asVoid(
        Socket.set(self, phantom(Opt[action.option]), action.option === "Linger" && action.on ? 0 : action.on)
      )
    case "get":
      return Socket.get(self, phantom(Opt[action.option]))
    default:
      return (Socket[action.op] as (socket: never) => Effect.Effect<unknown, unknown, Scope.Scope>)(self)
  }
}
