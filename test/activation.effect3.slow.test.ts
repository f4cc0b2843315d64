import { Effect } from "effect"
import { Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { closeSync, openSync } from "node:fs"
import { expect } from "vitest"
import { it, text } from "./support/effect.js"
import { child, exampleCommand, fromRoot, outputOf } from "./support/processes.js"
import { needTool } from "./support/tools.js"

it("a server started by systemd-socket-activate serves its inherited sockets, and drains", function* (context) {
  const { address } = yield* Effect.scoped(Fixtures.tcpListener())
  const path = yield* Fixtures.socketPath
  const launcher = [
    `--listen=${address}`,
    `--listen=${path}`,
    "--fdname=web:admin",
    ...exampleCommand("activated")
  ]
  const server = yield* child(needTool(context, "systemd-socket-activate"), launcher, {
    env: { SYSTEMD_LOG_TARGET: "console" }
  })
  yield* Effect.promise(
    () =>
      new Promise<void>((listening) =>
        server.process.stderr!.on("data", () => server.errors().includes(path) && listening())
      )
  )

  expect(text(yield* Socket.readToEnd(yield* Unix.connect(path)))).toBe(
    `admin: hello, uid ${process.getuid!()}`
  )
  expect(yield* server.line).toBe(`Serving on ${address}`)
  const client = yield* Tcp.connect(address)
  yield* Socket.writeAll(client, "a")
  yield* Socket.readExact(client, 1)
  server.process.kill("SIGTERM")
  yield* Socket.writeAll(client, "still served")
  yield* Socket.shutdown(client, "write")
  expect([text(yield* Socket.readToEnd(client)), yield* server.output]).toEqual(["still served", ""])
})

it("inherited sockets are taken by name and claim, once, and only by the process they are meant for", function* () {
  const O_PATH = 0o10000000
  const files = yield* Effect.acquireRelease(
    Effect.sync(() => [openSync(fromRoot("LICENSE"), "r"), openSync(fromRoot("docs"), O_PATH)]),
    (fds) => Effect.sync(() => fds.forEach((fd) => closeSync(fd)))
  )
  const fds = yield* Effect.forEach(
    [yield* Tcp.listen("127.0.0.1:0"), yield* Udp.bind("127.0.0.1:0")],
    Socket.fd
  )
  const env = { LISTEN_PID: "1", LISTEN_FDS: "4", LISTEN_FDNAMES: "dns:dns:log:state" }
  const program = child(process.execPath, [fromRoot("test/programs/activation.mjs")], {
    env,
    stdio: ["pipe", "pipe", "pipe", ...fds, ...files]
  })
  expect(JSON.parse(yield* outputOf(program))).toEqual({
    foreign: [],
    names: ["dns", "dns", "log", "state"],
    mismatch: expect.stringMatching(/^WrongFamily/),
    rest: ["dns Listening"],
    again: expect.stringMatching(/^NotFound: .*those left are "log", "state"/),
    garbled: expect.stringContaining(`LISTEN_FDS is "many"`)
  })
})
