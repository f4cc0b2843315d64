// What the manual of net.Socket promises of connecting, held against a real one and against a dialer's.
import { Duration, Effect, Option } from "effect"
import type * as net from "node:net"
import { Opt, Socket, Unix } from "sockstate"
import { dialer } from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import {
  freePort,
  next,
  nodeSockets,
  optionOf,
  record,
  rest,
  type Sockets,
  type Test
} from "../../../../test/support/netSockets.js"
import { itSimulated } from "../../../../test/support/simulation.js"

const host = "127.0.0.1"

const connecting = (it: Test, sockets: Sockets) => {
  it("is pending until it connects, and keeps what is asked of it meanwhile", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const socket = (yield* sockets).socket()
    const { closed, events } = record(socket)
    expect([socket.pending, socket.connecting, socket.address(), socket.remotePort]).toEqual([
      true,
      false,
      {},
      undefined
    ])
    socket.setNoDelay().connect(address.port, host, () => events.push("listener"))
    expect([socket.pending, socket.connecting, socket.readyState]).toEqual([true, true, "opening"])
    const finished = next(socket, "finish")
    socket.write("early", () => events.push("written"))
    socket.end()
    const peer = yield* Socket.accept(listener)
    expect([yield* rest(peer), yield* optionOf(socket, Opt.NoDelay)]).toEqual(["early", true])
    yield* Effect.andThen(finished, Socket.close(peer))
    expect(yield* closed).toEqual(["connect", "listener", "written", "ready", "finish", "end", "close false"])
  })

  it("takes noDelay, keepAlive and timeout from its options, and a port as text", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const options = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 3000, timeout: 60_000 }
    const socket = (yield* sockets).connect({ host, port: String(address.port), ...options })
    yield* next(socket, "ready")
    expect([socket.timeout, yield* optionOf(socket, Opt.NoDelay)]).toEqual([60_000, true])
    expect(Duration.toMillis(Option.getOrThrow(yield* optionOf(socket, Opt.KeepAlive)))).toBe(3000)
  })

  it("reports a refusal with the code, the syscall and the address", function* () {
    const port = yield* freePort
    const socket = (yield* sockets).connect(port, host)
    const [{ closed }, failed] = [record(socket), next(socket, "error")]
    expect(yield* closed).toEqual(["ECONNREFUSED", "close true"])
    const error = yield* failed
    expect(error).toMatchObject({ syscall: "connect", address: host, port })
    expect([error.errno < 0, socket.connecting]).toEqual([true, false])
  })

  it("reports an unknown name as ENOTFOUND", function* () {
    expect(yield* record((yield* sockets).connect(1, "unknown.test")).closed).toEqual([
      "ENOTFOUND",
      "close true"
    ])
  })

  it("throws for a port that is missing or out of range", function* () {
    const { connect } = yield* sockets
    expect(() => connect({ host })).toThrow(expect.objectContaining({ code: "ERR_MISSING_ARGS" }))
    for (const port of [65_536, -1, 1.5, "", "http"])
      expect(() => connect({ host, port })).toThrow(expect.objectContaining({ code: "ERR_SOCKET_BAD_PORT" }))
  })

  it("never connects once it is destroyed, and fails the write that waited", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const socket = (yield* sockets).connect(address.port, host)
    const { closed, events } = record(socket)
    socket.write("early", (error: any) => events.push(error.code))
    socket.destroy()
    expect([socket.connecting, events]).toEqual([false, []])
    expect((yield* closed).toSorted()).toEqual(["ERR_SOCKET_CLOSED_BEFORE_CONNECTION", "close false"])
  })

  it("fails a write or a reset before any connect", function* () {
    const { socket } = yield* sockets
    for (const act of [(each: net.Socket) => each.write("x"), (each: net.Socket) => each.resetAndDestroy()]) {
      const unconnected = socket()
      const failed = next(unconnected, "error")
      act(unconnected)
      expect((yield* failed).code).toBe("ERR_SOCKET_CLOSED")
    }
  })

  it("is destroyed by its signal, even one that has already aborted", function* () {
    const [{ address }, { connect }] = [yield* Fixtures.tcpListener(), yield* sockets]
    const controller = new AbortController()
    const options = { host, port: address.port, signal: controller.signal }
    const socket = connect(options)
    yield* next(socket, "ready")
    controller.abort()
    expect(yield* record(socket).closed).toEqual(["ABORT_ERR", "close true"])
    expect((yield* next(connect(options), "error")).code).toBe("ABORT_ERR")
  })

  it("connects to a Unix socket, which has no addresses, options or reset", function* () {
    const [path, { connect }] = [yield* Fixtures.socketPath, yield* sockets]
    const listener = yield* Unix.listen(path)
    const socket = connect(path).setNoDelay().setKeepAlive(true, 1000)
    yield* next(socket.end("hello"), "finish")
    expect([socket.address(), socket.remoteAddress]).toEqual([{}, undefined])
    expect(() => socket.resetAndDestroy()).toThrow(
      expect.objectContaining({ code: "ERR_INVALID_HANDLE_TYPE" })
    )
    expect(yield* rest(yield* Socket.accept(listener))).toBe("hello")
    const missing = `${path}2`
    expect(yield* next(connect({ path: missing }), "error")).toMatchObject({
      code: "ENOENT",
      address: missing
    })
  })
}

describe("Node's own net.Socket", () => connecting(it, nodeSockets))
describe("a dialer's socket on the kernel", () => connecting(it, dialer()))
describe("a dialer's socket in memory", () => connecting(itSimulated, dialer()))
