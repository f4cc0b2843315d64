// Runs with Node's own test runner, in an app that has installed the packed package.
import { Effect } from "effect"
import assert from "node:assert/strict"
import { once } from "node:events"
import { test } from "node:test"
import { Opt, Socket, Udp } from "sockstate"
import * as Node from "sockstate/node"
import { Conformance, Fixtures, Network } from "sockstate/testkit"

const it = (name, body) => test(name, () => Effect.runPromise(Effect.scoped(Effect.gen(body))))

for (const [transport, pair] of Object.entries({
  TCP: Fixtures.tcpPair(),
  Unix: Fixtures.unixPair("stream")
})) {
  for (const { name, run } of Conformance.checks(
    Effect.map(pair, (ends) => ends.map(Conformance.fromSocket))
  )) {
    test(`${transport} on the kernel: ${name}`, () => Effect.runPromise(run))
    test(`${transport} in memory: ${name}`, () => Effect.runPromise(Network.run(run)))
  }
}

it("a connection moves to node:net, where a view can configure it", function* () {
  const [ours, peer] = yield* Fixtures.tcpPair()
  const socket = yield* Node.toNetSocket(ours)
  const view = yield* Node.borrow(socket, { state: "Connected", kind: "stream", family: "ipv4" })
  yield* view.set(Opt.Ttl, 9)
  assert.equal(yield* view.get(Opt.Ttl), 9)
  socket.end("bye")
  assert.equal(Buffer.from(yield* Socket.readToEnd(peer)).toString(), "bye")
  socket.destroy()
})

it("a connected UDP socket moves to node:dgram with its peer", function* () {
  const [ours, peer] = yield* Fixtures.udpPair()
  const socket = yield* Node.toDgramSocket(ours)
  const view = yield* Node.borrow(socket, { state: "Connected", kind: "datagram", family: "ipv4" })
  assert.equal((yield* view.peerAddress).port, socket.remoteAddress().port)
  const echoed = once(socket, "message")
  socket.send("ping")
  yield* Socket.send(peer, (yield* Socket.recv(peer)).data)
  assert.equal(String((yield* Effect.promise(() => echoed))[0]), "ping")
  socket.close()
})

it("giving a result to a web byte stream leaves the others whole", function* () {
  const [near, far] = yield* Fixtures.unixPair("stream")
  yield* Socket.writeAll(far, "ab")
  const [kept, given] = [yield* Socket.readExact(near, 1), yield* Socket.readExact(near, 1)]
  new ReadableStream({ type: "bytes", start: (controller) => controller.enqueue(given) })
  assert.equal(given.length, 0)
  assert.equal(kept.length, 1)
})

it("from Node 24 on, a byte stream is refused a datagram that receive offload had joined", function* () {
  const receiver = yield* Udp.bind("127.0.0.1:0", { receiveOffload: true })
  const message = { data: "a".repeat(20_000), to: yield* Socket.localAddress(receiver), segmentSize: 1000 }
  yield* Socket.sendBatch(yield* Udp.bind("127.0.0.1:0"), [message])
  const [{ data }] = yield* Socket.recvBatch(receiver, { maxMessages: 1 })
  const giveAway = (stream) => new ReadableStream({ type: "bytes", start: (to) => to.enqueue(stream) })
  if (Number.parseInt(process.versions.node) >= 24) assert.throws(() => giveAway(data), TypeError)
  const rest = yield* Socket.recvBatch(receiver)
  assert.deepEqual(
    rest.map((datagram) => datagram.data.length),
    Array(19).fill(1000)
  )
})
