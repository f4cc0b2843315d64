import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { dual as dualBy } from "effect/Function"
import type * as Scope from "effect/Scope"
import { decodeDuration, millisOn } from "./effect/compat.js"
import { Contract } from "./engine/Contract.js"
import type { Descriptor } from "./engine/Descriptor.js"
import { dual } from "./engine/dual.js"
import { Handle } from "./engine/Handle.js"
import { tracedDial } from "./lifecycle/spans.js"
import type { NotFramed } from "./model/cures.js"
import {
  type ConnectError,
  type CreateError,
  InspectError,
  type ProxyError,
  type SetOptionError,
  type TlsError
} from "./model/errors.js"
import { refuse } from "./model/Fault.js"
import type { Watched } from "./model/inference.js"
import { phantom, type TypeId } from "./model/phantom.js"
import type { Bound, Connected, Family, IpFamily, SocketLike } from "./model/types.js"
import { uses } from "./names/spelled.js"
import type { FamilyMade, OneOrMore, OnlyIp, Remote } from "./setup/ipTypes.js"
import type { WithSetup } from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"
import type * as Tcp from "./Tcp.js"
import { clientRole } from "./tls/client.js"
import type { Engine } from "./tls/Engine.js"
import { checkRole, handshake } from "./tls/handshake.js"
import type { KnownVersions, Workable } from "./tls/optionTypes.js"
import { Tickets } from "./tls/resumption.js"
import { serverRole, ServerRoles } from "./tls/server.js"
import { keyingMaterialOf } from "./tls/sessions.js"
import { TlsFilter } from "./tls/TlsFilter.js"
import type {
  ClientOptions,
  Connection,
  KeyingMaterialOptions,
  ServerContext,
  ServerOptions,
  Session,
  SessionCache
} from "./tls/tlsTypes.js"
import { connectVia, viaOptionNames } from "./tunnel/connect.js"
import type { FirstHop, IfProxied, ProxyOptions, ProxyUrl } from "./tunnel/tunnelTypes.js"

export type * from "./tls/tlsTypes.js"

/** Every option is optional, so without this a connection whose type is a parameter would pass for the options. */
interface NotHandle {
  readonly [TypeId]?: never
}

type Upgraded<F extends Family> = Effect.Effect<Connection<F>, TlsError>

/**
 * Makes the client's handshake on a connection, and verifies the server's chain and name. The socket keeps its
 * scope, and the handle that was given is stale. Any failure or interruption closes it.
 */
export const client: {
  <Given = []>(
    ...options: Watched<Given, [options?: ClientOptions & KnownVersions<Given> & NotHandle]>
  ): <F extends Family>(self: NotFramed & SocketLike<Connected, "stream", F>) => Upgraded<F>
  <F extends Family, Given = []>(
    self: NotFramed & SocketLike<Connected, "stream", F>,
    ...options: Watched<Given, [options?: ClientOptions & KnownVersions<Given>]>
  ): Upgraded<F>
} = dual(0, "options", (self, options) => phantom(handshake(self, () => clientRole(options ?? {}))))

/**
 * Makes the server's handshake on a connection. The handle that was given is stale, and any failure or interruption
 * closes the socket. Call it in the handler, where a client that stalls holds up no other.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp, Tls } from "sockstate"
 *
 * const server = (identity: Tls.Identity) =>
 *   Effect.gen(function* () {
 *     const context = yield* Tls.serverContext(identity)
 *     yield* Socket.serve(yield* Tcp.listen(8443), (plain) =>
 *       Effect.flatMap(Tls.server(plain, context), Socket.writeAll("hello\n"))
 *     )
 *   })
 * ```
 */
export const server: {
  <Given = [ServerOptions]>(
    ...options: Watched<Given, [options: (ServerOptions | ServerContext) & Workable<Given>]>
  ): <F extends Family>(self: NotFramed & SocketLike<Connected, "stream", F>) => Upgraded<F>
  <F extends Family, Given = [ServerOptions]>(
    self: NotFramed & SocketLike<Connected, "stream", F>,
    ...options: Watched<Given, [options: (ServerOptions | ServerContext) & Workable<Given>]>
  ): Upgraded<F>
} = dual(1, (self, options) => phantom(handshake(self, () => ServerRoles.roleOf(options))))

/** Options of {@link connect}. Here `timeout` covers the handshake too. */
export interface ConnectOptions<F extends IpFamily = IpFamily> extends Tcp.ConnectOptions<F>, ClientOptions {}

const dialAndShake = (
  address: unknown,
  options: ConnectOptions & ProxyOptions
): Effect.Effect<Handle, unknown, Scope.Scope> =>
  Effect.flatMap(
    checkRole(() => clientRole(options, viaOptionNames)),
    (role) =>
      Effect.clockWith((clock) => {
        const began = millisOn(clock)
        const timeLeft = (): number | undefined =>
          options.timeout === undefined
            ? undefined
            : Math.max(0, began + Duration.toMillis(decodeDuration(options.timeout)) - millisOn(clock))
        return Effect.uninterruptibleMask((restore) =>
          Effect.flatMap(restore(connectVia(address, uses.tlsPeer, options)), (plain) =>
            handshake(plain, () => role, timeLeft(), restore)
          )
        )
      })
  )

/**
 * `Tcp.connect` and then {@link client}. With `proxy` it dials as `Tunnel.connect` does, and verifies the target. Keys and
 * options are checked before anything is dialled.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tls } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const connection = yield* Tls.connect("cache.example:6380", { timeout: "5 seconds" })
 *   yield* Socket.writeAll(connection, "PING\r\n")
 *   return yield* Socket.readLine(connection)
 * }).pipe(Effect.scoped)
 * ```
 */
export const connect = <
  const A extends Remote,
  F extends IpFamily = IpFamily,
  E = never,
  R = never,
  Given = [],
  P extends ProxyUrl | undefined = undefined
>(
  address: OneOrMore<A> & OnlyIp<A>,
  ...[options]: Watched<
    Given,
    [
      options?: ConnectOptions<F> &
        ProxyOptions<P> &
        WithSetup<Same | Bound, "stream", FamilyMade<FirstHop<A, P>, F, Given>, E, R> &
        KnownVersions<Given>
    ]
  >
): Effect.Effect<
  Connection<FamilyMade<FirstHop<A, P>, F, Given>>,
  CreateError | SetOptionError | ConnectError | TlsError | IfProxied<P, ProxyError> | E,
  Scope.Scope | R
> => phantom(tracedDial(address, uses.tlsPeer, dialAndShake(address, options ?? {})))

/** Checks a server's options and builds its certificates once, so that a bad key fails at start-up. */
export const serverContext = <Given = [ServerOptions]>(
  ...[options]: Watched<Given, [options: ServerOptions & Workable<Given>]>
): Effect.Effect<ServerContext, TlsError> =>
  Effect.map(
    checkRole(() => serverRole(options)),
    (role) => phantom(new ServerRoles(role))
  )

/** Replaces all of a context's options, for the handshakes that begin from now on. After a failure it is unchanged. */
export const swap: {
  <Given = [ServerOptions]>(
    ...options: Watched<Given, [options: ServerOptions & Workable<Given>]>
  ): (self: ServerContext) => Effect.Effect<void, TlsError>
  <Given = [ServerOptions]>(
    self: ServerContext,
    ...options: Watched<Given, [options: ServerOptions & Workable<Given>]>
  ): Effect.Effect<void, TlsError>
} = dualBy(2, (self: ServerRoles, options: ServerOptions) =>
  checkRole(() => {
    if (self instanceof ServerRoles) return serverRole(options)
    throw refuse("InvalidArgument", "the context must be what Tls.serverContext gave")
  }).pipe(Effect.map((role) => self.swap(role)))
)

/** A place for a client's sessions. One is resumed only with the same name, port and options, while its certificates are valid. */
export const sessionCache: Effect.Effect<SessionCache> = Effect.sync(() => phantom(new Tickets()))

const terms = { error: InspectError, syscall: "getsockopt", takesTls: true }
const inspecting = new Contract({ ...terms, action: "get the TLS session" })
const exporting = new Contract({ ...terms, action: "export keying material" })

const engineOf = ({ filter }: Descriptor): Engine => {
  if (!(filter instanceof TlsFilter)) throw refuse("WrongKind", "it needs a TLS connection")
  return filter.engine
}

/** What the handshake agreed on. */
export const session = (self: Connection): Effect.Effect<Session, InspectError> =>
  inspecting.run(self, (descriptor) => engineOf(descriptor).session!())

/**
 * Derives secret bytes that only the two ends of this connection can (RFC 5705), as channel binding needs. It fails with
 * reason `"Unsupported"` on Deno.
 */
export const exportKeyingMaterial: {
  (options: KeyingMaterialOptions): (self: Connection) => Effect.Effect<Uint8Array, InspectError>
  (self: Connection, options: KeyingMaterialOptions): Effect.Effect<Uint8Array, InspectError>
} = dual(1, (self, options) =>
  exporting.run(self, (descriptor) => {
    const { failure, socket } = engineOf(descriptor)
    if (failure !== undefined) throw failure
    return keyingMaterialOf(socket!, options)
  })
)

/** Whether a value is a TLS connection. */
export const isConnection = (value: unknown): value is Connection =>
  Handle.is(value) && Handle.isEncrypted(value)
