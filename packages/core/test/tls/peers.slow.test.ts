import { Effect, Fiber, Option } from "effect"
import { once } from "node:events"
import { text as allText } from "node:stream/consumers"
import { connect, createServer } from "node:tls"
import { Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf, settle, text } from "../../../../test/support/effect.js"
import { child, curl, pythonChild } from "../../../../test/support/processes.js"
import {
  alice,
  ca,
  identity,
  lineWith,
  only,
  opensslPeer,
  pemFiles,
  versions
} from "../../../../test/support/tls.js"
import { needTool } from "../../../../test/support/tools.js"

const acceptOne = (options: object = {}) =>
  Effect.gen(function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const accepted = Effect.flatMap(Socket.accept(listener), Tls.server({ ...identity, ...options }))
    return { port: address.port, accepted }
  })

describe.each(versions)("%s", (version) => {
  const flag = version === "TLSv1.2" ? "-tls1_2" : "-tls1_3"

  it("serves openssl s_client, through a key update or a refused renegotiation", function* (context) {
    const files = yield* pemFiles
    const { accepted, port } = yield* acceptOne({ ca, clientCertificate: "required", alpn: ["b"] })
    const trust = [
      "-CAfile",
      files.ca,
      "-verify_return_error",
      "-x509_strict",
      "-verify_hostname",
      "server.test"
    ]
    const own = [
      "-key",
      files.aliceKey,
      "-cert",
      files.aliceCert,
      "-alpn",
      "a,b",
      "-servername",
      "server.test"
    ]
    const peer = yield* opensslPeer(
      context,
      "s_client",
      "-connect",
      `127.0.0.1:${port}`,
      flag,
      ...trust,
      ...own
    )
    const connection = yield* accepted
    expect(yield* Tls.session(connection)).toMatchObject({
      version,
      alpn: "b",
      servername: "server.test",
      peerCertificate: { subject: { CN: "alice" } }
    })
    yield* peer.say("one")
    expect(yield* Socket.readLine(connection)).toEqual(Option.some("one"))
    const next = yield* Effect.forkScoped(Socket.readLine(connection))
    if (version === "TLSv1.2") {
      yield* peer.say("R")
      yield* lineWith(peer, "no renegotiation")
      return void expect(yield* Effect.flip(Fiber.join(next))).toMatchObject({ _tag: "ReadError" })
    }
    yield* peer.say("K")
    yield* lineWith(peer, "KEYUPDATE")
    yield* peer.say("two")
    expect(yield* Fiber.join(next)).toEqual(Option.some("two"))
    yield* Socket.writeAll(connection, "under new keys\n")
    yield* lineWith(peer, "under new keys")
    yield* peer.say("Q")
    expect(yield* Socket.read(connection)).toEqual(Option.none())
  })

  it("dials openssl s_server, resumes with it, and ends cleanly in its eyes", function* (context) {
    const files = yield* pemFiles
    const peer = yield* opensslPeer(
      context,
      "s_server",
      "-accept",
      "127.0.0.1:0",
      flag,
      "-key",
      files.key,
      "-cert",
      files.cert
    )
    const address = (yield* lineWith(peer, "ACCEPT ")).slice(7)
    const sessionCache = yield* Tls.sessionCache
    for (const resumed of [false, true]) {
      const connection = yield* Tls.connect(address, { ca, sessionCache })
      expect(yield* Tls.session(connection)).toMatchObject({ version, resumed })
      yield* Socket.writeAll(connection, "from the client\n")
      yield* lineWith(peer, "from the client")
      if (version === "TLSv1.3") {
        yield* peer.say("K")
        yield* lineWith(peer, "SSL_do_handshake -> 1")
      }
      yield* peer.say("from the server")
      expect(yield* Socket.readLine(connection)).toEqual(Option.some("from the server"))
      yield* Socket.writeAll(connection, "once more\n")
      yield* lineWith(peer, "once more")
      yield* Socket.close(connection)
      expect(yield* peer.line).toBe("DONE")
    }
  })

  it("does STARTTLS with Python, which finds close_notify at the end", function* (context) {
    const files = yield* pemFiles
    const script = `
import ssl
own = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
own.options &= ~getattr(ssl, "OP_IGNORE_UNEXPECTED_EOF", 0)
own.load_cert_chain(sys.argv[1], sys.argv[2])
listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1])
for _ in range(2):
    plain = listener.accept()[0]
    assert plain.recv(9) == b"STARTTLS\\n"
    plain.sendall(b"OK\\n")
    peer = own.wrap_socket(plain, server_side=True, suppress_ragged_eofs=False)
    peer.sendall(peer.version().encode() + b"\\n")
    try: print(len(peer.makefile("rb").read()))
    except ssl.SSLError: print("cut")
`
    const peer = yield* pythonChild(context, script, [files.cert, files.key])
    const address = `127.0.0.1:${yield* peer.line}`
    const upload = Effect.gen(function* () {
      const plain = yield* Tcp.connect(address)
      yield* Socket.writeAll(plain, "STARTTLS\n")
      yield* Socket.readLine(plain)
      const connection = yield* Tls.client(plain, { ca, ...only(version) })
      expect(yield* Socket.readLine(connection)).toEqual(Option.some(version))
      yield* Socket.writeAll(connection, new Uint8Array(5_000_000))
    })
    yield* Effect.scoped(upload)
    expect(yield* peer.line).toBe("5000000")
    yield* Effect.flip(Effect.scoped(Effect.andThen(upload, Effect.fail("broken"))))
    expect(yield* peer.line).toBe("cut")
  })

  it("tells Python's unwrap from its bare close", function* (context) {
    const files = yield* pemFiles
    const { accepted, port } = yield* acceptOne(only(version))
    const script = `
import ssl
own = ssl.create_default_context(cafile=sys.argv[1])
own.verify_flags |= ssl.VERIFY_X509_STRICT
for end in ["unwrap", "close"]:
    peer = own.wrap_socket(socket.create_connection(("127.0.0.1", ${port})), server_hostname="server.test")
    peer.sendall(peer.recv(5))
    getattr(peer, end)()
print("done")
`
    const peer = yield* pythonChild(context, script, [files.ca])
    const [polite, rude] = [Effect.map(text), reasonOf].map((judge: any) =>
      Effect.scoped(
        Effect.flatMap(accepted, (each) =>
          judge(Effect.andThen(Socket.writeAll(each, "hello"), Socket.readToEnd(each)))
        )
      )
    )
    expect([yield* polite!, yield* rude!, yield* peer.output]).toEqual(["hello", "UnexpectedEnd", "done"])
  })

  it("serves curl a body that only the end of the stream delimits", function* (context) {
    const files = yield* pemFiles
    const { accepted, port } = yield* acceptOne({ ...only(version), alpn: ["http/1.1"] })
    const respond = (connection: Tls.Connection) =>
      Effect.andThen(
        Socket.readUntil(connection, "\r\n\r\n"),
        Socket.writeAll(connection, ["HTTP/1.0 200 OK\r\n\r\n", "x".repeat(1e6)])
      )
    yield* Effect.forkScoped(Effect.scoped(Effect.flatMap(accepted, respond)))
    expect((yield* curl(context, "--cacert", files.ca, `https://127.0.0.1:${port}/`)).length).toBe(1e6)
  })

  it("half-closes with node:tls, as either side", function* () {
    yield* Effect.addFinalizer(() => settle)
    const { accepted, port } = yield* acceptOne(only(version))
    const socket = connect({ host: "127.0.0.1", port, ca, allowHalfOpen: true } as any).end("question")
    const [answer, closed] = [allText(socket), once(socket, "close")]
    const connection = yield* accepted
    yield* Socket.writeAll(connection, [yield* Socket.readToEnd(connection), " answered"])
    yield* Socket.close(connection)
    expect(yield* Effect.promise(() => closed.then(() => answer))).toBe("question answered")

    const server = createServer({ ...identity, allowHalfOpen: true }, (each) => each.pipe(each)).listen(
      0,
      "127.0.0.1"
    )
    yield* Effect.promise(() => once(server, "listening"))
    const client = yield* Tls.connect(`127.0.0.1:${(server.address() as any).port}`, { ca, ...only(version) })
    yield* Effect.andThen(Socket.writeAll(client, "echo"), Socket.shutdown(client, "write"))
    expect(text(yield* Socket.readToEnd(client))).toBe("echo")
    yield* Effect.promise(() => once(server.close(), "close"))
  })
})

it("speaks to redis-server, which wants a client certificate", function* (context) {
  const files = yield* pemFiles
  const { port } = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
  const settings = {
    bind: "127.0.0.1",
    port: 0,
    "tls-port": port,
    "tls-key-file": files.key,
    "tls-cert-file": files.cert,
    "tls-ca-cert-file": files.ca,
    save: "",
    dir: files.directory
  }
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value])
  yield* lineWith(yield* child(needTool(context, "redis-server"), args), "Ready to accept")
  const ping = (own: object) =>
    Effect.flatMap(Tls.connect(`127.0.0.1:${port}`, { ca, ...own }), (redis) =>
      Effect.andThen(Effect.ignore(Socket.writeAll(redis, "PING\r\n")), Socket.readLine(redis))
    )
  expect(yield* ping(alice)).toEqual(Option.some("+PONG"))
  expect(yield* reasonOf(ping({}))).toBe("Rejected")
})
