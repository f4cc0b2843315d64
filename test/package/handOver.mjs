// Each hand-over beside a socket that Node made itself. It uses Node's own test runner and only the built package,
// so that it can run on every supported Node: the hand-overs rely on Node's internals.
import { Effect, Option } from "effect"
import assert from "node:assert/strict"
import { fork, spawn } from "node:child_process"
import cluster from "node:cluster"
import dgram from "node:dgram"
import { once } from "node:events"
import { existsSync, readFileSync } from "node:fs"
import http from "node:http"
import net from "node:net"
import { text } from "node:stream/consumers"
import { test } from "node:test"
import { Fd, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { Fixtures } from "sockstate/testkit"

const run = (body) => Effect.runPromise(Effect.scoped(Effect.gen(body)))
const event = (emitter, name) => Effect.promise(() => once(emitter, name))
const settle = Effect.forEach([1, 2, 3, 4], () => Effect.promise(() => new Promise(setImmediate)))
const owned = (holder) =>
  Effect.acquireRelease(Effect.succeed(holder), () =>
    Effect.sync(() => (holder.destroy ?? holder.close).call(holder))
  )
const listening = (server, ...where) =>
  Effect.tap(owned(server.listen(...where)), () => event(server, "listening"))
const reset = (socket) => Effect.flatMap(Socket.set(socket, Opt.Linger, 0), Socket.close)
const flagsOf = (fd) => /flags:\s+(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, "utf8"))[1]

const Timestamps = Opt.make({
  name: "Timestamps",
  level: "SOL_SOCKET",
  option: "SO_TIMESTAMP",
  codec: Opt.booleanCodec
})
// These differ between any two sockets.
const incidental = /^(Cookie|TcpInfo|IncomingCpu|QuickAck)$/
const options = [...Object.values(Opt), Timestamps].filter(
  ({ limits, name }) => limits && !incidental.test(name)
)

/** Every option that the kernel will tell of a socket that Node holds. */
const optionsOf = (holder, state, kind, family) =>
  Effect.flatMap(Node.borrow(holder, { state, kind, family }), (view) =>
    Effect.forEach(options, (option) =>
      Effect.match(view.get(option), {
        onSuccess: (value) => `${option.name} ${JSON.stringify(value, null, 0)}`,
        onFailure: () => option.name
      })
    )
  )

/** Runs `observe` on what Node made and on what it was handed, and gives the result if the two agree. */
const compare = (name, makers, observe, expected) =>
  test(name, async () => {
    const [own, handed] = [
      await run(function* () {
        return yield* observe(yield* makers.own())
      }),
      await run(function* () {
        return yield* observe(yield* makers.handed())
      })
    ]
    assert.deepEqual(handed, own)
    if (expected !== undefined) assert.deepEqual(handed, expected)
  })

const places = {
  ipv4: Effect.succeed({ node: [0, "127.0.0.1"], listen: Tcp.listen("127.0.0.1:0") }),
  unix: Effect.map(Fixtures.socketPath, (path) => ({ node: [path], listen: Unix.listen(path), path }))
}
const dial = (address) =>
  typeof address === "string" ? Unix.connect(address) : Tcp.connect(`127.0.0.1:${address.port}`)

const connections = (family, { noDelay = false, pauseOnConnect = false } = {}) => ({
  *own() {
    const server = yield* listening(
      net.createServer({ noDelay, pauseOnConnect }),
      ...(yield* places[family]).node
    )
    const accepted = once(server, "connection")
    const peer = yield* dial(server.address())
    return { peer, socket: yield* owned((yield* Effect.promise(() => accepted))[0]) }
  },
  *handed() {
    const { listen, path } = yield* places[family]
    const listener = yield* listen
    const peer = yield* dial(path ?? (yield* Socket.localAddress(listener)))
    const connection = yield* Socket.accept(listener)
    if (noDelay) yield* Socket.set(connection, Opt.NoDelay, true)
    // Node has no such option, and would block on it.
    if (family === "ipv4") yield* Socket.set(connection, Opt.Linger, "5 seconds")
    const socket = yield* Node.toNetSocket(connection)
    return { peer, socket: yield* owned(pauseOnConnect ? socket.pause() : socket) }
  }
})

const servers = (family) => ({
  *own() {
    const { node, path } = yield* places[family]
    return { path, server: yield* listening(http.createServer(), ...node, 77) }
  },
  *handed() {
    const { listen, path } = yield* places[family]
    return {
      path,
      server: yield* owned(yield* Node.listen(yield* listen, http.createServer(), { backlog: 77 }))
    }
  }
})

const datagrams = {
  *own() {
    const socket = yield* owned(dgram.createSocket("udp4").bind(0, "127.0.0.1"))
    return yield* Effect.as(event(socket, "listening"), socket)
  },
  *handed() {
    return yield* owned(yield* Node.toDgramSocket(yield* Udp.bind("127.0.0.1:0")))
  }
}

const children = {
  *own() {
    return (command) =>
      Effect.sync(() => spawn("sh", ["-c", command], { stdio: ["ignore", "pipe", "inherit", "pipe"] }))
  },
  *handed() {
    const [, theirs] = yield* Unix.pair("stream")
    return (command) =>
      Node.toChild([theirs], ([fd]) =>
        spawn("sh", ["-c", command], { stdio: ["ignore", "pipe", "inherit", fd] })
      )
  }
}

const define = () => {
  for (const family of ["ipv4", "unix"]) {
    compare(
      `${family} connection: options, flags and addresses`,
      connections(family),
      function* ({ socket }) {
        const { allowHalfOpen, localAddress, readableFlowing, readyState, remoteAddress, remoteFamily } =
          socket
        const fields = {
          allowHalfOpen,
          localAddress,
          readableFlowing,
          readyState,
          remoteAddress,
          remoteFamily
        }
        return [fields, flagsOf(socket._handle.fd), yield* optionsOf(socket, "Connected", "stream", family)]
      }
    )

    const uses = {
      "a listener": (socket) => socket.on("error", assert.ifError),
      "a write": (socket) => socket.write("x"),
      "an end": (socket) => socket.end()
    }
    for (const [name, use] of Object.entries(uses)) {
      compare(
        `${family} connection: with only ${name}, it closes after its peer's end`,
        connections(family),
        function* ({ peer, socket }) {
          use(socket)
          yield* Effect.andThen(Socket.shutdown(peer, "write"), settle)
          return yield* Effect.map(settle, () => socket.destroyed)
        },
        true
      )
    }

    compare(
      `${family} connection: paused, it takes its queue along to a child`,
      connections(family, { pauseOnConnect: true }),
      function* ({ peer, socket }) {
        const echo = fork(import.meta.filename, ["echo"])
        yield* Effect.addFinalizer(() => Effect.sync(() => echo.kill()))
        socket.on("error", assert.ifError)
        yield* Effect.all([Socket.writeAll(peer, "first"), event(echo, "message")])
        echo.send("take", socket)
        return String(Buffer.from(yield* Socket.readExact(peer, 5)))
      },
      "first"
    )

    compare(
      `${family} server: options, flags, address and backlog`,
      servers(family),
      function* ({ path, server }) {
        const view = yield* Node.borrow(server, { state: "Listening", kind: "stream", family })
        const backlog = path ? undefined : (yield* view.get(Opt.TcpInfo)).selectivelyAcknowledged
        const address = path ? server.address() === path : server.address().address
        return [
          address,
          backlog,
          flagsOf(server._handle.fd),
          yield* optionsOf(server, "Listening", "stream", family)
        ]
      }
    )
  }

  compare(
    "a connection: setNoDelay(false) undoes what was set before",
    connections("ipv4", { noDelay: true }),
    function* ({ socket }) {
      const view = yield* Node.borrow(socket.setNoDelay(false), {
        state: "Connected",
        kind: "stream",
        family: "ipv4"
      })
      return yield* view.get(Opt.NoDelay)
    },
    false
  )

  compare(
    "a connection: a reset is an error event",
    connections("ipv4"),
    function* ({ peer, socket }) {
      const failed = once(socket, "error")
      yield* reset(peer)
      return (yield* Effect.promise(() => failed))[0].code
    },
    "ECONNRESET"
  )

  compare(
    "a server's file goes as it closes, and a successor's stays",
    servers("unix"),
    function* ({ path, server }) {
      const accepted = once(server, "connection")
      const client = yield* dial(path)
      yield* Effect.promise(() => accepted)
      const closed = once(server.close(), "close")
      const wasThere = existsSync(path)
      yield* Effect.andThen(Unix.listen(path), Socket.close(client))
      yield* Effect.promise(() => closed)
      return [wasThere, existsSync(path)]
    },
    [false, true]
  )

  compare(
    "a datagram socket: options and address, and nobody can take its port",
    datagrams,
    function* (socket) {
      const rival = yield* Effect.flip(Udp.bind(`127.0.0.1:${socket.address().port}`, { reuseAddress: true }))
      return [rival.reason, socket.address().address, yield* optionsOf(socket, "Bound", "datagram", "ipv4")]
    }
  )

  compare("a child's descriptor: flags", children, function* (start) {
    const child = yield* start("grep flags /proc/self/fdinfo/3")
    return yield* Effect.promise(() => text(child.stdout))
  })

  test("nothing is read or emitted before the caller listens, however late that is", () =>
    run(function* () {
      const [gathered, peer] = yield* Fixtures.tcpPair()
      yield* Socket.writeAll(peer, "ab")
      yield* Effect.flip(Socket.readExact(yield* Socket.set(gathered, Opt.ReadTimeout, 1), 3))
      yield* reset(peer)
      const [udp, sender] = yield* Fixtures.udpPair()
      yield* Socket.send(sender, "queued")
      const [socket, datagram] = [
        yield* Node.toNetSocket(gathered),
        yield* owned(yield* Node.toDgramSocket(udp))
      ]
      yield* settle
      assert.equal(String((yield* event(datagram, "message"))[0]), "queued")
      assert.equal(String(socket.read(2)), "ab")
      assert.equal((yield* event(socket, "error"))[0].code, "ECONNRESET")
    }))

  test("a socket is non-blocking again when its child does not start", () =>
    run(function* () {
      const [socket] = yield* Unix.pair("stream")
      const fd = yield* Socket.fd(socket)
      const before = flagsOf(fd)
      yield* Effect.flip(
        Node.toChild([socket], (fds) =>
          spawn("/nonexistent", { stdio: ["ignore", "ignore", "ignore", ...fds] })
        )
      )
      assert.equal(flagsOf(fd), before)
    }))

  const sharings = {
    sendMsg: (socket) =>
      Effect.flatMap(Unix.pair("stream"), ([left, right]) =>
        Socket.sendMsg(left, { data: "x", fds: [socket] }).pipe(
          Effect.andThen(Socket.recvMsg(right)),
          Effect.map((message) => Option.getOrThrow(message).fds[0])
        )
      ),
    "Fd.duplicate": Fd.duplicate,
    "Socket.fd": (socket) => Effect.flatMap(Socket.fd(socket), Fd.duplicate)
  }
  for (const [name, share] of Object.entries(sharings)) {
    test(`a seqpacket socket shared by ${name} keeps no timestamps on, and still tells an empty packet from the end`, () =>
      run(function* () {
        const [near, far] = yield* Unix.pair("seqpacket")
        const next = Effect.map(Socket.recv(near), (packet) => Option.getOrUndefined(packet)?.data.length)
        yield* Effect.andThen(Socket.send(far, "x"), next)
        const other = yield* Socket.fromAnyFd(yield* share(near))
        const seen = [yield* Socket.get(other, Timestamps), yield* Effect.andThen(Socket.send(far, ""), next)]
        yield* Effect.andThen(Socket.send(far, ""), Socket.close(far))
        seen.push(yield* next, yield* next, yield* Socket.get(other, Timestamps))
        assert.deepEqual(seen, [false, 0, 0, undefined, false])
      }))
  }

  test("a cluster worker serves on its own listeners", async () => {
    cluster.setupPrimary({ exec: import.meta.filename, args: [] })
    const worker = cluster.fork()
    const [answers] = await once(worker, "message")
    worker.process.kill()
    assert.deepEqual(answers, ["hello", "hello", "hello", "Unsupported"])
  })
}

function* inWorker() {
  const answers = []
  const greeter = () => net.createServer((socket) => socket.end("hello"))
  const byOptions = (listener) =>
    Effect.flatMap(Node.toListenOptions(listener), (given) => listening(greeter(), { ...given }))
  const byListen = (listener) => Effect.flatMap(Node.listen(listener, greeter()), owned)
  for (const [family, handOver] of [
    ["ipv4", byListen],
    ["unix", byListen],
    ["ipv4", byOptions]
  ]) {
    const server = yield* handOver(yield* (yield* places[family]).listen)
    answers.push(String(Buffer.from(yield* Socket.readToEnd(yield* dial(server.address())))))
  }
  return [...answers, (yield* Effect.flip(byOptions(yield* (yield* places.unix).listen))).reason]
}

if (process.argv[2] === "echo") process.on("message", (_, socket) => socket.pipe(socket)).send("ready")
else if (cluster.isWorker) process.send(await run(inWorker))
else define()
