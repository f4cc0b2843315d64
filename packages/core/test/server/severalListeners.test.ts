import { Effect, Fiber, Queue } from "effect"
import { Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { isDone, it, reasonOf, settle, start } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"

function* serveTwo(options: Socket.ServeOptions) {
  const both = [yield* Fixtures.tcpListener("ipv4"), yield* Fixtures.tcpListener("ipv6")]
  const began: any = yield* Queue.unbounded()
  const handler = (connection: any) => Effect.andThen(Queue.offer(began, connection), Socket.read(connection))
  const listeners = both.map(({ listener }) => listener)
  const server = yield* start(Socket.serve(listeners, handler, options))
  return { began, listeners, server, dial: (index: number) => Tcp.connect(both[index]!.address) }
}

function* takeTurns() {
  const { began, dial } = yield* serveTwo({ maxConnections: 1, closeTimeout: 0 })
  for (const index of [0, 0, 0, 0, 0, 0, 1, 1]) yield* dial(index)
  const families = []
  for (let count = 0; count < 8; count++) {
    const connection: any = yield* Queue.take(began)
    expect(yield* Effect.andThen(settle, Queue.size(began))).toBe(0)
    families.push(connection.family)
    yield* Socket.shutdown(connection, "read")
  }
  expect(families.lastIndexOf("ipv6")).toBeLessThan(5)
}
it("listeners share one cap, and a busy one starves no other", takeTurns)
itInMemory("the same in memory", takeTurns)

it("a server of several ends when the last is closed", function* () {
  const { began, dial, listeners, server } = yield* serveTwo({})
  yield* Socket.close(listeners[0]!)
  yield* Socket.writeAll(yield* Effect.andThen(dial(1), Queue.take(began) as any) as any, "still here")
  expect(isDone(server)).toBe(false)
  yield* Effect.andThen(Socket.close(listeners[1]!), Fiber.join(server))
})

it("closeListener closes them all, and a list with a wrong member serves none", function* () {
  const { dial, listeners, server } = yield* serveTwo({ closeListener: true })
  for (const [list, reason] of [
    [[], "InvalidArgument"],
    [[listeners[0], yield* Tcp.socket("ipv4")], "WrongState"]
  ] as any)
    expect(yield* reasonOf(Socket.serve(list, () => Effect.void))).toBe(reason)
  yield* Fiber.interrupt(server)
  expect([yield* reasonOf(dial(0)), yield* reasonOf(dial(1))]).toEqual([
    "ConnectionRefused",
    "ConnectionRefused"
  ])
})
