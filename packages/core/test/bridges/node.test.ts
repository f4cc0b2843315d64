import { Effect, Fiber, Option } from "effect"
import { execFileSync, spawn } from "node:child_process"
import { createSocket } from "node:dgram"
import { once } from "node:events"
import { existsSync, readFileSync } from "node:fs"
import * as http from "node:http"
import * as https from "node:https"
import * as net from "node:net"
import { text as textOf } from "node:stream/consumers"
import * as tls from "node:tls"
import { Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { Fixtures, Network } from "sockstate/testkit"
import { expect } from "vitest"
import { failureOf, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import { curl } from "../../../../test/support/processes.js"
import { needTool } from "../../../../test/support/tools.js"

const closing = <A extends { close: Function }>(make: Effect.Effect<A, any>) =>
  Effect.acquireRelease(make, (resource) => Effect.promise(() => new Promise((done) => resource.close(done))))

const event = (emitter: any, name: string) => Effect.promise(() => once(emitter, name))

/** Leaves what has arrived in the library's own buffer, as an unfinished read does. */
const gatherInVain = (socket: any) => Effect.flatMap(start(Socket.readExact(socket, 1e6)), Fiber.interrupt)

function* certificate(context: any) {
  const path = yield* Fixtures.socketPath
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout ${path}.key -out ${path}.pem`
  execFileSync(needTool(context, "openssl"), request.split(" "), { stdio: "ignore" })
  return { file: `${path}.pem`, key: readFileSync(`${path}.key`), cert: readFileSync(`${path}.pem`) }
}

it("curl gets HTTP and HTTPS from Node servers on listeners built here", function* (context) {
  const hello: http.RequestListener = (request, response) => response.end(`hello ${request.url}`)
  const { file, ...keys } = yield* certificate(context)
  const [plain, secure, unix] = [
    yield* Fixtures.tcpListener(),
    yield* Fixtures.tcpListener(),
    yield* Fixtures.unixListener()
  ]
  yield* Effect.scoped(
    Effect.gen(function* () {
      yield* closing(Node.listen(plain.listener, http.createServer(hello)))
      yield* closing(Node.listen(secure.listener, https.createServer(keys, hello)))
      yield* closing(Node.listen(unix.listener, http.createServer(hello)))
      expect(yield* curl(context, `http://${plain.address}/a`)).toBe("hello /a")
      expect(yield* curl(context, "--cacert", file, `https://${secure.address}/b`)).toBe("hello /b")
      expect(yield* curl(context, "--unix-socket", String(unix.address), "http://localhost/c")).toBe(
        "hello /c"
      )
    })
  )
  expect([yield* reasonOf(Socket.accept(plain.listener)), existsSync(String(unix.address))]).toEqual([
    "Closed",
    false
  ])
})

it("a listener takes its queued connections along, and stays ours if Node refuses it", function* () {
  const [first, second] = [yield* Fixtures.tcpListener(), yield* Fixtures.tcpListener()]
  const early = yield* Tcp.connect(first.address)
  const server = yield* closing(
    Node.listen(
      first.listener,
      net.createServer((socket) => socket.end("queued"))
    )
  )
  expect(text(yield* Socket.readToEnd(early))).toBe("queued")
  yield* Socket.close(early)
  expect(yield* reasonOf(Node.listen(second.listener, server))).toBe("InvalidArgument")
  expect(yield* reasonOf(Socket.tryAccept(second.listener))).toBe("WouldBlock")
})

it("a connection moves to node:net with no byte lost, and our waiters are told", function* () {
  const [a, b] = yield* Fixtures.tcpPair()
  yield* Socket.writeAll(a, "gathered ")
  yield* gatherInVain(b)
  const waiter = yield* start(Socket.readExact(b, 100))
  yield* Socket.writeAll(a, "and queued")
  const socket = yield* Node.toNetSocket(b, { allowHalfOpen: true })
  expect((yield* failureOf(waiter)).reason).toBe("Closed")
  socket.pipe(socket)
  yield* Socket.shutdown(a, "write")
  expect(text(yield* Socket.readToEnd(a))).toBe("gathered and queued")
  if (!socket.closed) yield* event(socket, "close")
})

it("a connection whose first bytes were already taken moves to node:tls and node:http", function* (context) {
  const { cert, key } = yield* certificate(context)
  const [a, b] = yield* Fixtures.tcpPair()
  const client = tls.connect({ socket: yield* Node.toNetSocket(a), ca: cert, host: "127.0.0.1" })
  yield* Socket.waitReadable(b)
  yield* gatherInVain(b)
  const server = new tls.TLSSocket(yield* Node.toNetSocket(b), { isServer: true, cert, key })
  const closed = Promise.all([once(server, "close"), once(client, "close")])
  server.resume().end("secret")
  expect(yield* Effect.promise(() => textOf(client))).toBe("secret")
  yield* Effect.promise(() => closed)

  const [c, d] = yield* Fixtures.tcpPair()
  yield* Socket.writeAll(c, "GET /sniffed HT")
  yield* gatherInVain(d)
  yield* Socket.writeAll(c, "TP/1.0\r\n\r\n")
  const moved = yield* Node.toNetSocket(d)
  http.createServer((request, response) => response.end(request.url)).emit("connection", moved)
  expect(text(yield* Socket.readToEnd(c))).toMatch(/200 OK[^]*\/sniffed$/)
  if (!moved.closed) yield* event(moved, "close")
})

it("a UDP socket moves to node:dgram with its queue and its peer", function* () {
  const [a, b] = yield* Fixtures.udpPair()
  yield* Socket.send(a, "queued")
  const socket = yield* closing(Node.toDgramSocket(b))
  expect(String((yield* event(socket, "message"))[0])).toBe("queued")
  socket.send("back")
  expect(text((yield* Socket.recv(a)).data)).toBe("back")
})

it("one with receive offload does not", function* () {
  const socket = yield* Udp.bind("127.0.0.1:0", { receiveOffload: true })
  expect(yield* reasonOf(Node.toDgramSocket(socket))).toBe("Unsupported")
})

it("a connection moves to a child process, but not if the child fails to start or would miss bytes", function* () {
  const [a, b] = yield* Fixtures.tcpPair()
  const toCat = (command: string) =>
    Node.toChild([b], ([fd]) => spawn(command, [], { stdio: [fd, fd, "ignore"] }))
  yield* Socket.writeAll(a, "12")
  yield* gatherInVain(b)
  expect(yield* reasonOf(toCat("cat"))).toBe("UnreadData")
  yield* Socket.read(b)
  expect((yield* Effect.flip(toCat("/nonexistent"))).message).toContain("ENOENT")
  yield* Socket.writeAll(a, "echo")
  const exited = once(yield* toCat("cat"), "close")
  yield* Socket.shutdown(a, "write")
  expect([text(yield* Socket.readToEnd(a)), yield* reasonOf(Socket.read(b))]).toEqual(["echo", "Closed"])
  yield* Effect.promise(() => exited)
})

it("an in-memory socket cannot go to Node", function* () {
  expect(
    yield* Network.run(Effect.flatMap(Unix.pair("stream"), ([a]) => reasonOf(Node.toNetSocket(a))))
  ).toBe("Unsupported")
})

it("a view configures a socket that Node owns, and keeps nothing open", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const socket = net.connect(address.port, "127.0.0.1")
  yield* event(socket, "connect")
  const claim = { state: "Connected", kind: "stream", family: "ipv4" } as const
  expect(yield* reasonOf(Node.borrow(socket, { ...claim, family: "ipv6" }))).toBe("WrongFamily")
  const view = yield* Node.borrow(socket, claim)
  socket.setNoDelay()
  yield* view.set(Opt.Linger, 0)
  expect([yield* view.get(Opt.NoDelay), String(yield* view.peerAddress)]).toEqual([true, String(address)])
  expect(yield* reasonOf(view.set(Opt.ReadTimeout, 1))).toBe("Unsupported")
  const server = yield* Socket.accept(listener)
  socket.destroy()
  expect([yield* reasonOf(Socket.read(server)), yield* reasonOf(view.get(Opt.NoDelay))]).toEqual([
    "ConnectionReset",
    "Closed"
  ])
})

it("views of Node's datagram sockets and Unix connections", function* () {
  const udp = yield* closing(Effect.sync(() => createSocket("udp4").bind(0, "127.0.0.1")))
  yield* event(udp, "listening")
  yield* (yield* Node.borrow(udp, { state: "Bound", kind: "datagram", family: "ipv4" })).set(
    Opt.ReceiveBufferSize,
    5000
  )
  expect(udp.getRecvBufferSize()).toBe(10_000)

  const unix = yield* Node.toNetSocket((yield* Unix.pair("stream"))[0])
  const view = yield* Node.borrow(unix, { state: "Connected", kind: "stream", family: "unix" })
  expect(Option.getOrThrow(yield* view.peerCredentials).pid).toEqual(Option.some(process.pid))
  unix.destroy()
  yield* settle
})
