// That an interrupted call loses nothing (docs/ownership.md), over thousands of races.
import { Effect, Fiber } from "effect"
import { Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { interruptNow, it, text, upTo } from "../../../../test/support/effect.js"
import { setLinger, withDriver } from "../../../../test/support/sockets.js"

describe("interruptible", () => {
  /** Makes each item ready and interrupts its waiter in the same tick, just before or after the wake-up. */
  const raceEach = function* (count: number, make: any) {
    let onEdge = (deliver: () => void) => deliver()
    const { offer, take } = yield* make.pipe(
      withDriver((real) => ({
        watch: (fd, interest, watcher) =>
          real.watch(fd, interest, { onReady: (bits) => onEdge(() => watcher.onReady(bits)) })
      }))
    )
    const seen: Array<number> = []
    const takeOne = take((item: number) => seen.push(item))
    let interrupted = 0
    for (let item = 0; item < count; item++) {
      const waiter = Effect.runFork(takeOne)
      onEdge = (deliver) => {
        if (item % 2 === 0) interruptNow(waiter)
        deliver()
        interruptNow(waiter)
      }
      yield* offer(item)
      yield* Fiber.await(waiter)
      onEdge = (deliver) => deliver()
      if (seen.length === item) {
        interrupted++
        yield* takeOne
      }
    }
    expect(seen).toEqual(upTo(count))
    expect(interrupted).toBeGreaterThanOrEqual(count / 2)
  }

  const number = (item: number) => String(item).padStart(5)

  it("10,000 datagrams each arrive exactly once", () =>
    raceEach(
      10_000,
      Effect.map(Fixtures.udpPair(), ([left, right]) => ({
        offer: (item: number) => Socket.send(left, number(item)),
        take: (note: any) => Effect.map(Socket.recv(right), ({ data }) => note(Number(text(data))))
      }))
    ))

  it("10,000 writes each arrive exactly once", () =>
    raceEach(
      10_000,
      Effect.map(Fixtures.tcpPair(), ([left, right]) => ({
        offer: (item: number) => Socket.writeAll(left, number(item)),
        take: (note: any) => Effect.map(Socket.read(right), (bytes) => note(Number(text(bytes))))
      }))
    ))

  it("10,000 connections each arrive exactly once", () =>
    raceEach(
      10_000,
      Effect.map(Fixtures.tcpListener(), ({ address, listener }) => ({
        offer: (item: number) =>
          Effect.scoped(Effect.flatMap(Tcp.connect(address), Socket.writeAll(number(item)))),
        take: (note: any) =>
          Effect.scoped(
            Effect.uninterruptibleMask((restore) =>
              restore(Socket.accept(listener)).pipe(
                Effect.tap((connection) => setLinger(connection, 0)),
                Effect.flatMap(Socket.readToEnd()),
                Effect.map((bytes) => note(Number(text(bytes))))
              )
            )
          )
      }))
    ))
})
