// Workers and child processes. They run the built package, so one Effect major covers them.
import { Effect, Fiber } from "effect"
import { execFileSync } from "node:child_process"
import { openSync, readdirSync } from "node:fs"
import { dirname } from "node:path"
import { Fd, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, start } from "../../../../test/support/effect.js"
import { child, fromRoot, outputOf, program } from "../../../../test/support/processes.js"
import { fill, ordinarySockets, setLinger } from "../../../../test/support/sockets.js"

it("the process exits cleanly while its workers are in the middle of I/O", function* () {
  expect(yield* program("workers", 4, "exit")).toEqual({})
})

it("no descriptor reaches a child, however it was made", function* () {
  const inherited = () => execFileSync("ls", ["/proc/self/fd"], { encoding: "utf8" })
  const before = inherited()

  yield* Effect.all(ordinarySockets)
  const [left, right] = yield* Unix.pair("datagram")
  const file = yield* Fd.adopt(openSync(import.meta.filename, "r"))
  yield* Effect.all([Socket.clone(left), Fd.duplicate(file), Effect.option(Unix.peerPidfd(left))])
  yield* Socket.sendMsg(left, { data: "x", fds: [file, left] })
  expect((yield* Socket.recvMsg(right)).fds).toHaveLength(2)
  // While this close lingers, a pipe is open to tell of its end.
  const [lingering, peer] = yield* Fixtures.tcpPair()
  yield* Effect.andThen(fill(lingering), setLinger(lingering, 30))
  const closing = yield* start(Socket.close(lingering))

  expect(inherited()).toBe(before)
  yield* Effect.andThen(Socket.readToEnd(peer), Fiber.join(closing))
})

it("what Node or a child is handed behaves like a socket that it made itself", function* () {
  const report = yield* outputOf(
    child(process.execPath, ["--test-reporter=tap", fromRoot("test/package/handOver.mjs")])
  )
  expect(report).toMatch(/# pass [1-9]\d+\n# fail 0/)
})

it("an observer that throws is an uncaught exception, and strands no other waiter", function* () {
  expect(yield* program("throwing-observer")).toEqual({ ended: 10, uncaught: 10 })
})

it("a second evaluation shares the reactor, and either one's waiter keeps the process alive", function* () {
  expect(yield* program("second-evaluation")).toEqual({ isFresh: true, read: ["first", "second"], added: 0 })
})

describe("a socket file that no scope removed goes", () => {
  for (const how of ["end", "exit", "throw", "terminate", "worker exit"]) {
    it(`at the ${how} of its thread, unless it was to stay or has been replaced`, function* () {
      const folder = dirname(yield* Fixtures.socketPath)
      const { closed } = yield* child(process.execPath, [
        fromRoot("test/programs/abandoned-files.mjs"),
        how,
        folder
      ])
      expect((yield* Effect.promise(() => closed))[0]).toBe(how === "throw" ? 1 : 0)
      expect(readdirSync(folder).toSorted()).toEqual(["kept", "released", "replaced"])
    })
  }
})
