import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { typeOf } from "./abi/families.js"
import type { DurationInput } from "./effect/compat.js"
import { Endpoint } from "./engine/Endpoint.js"
import { Handle } from "./engine/Handle.js"
import { kernelOf } from "./engine/Kernel.js"
import { withOwner } from "./engine/Owner.js"
import { create, open } from "./lifecycle/open.js"
import type { SocketFileOptions } from "./lifecycle/socketFile.js"
import * as transitions from "./lifecycle/transitions.js"
import * as transitionTable from "./lifecycle/transitionTable.js"
import { oneOf } from "./model/arguments.js"
import type { BindError, ConnectError, CreateError, ListenError } from "./model/errors.js"
import { check } from "./model/Fault.js"
import type { IfLeftOut, Watched } from "./model/inference.js"
import { phantom } from "./model/phantom.js"
import type { Bound, Connected, Listening, Socket, Unbound } from "./model/types.js"
import type { Path } from "./names/spelled.js"
import type { WithSetup } from "./setup/oneStep.js"
import { runOptional } from "./setup/Pipeline.js"
import type { Same } from "./setup/setupTypes.js"
import { connectUnix, kinds, pathOf, unix } from "./setup/unix.js"

export { peerCredentials, peerGroups, peerPidfd, peerSecurityContext } from "./options/identity.js"
export type { Credentials } from "./abi/credentials.js"
export type { Path, SocketFileOptions }

/** The kinds of Unix socket. */
export type Kind = "stream" | "datagram" | "seqpacket"

/** A new Unix socket, from socket(2), owned by the current scope. */
export const socket = <K extends Kind>(
  kind: K
): Effect.Effect<Socket<Unbound, K, "unix">, CreateError, Scope.Scope> => open(unix(kind), Effect.succeed)

/** Two unnamed sockets connected to each other, from socketpair(2), owned by the current scope. */
export const pair = <K extends Kind>(
  kind: K
): Effect.Effect<
  readonly [Socket<Connected, K, "unix">, Socket<Connected, K, "unix">],
  CreateError,
  Scope.Scope
> =>
  withOwner((owner, context) =>
    create.runOn(
      () => kernelOf(context),
      (kernel) => {
        const { constants } = kernel.driver
        const type = typeOf(constants, oneOf("the kind", kind, kinds))
        const fds = new Int32Array(2)
        owner.assertOpen()
        check(kernel.driver.socketpair(constants.AF_UNIX, type, 0, fds), { syscall: "socketpair" })
        return phantom(
          Array.from(fds, (fd) => Handle.open(new Endpoint(kernel, "Connected", kind, "unix"), fd, owner))
        )
      }
    )
  )

const setUpAndBind = <K extends Kind>(
  unbound: Socket<Unbound, K, "unix">,
  address: Addr.Unix | Path | string,
  options: (SocketFileOptions & { readonly setup?: unknown }) | undefined
): Effect.Effect<Socket<Bound, K, "unix">, BindError> =>
  Effect.flatMap(runOptional(options?.setup, unbound), (ready) =>
    Effect.flatMap(pathOf(transitionTable.bind, ready, address), (path) =>
      transitions.bind(ready, path, options)
    )
  )

type KindMade<K, Given> = NoInfer<K | IfLeftOut<Given, "kind", "stream">>

/** Options of {@link listen}. */
export interface ListenOptions<K extends "stream" | "seqpacket" = "stream" | "seqpacket">
  extends SocketFileOptions, transitions.ListenOptions {
  /** Default `"stream"`. */
  readonly kind?: K | undefined
}

/**
 * Makes a socket, binds it and listens. If a step fails, the socket is closed and its file removed.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Unix } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const listener = yield* Unix.listen("/run/app.sock")
 *   yield* Socket.serve(listener, (connection) => Socket.writeAll(connection, "hello\n"))
 * }).pipe(Effect.scoped)
 * ```
 */
export const listen = <K extends "stream" | "seqpacket" = "stream", E = never, R = never, Given = []>(
  address: Addr.Unix | Path | string,
  ...[options]: Watched<
    Given,
    [options?: ListenOptions<K> & WithSetup<Same, KindMade<K, Given>, "unix", E, R>]
  >
): Effect.Effect<
  Socket<Listening, KindMade<K, Given>, "unix">,
  CreateError | BindError | ListenError | E,
  Scope.Scope | R
> =>
  open(unix((options?.kind ?? "stream") as K, ["stream", "seqpacket"]), (unbound) =>
    Effect.flatMap(setUpAndBind(unbound, address, options), (bound) => transitions.listen(bound, options))
  )

/** Makes a datagram socket and binds it. */
export const bind = <E = never, R = never>(
  address: Addr.Unix | Path | string,
  options?: SocketFileOptions & WithSetup<Same, "datagram", "unix", E, R>
): Effect.Effect<Socket<Bound, "datagram", "unix">, CreateError | BindError | E, Scope.Scope | R> =>
  open(unix("datagram"), (unbound) => setUpAndBind(unbound, address, options))

/** Options of {@link connect}. */
export interface ConnectOptions<K extends Kind = Kind> {
  /** Default `"stream"`. */
  readonly kind?: K | undefined
  /** How long to wait while the listener's backlog is full. By default there is no limit. */
  readonly timeout?: DurationInput | undefined
}

/**
 * Makes a socket and connects it. While the listener's backlog is full, it waits.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Unix } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const connection = yield* Unix.connect("/run/app.sock")
 *   return yield* Socket.readLine(connection)
 * }).pipe(Effect.scoped)
 * ```
 */
export const connect = <K extends Kind = "stream", E = never, R = never, Given = []>(
  address: Addr.Unix | Path | string,
  ...[options]: Watched<
    Given,
    [options?: ConnectOptions<K> & WithSetup<Same | Bound, KindMade<K, Given>, "unix", E, R>]
  >
): Effect.Effect<
  Socket<Connected, KindMade<K, Given>, "unix">,
  CreateError | ConnectError | E,
  Scope.Scope | R
> => connectUnix(address, options ?? {})
