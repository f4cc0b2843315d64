import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { Opt, Socket, Tcp } from "sockstate"
import { beforeEach, expect, type TestContext } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { child, fromRoot, outputOf } from "../../../../test/support/processes.js"
import { needNamespace } from "../../../../test/support/sockets.js"
import { needTool, python } from "../../../../test/support/tools.js"

beforeEach(needNamespace)

const echoServer = `
import socket, subprocess
print("unshared"); input()
subprocess.run("ip link set there address 02:00:00:00:78:02 up && ip address add 10.78.0.2/24 dev there", shell=True, check=True)
listener = socket.create_server(("10.78.0.2", 7000))
print("listening")
connection, _ = listener.accept()
connection.sendall(connection.recv(9)); input()
subprocess.run("ip link set there down", shell=True, check=True)
print("cut"); input()`

/** A connection that has worked, to a server in another namespace, whose link is then cut. */
const cutOff = (context: TestContext, configure: (socket: any) => Effect.Effect<unknown, unknown>) =>
  Effect.gen(function* () {
    const ip = (command: string) => Effect.sync(() => execFileSync("ip", command.split(" ")))
    const far = yield* child("unshare", ["--net", python(context).path, "-u", "-c", echoServer])
    yield* far.line
    yield* Effect.acquireRelease(ip(`link add here type veth peer name there netns ${far.process.pid}`), () =>
      ip("link delete here")
    )
    yield* ip("address add 10.78.0.1/24 dev here")
    yield* ip("link set here up")
    // Or a failed ARP lookup would race the timeouts, with EHOSTUNREACH.
    yield* ip("neighbour add 10.78.0.2 lladdr 02:00:00:00:78:02 dev here nud permanent")
    yield* Effect.andThen(far.say(""), far.line)

    const socket = yield* Effect.tap(Tcp.connect("10.78.0.2:7000"), configure)
    yield* Socket.writeAll(socket, "alive")
    expect(text(yield* Socket.readExact(socket, 5))).toBe("alive")
    yield* Effect.andThen(far.say(""), far.line)
    return socket
  })

const timedOut = { _tag: "ReadError", reason: "Timeout", code: "ETIMEDOUT", address: "10.78.0.2:7000" }

it("keep-alive ends an idle connection whose link is cut", function* (context) {
  const socket = yield* cutOff(context, (socket) =>
    Effect.all([
      Socket.set(socket, Opt.KeepAlive, "1 second"),
      Socket.set(socket, Opt.KeepAliveInterval, "1 second"),
      Socket.set(socket, Opt.KeepAliveCount, 1)
    ])
  )
  expect(yield* Effect.flip(Socket.read(socket))).toMatchObject(timedOut)
  expect(yield* Effect.flip(Socket.writeAll(socket, "x"))).toMatchObject({ reason: "BrokenPipe" })
})

it("the user timeout ends a connection whose data is not acknowledged", function* (context) {
  const socket = yield* cutOff(context, Socket.set(Opt.UserTimeout, "300 millis"))
  yield* Socket.writeAll(socket, "lost")
  expect(yield* Effect.flip(Socket.read(socket))).toMatchObject(timedOut)
})

it("a call that needs a capability names it", function* (context) {
  const powerless = ["--bounding-set=-all", "--inh-caps=-all", "--ambient-caps=-all"]
  const script = fromRoot("test/programs/capabilities.mjs")
  const output = yield* outputOf(
    child(needTool(context, "setpriv"), [...powerless, process.execPath, script])
  )
  expect(JSON.parse(output)).toEqual({
    lowPort: "PermissionDenied CAP_NET_BIND_SERVICE",
    raw: "PermissionDenied CAP_NET_RAW",
    mark: "PermissionDenied CAP_NET_ADMIN",
    priority: "PermissionDenied CAP_NET_ADMIN",
    transparent: "PermissionDenied CAP_NET_ADMIN",
    secondDevice: "PermissionDenied CAP_NET_RAW",
    credentials: "PermissionDenied CAP_SYS_ADMIN CAP_SETUID CAP_SETGID"
  })
})
