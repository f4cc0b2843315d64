import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { ip, open } from "./lifecycle/open.js"
import * as transitions from "./lifecycle/transitions.js"
import type { BindError, ConnectError, CreateError, ListenError, SetOptionError } from "./model/errors.js"
import type { Watched } from "./model/inference.js"
import { phantom } from "./model/phantom.js"
import type { Bound, Connected, IpFamily, Listening, Socket, Unbound } from "./model/types.js"
import { type HostAndPort, uses } from "./names/spelled.js"
import { ReuseAddress, ReusePort } from "./options/socket.js"
import { bindAll, bindFirst, bindOne, type LocalOptions } from "./setup/binding.js"
import type { DialOptions } from "./setup/dial.js"
import type { FamilyMade, OneOrMore, Local, OnlyIp, Remote } from "./setup/ipTypes.js"
import { configure, onlyIfOn, type WithSetup } from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"
import { connectTo, type Options, settingsOf } from "./setup/tcp.js"

export type { HostAndPort, Options }

/**
 * A new TCP socket, from socket(2), owned by the current scope. It has the kernel's defaults.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Opt, Socket, Tcp } from "sockstate"
 *
 * const listener = Tcp.socket("ipv6").pipe(
 *   Effect.flatMap(Socket.set(Opt.OnlyV6, false)), // Unbound
 *   Effect.flatMap(Socket.bind("[::]:8080")), // Bound
 *   Effect.flatMap(Socket.listen({ backlog: 1024 })) // Listening
 * )
 * ```
 */
export const socket = <F extends IpFamily>(
  family: F
): Effect.Effect<Socket<Unbound, "stream", F>, CreateError, Scope.Scope> =>
  open(ip("stream", family), Effect.succeed)

/** Options of {@link listen}. */
export interface ListenOptions<F extends IpFamily = IpFamily>
  extends Options, LocalOptions<F>, transitions.ListenOptions {
  /** `Opt.ReuseAddress`. Default true, so that a server can restart at once. */
  readonly reuseAddress?: boolean | undefined
}

type Listen<A, F, E = never, R = never, Given = []> = Effect.Effect<
  Socket<Listening, "stream", FamilyMade<A, F, Given>>,
  CreateError | SetOptionError | BindError | ListenError | E,
  Scope.Scope | R
>

const listenOn =
  (options: ListenOptions) =>
  (local: Addr.IpSocket): Listen<never, never> =>
    open(ip("stream", local.family), (unbound) =>
      configure(
        unbound,
        options,
        [ReuseAddress, options.reuseAddress ?? true],
        [ReusePort, onlyIfOn(options.reusePort)],
        ...settingsOf(options)
      ).pipe(
        Effect.flatMap(() => transitions.bind(unbound, local)),
        Effect.flatMap((bound) => transitions.listen(bound, options)),
        Effect.map(phantom)
      )
    )

/**
 * Makes a socket, binds it and listens. A port alone means every interface of both families, or of IPv4 on a
 * host without IPv6. A name must have exactly one address, but `localhost` may have both, and then means IPv4.
 * If a step fails, the socket is closed.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const listener = yield* Tcp.listen(8080)
 *   yield* Socket.serve(listener, (connection) => Socket.writeAll(connection, "hello\n"))
 * }).pipe(Effect.scoped)
 * ```
 */
export const listen = <
  const A extends Local,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  address: A & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [options?: ListenOptions<F> & WithSetup<Same, "stream", FamilyMade<A, F, Given>, E, R>]
  >
): Listen<A, F, E, R, Given> => bindOne(address, uses.tcpLocal, options ?? {}, listenOn(options ?? {}))

/** {@link listen} on the first of these addresses that is free. A name stands for all of its addresses. */
export const listenFirst = <
  const A extends Local,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  addresses: ReadonlyArray<A & OnlyIp<A>>,
  ...[options]: Watched<
    Given,
    [options?: ListenOptions<F> & WithSetup<Same, "stream", FamilyMade<A, F, Given>, E, R>]
  >
): Listen<A, F, E, R, Given> => bindFirst(addresses, uses.tcpLocal, options ?? {}, listenOn(options ?? {}))

/**
 * {@link listen} on every address of a name, all on one port; port 0 finds one that is free on all. If one fails, none
 * stays open, but IPv6 is passed over on a host that has none. `Socket.serve` takes the list.
 */
export const listenAll = <
  const A extends Local,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  address: A & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [options?: ListenOptions<F> & WithSetup<Same, "stream", FamilyMade<A, F, Given>, E, R>]
  >
): Effect.Effect<
  ReadonlyArray<Socket<Listening, "stream", FamilyMade<A, F, Given>>>,
  CreateError | SetOptionError | BindError | ListenError | E,
  Scope.Scope | R
> => bindAll(address, uses.tcpLocal, options ?? {}, listenOn)

/** Options of {@link connect}. */
export interface ConnectOptions<F extends IpFamily = IpFamily> extends Options, DialOptions<F> {}

/**
 * Connects to an address, a name, or the first of a list that answers. Each attempt has a new socket with the
 * same options. Only the winner stays open; when all fail, the error's `attempts` has the error of each.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const connection = yield* Tcp.connect("localhost:8080", { timeout: "5 seconds" })
 *   yield* Socket.writeAll(connection, "PING\n")
 *   return yield* Socket.readLine(connection)
 * }).pipe(Effect.scoped)
 * ```
 */
export const connect = <
  const A extends Remote,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = []
>(
  address: OneOrMore<A> & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [options?: ConnectOptions<F> & WithSetup<Same | Bound, "stream", FamilyMade<A, F, Given>, E, R>]
  >
): Effect.Effect<
  Socket<Connected, "stream", FamilyMade<A, F, Given>>,
  CreateError | SetOptionError | ConnectError | E,
  Scope.Scope | R
> => phantom(connectTo(address, uses.tcpPeer, options ?? {}))
