// The examples that need a network of their own.
import { Effect } from "effect"
import { Socket, Tcp, Udp } from "sockstate"
import { beforeEach, expect } from "vitest"
import { it, text } from "./support/effect.js"
import { example, outputOf } from "./support/processes.js"
import { needNamespace } from "./support/sockets.js"

beforeEach(needNamespace)

const portOf = (line: string) => line.split(" ").at(-1)

it("ping gets three replies", function* () {
  expect((yield* outputOf(example("ping", "10.77.0.2"))).replaceAll(/ time=.*/g, "").split("\n")).toEqual(
    [1, 2, 3].map((sequence) => `Reply from 10.77.0.2: seq=${sequence} ttl=64`)
  )
})

it("discovery finds both services", function* () {
  for (const name of ["printer", "scanner"]) yield* (yield* example("discovery", "offer", name)).line
  expect((yield* outputOf(example("discovery", "find", 2))).split("\n").toSorted()).toEqual([
    "Found printer at 10.77.0.1",
    "Found scanner at 10.77.0.1"
  ])
})

it("the echo server replies from the address that was asked", function* () {
  const port = portOf(yield* (yield* example("reply-source")).line)
  for (const [own, asked] of [
    ["10.77.0.1", "10.77.0.2"],
    ["127.0.0.1", "127.5.5.5"],
    ["[fd77::1]", "[fd77::2]"]
  ]) {
    const client = yield* Udp.bind(`${own}:0`)
    yield* Socket.sendTo(client, "echo", `${asked}:${port}`)
    const { data, from } = yield* Socket.recvFrom(client)
    expect([text(data), String(from)]).toEqual(["echo", `${asked}:${port}`])
  }
})

it("every worker of the reuse-port server gets connections", function* () {
  const port = portOf(yield* (yield* example("reuse-port")).line)
  const ask = Effect.scoped(
    Effect.map(Effect.flatMap(Tcp.connect(`127.0.0.1:${port}`), Socket.readToEnd()), text)
  )
  expect(new Set(yield* Effect.replicateEffect(ask, 100)).size).toBe(3)
})
