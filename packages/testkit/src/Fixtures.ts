import { type Addr, type Connected, type Listening, Socket, Tcp, Tls, Udp, Unix } from "@sockstate/core"
import type { IfUndefined, Watched } from "@sockstate/core/siblings"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Scope from "effect/Scope"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { authority } from "./Certificates.js"
import { currentProcess } from "./driver/processes.js"

/** A fixture that cannot be made is a defect of the test's surroundings, so it has no error type. */
export type Fixture<A> = Effect.Effect<A, never, Scope.Scope>

/** Two sockets connected to each other. */
export type Pair<K extends Socket.Kind, F extends Socket.Family> = readonly [
  Socket.Socket<Connected, K, F>,
  Socket.Socket<Connected, K, F>
]

/** A listener and the address to reach it at. */
export interface Listener<F extends Socket.Family, K extends Socket.Kind = "stream"> {
  readonly listener: Socket.Socket<Listening, K, F>
  readonly address: Addr.OfFamily<F>
}

/** What an optional argument `A` comes to. */
type Chosen<A, Given, Default> = NoInfer<
  A | (Given extends readonly [infer Value] ? IfUndefined<Value, Default> : never)
>

const freePort = (family: Socket.IpFamily | undefined): string =>
  family === "ipv6" ? "[::1]:0" : "127.0.0.1:0"

/** A TCP listener on a free loopback port. The default family is IPv4. */
export const tcpListener = <F extends Socket.IpFamily = "ipv4", Given = []>(
  ...[family]: Watched<Given, [family?: F]>
): Fixture<Listener<Chosen<F, Given, "ipv4">>> =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen(freePort(family))
    return { listener, address: yield* Socket.localAddress(listener) } as never
  }).pipe(Effect.orDie)

/** A TCP connection over loopback: the end that connected, then the end that was accepted. */
export const tcpPair = <F extends Socket.IpFamily = "ipv4", Given = []>(
  ...[family]: Watched<Given, [family?: F]>
): Fixture<Pair<"stream", Chosen<F, Given, "ipv4">>> =>
  Effect.gen(function* () {
    const { address, listener } = yield* tcpListener<Socket.IpFamily>(family)
    const pair = [yield* Tcp.connect(address), yield* Socket.accept(listener)] as const
    yield* Socket.close(listener)
    return pair as Pair<"stream", F>
  }).pipe(Effect.orDie)

/** A TLS connection over {@link tcpPair}, under a throwaway authority: the client, then the server. */
export const tlsPair = <F extends Socket.IpFamily = "ipv4", Given = []>(
  ...[family]: Watched<Given, [family?: F]>
): Fixture<readonly [Tls.Connection<Chosen<F, Given, "ipv4">>, Tls.Connection<Chosen<F, Given, "ipv4">>]> =>
  Effect.gen(function* () {
    const [near, far] = yield* tcpPair<F>(family)
    const { ca, issue } = yield* authority()
    const accepting = yield* Effect.forkScoped(Tls.server(far, yield* issue(["127.0.0.1", "::1"])))
    return [yield* Tls.client(near, { ca }), yield* Fiber.join(accepting)] as const
  }).pipe(Effect.orDie)

/** Two UDP sockets on loopback, each connected to the other. */
export const udpPair = <F extends Socket.IpFamily = "ipv4", Given = []>(
  ...[family]: Watched<Given, [family?: F]>
): Fixture<Pair<"datagram", Chosen<F, Given, "ipv4">>> =>
  Effect.gen(function* () {
    const [left, right] = [yield* Udp.bind(freePort(family)), yield* Udp.bind(freePort(family))]
    const [toLeft, toRight] = [yield* Socket.localAddress(left), yield* Socket.localAddress(right)]
    const pair = [yield* Socket.connect(left, toRight), yield* Socket.connect(right, toLeft)] as const
    return pair as Pair<"datagram", F>
  }).pipe(Effect.orDie)

/** Two Unix sockets connected to each other. */
export const unixPair = <K extends Unix.Kind>(kind: K): Fixture<Pair<K, "unix">> =>
  Effect.orDie(Unix.pair(kind))

/** A listener of a Unix kind, on a {@link socketPath}. The default kind is `"stream"`. */
export const unixListener = <K extends "stream" | "seqpacket" = "stream", Given = []>(
  ...[kind]: Watched<Given, [kind?: K]>
): Fixture<Listener<"unix", Chosen<K, Given, "stream">>> =>
  Effect.gen(function* () {
    const listener = yield* Unix.listen<K>(yield* socketPath, { kind })
    return { listener, address: yield* Socket.localAddress(listener) }
  }).pipe(Effect.orDie)

const temporaryDirectory = Effect.acquireRelease(
  Effect.sync(() => mkdtempSync(join(tmpdir(), "sock-"))),
  (directory) => Effect.sync(() => rmSync(directory, { recursive: true, force: true }))
)

/** A path for a socket file, in a new private directory that is removed with the scope. */
export const socketPath: Fixture<string> = Effect.flatMap(currentProcess, (process) =>
  process === undefined
    ? Effect.map(temporaryDirectory, (directory) => join(directory, "s"))
    : Effect.succeed(`/tmp/sock-${process.world.nextId()}/s`)
)
