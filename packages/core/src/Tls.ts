import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { dual as dualBy } from "effect/Function"
import type * as Scope from "effect/Scope"
import { decodeDuration, millisOn } from "./effect/compat.js"
import { Contract } from "./engine/Contract.js"
import { dual } from "./engine/dual.js"
import { Handle } from "./engine/Handle.js"
import {
  type ConnectError,
  type CreateError,
  InspectError,
  type SetOptionError,
  type TlsError
} from "./model/errors.js"
import { refuse } from "./model/Fault.js"
import type { Watched } from "./model/inference.js"
import { phantom } from "./model/phantom.js"
import type { Bound, Connected, Family, IpFamily, SocketLike } from "./model/types.js"
import { uses } from "./names/spelled.js"
import type { FamilyMade, OneOrMore, OnlyIp, Remote } from "./setup/ipTypes.js"
import type { WithSetup } from "./setup/oneStep.js"
import type { Same } from "./setup/setupTypes.js"
import { connectTo } from "./setup/tcp.js"
import type * as Tcp from "./Tcp.js"
import { clientRole } from "./tls/client.js"
import { checkOptions, handshake } from "./tls/handshake.js"
import { serverRole, ServerRoles } from "./tls/server.js"
import { Tickets } from "./tls/sessions.js"
import { TlsFilter } from "./tls/TlsFilter.js"
import type {
  ClientOptions,
  Connection,
  ServerContext,
  ServerOptions,
  Session,
  SessionCache
} from "./tls/tlsTypes.js"

export type * from "./tls/tlsTypes.js"

type Upgraded<F extends Family> = Effect.Effect<Connection<F>, TlsError>

/**
 * Makes the client's handshake on a connection, and verifies the server's chain and name. The socket keeps its
 * scope, and the handle that was given is stale. Any failure or interruption closes it.
 */
export const client: {
  (options?: ClientOptions): <F extends Family>(self: SocketLike<Connected, "stream", F>) => Upgraded<F>
  <F extends Family>(self: SocketLike<Connected, "stream", F>, options?: ClientOptions): Upgraded<F>
} = dual(0, "options", (self, options) => phantom(handshake(self, () => clientRole(options ?? {}))))

/** {@link client} for the server's side. Call it in the handler, where a client that stalls holds up no other. */
export const server: {
  (
    options: ServerOptions | ServerContext
  ): <F extends Family>(self: SocketLike<Connected, "stream", F>) => Upgraded<F>
  <F extends Family>(
    self: SocketLike<Connected, "stream", F>,
    options: ServerOptions | ServerContext
  ): Upgraded<F>
} = dual(1, (self, options) => phantom(handshake(self, () => ServerRoles.roleOf(options))))

/** Options of {@link connect}. Here `timeout` covers the handshake too. */
export interface ConnectOptions<F extends IpFamily = IpFamily> extends Tcp.ConnectOptions<F>, ClientOptions {}

/** `Tcp.connect` and then {@link client}. Keys and options are checked before anything is dialled. */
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
  Connection<FamilyMade<A, F, Given>>,
  CreateError | SetOptionError | ConnectError | TlsError | E,
  Scope.Scope | R
> =>
  Effect.flatMap(
    checkOptions(() => clientRole(options ?? {})),
    (role) =>
      Effect.clockWith((clock) => {
        const began = millisOn(clock)
        const timeLeft = (): number | undefined =>
          options?.timeout === undefined
            ? undefined
            : Math.max(0, began + Duration.toMillis(decodeDuration(options.timeout)) - millisOn(clock))
        return Effect.uninterruptibleMask((restore) =>
          Effect.flatMap(restore(connectTo(address, uses.tlsPeer, options ?? {})), (plain) =>
            phantom(handshake(plain, () => role, timeLeft(), restore))
          )
        )
      })
  )

/** Checks a server's options and builds its certificates once, so that a bad key fails at start-up. */
export const serverContext = (options: ServerOptions): Effect.Effect<ServerContext, TlsError> =>
  checkOptions(() => phantom(new ServerRoles(serverRole(options))))

/** Replaces all of a context's options, for the handshakes that begin from now on. After a failure it is unchanged. */
export const swap: {
  (options: ServerOptions): (self: ServerContext) => Effect.Effect<void, TlsError>
  (self: ServerContext, options: ServerOptions): Effect.Effect<void, TlsError>
} = dualBy(2, (self: unknown, options: ServerOptions) =>
  checkOptions(() => {
    if (!(self instanceof ServerRoles))
      throw refuse("InvalidArgument", "the context must be what Tls.serverContext gave")
    self.swap(serverRole(options))
  })
)

/** A place for a client's sessions. One is resumed only with the same name, port, keys and authorities. */
export const sessionCache: Effect.Effect<SessionCache> = Effect.sync(() => phantom(new Tickets()))

const inspecting = new Contract({
  error: InspectError,
  syscall: "getsockopt",
  action: "get the TLS session",
  takesTls: true
})

/** What the handshake agreed on. */
export const session = (self: Connection): Effect.Effect<Session, InspectError> =>
  inspecting.run(self, ({ filter }) => {
    if (!(filter instanceof TlsFilter)) throw refuse("WrongKind", "it needs a TLS connection")
    return filter.session!()
  })

/** Whether a value is a TLS connection. */
export const isConnection = (value: unknown): value is Connection =>
  Handle.is(value) && Handle.isEncrypted(value)
