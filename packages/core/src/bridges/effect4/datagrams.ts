import type { Addr } from "@sockstate/addr"
import type { NonEmptyReadonlyArray } from "effect/Array"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as NetAddress from "effect/net/NetAddress"
import * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import * as Net from "effect/socket/DatagramSocket"
import { childScope } from "../../effect/compat.js"
import { Signal } from "../../effect/Signal.js"
import { localAddress } from "../../lifecycle/inspect.js"
import { close } from "../../lifecycle/lifetime.js"
import { recvBatch, sendBatch } from "../../message/batch.js"
import { maxBatch } from "../../message/datagrams.js"
import type { ErrorFields, Reason } from "../../model/errors.js"
import type { Bound, Connected, IpFamily, Socket } from "../../model/types.js"
import { setOption } from "../../options/OptionEntry.js"
import * as Opt from "../../options/table.js"
import { withServices } from "../Transport.js"
import { fromNetInet, fromNetIp, toNetInet } from "./addresses.js"

type Udp = Socket<Bound | Connected, "datagram", IpFamily>

const ioKinds: { readonly [Name in Reason]?: Net.IoErrorKind } = {
  MessageTooLarge: "MessageTooLarge",
  HostUnreachable: "Unreachable",
  NetworkUnreachable: "Unreachable",
  ConnectionRefused: "ConnectionRefused",
  PermissionDenied: "PermissionDenied"
}

const openKinds = ["AddressInUse", "AddressNotAvailable", "PermissionDenied"] as const

const closedError = (): Net.DatagramSocketError =>
  new Net.DatagramSocketError({ reason: new Net.DatagramSocketClosedError() })

const openFailure = (cause: unknown): Net.DatagramSocketError => {
  const kind = openKinds.find((name) => name === Object(cause).reason) ?? "Unknown"
  return new Net.DatagramSocketError({ reason: new Net.DatagramSocketOpenError({ kind, cause }) })
}

const ioFailure = (
  cause: ErrorFields,
  address: NetAddress.InetAddress | undefined | "read"
): Net.DatagramSocketError => {
  const fields = { kind: ioKinds[cause.reason] ?? "Unknown", cause }
  if (cause.reason === "Closed") return closedError()
  return new Net.DatagramSocketError({
    reason:
      address === "read"
        ? new Net.DatagramSocketReadError(fields)
        : new Net.DatagramSocketWriteError({ ...fields, address })
  })
}

class Received implements Net.Datagram {
  #address: NetAddress.InetAddress | undefined = undefined

  constructor(
    readonly payload: Uint8Array,
    readonly from: Addr.IpSocket
  ) {}

  get address(): NetAddress.InetAddress {
    return (this.#address ??= toNetInet(this.from))
  }
}

const destinationOf = (outgoing: Net.OutgoingDatagram): Addr.IpSocket | undefined => {
  const target = outgoing instanceof Received ? outgoing : outgoing.address
  if (target === undefined || target instanceof Received) return target?.from
  return fromNetInet(NetAddress.isInetAddress(target) ? target : target.address)
}

const join =
  (socket: Udp): Net.Reader["joinMulticast"] =>
  ({ group, interface: device, source }) => {
    const address = fromNetIp(group)
    const suffix =
      `${source === undefined ? "" : "Source"}Membership${address.family === "ipv4" ? "V4" : "V6"}` as const
    const membership = {
      group: address,
      source: source && fromNetIp(source),
      interface: typeof device === "object" ? fromNetIp(device) : device
    }
    return Effect.acquireRelease(
      Effect.mapError(Effect.asVoid(setOption(socket, Opt[`Add${suffix}`], membership)), (cause) =>
        cause.reason === "Closed" ? closedError() : openFailure(cause)
      ),
      () => Effect.ignore(setOption(socket, Opt[`Drop${suffix}`], membership))
    )
  }

/** Options of {@link makeDatagramSocket}. */
export interface DatagramOptions {
  /** Told of an ICMP report that no write is left to fail with. Receiving goes on. */
  readonly onError?: ((error: Net.DatagramSocketError) => void) | undefined
}

const readerOf = (socket: Udp, address: Addr.IpSocket, options: DatagramOptions | undefined): Net.Reader => {
  const pull: Net.Reader["pull"] = Effect.matchEffect(recvBatch(socket), {
    onSuccess: (batch) =>
      Effect.succeed(
        batch.map(({ data, from }) => new Received(data, from)) as unknown as NonEmptyReadonlyArray<Received>
      ),
    onFailure: (cause) => {
      const error = ioFailure(cause, "read")
      if (ioKinds[cause.reason] === undefined) return Effect.fail(error)
      return Effect.andThen(Effect.ignoreCause(Effect.sync(() => options?.onError?.(error))), pull)
    }
  })
  // There is no queue but the kernel's, so nothing is dropped here.
  return { pull, address: toNetInet(address), dropped: () => 0, joinMulticast: join(socket) }
}

const send = (
  socket: Udp,
  datagrams: ReadonlyArray<Net.OutgoingDatagram>
): Effect.Effect<void, Net.DatagramSocketError> => {
  const run = datagrams
    .slice(0, maxBatch)
    .map((outgoing) => ({ data: outgoing.payload, to: destinationOf(outgoing) }))
  return Effect.matchEffect(sendBatch(socket as Socket<Connected, "datagram", IpFamily>, run), {
    onSuccess: () => (datagrams.length > maxBatch ? send(socket, datagrams.slice(maxBatch)) : Effect.void),
    onFailure: (cause) => {
      const to = run[cause.sent ?? 0]?.to
      return Effect.fail(ioFailure(cause, to && toNetInet(to)))
    }
  })
}

/**
 * A datagram socket that runs `open` for each reader, one at a time, and closes that socket with the reader's
 * scope. Writes wait while no reader is open. Both directions work in batches.
 */
export const makeDatagramSocket = <E, R>(
  open: Effect.Effect<Udp, E, R>,
  options?: DatagramOptions
): Effect.Effect<Net.DatagramSocket, never, Exclude<R, Scope.Scope>> =>
  Effect.map(withServices(open), (opening) => {
    const turn = Semaphore.makeUnsafe(1)
    const opened = new Signal()
    let current: Udp | undefined

    const acquire = Effect.gen(function* () {
      yield* Effect.acquireRelease(Semaphore.take(turn, 1), () => Semaphore.release(turn, 1), {
        interruptible: true
      })
      const socket = yield* Effect.mapError(opening, openFailure)
      yield* Effect.acquireRelease(
        Effect.sync(() => {
          current = socket
          opened.changed()
        }),
        () => {
          current = undefined
          return Effect.ignore(close(socket))
        }
      )
      return readerOf(socket, yield* Effect.mapError(localAddress(socket), openFailure), options)
    })
    // In a scope of its own, so that a reader which fails to open gives its turn back at once.
    const reader = Effect.uninterruptibleMask((restore) =>
      Effect.flatMap(Effect.flatMap(Effect.scope, childScope), (scope) =>
        Effect.onError(restore(Scope.provide(acquire, scope)), (cause) =>
          Scope.close(scope, Exit.failCause(cause))
        )
      )
    )
    const writeAll = (
      datagrams: ReadonlyArray<Net.OutgoingDatagram>
    ): Effect.Effect<void, Net.DatagramSocketError> =>
      Effect.flatMap(
        opened.until(() => current !== undefined),
        () => (current === undefined ? writeAll(datagrams) : send(current, datagrams))
      )

    return Net.make({
      reader,
      writer: Effect.succeed({ write: (datagram) => writeAll([datagram]), writeAll })
    })
  })

/** {@link makeDatagramSocket} as a Layer. */
export const layerDatagramSocket = <E, R>(
  open: Effect.Effect<Udp, E, R>,
  options?: DatagramOptions
): Layer.Layer<Net.DatagramSocket, never, Exclude<R, Scope.Scope>> =>
  Layer.effect(Net.DatagramSocket, makeDatagramSocket(open, options))
