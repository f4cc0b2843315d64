import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { type Failure, ReplyCall, StreamCall } from "./client/calls.js"
import type { Client, Options, ReplyOf } from "./client/clientTypes.js"
import { Dispatcher } from "./client/Dispatcher.js"
import { Inbox } from "./client/Inbox.js"
import { start } from "./client/lifetime.js"
import { settingsOf } from "./client/settings.js"
import { singly } from "./effect/compat.js"
import { Contract } from "./engine/Contract.js"
import { fromCall } from "./fibers/fromCall.js"
import * as Framed from "./Framed.js"
import { asFramer } from "./framing/contracts.js"
import { invalidArgument } from "./model/arguments.js"
import { ClientError, type CodecError } from "./model/errors.js"
import { refuse } from "./model/Fault.js"
import { Opaque } from "./model/Opaque.js"
import { phantom } from "./model/phantom.js"

export type * from "./client/clientTypes.js"

const contract = new Contract<ClientError>({
  error: phantom(ClientError),
  syscall: "send",
  action: "use a client"
})

const refused = (thrown: unknown): Effect.Effect<never, ClientError> =>
  contract.fail(thrown, undefined, { fields: { mayHaveBeenSent: false } })

const using = <A, E>(
  self: unknown,
  use: (client: Dispatcher) => Effect.Effect<A, E>
): Effect.Effect<A, E | ClientError> =>
  self instanceof Dispatcher
    ? use(self)
    : refused(invalidArgument("the client", "what Client.make gave", self))

/** The latest client of each framed connection. */
const clients = new WeakMap<object, Dispatcher>()

const create = (
  framed: unknown,
  options: Options<unknown, unknown>
): Effect.Effect<Dispatcher, ClientError> => {
  try {
    const client = new Dispatcher(asFramer(framed), settingsOf(options))
    const earlier = clients.get(client.framer.shared)
    if (earlier !== undefined && (earlier.why === undefined || earlier.inFlight.size > 0))
      throw refuse("WrongState", "replies on this connection belong to another client", {
        cure: "Share that one, or connect again."
      })
    clients.set(client.framer.shared, client)
    return Effect.succeed(client)
  } catch (thrown) {
    return refused(thrown)
  }
}

/**
 * Makes a client that matches the replies on a framed connection to its requests, until the current scope closes. From now
 * on the client is the connection's only reader, so finish any handshake first.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Client, Codec, Framed, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const framed = yield* Framed.make(yield* Tcp.connect("localhost:7000"), Codec.lines())
 *   const client = yield* Client.make(framed, { isPush: (line) => line.startsWith("!") })
 *   return yield* Effect.all([Client.request(client, "one"), Client.request(client, "two")], { concurrency: 2 })
 * })
 * ```
 *
 * @category constructors
 */
export const make: {
  <Send, Recv, Push extends Recv = Recv>(
    options?: Options<Send, Recv, Push>
  ): (
    framed: Framed.Framed<Send, Recv>
  ) => Effect.Effect<Client<Send, ReplyOf<Recv, Push>, Push>, ClientError, Scope.Scope>
  <Send, Recv, Push extends Recv = Recv>(
    framed: Framed.Framed<Send, Recv>,
    options?: Options<NoInfer<Send>, Recv, Push>
  ): Effect.Effect<Client<Send, ReplyOf<Recv, Push>, Push>, ClientError, Scope.Scope>
} = dual(
  (args) => args.length > 1 || args[0] instanceof Opaque,
  (framed: Framed.Framed<unknown>, options?: Options<unknown, unknown>) =>
    Effect.uninterruptible(
      Effect.tap(
        Effect.suspend(() => create(framed, options ?? {})),
        (client) => start(client, Framed.recv(framed))
      )
    )
)

/**
 * Sends a request and gives its reply, which for an answer of several frames is the last. If it is interrupted, the request
 * is either never sent, or its answer is thrown away.
 *
 * @category requests
 */
export const request: {
  <Send>(
    message: Send
  ): <Reply>(self: Client<Send, Reply, unknown>) => Effect.Effect<Reply, ClientError | CodecError>
  <Send, Reply>(
    self: Client<Send, Reply, unknown>,
    message: NoInfer<Send>
  ): Effect.Effect<Reply, ClientError | CodecError>
} = dual(2, (self: unknown, message: unknown) =>
  using(self, (client) => fromCall(() => new ReplyCall(message, client)))
)

/**
 * Sends a request each time the Stream runs, and gives every frame of its answer, up to and with the one that `isLast`
 * picks out. If the Stream stops early, the rest is thrown away.
 *
 * @category requests
 */
export const stream: {
  <Send>(
    message: Send
  ): <Reply>(self: Client<Send, Reply, unknown>) => Stream.Stream<Reply, ClientError | CodecError>
  <Send, Reply>(
    self: Client<Send, Reply, unknown>,
    message: NoInfer<Send>
  ): Stream.Stream<Reply, ClientError | CodecError>
} = dual(2, (self: unknown, message: unknown) =>
  Stream.unwrap(
    using(self, (client) =>
      Effect.sync(() => {
        const inbox = new Inbox<Failure>(client.settings.maxUnreadFrames, client.changes)
        const call = new StreamCall(message, inbox)
        const frames = Stream.unwrap(
          Effect.sync(() => client.submit(call)).pipe(Effect.as(singly(inbox.take)))
        )
        return Stream.ensuring(
          frames,
          Effect.sync(() => client.giveUp(call))
        )
      })
    )
  )
)

/**
 * Sends a message that gets no reply. It returns once the message is buffered, and does not wait for `maxInFlight`.
 *
 * @category requests
 */
export const send: {
  <Send>(
    message: Send
  ): (self: Client<Send, unknown, unknown>) => Effect.Effect<void, ClientError | CodecError>
  <Send>(
    self: Client<Send, unknown, unknown>,
    message: NoInfer<Send>
  ): Effect.Effect<void, ClientError | CodecError>
} = dual(2, (self: unknown, message: unknown) =>
  using(self, (client) =>
    Effect.suspend(() =>
      client.why === undefined
        ? Effect.mapError(Framed.send<unknown>(phantom(client.framer), message), (error) =>
            error._tag === "CodecError" ? error : client.errorOf(client.why ?? error, false)
          )
        : Effect.fail(client.errorOf(client.why, false))
    )
  )
)

/**
 * The frames that `isPush` picked out, in order, from the client's start on. Each goes to one reader. The Stream ends when
 * the client's scope closes, and fails if the connection ends first.
 *
 * @category events
 */
export const pushes = <Push>(self: Client<never, unknown, Push>): Stream.Stream<Push, ClientError> =>
  phantom(singly(using(self, (client) => client.pushes.take)))

/**
 * Waits until the client has ended, and gives the cause. Its reason is `"UnexpectedEnd"` if the peer ended the connection, and
 * `"Closed"` if the client's scope closed.
 *
 * @category events
 */
export const closed = (self: Client<never, unknown, unknown>): Effect.Effect<ClientError> =>
  Effect.orDie(
    using(self, (client) =>
      Effect.map(
        client.changes.until(() => client.why !== undefined),
        () => client.errorOf(client.why!, false)
      )
    )
  )
