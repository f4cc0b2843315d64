import { Effect, Fiber } from "effect"
import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Opt, Socket, Tls } from "sockstate"
import { Certificates, Fixtures } from "sockstate/testkit"
import type { TestContext } from "vitest"
import { isComplete } from "./platform.js"
import { child } from "./processes.js"
import { needTool } from "./tools.js"

export const authority = Effect.runSync(Certificates.authority())
export const stranger = Effect.runSync(Certificates.authority())
export const { ca } = authority
export const identity = Effect.runSync(authority.issue(["server.test", "127.0.0.1", "::1"]))

/** Options with which a client accepts `identity`. */
export const trusting = { ca, servername: "server.test" }

export const alice = Effect.runSync(authority.issue("alice"))

export const versions = ["TLSv1.2", "TLSv1.3"]
export const only = (version: string) => ({ node: { minVersion: version, maxVersion: version } })

/** Runs both handshakes. Each side gives its connection or its error. */
export const shake = (client: object = {}, server: object = {}, pair: any = Fixtures.tcpPair()) =>
  Effect.gen(function* () {
    const [near, far]: any = yield* pair
    // Elsewhere than on Linux, the first write would wait for a delayed acknowledgement, which a test clock outruns.
    if (!isComplete) yield* Effect.ignore(Socket.set(near, Opt.NoDelay, true))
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
    const file = (name: string, text: string) => {
      writeFileSync(join(directory, name), text)
      return join(directory, name)
    }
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

/** Runs openssl in a folder that has the usual keys and these files, and gives its output. */
export const openssl = (context: TestContext, files: Record<string, string | Uint8Array> = {}) =>
  Effect.map(pemFiles, ({ directory: cwd }) => {
    const path = needTool(context, "openssl")
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content)
    return (line: string) =>
      execFileSync(path, line.split(" "), { cwd, stdio: "pipe", env: { ...process.env, LD_PRELOAD: "" } })
  })

export const lineWith = (peer: any, part: string) =>
  Effect.gen(function* () {
    for (;;) {
      const line: string = yield* peer.line
      if (line.includes(part)) return line
    }
  })

// openssl reports some events only on its error output, and buffers the other unless told not to.
export const opensslPeer = (context: any, ...args: Array<unknown>) => {
  // A Mac's openssl is LibreSSL, and Windows has no shell.
  if (process.platform !== "linux") context.skip("it needs Linux's openssl and stdbuf")
  return child("sh", ["-c", 'exec stdbuf -o0 "$0" "$@" 2>&1', needTool(context, "openssl"), ...args], {
    env: { ...process.env, LD_PRELOAD: "" }
  })
}
