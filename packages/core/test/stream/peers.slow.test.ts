// Traffic with programs that share no code with this library.
import { Effect } from "effect"
import { createSocket } from "node:dgram"
import { once } from "node:events"
import { type AddressInfo, connect, createServer } from "node:net"
import { text as readText } from "node:stream/consumers"
import { Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { child, pythonChild } from "../../../../test/support/processes.js"
import { needTool } from "../../../../test/support/tools.js"

const shout = (listener: Socket.Socket<"Listening", "stream">) =>
  Effect.scoped(
    Effect.gen(function* () {
      const connection = yield* Socket.accept(listener)
      yield* Socket.writeAll(connection, text(yield* Socket.readToEnd(connection)).toUpperCase())
    })
  )

const ask = (address: string) =>
  Effect.gen(function* () {
    const client = yield* Tcp.connect(address)
    yield* Socket.writeAll(client, "question")
    yield* Socket.shutdown(client, "write")
    return text(yield* Socket.readToEnd(client))
  })

describe.each([
  ["ipv4", "127.0.0.1", "127.0.0.1", "AF_INET", "udp4"],
  ["ipv6", "::1", "[::1]", "AF_INET6", "udp6"]
] as const)("%s", (family, ip, host, domain, type) => {
  it("TCP with Python, as server and as client", function* (context) {
    const { address, listener } = yield* Fixtures.tcpListener(family)
    const peer = yield* pythonChild(
      context,
      `
c = socket.create_connection(("${ip}", ${address.port})); c.sendall(b"python"); c.shutdown(socket.SHUT_WR)
print(c.makefile().read())
s = socket.create_server(("${ip}", 0), family=socket.${domain}); print(s.getsockname()[1])
c, _ = s.accept(); c.sendall(c.makefile("rb").read()[::-1])`
    )
    yield* shout(listener)
    expect(yield* peer.line).toBe("PYTHON")
    expect(yield* ask(`${host}:${yield* peer.line}`)).toBe("noitseuq")
  })

  it("UDP with Python, both ways", function* (context) {
    const socket = yield* Udp.bind(`${host}:0`)
    const peer = yield* pythonChild(
      context,
      `
s = socket.socket(socket.${domain}, socket.SOCK_DGRAM); s.sendto(b"ping", ("${ip}", ${(yield* Socket.localAddress(socket)).port}))
print(s.recv(99).decode(), s.getsockname()[1])`
    )
    const { data, from } = yield* Socket.recvFrom(socket)
    yield* Socket.sendTo(socket, `${text(data)}-pong`, from)
    expect(yield* peer.output).toBe(`ping-pong ${from.port}`)
  })

  it("TCP with node:net, as server and as client", function* () {
    const { address, listener } = yield* Fixtures.tcpListener(family)
    const answer = readText(connect(address.port, ip).end("node"))
    yield* shout(listener)
    expect(yield* Effect.promise(() => answer)).toBe("NODE")
    const server = createServer({ allowHalfOpen: true }, (connection) => connection.pipe(connection)).listen(
      0,
      ip
    )
    yield* Effect.promise(() => once(server, "listening"))
    expect(yield* ask(`${host}:${(server.address() as AddressInfo).port}`)).toBe("question")
    yield* Effect.promise(() => once(server.close(), "close"))
  })

  it("UDP with node:dgram, both ways", function* () {
    const peer = createSocket(type, (data, from) => peer.send(data.reverse(), from.port, from.address)).bind(
      0,
      ip
    )
    yield* Effect.promise(() => once(peer, "listening"))
    const socket = yield* Socket.connect(yield* Udp.socket(family), `${host}:${peer.address().port}`)
    yield* Socket.send(socket, "abc")
    expect(text((yield* Socket.recv(socket)).data)).toBe("cba")
    yield* Effect.promise(() => once(peer.close(), "close"))
  })
})

it("socat gets its answer after a half-close", function* (context) {
  const { address, listener } = yield* Fixtures.tcpListener()
  const socat = yield* child(needTool(context, "socat"), ["-t", 30, "-", `TCP:${address}`])
  socat.process.stdin!.end("socat")
  yield* shout(listener)
  expect(yield* socat.output).toBe("SOCAT")
})
