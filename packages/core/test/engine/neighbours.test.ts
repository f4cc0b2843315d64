// What one thread's sockets share must not let one of them harm another.
import { Effect, Exit, Fiber } from "effect"
import { AsyncLocalStorage } from "node:async_hooks"
import { Opt, Resolver, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, settle, start, text, turn } from "../../../../test/support/effect.js"
import { fill, setLinger } from "../../../../test/support/sockets.js"

describe("a fiber goes on with its own AsyncLocalStorage store after", () => {
  const storage = new AsyncLocalStorage<string>()
  const store = Effect.sync(() => storage.getStore())
  const as = (name: string, program: Effect.Effect<any, any, any>) =>
    storage.run(name, () => Effect.runPromise(Effect.scoped(program) as any))

  /** Each gives a wait, and what ends it. */
  const waits: Record<
    string,
    () => Generator<any, [Effect.Effect<any, any, any>, Effect.Effect<any, any, any>], any>
  > = {
    *"a read"() {
      const [near, far] = yield* Fixtures.tcpPair()
      return [Socket.read(near), Socket.writeAll(far, "x")]
    },
    *"a read with a timeout"() {
      const [near, far] = yield* Fixtures.tcpPair()
      return [Socket.read(yield* Socket.set(near, Opt.ReadTimeout, "1 minute")), Socket.writeAll(far, "x")]
    },
    *"a read that a close ends"() {
      const [near] = yield* Fixtures.tcpPair()
      return [Effect.flip(Socket.read(near)), Socket.close(near)]
    },
    *"a read behind another"() {
      const [near, far] = yield* Fixtures.tcpPair()
      yield* start(Socket.readExact(near, 1))
      return [Socket.readExact(near, 1), Socket.writeAll(far, "xy")]
    },
    *"a write"() {
      const [near, far] = yield* Unix.pair("stream")
      return [Socket.writeAll(near, "x"), Socket.readExact(far, yield* fill(near))]
    },
    *"an accept"() {
      const { address, listener } = yield* Fixtures.tcpListener()
      return [Socket.accept(listener), Tcp.connect(address)]
    },
    *"a lingering close"() {
      const [near, far] = yield* Fixtures.tcpPair()
      yield* Effect.andThen(fill(near), setLinger(near, 60))
      return [Socket.close(near), Socket.readToEnd(far)]
    },
    *"a lookup that it shares"() {
      const lookup = Resolver.system.lookup("known.test", "ipv4")
      const shared = Effect.suspend(() => {
        as("other", lookup)
        return lookup
      })
      return [shared, Effect.void]
    },
    *"a server's drain"() {
      const { address, listener } = yield* Fixtures.tcpListener()
      const client = yield* Tcp.connect(address)
      const server = Socket.serve(listener, (connection) => Socket.read(connection), {
        drainTimeout: "1 minute"
      })
      return [server, Effect.all([Socket.close(listener), settle, Socket.close(client)])]
    }
  }
  for (const [name, make] of Object.entries(waits)) {
    it(name, function* () {
      const [wait, end] = yield* make()
      const seen = as("mine", Effect.andThen(wait, store))
      yield* settle
      yield* Effect.promise(() => as("other", end))
      expect(yield* Effect.promise(() => seen)).toBe("mine")
    })
  }

  it("an earlier handler of its server entered another", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const clients = yield* Effect.forEach([1, 2, 3], () => Tcp.connect(address))
    const handler = (connection: any) =>
      Effect.flatMap(store, (seen) => {
        storage.enterWith("handler")
        return Socket.writeAll(connection, String(seen))
      })
    const server = as("server", Socket.serve(listener, handler))
    expect((yield* Effect.forEach(clients, (client) => Socket.readToEnd(client))).map(text)).toEqual([
      "server",
      "server",
      "server"
    ])
    yield* Effect.andThen(
      Socket.close(listener),
      Effect.promise(() => server)
    )
  })
})

describe("giving a result to a web byte stream, which detaches its buffer if it can", () => {
  const giveAway = (bytes: Uint8Array) => {
    try {
      void new ReadableStream({ type: "bytes", start: (controller) => controller.enqueue(bytes as any) })
    } catch (error) {
      expect(error).toBeInstanceOf(TypeError)
    }
  }

  it("empties no other small result, earlier or later", function* () {
    const [near, far] = yield* Unix.pair("stream")
    const pass = (word: string) =>
      Effect.andThen(Socket.writeAll(far, word), Socket.readExact(near, word.length))
    const earlier = yield* pass("earlier")
    giveAway(yield* pass("given"))
    expect([earlier, yield* pass("later")].map(text)).toEqual(["earlier", "later"])
  })

  it("loses none of the bytes that an unfinished read left", function* () {
    const [near, far] = yield* Unix.pair("stream")
    yield* Socket.writeAll(far, `${"a".repeat(60_000)}rest`)
    yield* Fiber.interrupt(yield* start(Socket.readExact(near, 1e6)))
    giveAway(yield* Socket.readExact(near, 60_000))
    expect(text(yield* Socket.read(near))).toBe("rest")
  })

  for (const kind of ["stream", "datagram", "seqpacket"] as const) {
    it(`empties no result of another ${kind} socket, of any size`, function* () {
      const [mine, theirs]: Array<any> = [yield* Unix.pair(kind), yield* Unix.pair(kind)]
      const pass = ([near, far]: any, size: number) =>
        kind === "stream"
          ? Effect.andThen(Socket.writeAll(far, "a".repeat(size)), Socket.readExact(near, size))
          : Socket.send(far, "a".repeat(size)).pipe(
              Effect.andThen(Socket.recv(near)),
              Effect.map((message: any) => (message.value ?? message).data)
            )
      for (const size of [1, 128, 129, 1200, 8192, 8193]) {
        const fourOn = (pair: any) => Effect.replicateEffect(pass(pair, size), 4)
        const [earlier, given, later] = [yield* fourOn(theirs), yield* fourOn(mine), yield* fourOn(theirs)]
        giveAway(given[0])
        giveAway(given[3])
        const kept = [...earlier, ...later, ...(yield* fourOn(mine))]
        expect(kept.map((bytes) => bytes.length)).toEqual(Array(12).fill(size))
      }
    })
  }
})

describe("runSync of a send needs no turn of the event loop", () => {
  const failuresIn = (socket: any, bursts: Array<number>) =>
    Effect.map(
      Effect.forEach(bursts, (count) =>
        Effect.promise(
          () =>
            new Promise<number>((resolve) =>
              setTimeout(() => {
                const exits = Array.from({ length: count }, () =>
                  Effect.runSyncExit(Socket.send(socket, "x"))
                )
                resolve(exits.filter(Exit.isFailure).length)
              })
            )
        )
      ),
      (counts) => counts.reduce((sum, count) => sum + count)
    )

  it("however many came in earlier turns", function* () {
    const [socket] = yield* Fixtures.udpPair()
    expect(yield* failuresIn(socket, [...Array(200).fill(1), 128, 128])).toBe(0)
  })

  for (const timeout of [false, "1 minute"] as const) {
    it(`beside a socket that is always ready, with the read timeout ${timeout}`, function* () {
      const [[socket], [busy, peer]] = [yield* Fixtures.udpPair(), yield* Fixtures.tcpPair()]
      yield* Socket.writeAll(peer, "x")
      yield* Effect.forkScoped(Effect.forever(Socket.peek(yield* Socket.set(busy, Opt.ReadTimeout, timeout))))
      yield* turn
      expect(yield* failuresIn(socket, Array(20).fill(3))).toBe(0)
    })
  }
})
