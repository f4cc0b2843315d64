import { describe } from "vitest"
import { check, gen } from "../support/cases.js"

describe("statements", () =>
  check("no-stale-socket", {
    "one branch is enough": gen(`
      if (flag) yield* Socket.close(c)
      yield* Socket.read(»c)`),
    "a branch that leaves does not count": gen(`
      if (a) return yield* Socket.close(c)
      if (b) { yield* Socket.close(c); throw new Error() }
      if (d) { yield* Socket.close(c); yield* Effect.fail("no") }
      yield* (e ? Socket.close(c) : Socket.read(c))`),
    "two tests of one thing agree": gen(`
      if (options.secure) yield* Tls.client(c)
      yield* unseen()
      if (!options.secure) yield* Socket.read(c)
      if (mode === "a") yield* Socket.bind(s, at)
      if (mode === "b") yield* Socket.connect(s, peer)
      if (mode !== "b") yield* Socket.takeError(»s)`),
    "what is not == null is neither null nor undefined": gen(`
      if (a != null) yield* Socket.close(c)
      if (a === undefined || a === null || a == undefined) yield* Socket.read(c)
      yield* (a ?? Socket.read(c))
      if (b === undefined || b === null) yield* Effect.void
      else yield* Socket.close(u)
      if (b == null) yield* Socket.takeError(u)`),
    "what is == null may be either, and is nothing else": gen(`
      if (a == null) yield* Socket.close(c)
      if (a || (a !== null && a !== undefined)) yield* Socket.read(c)
      if (a === undefined) yield* Socket.read(»c)
      if (a === null) yield* Socket.read(»c)`),
    "a test of truthiness decides a later test of equality": gen(`
      if (a) yield* Socket.close(c)
      if (a === undefined || a == null || a === false || a === 0) yield* Socket.read(c)
      if (!b) yield* Socket.close(u)
      if (b === true || b === "on") yield* Socket.takeError(u)`),
    "so it does for a variable that holds a comparison": gen(`
      const isSecure = mode === "tls"
      if (isSecure) yield* Tls.client(c)
      if (isSecure === false || isSecure !== true) yield* Socket.read(c)
      if (isSecure === true) yield* Socket.read(»c)`),
    "but not where both may hold": gen(`
      if (a) yield* Socket.close(c)
      if (a === "on") yield* Socket.read(»c)
      if (!b) yield* Socket.close(u)
      if (b === 0) yield* Socket.takeError(»u)`),
    "a yielded error and an exit leave too": gen(`
      if (a) { yield* Socket.close(c); yield* new Refused() }
      if (b) { yield* Socket.close(c); process.exit(1) }
      yield* Effect.catchAll(Socket.read(c), (error) => Effect.gen(function* () { yield* Socket.close(c); yield* error }))
      yield* Socket.read(c)
      yield* Socket.listen(yield* Socket.bind(s, at))
      return »s`),
    "opposite tests of an Option agree, and a Ref may hold a flag": gen(`
      const line = yield* Socket.readLine(c)
      if (Option.isNone(line)) yield* Socket.close(c)
      if (Option.isSome(line)) yield* Socket.read(c)
      if (done) { yield* Socket.close(u); yield* Ref.set(closed, true) }
      if (!(yield* Ref.get(closed))) yield* Socket.takeError(u)`),
    "long arithmetic and many branches do not hide what follows": gen(`
      ${"hash = hash ^ (hash << 5)\n".repeat(60)}
      ${Array.from({ length: 40 }, (_, index) => `if (options[${index}]) yield* Socket.read(c)`).join("\n")}
      if (isDone) yield* Socket.close(c)
      yield* Socket.read(»c)`),
    "a flag is followed": gen(`
      let isOpen = true
      if (yield* decide) { yield* Socket.close(c); isOpen = false }
      if (isOpen) yield* Socket.read(c)`),
    "an assignment gives a variable a new life": gen(`
      let current = c
      if (secure) current = yield* Tls.client(current)
      yield* Socket.read(current)
      yield* Socket.read(»c)`),
    "a switch falls through": gen(`
      switch (mode) {
        case 1: yield* Socket.close(c); break
        case 2: yield* Socket.read(c); yield* Socket.close(c)
        default: yield* Socket.read(»c)
      }`),
    "a loop meets its last turn": gen(`
      for (const each of addresses) yield* Socket.bind(»s, each)
      while (more()) { yield* Socket.read(»c); if (ended()) yield* Socket.close(c) }
      do { yield* Socket.connect(»u, peer) } while (more())`),
    "a loop that leaves, or makes its own sockets, does not": gen(`
      outer: for (;;) for (const x of xs) { yield* Socket.read(c); if (x) { yield* Socket.close(c); break outer } }
      for (const each of addresses) yield* Socket.bind(yield* Tcp.socket("ipv4"), each)
      for (const each of sockets) yield* Socket.release(each)
      for (const only of [at]) yield* Socket.bind(s, only)
      let current = u
      while (more()) current = yield* Socket.connect(current, peer)`),
    "what a counter keeps for the last turn does not": gen(`
      for (let i = 0; i < n; i++) { yield* Socket.read(c); if (i === n - 1) yield* Socket.close(c) }`),
    "an inner loop does not hide the test of the counter": gen(`
      for (let i = 0; i < n; i++) {
        yield* Socket.read(c)
        if (i === n - 1) { for (const line of lines) yield* Socket.writeAll(c, line); yield* Socket.close(c) }
      }
      for (let i = 0; i < n; i++) {
        yield* Socket.takeError(u)
        if (i === n - 1) { yield* Socket.close(u); while (more()) if (ended()) break }
      }`),
    "an outer loop's test of its counter does not excuse an inner loop": gen(`
      for (let i = 0; i < n; i++) if (i === n - 1) for (const each of addresses) yield* Socket.bind(»s, each)`),
    "code after a loop is reached": gen(`
      for (let i = 0; i < 3; i++) yield* Socket.read(c)
      while (more()) yield* Socket.read(c)
      yield* Socket.close(c)
      yield* Socket.read(»c)`),
    "finally runs after a return": gen(`
      try { return yield* Socket.bind(s, at) } finally { yield* Socket.takeError(»s) }`),
    "catch sees a throw, and not an Effect's failure": gen(`
      try { yield* Socket.connect(s, peer) } catch { yield* Socket.takeError(s) }
      try { yield* Socket.close(c); throw new Error() } catch { yield* Socket.read(»c) }`),
    "a member is followed until code out of sight runs": gen(`
      yield* Socket.close(state.socket)
      yield* Socket.read(»state.socket)
      yield* state.reconnect()
      yield* Socket.read(state.socket)
      const holder = { socket: c }
      holder.socket = yield* Tls.client(holder.socket)
      yield* Socket.read(holder.socket)`),
    "a variable that a callback may replace is forgotten": gen(`
      let current = c
      onReconnect((next) => { current = next })
      yield* Socket.close(current)
      yield* reconnected
      yield* Socket.read(current)`),
    "await runs a promise's Effect": `export async function f(c) {
        await Effect.runPromise(Socket.close(c))
        await Effect.runPromise(Socket.read(»c))
      }`
  }))

describe("Effects", () =>
  check("no-stale-socket", {
    "one that is only built consumes nothing": gen(`
      const closing = Socket.close(c)
      Socket.close(c)
      yield* Effect.addFinalizer(() => Socket.close(c))
      yield* Socket.read(c)
      yield* closing
      yield* Socket.read(»c)`),
    "pipes and data-last calls are followed": gen(`
      yield* s.pipe(Socket.bind(at), Effect.flatMap(Socket.listen()))
      yield* pipe(»s, Socket.takeError)
      yield* Socket.connect(peer)(u)
      yield* Socket.takeError(»u)`),
    "callbacks are followed": `export const a = Tcp.socket("ipv4").pipe(
        Effect.flatMap((s) => Socket.bind(s, at).pipe(Effect.andThen(() => Socket.listen(»s))))
      )
      export const b = Tcp.socket("ipv4").pipe(Effect.tap(Socket.bind(at)), Effect.flatMap(»Socket.listen()))
      export const c = Tcp.socket("ipv4").pipe(Effect.andThen(Socket.bind(at)), Effect.andThen(Socket.listen(options)))`,
    "options are not taken for a socket": `export const f = (a, b, options) =>
        Effect.all([a.pipe(Effect.andThen(Socket.listen(options))), b.pipe(Effect.andThen(Socket.listen(options)))])`,
    "Effect.fn is followed": `export const f = Effect.fn("f")(function* (c) { yield* Socket.close(c); yield* Socket.read(»c) })
      const upgrade = Effect.fnUntraced(function* (c) { return yield* Tls.client(c) })
      export const g = Effect.fn(function* (c) { yield* upgrade(c); yield* Socket.read(»c) })`,
    "a helper's caller is blamed": `const greet = (connection) => Socket.writeAll(connection, "hello")
      function hangUp(connection) { return Socket.close(connection) }
      const again = (n) => Effect.flatMap(tick, () => again(n))
      export const f = (c) => Effect.gen(function* () { yield* again(1); yield* hangUp(c); yield* greet(»c) })`,
    "the handler of a server is followed": gen(`
      yield* Socket.serve(listener, (plain) => Effect.zipRight(Tls.server(plain, keys), Socket.read(»plain)))`),
    "do notation is followed": `export const a = Effect.Do.pipe(
        Effect.bind("s", () => Tcp.socket("ipv4")),
        Effect.bind("bound", ({ s }) => Socket.bind(s, at)),
        Effect.flatMap(({ s }) => Socket.listen(»s))
      )`,
    "repetition meets its last turn": gen(`
      yield* Effect.forEach(addresses, (each) => Socket.bind(»s, each))
      yield* Effect.forEach(sockets, Socket.release)
      yield* Effect.forever(Socket.connect(»u, peer))`),
    "what runs beside the program retires nothing for it": gen(`
      yield* Effect.forkScoped(Effect.delay(Socket.close(c), 5))
      yield* Effect.all([Effect.delay(Socket.close(u), 5), Socket.recv(u)], { concurrency: 2 })
      yield* Effect.race(Effect.delay(Socket.close(c), 5), Socket.read(c))
      yield* Effect.fork(Socket.read(»c))`),
    "a Stream's Effects, inner Streams and other arguments are followed": gen(`
      yield* Socket.close(c)
      yield* Stream.runDrain(Stream.repeatEffect(Socket.read(»c)))
      yield* Stream.runDrain(Stream.flatMap(requests, () => Socket.readStream(»c)))
      yield* Stream.run(requests, Socket.writeSink(»c))
      yield* Stream.runForEach(Stream.fromIterable(addresses), (each) => Socket.bind(»s, each))
      yield* Socket.listen(»s)`),
    "a condition given to Effect.when is followed": gen(`
      yield* Effect.when(Socket.close(c), () => isDone)
      yield* Effect.when(Socket.read(c), () => !isDone)
      yield* Effect.timeoutOption(Socket.read(»c), 5)`),
    "a pipeline that goes out of sight is checked against itself": gen(`
      yield* Socket.close(c)
      yield* unlessClosed(Effect.asVoid(Socket.read(c)))
      Tcp.socket("ipv4").pipe(Effect.tap(Socket.bind(at)), Effect.flatMap(»Socket.listen()), runMain)`),
    "recursion meets its last turn": gen(`
      const dial = () => Effect.catchAll(Socket.connect(»s, peer), dial)
      yield* dial()`),
    "a scope's finalizers meet what was retired after them": gen(`
      yield* Effect.addFinalizer(() => Effect.orDie(Socket.close(»s)))
      yield* Effect.addFinalizer((exit) => (Exit.isFailure(exit) ? Socket.close(u) : Effect.void))
      yield* Socket.bind(s, at)
      yield* Socket.bind(u, at)
      const plain = yield* Effect.acquireRelease(Tcp.connect(peer), Socket.close)
      const secure = yield* Effect.acquireRelease(Tls.client(plain), Socket.close)`),
    "a handler meets what was retired before its server began": gen(`
      yield* Tls.client(c)
      yield* Socket.serve(listener, (client) => Socket.relay(client, »c))`),
    "Effect 3's adapter is followed": `export const f = (c) => Effect.gen(function* (_) { yield* _(c, Socket.close); yield* _(Socket.read(»c)) })`,
    "a finalizer runs last": gen(`
      yield* Socket.read(c).pipe(Effect.ensuring(Socket.close(c)))
      yield* Socket.read(»c)
      yield* Effect.acquireUseRelease(Tcp.socket("ipv4"), Socket.bind(at), (first) => Socket.close(»first))`)
  }))

describe("failures", () =>
  check("no-stale-socket", {
    "a failed bind leaves the handle usable": gen(`
      yield* Socket.bind(s, a).pipe(
        Effect.retry({ times: 2 }),
        Effect.catchTag("BindError", () => Socket.bind(s, b)),
        Effect.catchTags({ BindError: () => Socket.bind(s, b) }),
        Effect.catchIf(isBusy, () => Socket.bind(s, b)),
        Effect.catchAll(() => Socket.bind(s, b)),
        Effect.catch(() => Socket.bind(s, b)),
        Effect.orElse(() => Socket.bind(s, b))
      )
      yield* Socket.takeError(»s)`),
    "an outcome says which way it went": gen(`
      const a = yield* Effect.either(Socket.bind(s, at))
      if (Either.isRight(a)) return yield* Socket.listen(»s)
      const b = yield* Effect.result(Socket.bind(s, at))
      if (b._tag === "Success") return yield* Socket.listen(b.success)
      const d = yield* Effect.exit(Socket.bind(s, at))
      if (!Exit.isFailure(d)) return
      const e = yield* Effect.option(Socket.bind(s, at))
      yield* Option.match(e, { onNone: () => Socket.bind(s, at), onSome: () => Socket.listen(»s) })`),
    "an outcome that is ignored may have been a success": gen(`
      yield* Effect.either(Socket.bind(s, at))
      yield* Socket.bind(»s, at)`),
    "a test of an outcome that cannot be decided is trusted": gen(`
      const tried = yield* Effect.either(Socket.bind(s, at))
      if (wentWrong(tried)) yield* Socket.bind(s, at)`),
    "so is an assertion": gen(`
      assert(Either.isLeft(yield* Effect.either(Socket.bind(s, at))))
      expect((yield* Effect.exit(Socket.bind(s, at)))._tag).toBe("Failure")
      yield* Socket.bind(s, at)`),
    "ports are tried in a loop": gen(`
      let bound
      for (const each of addresses) {
        bound = yield* Effect.orElseSucceed(Socket.bind(s, each), () => undefined)
        if (bound !== undefined) break
      }
      bound ??= yield* Socket.bind(s, at)`),
    "a failed connect closes a stream, and no datagram socket": gen(`
      yield* Effect.retry(Socket.connect(u, peer), { times: 2 })
      yield* Effect.retry(Socket.connect(»s, peer), { while: isRefused })`),
    "the kind comes from a written type, or is not assumed": `export const f = (s: Socket.Socket<Unbound, "stream">) => Effect.retry(Socket.connect(»s, peer), policy)
      export const g = (s: Socket.Socket<Unbound, Kind>) => Effect.retry(Socket.connect(s, peer), policy)`,
    "a failed handshake closes the connection": gen(`
      yield* Tls.client(c).pipe(Effect.catchTag("TlsError", () => Socket.writeAll(»c, "plain")))`),
    "a failed hand-over leaves it open": gen(`
      yield* Node.toNetSocket(c).pipe(Effect.tapError(() => Socket.writeAll(c, "sorry")))`),
    "a later step's failure comes after the bind": gen(`
      const listening = Effect.flatMap(Socket.bind(s, at), Socket.listen())
      yield* Effect.catchAll(listening, () => Socket.bind(»s, at))`),
    "a handler that picks its errors is trusted": gen(`
      yield* Socket.bind(s, at).pipe(
        Effect.flatMap(Socket.set(Opt.NoDelay, true)),
        Effect.flatMap(Socket.listen()),
        Effect.catchTag("BindError", () => Socket.bind(s, at))
      )
      yield* Socket.bind(u, at).pipe(
        Effect.flatMap(Socket.connect(peer)),
        Effect.catchAll((error) => (error.reason === "AddressInUse" ? Socket.bind(u, at) : Effect.fail(error)))
      )`),
    "a step out of sight is not assumed to fail": gen(`
      yield* Socket.bind(s, at).pipe(Effect.tap(() => Effect.log("bound")), Effect.catchAll(() => Socket.bind(s, at)))`),
    "retrying a whole pipeline makes a new socket each time": gen(`
      yield* Tcp.socket("ipv4").pipe(Effect.flatMap(Socket.connect(peer)), Effect.retry(policy))`)
  }))
