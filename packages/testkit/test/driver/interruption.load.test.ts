import { Effect, Exit, Fiber } from "effect"
import fc from "fast-check"
import { dirname } from "node:path"
import { Opt, Socket, Tcp, Unix } from "sockstate"
import { Arbitraries, Calls, Fixtures, Leaks, Network } from "sockstate/testkit"
import { expect } from "vitest"
import { interruptedAtStep, it, turn } from "../../../../test/support/effect.js"

/** Interrupts a program at its first step, then at its second, and so on until it finishes. */
const atEveryStep = (program: Effect.Effect<unknown, unknown, any>, surround: (attempt: any) => any) =>
  Effect.gen(function* () {
    for (let step = 1; ; step++) {
      const exit = yield* surround(Leaks.check(interruptedAtStep(Effect.scoped(program), step)))
      if (Exit.isSuccess(exit as any)) return step
      expect(String((exit as any).cause)).toMatch(/interrupt/i)
    }
  })

const sequences = (count: number, protocols?: Array<Calls.Protocol>) =>
  fc.sample(Arbitraries.make(fc).legalCalls({ maxLength: 12, protocols }), { numRuns: count, seed: 7 })

it("generated programs leak nothing in memory, at whichever step they are interrupted", function* () {
  let steps = 0
  for (const calls of sequences(12))
    steps += yield* atEveryStep(Calls.run(calls, { ports: [2000, 2001], directory: "/site" }), Network.run)
  expect(steps).toBeGreaterThan(500)
})

it("generated programs leak nothing on the kernel, at whichever step they are interrupted", function* () {
  const directory = dirname(yield* Fixtures.socketPath)
  let steps = 0
  for (const calls of sequences(8, ["unixStream", "unixDatagram", "unixSeqpacket"]))
    steps += yield* atEveryStep(Calls.run(calls, { ports: [], directory }), (attempt) => attempt)
  expect(steps).toBeGreaterThan(500)
})

const conversation = Effect.gen(function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const accepting = yield* Effect.forkScoped(
    Socket.accept(yield* Socket.set(listener, Opt.ReadTimeout, "1 minute"))
  )
  const client = yield* Tcp.connect([address, address], { timeout: "1 minute", attemptTimeout: "1 minute" })
  const [left, right] = yield* Unix.pair("seqpacket")
  const receiving = yield* Effect.forkScoped(Socket.recvMsg(right))
  const reading = yield* Effect.forkScoped(Socket.readExact(yield* Fiber.join(accepting), 2))
  yield* turn
  yield* Socket.sendMsg(left, { data: "", fds: [client] })
  yield* Socket.writeAll(client, "hi")
  yield* Effect.andThen(Fiber.join(receiving), Fiber.join(reading))
})

it("nor does a program that dials, waits with timeouts and passes descriptors", function* () {
  expect(yield* atEveryStep(conversation, (attempt) => attempt)).toBeGreaterThan(100)
  expect(yield* atEveryStep(conversation, Network.run)).toBeGreaterThan(100)
})

it("the search finds a descriptor that is unowned for one step", function* () {
  const careless = Effect.flatMap(Effect.flatMap(Unix.socket("stream"), Socket.release), Socket.fromAnyFd)
  expect((yield* Effect.flip(atEveryStep(careless, Network.run))).message).toContain("Left open")
})
