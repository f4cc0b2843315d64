// What Effect's Socket and SocketServer promise, checked on @effect/platform-node and on the bridge, for either major.
// Each `differs` is a row of the table in docs/bridges.md.
import { Deferred, Effect, Exit, Fiber, Layer, Option, Queue, Scope } from "effect"
import { Opt, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  captureLogs,
  isDone,
  isEffect4,
  it,
  itOnTestClock,
  provideScope,
  reasonOf,
  settle,
  start,
  text
} from "./effect.js"
import { reset } from "./sockets.js"

type Any = Effect.Effect<any, any, any>

/** One major's way to use a socket. */
export interface Major {
  readonly NodeSocket: any
  readonly NodeSocketServer: any
  readonly bridge: any
  readonly SocketServer: any
  readonly CloseEvent: any
  /** Connects, runs `onOpen`, and passes on each chunk. It gives how the connection ended, such as "Close 1000" or "Read". */
  readonly consume: (socket: any, onData: (bytes: Uint8Array) => Any, onOpen?: Any) => Any
  readonly writer: (socket: any) => Effect.Effect<(chunk: any) => Any, never, any>
}

export const socketContract = ({
  bridge,
  CloseEvent,
  consume,
  NodeSocket,
  NodeSocketServer,
  SocketServer,
  writer
}: Major) => {
  const cleanEnd = isEffect4 ? "Close 1000" : "end"
  const ignore = () => Effect.void
  const whenReady = (layer: any): Any =>
    Effect.flatMap(Layer.build(layer), (context: any) =>
      Effect.provide(
        Effect.gen(function* () {
          return yield* SocketServer
        }),
        context
      )
    )

  const implementations = {
    "platform-node": {
      dial: ({ port }: any): Any => NodeSocket.makeNet({ host: "127.0.0.1", port }),
      listen: (path?: string) =>
        whenReady(NodeSocketServer.layer(path ? { path } : { host: "127.0.0.1", port: 0 }))
    },
    sockstate: {
      dial: (address: any): Any => bridge.makeSocket(Tcp.connect(address)),
      listen: (path?: string) =>
        whenReady(bridge.layerSocketServer(path ? Unix.listen(path) : Tcp.listen("127.0.0.1:0")))
    }
  }

  const connectTo = ({ address }: any) => Tcp.connect(`127.0.0.1:${address.port}`)
  const echo = (socket: any) =>
    Effect.scoped(Effect.flatMap(writer(socket), (write) => consume(socket, write)))
  const ask = (client: any, word: string) =>
    Effect.map(Effect.andThen(Socket.writeAll(client, word), Socket.readExact(client, word.length)), text)

  for (const [name, { dial, listen }] of Object.entries(implementations)) {
    const differs = <A>(node: A, ours: A) => (name === "sockstate" ? ours : node)
    const check = (title: string, body: () => Generator<any, void, any>) =>
      it(title, function* () {
        // Node closes its sockets a few turns after it is asked to.
        yield* Effect.addFinalizer(() => settle)
        yield* Effect.scoped(Effect.gen(body))
      })

    /** A socket that is being consumed into a queue, and its peer. */
    const connected = Effect.gen(function* () {
      const { address, listener } = yield* Fixtures.tcpListener()
      const [socket, chunks] = [yield* dial(address), yield* Queue.unbounded<string>()]
      const run = yield* Effect.forkScoped(consume(socket, (bytes) => Queue.offer(chunks, text(bytes))))
      const peer = yield* Socket.accept(listener)
      yield* settle
      return { socket, chunks, run, peer, listener }
    })

    describe(`${name}'s Socket`, () => {
      check("dials only when it is consumed, anew each time, and a write waits for that", function* () {
        const { address, listener } = yield* Fixtures.tcpListener()
        const socket = yield* dial(address)
        const write = yield* writer(socket)
        for (const word of ["one", "two"]) {
          const early = yield* start(write(word))
          expect([isDone(early), yield* reasonOf(Socket.tryAccept(listener))]).toEqual([false, "WouldBlock"])
          const run = yield* Effect.forkScoped(consume(socket, ignore))
          const peer = yield* Socket.accept(listener)
          expect(text(yield* Socket.readExact(peer, 3))).toBe(word)
          yield* Socket.shutdown(peer, "write")
          expect([yield* Fiber.join(run), yield* Socket.read(peer)]).toEqual([cleanEnd, Option.none()])
        }
      })

      check("a failed dial is an open error, and the next may succeed", function* () {
        const { address } = yield* Effect.scoped(Fixtures.tcpListener())
        const socket = yield* dial(address)
        expect(yield* consume(socket, ignore)).toBe("Open")
        yield* Effect.forkScoped(Socket.serve(yield* Tcp.listen(address), ignore))
        expect(yield* consume(socket, ignore)).toBe(cleanEnd)
      })

      check("delivers every byte before the end, in order", function* () {
        const { chunks, peer, run } = yield* connected
        const sent = Array.from({ length: 200_000 }, (_, index) => index).join()
        yield* Effect.andThen(Socket.writeAll(peer, sent), Socket.close(peer))
        expect([yield* Fiber.join(run), [...(yield* Queue.takeAll(chunks))].join("") === sent]).toEqual([
          cleanEnd,
          true
        ])
      })

      check("sends text as UTF-8, and concurrent writes whole", function* () {
        const { peer, socket } = yield* connected
        const write = yield* writer(socket)
        const frames = ["é".repeat(3e6), Buffer.from("b".repeat(3e6)), "c"]
        for (const frame of frames) yield* start(write(frame))
        expect(text(yield* Socket.readExact(peer, 9e6 + 1)) === frames.join("")).toBe(true)
      })

      check(
        "a write waits while the peer does not read, and is finished though its sender is interrupted",
        function* () {
          const { peer, socket } = yield* connected
          const writing = yield* start((yield* writer(socket))(new Uint8Array(3e7)))
          expect(isDone(writing)).toBe(false)
          yield* Fiber.interrupt(writing)
          yield* Socket.readExact(peer, 3e7)
        }
      )

      check("releasing the writer half-closes, and reading goes on", function* () {
        const { chunks, peer, socket } = yield* connected
        yield* Effect.scoped(Effect.flatMap(writer(socket), (write) => write("last")))
        expect(text(yield* Socket.readToEnd(peer))).toBe("last")
        yield* Socket.writeAll(peer, "answer")
        expect(yield* Queue.take(chunks)).toBe("answer")
      })

      check("a reset is a read error", function* () {
        const { peer, run } = yield* connected
        expect(yield* Effect.andThen(reset(peer), Fiber.join(run))).toBe("Read")
      })

      check("an interruption closes the connection", function* () {
        const { peer, run } = yield* connected
        expect(yield* Effect.andThen(Fiber.interrupt(run), Socket.read(peer))).toEqual(Option.none())
      })

      check("a write that is under way when the connection is released", function* () {
        const { peer, run, socket } = yield* connected
        yield* start(Effect.ignore((yield* writer(socket))(new Uint8Array(3e7))))
        yield* Fiber.interrupt(run)
        expect((yield* Socket.readToEnd(peer)).length === 3e7).toBe(differs(true, false))
      })

      for (const code of [1000, 1009]) {
        check(`a close event with code ${code} ends both sides`, function* () {
          const { peer, run, socket } = yield* connected
          yield* (yield* writer(socket))(new CloseEvent(code))
          expect(yield* Socket.read(peer)).toEqual(Option.none())
          expect(yield* Fiber.join(run)).toBe(differs(code === 1000 ? "Close 1000" : "Read", `Close ${code}`))
        })
      }

      check("a consumer's failure ends the run, and closes the connection", function* () {
        const { address, listener } = yield* Fixtures.tcpListener()
        const run = yield* Effect.forkScoped(
          Effect.flip(consume(yield* dial(address), () => Effect.fail("mine")))
        )
        const peer = yield* Socket.accept(listener)
        yield* Socket.writeAll(peer, "x")
        expect([yield* Fiber.join(run), yield* Socket.read(peer)]).toEqual(["mine", Option.none()])
      })

      if (isEffect4) {
        check("closing the reader's scope fails a waiting pull, and the first ending sticks", function* () {
          const { address, listener } = yield* Fixtures.tcpListener()
          const socket = yield* dial(address)
          const codes: Array<number> = []
          for (const peerEndsFirst of [false, true]) {
            const scope = yield* Scope.make()
            const { pull }: any = yield* provideScope(socket.reader, scope)
            const ending = Effect.map(Effect.flip(pull), ({ reason }: any) => codes.push(reason.code))
            const [waiting, peer] = [yield* start(ending), yield* Socket.accept(listener)]
            if (peerEndsFirst) yield* Effect.andThen(Socket.close(peer), Fiber.join(waiting))
            yield* Effect.all([Scope.close(scope, Exit.void), Fiber.join(waiting), ending])
          }
          expect(codes).toEqual([1006, 1006, 1000, 1000])
        })
      } else {
        check("data is delivered while onOpen runs, and the run outlasts it", function* () {
          const { address, listener } = yield* Fixtures.tcpListener()
          const [socket, reply, gate] = [
            yield* dial(address),
            yield* Deferred.make<string>(),
            yield* Deferred.make<void>()
          ]
          const onOpen = Effect.andThen((yield* writer(socket))("hello"), Deferred.await(gate))
          const run = yield* Effect.forkScoped(
            consume(socket, (bytes) => Deferred.succeed(reply, text(bytes)), onOpen)
          )
          const peer = yield* Socket.accept(listener)
          yield* Effect.andThen(Socket.writeAll(peer, yield* Socket.readExact(peer, 5)), Socket.close(peer))
          expect([yield* Deferred.await(reply), yield* Effect.map(settle, () => isDone(run))]).toEqual([
            "hello",
            false
          ])
          expect(yield* Effect.andThen(Deferred.succeed(gate, undefined), Fiber.join(run))).toBe("end")
        })
      }
    })

    describe(`${name}'s SocketServer`, () => {
      check("tells its address, and queues clients until it runs", function* () {
        const path = yield* Fixtures.socketPath
        const [tcp, unix] = [yield* listen(), yield* listen(path)]
        expect([String(tcp.address.hostname ?? tcp.address.address), unix.address.path]).toEqual([
          "127.0.0.1",
          path
        ])
        const clients = [yield* connectTo(tcp), yield* Unix.connect(path)]
        yield* settle
        for (const server of [tcp, unix]) yield* start(server.run(echo))
        expect(yield* Effect.forEach(clients, (client) => ask(client, "early"))).toEqual(["early", "early"])
      })

      check("an interruption ends its handlers and their connections, and it can run again", function* () {
        const server = yield* listen()
        for (const word of ["one", "two"]) {
          const [run, client] = [yield* start(server.run(echo)), yield* connectTo(server)]
          expect(yield* ask(client, word)).toBe(word)
          expect(yield* Effect.andThen(Fiber.interrupt(run), Socket.read(client))).toEqual(Option.none())
        }
      })

      check("a handler's failure is logged, and the server goes on", function* () {
        const [server, { logged, next }] = [yield* listen(), yield* captureLogs]
        const handlers = [(socket: any) => Effect.andThen(consume(socket, ignore), Effect.fail("mine")), echo]
        yield* start(logged(server.run((socket: any) => handlers.shift()!(socket))))
        yield* Socket.close(yield* connectTo(server))
        expect((yield* next).level).toBe(differs(isEffect4 ? "error" : "debug", "error"))
        expect(yield* ask(yield* connectTo(server), "next")).toBe("next")
      })

      check("answers a request that came with the end of its stream", function* () {
        const server = yield* listen()
        const slowEcho = (socket: any) =>
          Effect.scoped(
            Effect.flatMap(writer(socket), (write) =>
              consume(socket, (bytes) =>
                Effect.andThen(
                  Effect.promise(async () => {}),
                  write(bytes)
                )
              )
            )
          )
        yield* start(server.run(slowEcho))
        const client = yield* connectTo(server)
        yield* Effect.andThen(Socket.writeAll(client, "brief"), Socket.shutdown(client, "write"))
        expect(text(yield* Socket.readToEnd(client))).toBe("brief")
      })

      check("a reply arrives whole though the client sent more", function* () {
        const server = yield* listen()
        const replied = yield* Deferred.make<void>()
        const answerOnce = (socket: any) =>
          Effect.flatMap(writer(socket), (write) =>
            consume(socket, () => Effect.andThen(write(new Uint8Array(1e6)), Effect.fail("done")))
          ).pipe(Effect.scoped, Effect.ignore, Effect.andThen(Deferred.succeed(replied, undefined)))
        yield* start(server.run(answerOnce))
        const unbound = yield* Socket.set(yield* Tcp.socket("ipv4"), Opt.ReceiveBufferSize, 16_384)
        const client = yield* Socket.connect(unbound, `127.0.0.1:${server.address.port}`)
        yield* Effect.all([
          Socket.writeAll(client, "a"),
          Deferred.await(replied),
          settle,
          Socket.writeAll(client, "b"),
          settle
        ])
        const outcome = yield* Effect.match(Socket.readToEnd(client), {
          onSuccess: ({ length }) => length,
          onFailure: ({ reason }) => reason
        })
        expect(outcome).toBe(differs<unknown>("ConnectionReset", 1e6))
      })

      check("its socket cannot connect again", function* () {
        const [server, outcomes] = [yield* listen(), yield* Deferred.make<Array<string>>()]
        const twice = (socket: any) =>
          Effect.flatMap(
            Effect.all([consume(socket, ignore), Effect.andThen(settle, consume(socket, ignore))]),
            (both) => Deferred.succeed(outcomes, both)
          )
        yield* start(server.run(twice))
        yield* Socket.close(yield* connectTo(server))
        expect(yield* Deferred.await(outcomes)).toEqual([cleanEnd, "Close 1000"])
      })

      check("a handler that forks and returns", function* () {
        const [server, scope] = [yield* listen(), yield* Effect.scope]
        yield* Effect.scoped(
          Effect.gen(function* () {
            yield* start(server.run((socket: any) => Effect.forkIn(echo(socket), scope)))
            const client = yield* connectTo(server)
            yield* settle
            expect(Exit.isSuccess(yield* Effect.exit(ask(client, "x")))).toBe(differs(true, false))
          })
        )
      })
    })
  }

  describe("a bridge's server with a drainTimeout", () => {
    const serving = (handler: any, options = {}) =>
      Effect.gen(function* () {
        const server = yield* whenReady(
          bridge.layerSocketServer(Tcp.listen("127.0.0.1:0"), { drainTimeout: "1 hour", ...options })
        )
        const [run, client] = [yield* start(server.run(handler)), yield* connectTo(server)]
        yield* settle
        return { server, client, stopping: yield* start(Fiber.interrupt(run)) }
      })

    itOnTestClock(
      "closes its own listener first, keeps a busy connection, and ends an idle one",
      function* () {
        const { client, server, stopping } = yield* serving(echo)
        expect(yield* reasonOf(connectTo(server))).toBe("ConnectionRefused")
        for (const word of ["still", "being", "served"])
          expect(yield* Effect.andThen(advance(400), ask(client, word))).toBe(word)
        yield* Effect.all([advance(300), advance(499)])
        expect(isDone(stopping)).toBe(false)
        yield* Effect.andThen(advance(1), Fiber.join(stopping))
        expect(yield* Socket.read(client)).toEqual(Option.none())
      }
    )

    itOnTestClock(
      "waits for an answer that takes long, and leaves the listener open if told to",
      function* () {
        const slowEcho = (socket: any) =>
          Effect.scoped(
            Effect.flatMap(writer(socket), (write) =>
              consume(socket, (bytes) => Effect.delay(write(bytes), 5000))
            )
          )
        const { client, server, stopping } = yield* serving(slowEcho, { closeListener: false })
        yield* Effect.andThen(connectTo(server), Socket.writeAll(client, "slow"))
        for (let step = 0; step < 13; step++) yield* advance(500)
        expect([text(yield* Socket.readToEnd(client)), isDone(stopping)]).toEqual(["slow", true])
      }
    )
  })
}
