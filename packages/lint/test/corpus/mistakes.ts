// Programs that use a retired handle, with a » where the report belongs. A model wrote and labelled them.
import { dialled, framed } from "./program.js"

export const caught = {
  "SMTP goes on with the old lines after STARTTLS": framed(`
    yield* Framed.send(lines, "STARTTLS")
    yield* Framed.next(lines)
    const secure = yield* Tls.client(plain, { serverName })
    yield* Framed.send(»lines, "EHLO " + name)`),
  "IMAP upgrades if it can, and logs in through a helper on the old lines": `
    const command = (lines, text) => Effect.andThen(Framed.send(lines, text), Framed.next(lines))
    ${framed(`
    const capabilities = yield* command(lines, "a CAPABILITY")
    if (capabilities.includes("STARTTLS")) yield* Tls.client(yield* Framed.detach(lines))
    yield* command(»lines, "b LOGIN")`)}`,
  "the connection is taken out of a Framed and upgraded": `
    export const secure = (lines) => Effect.gen(function* () {
      yield* Tls.client(Framed.connection(lines))
      return yield* Framed.recv(»lines)
    })`,
  "the detached connection is upgraded, and its first name is used": framed(`
    const raw = yield* Framed.detach(lines)
    yield* Tls.client(raw)
    yield* Socket.writeAll(»plain, startup)`),
  "a reply is awaited after the socket was closed": framed(`
    yield* Framed.send(lines, "QUIT")
    yield* Socket.closeGracefully(plain)
    yield* Framed.recv(»lines)`),
  "a second codec outlives the hand-over of its socket": framed(`
    const frames = yield* Framed.withCodec(lines, websocket)
    yield* Node.toNetSocket(plain)
    yield* Framed.send(»frames, hello)`),
  "a body is streamed from the Framed that read the headers": framed(`
    const chunks = yield* Framed.withCodec(lines, chunked)
    yield* Stream.run(Framed.body(»lines, { length }), file)`),
  "a Framed with its second codec leaves the scope": `export const open = »Effect.scoped(Effect.gen(function* () {
      const lines = yield* Framed.make(yield* Tcp.connect(server), Codec.lines())
      return yield* Framed.withCodec(lines, frames)
    }))`,
  "a client leaves the scope": `export const redis = Tcp.connect(server).pipe(
      Effect.flatMap(Framed.make(resp)), Effect.flatMap(Client.make()), »Effect.scoped)`,
  "a greeting is read after the client has taken over": framed(`
    const client = yield* Client.make(lines)
    const greeting = yield* Framed.next(»lines)`),
  "each worker makes a client of one Framed": framed(`
    for (const job of jobs) yield* Client.request(yield* Client.make(»lines), job)`),
  "a client asks for STARTTLS and goes on": framed(`
    const client = yield* Client.make(lines)
    yield* Client.request(client, "STARTTLS")
    yield* Tls.client(plain)
    yield* Client.request(»client, "AUTH PLAIN")`),
  "a service's method writes to the plain socket": dialled(`
    const secure = yield* Tls.client(plain)
    return { read: Socket.read(secure), query: (sql) => Socket.writeAll(»plain, encode(sql)) }`),
  "a service's method was written before an optional upgrade": dialled(`
    const query = Effect.fn("query")(function* (sql) { yield* Socket.writeAll(»plain, sql) })
    if (options.ssl) yield* Tls.client(plain, options.ssl)
    return Database.of({ query })`),
  "a service gives a Stream of the old Framed": framed(`
    const packets = yield* Framed.withCodec(lines, mqtt)
    return { publish: (packet) => Framed.send(packets, packet), incoming: Stream.map(Framed.recvStream(»lines), parse) }`),
  "a curried sender keeps the unconnected socket": `export const statsd = Effect.gen(function* () {
      const socket = yield* Udp.bind(0)
      yield* Socket.connect(socket, collector)
      return (name) => (count) => Socket.sendTo(»socket, name + count, collector)
    })`,
  "an async method keeps the plain socket": dialled(`
    yield* Tls.client(plain)
    return { async send(text) { await Effect.runPromise(Socket.writeAll(»plain, text)) } }`),
  "a Layer closes the connection that its methods use": `
    export const live = Layer.effect(Cache, Effect.scoped(Effect.gen(function* () {
      const connection = yield* Tcp.connect(server)
      return Cache.of({ get: (key) => Socket.writeAll(»connection, key) })
    })))`,
  "a record of the session holds the old handle": dialled(`
    const secure = yield* Tls.client(plain)
    return { socket: »plain, session: yield* Tls.session(secure) }`),
  "an event listener writes to the plain socket": dialled(`
    const secure = yield* Tls.client(plain)
    process.stdin.on("data", (chunk) => Effect.runFork(Socket.writeAll(»plain, chunk)))`),
  "an imported wrapper is given a write to the plain socket": dialled(`
    const secure = yield* Tls.client(plain)
    yield* withMetrics("login", Socket.writeAll(»plain, password))`),
  "a write under a semaphore uses the old Framed": framed(`
    const frames = yield* Framed.withCodec(lines, binary)
    yield* lock.withPermits(1)(Framed.send(»lines, hello))`),
  "a class is given a callback on the plain socket": dialled(`
    yield* Tls.client(plain)
    return new Mailer({ write: (text) => Socket.writeAll(»plain, text) })`),
  "a queue is drained into the plain socket": dialled(`
    const secure = yield* Tls.client(plain)
    yield* Stream.fromQueue(outbox).pipe(Stream.runForEach((message) => Socket.writeAll(»plain, message)))`),
  "a server upgrades inside the Stream of its commands": `
    export const session = (client) => Effect.gen(function* () {
      const lines = yield* Framed.make(client, Codec.lines())
      yield* Stream.runForEach(Framed.recvStream(»lines), (line) =>
        line === "STARTTLS" ? Tls.server(»client, keys) : Effect.log(line))
    })`,
  "a Stream is unwrapped from a scope that has closed": `
    export const feed = Stream.unwrap(Effect.scoped(Effect.gen(function* () {
      const connection = yield* Tcp.connect(server)
      return Socket.readStream(»connection)
    })))`,
  "each accepted connection is read in the clear after its handshake": `
    export const run = (listener) => Socket.acceptStream(listener).pipe(
      Stream.tap((client) => Tls.server(client, keys)),
      Stream.runForEach((client) => Socket.readLine(»client)))`,
  "a heartbeat that began before the upgrade goes on": dialled(`
    yield* Socket.writeAll(»plain, "PING").pipe(Effect.repeat(Schedule.spaced("5 seconds")), Effect.forkScoped)
    const secure = yield* Tls.client(plain)
    yield* Socket.writeAll(secure, "AUTH")`),
  "a reader fiber keeps the first codec": framed(`
    yield* Effect.forkScoped(Stream.runForEach(Framed.recvStream(»lines), (line) => Queue.offer(inbox, line)))
    const frames = yield* Framed.withCodec(lines, binary)
    yield* Effect.never`),
  "a writer loop keeps the plain socket": dialled(`
    yield* Effect.fork(Effect.gen(function* () {
      while (true) yield* Socket.writeAll(»plain, yield* Queue.take(outbox))
    }))
    return yield* Tls.client(plain)`),
  "a handshake is joined, and its result is dropped": dialled(`
    const handshake = yield* Effect.fork(Tls.client(plain))
    const token = yield* fetchToken
    yield* Fiber.join(handshake)
    yield* Socket.writeAll(»plain, token)`),
  "both ends shake hands at once, and the old handle is used": `export const test = Effect.gen(function* () {
      const [near, far] = yield* Unix.pair("stream")
      const [client, server] = yield* Effect.all([Tls.client(near), Tls.server(far, keys)], { concurrency: 2 })
      yield* Socket.writeAll(»near, "hello")
    })`,
  "a handler forks its work and returns": `export const run = (listener) =>
      Socket.serve(listener, (client) => Effect.forkDaemon(Socket.writeAll(»client, banner)))`,
  "a scope ends as soon as its upload is forked": `export const upload = Effect.scoped(Effect.gen(function* () {
      const connection = yield* Tcp.connect(server)
      yield* Effect.fork(Socket.sendFile(»connection, file))
    }))`,
  "a retry picks the failure that closes the socket": dialled(`
    yield* Socket.readLine(»plain).pipe(
      Effect.andThen(() => Tls.client(»plain)),
      Effect.retry({ times: 3, while: (error) => error._tag === "TlsError" }))`),
  "a failed handshake falls back to the old lines": framed(`
    yield* Tls.client(plain).pipe(Effect.catchAll(() => Framed.send(»lines, "QUIT")))`)
}

/** Mistakes of the kinds that the manual lists as out of sight. */
export const missed = {
  "a Ref keeps the plain socket": dialled(`
    const current = yield* Ref.make(plain)
    yield* Tls.client(plain)
    yield* Socket.writeAll(yield* Ref.get(current), "AUTH")`),
  "a Map keeps a closed connection": dialled(`
    peers.set(id, plain)
    yield* Socket.close(plain)
    yield* Socket.writeAll(peers.get(id), "bye")`),
  "a listener was registered before the upgrade": dialled(`
    events.on("message", (text) => Effect.runFork(Socket.writeAll(plain, text)))
    yield* Tls.client(plain)`),
  "one method retires what another uses": dialled(`
    return { startTls: Tls.client(plain), send: (text) => Socket.writeAll(plain, text) }`),
  "an imported function that is not declared upgrades": dialled(`
    yield* negotiate(plain)
    yield* Socket.writeAll(plain, "AUTH")`),
  "a class keeps the plain socket in a field": dialled(`
    const mailer = new Mailer(plain)
    yield* Tls.client(plain)
    yield* mailer.send("AUTH")`)
}
