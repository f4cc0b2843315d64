import { Effect, Fiber } from "effect"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Socket, Tls } from "sockstate"
import { Certificates, Fixtures } from "sockstate/testkit"

export const authority = Effect.runSync(Certificates.authority())
export const stranger = Effect.runSync(Certificates.authority())
export const { ca } = authority
export const identity = Effect.runSync(authority.issue(["server.test", "127.0.0.1", "::1"]))
export const alice = Effect.runSync(authority.issue("alice"))

export const versions = ["TLSv1.2", "TLSv1.3"]
export const only = (version: string) => ({ node: { minVersion: version, maxVersion: version } })

/** Runs both handshakes. Each side gives its connection or its error. */
export const shake = (client: object = {}, server: object = {}, pair: any = Fixtures.tcpPair()) =>
  Effect.gen(function* () {
    const [near, far]: any = yield* pair
    const either = Effect.match({ onSuccess: (value) => value, onFailure: (error) => error })
    const isContext = String(server) === "Tls.ServerContext"
    const accepting = yield* Effect.forkScoped(
      either(Tls.server(far, isContext ? (server as any) : { ...identity, ...server }))
    )
    const connected = yield* either(Tls.client(near, { ca, servername: "server.test", ...client }))
    return [connected, yield* Fiber.join(accepting)] as [any, any]
  }) as Effect.Effect<[any, any], any, any>

/** A message each way, after which a client has its tickets. */
export const pingPong = ([client, server]: [any, any]) =>
  Effect.gen(function* () {
    yield* Socket.writeAll(client, "ping")
    yield* Socket.writeAll(server, yield* Socket.readExact(server, 4))
    return Buffer.from(yield* Socket.readExact(client, 4)).toString()
  })

/** The same keys as files, for other programs. */
export const pemFiles = Effect.acquireRelease(
  Effect.sync(() => {
    const directory = mkdtempSync(join(tmpdir(), "pem-"))
    const file = (name: string, text: string) => (
      writeFileSync(join(directory, name), text),
      join(directory, name)
    )
    return {
      directory,
      ca: file("ca", ca),
      key: file("key", identity.key),
      cert: file("cert", identity.cert),
      aliceKey: file("alice-key", alice.key),
      aliceCert: file("alice-cert", alice.cert)
    }
  }),
  ({ directory }) => Effect.sync(() => rmSync(directory, { recursive: true }))
)
