import { Effect } from "effect"
import { Socket, Tls } from "sockstate"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { serving } from "../../../../test/support/netSockets.js"
import { program } from "../../../../test/support/processes.js"
import { ca, identity } from "../../../../test/support/tls.js"

/** It answers late, so that a process which nothing keeps alive has ended by then. It never hangs up. */
const answering = (connection: Socket.ByteStream) =>
  Effect.gen(function* () {
    while ((yield* Socket.read(connection))._tag === "Some")
      yield* Effect.delay(Socket.writeAll(connection, "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"), 100)
  })

it("ref undoes unref, and a timeout keeps no process alive", function* () {
  expect(yield* program("idle-pool", "ref", yield* serving(answering))).toBe(true)
})

it("a pooled http connection keeps the process alive only while it is in use", function* () {
  expect(yield* program("idle-pool", "http", yield* serving(answering))).toBe(true)
})

it("a pooled https connection keeps the process alive only while it is in use", function* () {
  const port = yield* serving((plain) => Effect.flatMap(Tls.server(plain, identity), answering))
  expect(yield* program("idle-pool", "https", port, ca)).toBe(true)
})

it("a dialer forgets a socket that has closed, even one whose listeners were removed", function* () {
  expect(yield* program("closed-socket", yield* serving(answering))).toBe(true)
})
