import { Addr } from "@sockstate/addr"
import { host } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Scope from "effect/Scope"
import type * as net from "node:net"
import { closeBehindReply, type ClosePolicy } from "../../closing/Closer.js"
import { callback } from "../../effect/compat.js"
import { firstOf } from "../../effect/race.js"
import { Contract } from "../../engine/Contract.js"
import { type CloseStep, usualClose } from "../../engine/Descriptor.js"
import { Handle } from "../../engine/Handle.js"
import { accepting } from "../../lifecycle/acceptAttempt.js"
import { localAddress } from "../../lifecycle/inspect.js"
import { invalidArgument } from "../../model/arguments.js"
import type { AcceptError, TlsError } from "../../model/errors.js"
import { refuse } from "../../model/Fault.js"
import { phantom } from "../../model/phantom.js"
import { prepareServer, replyPolicy } from "../../server/Server.js"
import { handshake } from "../../tls/handshake.js"
import { ServerRoles } from "../../tls/server.js"
import { nodePath } from "../nodePath.js"
import { checkTls, type Listener, type ServerOptions } from "../serverBridge.js"
import { FedServer, type NodeServer } from "./FedServer.js"
import { currentSurroundings, NetDuplex } from "./NetDuplex.js"
import { StreamDuplex } from "./StreamDuplex.js"

/** Node's servers know only byte streams. */
const feeding = new Contract({ ...accepting.terms, allowed: [{ states: ["Listening"], kinds: ["stream"] }] })

const assertFeedable = (server: NodeServer): void => {
  if (typeof server?.emit !== "function" || typeof server.listen !== "function")
    throw invalidArgument("the server", "one of node:http, https, http2, tls or net", server)
  if (server.listening || FedServer.isFed(server))
    throw refuse("InvalidArgument", "the server is listening already", {
      cure: "Give one call all the listeners, as a list."
    })
  if (!host.isNode && "headersTimeout" in server && server.listenerCount("connection") === 0)
    throw refuse("Unsupported", `the HTTP server of ${host.runtime} takes no connections from outside`)
}

const nodeAddress = (address: Addr.Addr): net.AddressInfo | string =>
  Addr.isIpSocket(address)
    ? { address: String(address.ip), family: address.family === "ipv4" ? "IPv4" : "IPv6", port: address.port }
    : nodePath(address)

/** So that input which the server has not read cannot cut its last reply short. */
const behindReply =
  (policy: ClosePolicy, usual: CloseStep | undefined): CloseStep =>
  (descriptor) =>
    ((descriptor.isAbandoned ? undefined : closeBehindReply(descriptor, policy)) ?? usual)?.(descriptor) ??
    descriptor.release()

/** Waits for a step that calls Node's listeners, which must not run inside a fiber. */
const outsideFiber = (step: () => void): Effect.Effect<void> =>
  Effect.uninterruptible(
    callback((resume) =>
      process.nextTick(() => {
        try {
          step()
        } finally {
          resume(Effect.void)
        }
      })
    )
  )

/** Checks the arguments, and makes the server a listening one until the scope ends. It gives the Effect that serves. */
export const openServer = (
  given: Listener | ReadonlyArray<Listener>,
  server: NodeServer,
  options: ServerOptions = {}
): Effect.Effect<Effect.Effect<void, AcceptError>, AcceptError | TlsError, Scope.Scope> =>
  Effect.gen(function* () {
    for (const listener of [given].flat()) yield* feeding.run(listener, () => {})
    const surroundings = yield* currentSurroundings
    const { tls } = options
    const fed = new FedServer(server)

    const serveOne = (handle: Handle): Effect.Effect<void> => {
      const { endpoint } = Handle.descriptorOf(handle)
      let socket: NetDuplex
      // In one step, since the stream reads from the start, and its first error needs the server's listener.
      const feed = (): void => {
        usualClose.set(
          endpoint,
          behindReply(replyPolicy(options, surroundings.clock), usualClose.get(endpoint))
        )
        socket = NetDuplex.over(handle, surroundings, { allowHalfOpen: server.allowHalfOpen ?? true })
        fed.feed(socket)
      }
      return Effect.acquireUseRelease(
        outsideFiber(feed),
        () => StreamDuplex.released(socket),
        (_, exit) => (exit._tag === "Success" ? Effect.void : outsideFiber(() => socket.destroy()))
      )
    }

    const serving = yield* prepareServer(
      given,
      (plain) =>
        tls === undefined
          ? serveOne(plain)
          : Effect.flatMap(
              handshake(plain, () => ServerRoles.roleOf(tls)),
              serveOne
            ),
      options,
      fed.drain
    )
    yield* checkTls(options)
    const first = [given].flat()[0]!
    const kernel = yield* accepting.run(first, (descriptor) => {
      assertFeedable(server)
      return descriptor.kernel
    })
    const address = nodeAddress(yield* Effect.orDie(localAddress(first)))
    yield* Effect.acquireRelease(
      outsideFiber(() => fed.open(address)),
      () => outsideFiber(() => fed.close())
    )
    kernel.releaseAtExit(() => fed.close())
    return serving
  })

/**
 * Feeds a listener's connections to a server of node:http, https, http2, tls or net, in place of that server's `listen`.
 * Each is a socket as from `toDuplex`, so this works in memory too. The options are those of `Socket.serve`, and `tls`.
 *
 * It runs until it is interrupted, or the listener or the server is closed. Then it drains: idle HTTP connections are closed,
 * HTTP/2 sessions get a GOAWAY, and whatever is still open after `drainTimeout` is destroyed.
 */
export const serve: {
  (
    server: net.Server,
    options?: ServerOptions
  ): (self: Listener | ReadonlyArray<Listener>) => Effect.Effect<void, AcceptError | TlsError>
  (
    self: Listener | ReadonlyArray<Listener>,
    server: net.Server,
    options?: ServerOptions
  ): Effect.Effect<void, AcceptError | TlsError>
} = dual(
  (args) => args.length > 2 || Handle.is(args[0]) || Array.isArray(args[0]),
  (self: unknown, server: net.Server, options?: ServerOptions) =>
    Effect.scoped(
      Effect.flatMap(openServer(phantom(self), server, options), (serving) =>
        firstOf(
          serving,
          callback<void>((resume) => server.once("close", () => resume(Effect.void)))
        )
      )
    )
)
