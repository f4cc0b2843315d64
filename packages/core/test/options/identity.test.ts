import { Effect, Option } from "effect"
import { randomUUID } from "node:crypto"
import { readFileSync } from "node:fs"
import { Fd, Opt, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { outputOf, pythonChild } from "../../../../test/support/processes.js"
import { need } from "../../../../test/support/tools.js"

const own = { pid: Option.some(process.pid), uid: process.getuid?.(), gid: process.getgid?.() }

it("a child under another uid is identified, by the connection and by each message", function* (context) {
  need(context, own.uid === 0, "only root can run a child under another uid")
  const name = randomUUID()
  const listener = yield* Effect.flatMap(Unix.listen(`@${name}`), Socket.set(Opt.PassCredentials, true))
  const peer = yield* pythonChild(
    context,
    `
os.setgroups(range(100, 400)); os.setgid(4321); os.setuid(1234)
c = socket.socket(socket.AF_UNIX); c.connect("\\x00${name}"); c.send(b"x"); c.recv(1)`
  )
  const connection = yield* Socket.accept(listener)
  const expected = Option.some({ pid: Option.some(peer.process.pid), uid: 1234, gid: 4321 })
  expect(yield* Unix.peerCredentials(connection)).toEqual(expected)
  expect(Option.getOrThrow(yield* Socket.recvMsg(connection)).credentials).toEqual(expected)
  expect(yield* Unix.peerGroups(connection)).toEqual(
    Option.some(Array.from({ length: 300 }, (_, index) => 100 + index))
  )
})

it("descriptors and credentials travel together, and Python reads both", function* (context) {
  const [ours, theirs] = yield* Unix.pair("stream")
  yield* Socket.set(theirs, Opt.PassCredentials, true)
  yield* Socket.sendMsg(ours, { data: "both", fds: [ours], credentials: true })
  const reader = pythonChild(
    context,
    `
data, control, _, _ = socket.socket(fileno=3).recvmsg(9, 99)
found = {kind: value for _, kind, value in control}
print(data.decode(), len(found[socket.SCM_RIGHTS]) // 4, *struct.unpack("iII", found[socket.SCM_CREDENTIALS]))`,
    [],
    { stdio: ["pipe", "pipe", "pipe", yield* Socket.fd(theirs)] }
  )
  expect(yield* outputOf(reader)).toBe(`both 1 ${process.pid} ${own.uid} ${own.gid}`)
})

it("a pair knows its own process, and a message has credentials only on request", function* () {
  const [left, right] = yield* Unix.pair("datagram")
  expect(yield* Unix.peerCredentials(left)).toEqual(Option.some(own))
  yield* Socket.send(left, "x")
  expect((yield* Socket.recvMsg(right)).credentials).toEqual(Option.none())
})

it("a pidfd names the peer's process", function* (context) {
  const [left] = yield* Unix.pair("stream")
  const pidfd = yield* Effect.catchIf(
    Unix.peerPidfd(left),
    (error) => error.reason === "Unsupported",
    () => Effect.void
  )
  need(context, pidfd !== undefined, "SO_PEERPIDFD needs Linux 6.5")
  const info = readFileSync(`/proc/self/fdinfo/${yield* Fd.borrow(Option.getOrThrow(pidfd as any))}`, "utf8")
  expect(info).toContain(`Pid:\t${process.pid}\n`)
})

it("a datagram socket that is not one of a pair has no credentials", function* () {
  const path = yield* Fixtures.socketPath
  yield* Unix.bind(path)
  const socket = yield* Unix.connect(path, { kind: "datagram" })
  expect([yield* Unix.peerCredentials(socket), yield* Unix.peerGroups(socket)]).toEqual([
    Option.none(),
    Option.none()
  ])
})

it("the real kernel's label is the one that Python sees", function* (context) {
  const [left] = yield* Unix.pair("stream")
  const reader = pythonChild(
    context,
    `
try: print(socket.socket(fileno=3).getsockopt(socket.SOL_SOCKET, socket.SO_PEERSEC, 1024).rstrip(b"\\0").decode())
except OSError: print("no label")`,
    [],
    { stdio: ["pipe", "pipe", "pipe", yield* Socket.fd(left)] }
  )
  const label = Option.match(yield* Unix.peerSecurityContext(left), {
    onNone: () => "no label",
    onSome: text
  })
  expect(label).toBe(yield* outputOf(reader))
})
