// Ends TLS in front of a plain server, and takes a renewed certificate at SIGHUP, which Windows cannot send.
// Usage: terminator.js ADDRESS UPSTREAM KEY_FILE CERT_FILE
import { Console, Effect, Redacted } from "effect"
import { readFile } from "node:fs/promises"
import { Socket, Tcp, Tls } from "sockstate"

const [address = "127.0.0.1:0", upstream = "127.0.0.1:8080", keyFile = "key.pem", certFile = "cert.pem"] =
  process.argv.slice(2)

const readOptions = Effect.tryPromise(async () => ({
  key: Redacted.make(await readFile(keyFile)),
  cert: await readFile(certFile),
  // Many HTTP clients hang up with no close_notify, and HTTP marks the ends of its own messages.
  allowUnexpectedEnd: true
}))

const renew = (context: Tls.ServerContext) =>
  Effect.flatMap(readOptions, (options) => Tls.swap(context, options)).pipe(
    Effect.match({ onSuccess: () => "renewed", onFailure: (error) => `kept the old one: ${error.message}` }),
    Effect.flatMap(Console.log)
  )

// This takes only a TLS connection, so forgetting the handshake would not compile.
const forward = (client: Tls.Connection) =>
  Effect.flatMap(Tcp.connect(upstream, { noDelay: true }), (server) => Socket.relay(client, server))

const program = Effect.gen(function* () {
  const context = yield* Effect.flatMap(readOptions, Tls.serverContext)
  process.on("SIGHUP", () => Effect.runFork(renew(context)))
  const listener = yield* Tcp.listen(address, { noDelay: true })
  yield* Console.log(String(yield* Socket.localAddress(listener)))
  yield* Socket.serve(listener, (plain) => Effect.flatMap(Tls.server(plain, context), forward))
})

await Effect.runPromise(Effect.scoped(program))
