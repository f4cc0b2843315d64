// Correct programs, most of them close to one of the mistakes. A model wrote and labelled them.
import { dialled, framed } from "./program.js"

export const correct = {
  "SMTP frames the secure connection anew": framed(`
    yield* Framed.send(lines, "STARTTLS")
    yield* Framed.next(lines)
    const secure = yield* Framed.make(yield* Tls.client(yield* Framed.detach(lines)), Codec.lines())
    yield* Framed.send(secure, "EHLO")
    return { send: (line) => Framed.send(secure, line) }`),
  "a server's loop replaces its Framed on STARTTLS": `export const run = (listener) =>
    Socket.serve(listener, (client) => Effect.gen(function* () {
      let lines = yield* Framed.make(client, Codec.lines())
      while (true) {
        const line = yield* Framed.next(lines)
        if (line === "QUIT") return yield* Framed.end(lines)
        if (line === "STARTTLS")
          lines = yield* Framed.make(yield* Tls.server(yield* Framed.detach(lines), keys), Codec.lines())
        else yield* Framed.send(lines, "250 OK")
      }
    }))`,
  "the connection is tuned and inspected under its Framed": framed(`
    yield* Socket.set(Framed.connection(lines), Opt.NoDelay, true)
    yield* Socket.peerAddress(plain)
    yield* Framed.send(lines, "hello")`),
  "a finalizer flushes a Framed whose socket may be closed": framed(`
    yield* Effect.addFinalizer(() => Effect.ignore(Framed.flush(lines)))
    yield* Socket.closeGracefully(plain)`),
  "a short scope frames a connection and gives it back": dialled(`
    const raw = yield* Effect.scoped(Effect.flatMap(Framed.make(plain, Codec.lines()), Framed.detach))
    yield* Socket.relay(raw, upstream)`),
  "a handshake comes before the client, and a goodbye beside it": framed(`
    yield* Framed.next(lines)
    const client = yield* Client.make(lines, { isPush })
    yield* Effect.forkScoped(Stream.runForEach(Client.pushes(client), Effect.log))
    yield* Client.request(client, "PING")
    yield* Framed.send(lines, "QUIT")
    yield* Socket.close(plain)
    return yield* Client.closed(client)`),
  "frames are read again once the client's scope has closed": framed(`
    yield* Effect.scoped(Effect.flatMap(Client.make(lines), (client) => Client.request(client, "SYNC")))
    yield* Framed.recv(lines)`),
  "a service uses whichever connection it ended with": dialled(`
    const connection = options.ssl ? yield* Tls.client(plain) : plain
    return Database.of({ query: (sql) => Socket.writeAll(connection, sql), close: Socket.close(connection) })`),
  "a method tests the option that chose the upgrade": dialled(`
    const secure = options.ssl ? yield* Tls.client(plain) : undefined
    return { send: (text) => Socket.writeAll(options.ssl ? secure : plain, text), read: () => Socket.read(secure ?? plain) }`),
  "methods share a variable that an upgrade replaces": dialled(`
    let current = plain
    const startTls = Effect.gen(function* () { current = yield* Tls.client(current) })
    if (eager) yield* startTls
    return { startTls, send: (text) => Effect.suspend(() => Socket.writeAll(current, text)) }`),
  "methods share a Ref": dialled(`
    const current = yield* Ref.make(plain)
    yield* Ref.set(current, yield* Tls.client(plain))
    return { send: (text) => Effect.flatMap(Ref.get(current), Socket.writeAll(text)) }`),
  "a helper for the plain phase is not returned": dialled(`
    const say = (text) => Socket.writeAll(plain, text)
    yield* say("STARTTLS")
    const secure = yield* Tls.client(plain)
    return { say: (text) => Socket.writeAll(secure, text), describe: () => String(plain) }`),
  "a scoped Layer keeps its connection": `export const live = Layer.scoped(Cache, Effect.gen(function* () {
      const connection = yield* Effect.acquireRelease(Tls.connect(server), (each) => Effect.orDie(Socket.close(each)))
      return Cache.of({ get: (key) => Socket.writeAll(connection, key) })
    }))`,
  "each call of a method has its own connection": dialled(`
    yield* Socket.close(plain)
    return { get: (key) => Effect.scoped(Effect.flatMap(Tcp.connect(server), Socket.writeAll(key))) }`),
  "a matcher picks the branch for the mode": dialled(`
    const secure = mode === "tls" ? yield* Tls.client(plain) : undefined
    yield* Match.value(mode).pipe(
      Match.when("tls", () => Socket.writeAll(secure, hello)),
      Match.orElse(() => Socket.writeAll(plain, hello)))`),
  "an Option says whether the upgrade was made": dialled(`
    const secure = yield* Effect.when(Tls.client(plain), () => wantsTls)
    yield* Option.match(secure, { onNone: () => Socket.read(plain), onSome: (each) => Socket.read(each) })`),
  "Effect.if picks the branch for a flag": dialled(`
    if (wantsTls) yield* serveSecurely(yield* Tls.client(plain))
    yield* Effect.if(wantsTls, { onTrue: () => Effect.void, onFalse: () => Socket.read(plain) })`),
  "an imported guard is given a write to a closed socket": dialled(`
    yield* Socket.close(plain)
    yield* unlessClosed(() => Socket.writeAll(plain, "bye"))`),
  "a Stream stops at the command that closes": framed(`
    yield* Framed.recvStream(lines).pipe(
      Stream.takeUntil((line) => line === "QUIT"),
      Stream.runForEach((line) => (line === "QUIT" ? Socket.close(plain) : Framed.send(lines, line))))`),
  "a Stream stops at STARTTLS, and the upgrade follows": framed(`
    yield* Framed.recvStream(lines).pipe(
      Stream.takeWhile((line) => line !== "STARTTLS"),
      Stream.runForEach((line) => Framed.send(lines, "250 OK")))
    yield* Socket.read(yield* Tls.server(plain, keys))`),
  "a Stream upgrades at its last element": framed(`
    yield* Framed.recvStream(lines).pipe(
      Stream.filter((line) => line === "STARTTLS"), Stream.take(1), Stream.runForEach(() => Tls.server(plain, keys)))`),
  "each accepted connection is upgraded and read": `export const run = (listener) =>
    Socket.acceptStream(listener).pipe(
      Stream.mapEffect((client) => Tls.server(client, keys), { concurrency: 8 }),
      Stream.runForEach((secure) => Effect.ensuring(Socket.readLine(secure), Socket.close(secure))))`,
  "a Stream owns its connection": `export const feed = Stream.unwrapScoped(Effect.gen(function* () {
      const secure = yield* Tls.client(yield* Tcp.connect(server))
      return Socket.readStream(secure).pipe(Stream.ensuring(Effect.ignore(Socket.close(secure))))
    }))`,
  "a heartbeat is interrupted before the upgrade": dialled(`
    const heartbeat = yield* Effect.fork(Effect.forever(Socket.writeAll(plain, "PING")))
    yield* Socket.readLine(plain)
    yield* Fiber.interrupt(heartbeat)
    yield* Tls.client(plain)`),
  "a heartbeat's scope ends before the upgrade": dialled(`
    yield* Effect.scoped(Effect.gen(function* () {
      yield* Effect.forkScoped(Effect.repeat(Socket.writeAll(plain, "PING"), Schedule.spaced(1000)))
      yield* Socket.readLine(plain)
    }))
    yield* Tls.client(plain)`),
  "a heartbeat races a signal": dialled(`
    yield* Effect.fork(Effect.raceFirst(Effect.forever(Socket.writeAll(plain, "PING")), Deferred.await(stop)))
    yield* Deferred.succeed(stop, undefined)
    yield* Tls.client(plain)`),
  "a heartbeat asks whether the upgrade has begun": dialled(`
    yield* Effect.fork(Effect.forever(Effect.gen(function* () {
      if (!(yield* Deferred.isDone(upgrading))) yield* Socket.writeAll(plain, "PING")
    })))
    yield* Deferred.succeed(upgrading, undefined)
    yield* Tls.client(plain)`),
  "a heartbeat reads the variable that the upgrade replaces": dialled(`
    let current = plain
    yield* Effect.forkScoped(Effect.forever(Effect.suspend(() => Socket.writeAll(current, "PING"))))
    current = yield* Tls.client(current)
    yield* Effect.never`),
  "a reader fiber stops at the server's go-ahead": framed(`
    yield* Effect.fork(Effect.gen(function* () {
      while (true) if ((yield* Framed.next(lines)).startsWith("220")) return yield* Deferred.succeed(ready, true)
    }))
    yield* Deferred.await(ready)
    yield* Tls.client(plain)`),
  "a fiber greets in the clear, and then loops on something else": dialled(`
    yield* Effect.fork(Socket.writeAll(plain, hello).pipe(
      Effect.andThen(Deferred.succeed(greeted, true)), Effect.andThen(Effect.forever(report))))
    yield* Deferred.await(greeted)
    yield* Tls.client(plain)`),
  "a heartbeat ends with the step that has a timeout": dialled(`
    yield* Effect.timeout(Effect.gen(function* () {
      yield* Effect.fork(Effect.forever(Socket.writeAll(plain, "PING")))
      yield* Socket.readLine(plain)
    }), "5 seconds")
    yield* Tls.client(plain)`),
  "a heartbeat is stopped by a method of its fiber": dialled(`
    const heartbeat = yield* Effect.forkChild(Effect.forever(Socket.writeAll(plain, "PING")))
    heartbeat.interruptUnsafe()
    yield* Tls.client(plain)`),
  "a joined fiber upgrades on a flag, and says so in a variable": dialled(`
    let isSecure = false
    const negotiation = yield* Effect.fork(Effect.gen(function* () {
      if ((yield* Socket.readLine(plain)) === "S") { yield* Tls.client(plain); isSecure = true }
    }))
    yield* Fiber.join(negotiation)
    if (!isSecure) yield* Socket.writeAll(plain, startup)`),
  "a fiber and the program upgrade on opposite conditions": dialled(`
    const early = yield* Effect.fork(Effect.suspend(() => (isImplicit ? Tls.client(plain) : Effect.void)))
    if (!isImplicit) yield* Socket.readLine(plain)
    yield* Fiber.join(early)
    if (!isImplicit) yield* Tls.client(plain)`),
  "closing the socket ends its reader": dialled(`
    yield* Effect.forkDaemon(Effect.ignore(Stream.runDrain(Socket.readStream(plain))))
    yield* Effect.sleep("1 second")
    yield* Socket.close(plain)`),
  "a joined handshake gives the connection": dialled(`
    const handshake = yield* Effect.fork(wantsTls ? Tls.client(plain) : Effect.succeed(plain))
    const connection = yield* Fiber.join(handshake)
    yield* Socket.writeAll(connection, hello)
    if (!wantsTls) yield* Socket.sendFile(plain, file)`),
  "a handler forks a writer and goes on reading": `export const run = (listener) =>
    Socket.serve(listener, (client) => Effect.gen(function* () {
      yield* Effect.fork(Stream.run(Stream.fromQueue(outbox), Socket.writeSink(client)))
      yield* Stream.runDrain(Socket.readStream(client))
    }))`,
  "a handler forks two directions and waits for both": `export const run = (listener) =>
    Socket.serve(listener, (client) => Effect.gen(function* () {
      const fibers = [yield* Effect.fork(Socket.read(client)), yield* Effect.fork(Socket.writeAll(client, banner))]
      yield* Fiber.joinAll(fibers)
    }))`,
  "a handler hands its connection to Node, and forks the rest": `export const run = (listener) =>
    Socket.serve(listener, (client) => Effect.flatMap(Node.toNetSocket(client), (socket) => Effect.forkDaemon(legacy(socket))))`,
  "both ends shake hands at once": `export const test = Effect.gen(function* () {
      const [near, far] = yield* Unix.pair("stream")
      const [client, server] = yield* Effect.all([Tls.client(near), Tls.server(far, keys)], { concurrency: 2 })
      yield* Effect.zip(Socket.writeAll(client, "hello"), Socket.read(server), { concurrent: true })
    })`,
  "a retry leaves out the failed handshake by a test of the tag's text": dialled(`
    yield* Socket.readLine(plain).pipe(Effect.timeout(100), Effect.andThen(Tls.client(plain)),
      Effect.retry({ while: (error) => error._tag.startsWith("Timeout") }))`),
  "a retry stops at the failed handshake": dialled(`
    yield* Socket.readLine(plain).pipe(Effect.andThen(Tls.client(plain)),
      Effect.retry({ times: 3, until: (error) => error._tag === "TlsError" }))`),
  "a Schedule leaves out the failed handshake": dialled(`
    yield* Socket.readLine(plain).pipe(Effect.timeout(100), Effect.andThen(Tls.client(plain)),
      Effect.retry(Schedule.spaced(50).pipe(Schedule.whileInput(isTimeout))))`),
  "a handler of errors leaves out the failed handshake": dialled(`
    yield* Socket.readLine(plain).pipe(Effect.timeout(100), Effect.andThen(Tls.client(plain)),
      Effect.catchIf(isTimeout, () => Socket.writeAll(plain, "421 Timeout")),
      Effect.catchAll((error) => (error instanceof TlsError ? Effect.void : Socket.writeAll(plain, "500"))))`)
}
