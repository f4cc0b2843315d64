import { Effect } from "effect"
import { Codec, Framed, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { upTo } from "../../../../test/support/effect.js"
import { ask, echo, errorOf, itSimulated } from "../../../../test/support/simulation.js"

type Body = () => Generator<any, any, any>

/** The lines that follow the cause, when the program fails at its end. */
const storyOf = async (body: Body, options?: Network.RunOptions): Promise<Array<string>> => {
  const { cause, message } = await errorOf(function* () {
    yield* body()
    yield* Effect.fail("the end")
  }, options)
  expect(cause).toBe("the end")
  return message.split(/\n */).slice(2)
}

function* connected() {
  const listener = yield* Network.onHost("db")(Tcp.listen(7))
  return [yield* Tcp.connect("db:7"), yield* Socket.accept(listener)] as const
}

const vote = JSON.stringify({
  type: "vote",
  term: 2,
  from: "Zoë",
  path: "a\\b",
  granted: true,
  last: [1, 2, 3]
})
const shownVote = `${Buffer.byteLength(vote)} bytes "${vote.replaceAll("\\", "\\\\")}"`

describe("a write to a stream", () => {
  test("is one line, however short reads and writes cut it up", async () => {
    for (const seed of upTo(20)) {
      const story = await storyOf(
        function* () {
          const [client, server] = yield* connected()
          for (const text of [vote, "second\n"]) yield* Socket.writeAll(client, text)
          yield* Socket.readExact(server, Buffer.byteLength(vote) + 7)
        },
        { faults: { seed, latency: 5, shortReads: 0.8, shortWrites: 0.8 } }
      )
      expect(story.map((line) => line.replace(/, read in \d+ pieces \(short \w+\)$/, ""))).toEqual([
        "[0.000s] db listens on [::]:7",
        "[0.000s] main:32768 → db:7 connects: opened at 0.010s",
        `[0.010s] main:32768 → db:7 ${shownVote}: arrived at 0.015s`,
        '[0.010s] main:32768 → db:7 7 bytes "second\\n": arrived at 0.015s'
      ])
    }
  })

  test("is one line when it is many times the size of the buffers", async () => {
    const story = await storyOf(function* () {
      const [client, server] = yield* connected()
      const both = [Socket.writeAll(client, "x".repeat(3e6)), Socket.readExact(server, 3e6)]
      yield* Effect.all(both, { concurrency: 2 })
    })
    expect(story.slice(2)).toEqual([
      `[0.000s] main:32768 → db:7 3000000 bytes "${"x".repeat(240)}…": arrived at 0.000s`
    ])
  })

  test("stays apart from frames that join its last bytes in one call", async () => {
    const story = await storyOf(
      function* () {
        const [client, server] = yield* connected()
        const framed = yield* Framed.make(client, Codec.lines())
        yield* Effect.andThen(Framed.send(framed, "a".repeat(149_999)), Effect.sleep(5))
        yield* Effect.andThen(Framed.send(framed, "next"), Socket.readExact(server, 150_005))
      },
      { faults: { latency: 1 } }
    )
    expect(story.slice(2).map((line) => /\d+ bytes "..../.exec(line)?.[0])).toEqual([
      '150000 bytes "aaaa',
      '5 bytes "next'
    ])
  })

  test.each([
    [{ readSizes: [1] }, 1, "only 1 byte read (a short read)"],
    [{ readSizes: [1, 1] }, 3, "read in 3 pieces (short reads)"],
    [{}, 0, "not read"]
  ])("says how it was read, under %j and after %i reads", async (faults, reads, words) => {
    const story = await storyOf(
      function* () {
        const [client, server] = yield* connected()
        yield* Socket.writeAll(client, "abc")
        for (const _ of upTo(reads)) yield* Socket.read(server)
      },
      { faults }
    )
    expect(story.at(-1)).toBe(`[0.000s] main:32768 → db:7 3 bytes "abc": arrived at 0.000s, ${words}`)
  })

  test("says how much was written, when a fault ends it half way", async () => {
    const story = await storyOf(
      function* () {
        const [client] = yield* connected()
        yield* Effect.flip(Socket.writeAll(client, "abcdef"))
      },
      { faults: { writeSizes: [2], errors: [{ call: "send", nth: 2, code: "ECONNRESET" }] } }
    )
    expect(story.slice(2)).toEqual([
      '[0.000s] main:32768 → db:7 6 bytes "abcdef": only 2 bytes written (a short write), 2 bytes arrived, not read',
      "[0.000s] fault: send on main fails with ECONNRESET (main:32768 → db:7)",
      "[0.000s] main:32768 → db:7 resets: arrived at 0.000s"
    ])
  })

  const [cut, heal] = [Network.partition("main", "db"), Network.heal("main", "db")]
  const [hold, release] = [Network.hold("main", "db"), Network.release("main", "db")]
  test.each([
    ["held up by a partition, not arrived", cut, Effect.void],
    ["held up by a partition, arrived at 1.003s", cut, heal],
    ["held by the program, not arrived", hold, Effect.void],
    ["held by the program, arrived at 1.002s", hold, release],
    ["held up by a crash, not arrived", Network.crash("db"), Effect.void],
    ["held up by a crash, lost to a crash", Network.crash("db"), Network.restart("db")],
    ["lost at a closed socket", Network.kill("db"), Effect.void],
    ["arrived at 0.003s, read at 1.002s", Network.pause("db"), Network.resume("db")],
    ["in flight", Network.latency("main", "db", "1 hour"), Effect.void]
  ])("can be %s", async (words, before, after) => {
    const story = await storyOf(
      function* () {
        yield* Network.host("db", echo)
        const client = yield* Tcp.connect("db:7")
        yield* Effect.all([before, Socket.writeAll(client, "hi"), Effect.sleep(1000), after, Effect.sleep(9)])
      },
      { faults: { latency: 1 } }
    )
    expect(story).toContain(`[0.002s] main:32768 → db:7 2 bytes "hi": ${words}`)
  })

  test("is lost with a sender that crashes while the link is cut", async () => {
    const story = await storyOf(function* () {
      const listener = yield* Tcp.listen(7)
      const app = Effect.tap(Tcp.connect("main:7"), () => Effect.sleep(5))
      yield* Network.host("db", Effect.flatMap(app, Socket.writeAll("hi")))
      yield* Effect.all([Socket.accept(listener), cut, Effect.sleep(10), Network.crash("db")])
    })
    expect(story.at(-2)).toMatch(/"hi": held up by a partition, lost when its sender crashed$/)
  })

  test("shows few bytes of binary data, none of TLS, and no control character", async () => {
    const story = await storyOf(function* () {
      const [client] = yield* Fixtures.tcpPair()
      for (const data of [new Uint8Array(100), "red \u001b[31m and \u202ereversed"])
        yield* Socket.writeAll(client, data)
      yield* Socket.writeAll((yield* Fixtures.tlsPair())[0], "secret")
    })
    expect(story[2]).toContain(`100 bytes "${"\\x00".repeat(32)}…"`)
    expect(story[3]).toContain('"red \\x1b[31m and \\xe2\\x80\\xaereversed"')
    expect(story.join("\n")).toMatch(/ bytes of TLS handshake: [^]* bytes of TLS data: /)
  })
})

test("connections are told of as they are refused, closed, reset and given up", async () => {
  const story = await storyOf(
    function* () {
      const [client, server] = yield* connected()
      for (const address of ["db:8", "10.0.0.9:8"]) yield* Effect.flip(Tcp.connect(address))
      yield* Effect.all([Socket.close(client), Socket.read(server), Network.reset(server), Effect.sleep(1)])
      yield* Network.partition("main", "db")
      yield* Effect.flip(Tcp.connect("db:7"))
    },
    { faults: { latency: 1 } }
  )
  expect(story.slice(2)).toEqual([
    "[0.002s] main:32769 → db:8 connects: refused at 0.004s",
    "[0.004s] main: connect(1000001, 10.0.0.2:8) = ECONNREFUSED (main:32769 → db:8)",
    "[0.004s] main:32770 → 10.0.0.9:8 connects: unreachable at 0.004s",
    "[0.004s] main: connect(1000001, 10.0.0.9:8) = EHOSTUNREACH (main:32770 → 10.0.0.9:8)",
    "[0.004s] main:32768 → db:7 closes: arrived at 0.005s",
    "[0.005s] db:7 → main:32768 is reset by the program",
    "[0.005s] db:7 → main:32768 resets: arrived at 0.006s",
    "[0.006s] the link between main and db is cut",
    "[0.006s] main:32771 → db:7 connects: held up by a partition, timed out at 127.006s",
    "[127.006s] main: connect(1000000, 10.0.0.2:7) = ETIMEDOUT (main:32771 → db:7)"
  ])
})

test("each datagram has its fate, at every host that wanted it", async () => {
  const story = await storyOf(
    function* () {
      const [sender, receiver] = [
        yield* Udp.bind("0.0.0.0:1"),
        yield* Network.onHost("db")(Udp.bind("0.0.0.0:9"))
      ]
      yield* Socket.set(receiver, Opt.AddMembershipV4, { group: "239.1.1.1" })
      yield* Effect.forkScoped(Effect.forever(Socket.recvFrom(receiver)))
      for (const text of "abcd") yield* Socket.sendTo(sender, text, "10.0.0.2:9")
      for (const to of ["10.0.0.2:10", "10.0.0.9:9", "239.1.1.1:9"]) yield* Socket.sendTo(sender, "e", to)
      yield* Effect.andThen(Effect.sleep(5), Network.isolate("db"))
      yield* Socket.sendTo(sender, "f", "10.0.0.2:9")
    },
    { faults: { latency: 1, datagrams: ["deliver", "lose", "duplicate", "delay"] } }
  )
  expect(story).toEqual([
    '[0.000s] main:1 → db:9 datagram of 1 byte "a": arrived at 0.001s',
    '[0.000s] main:1 → db:9 datagram of 1 byte "b": lost by the plan',
    '[0.000s] main:1 → db:9 datagram of 1 byte "c": arrived at 0.001s, duplicated at 0.001s',
    '[0.000s] main:1 → db:9 datagram of 1 byte "d": reordered by the plan, arrived at 0.001s',
    '[0.000s] main:1 → db:10 datagram of 1 byte "e": lost at a closed port',
    '[0.000s] main:1 → 10.0.0.9:9 datagram of 1 byte "e": no host took it',
    '[0.000s] main:1 → 239.1.1.1:9 datagram of 1 byte "e": to db arrived at 0.001s',
    "[0.005s] the link between db and main is cut, also between db and web",
    '[0.005s] main:1 → db:9 datagram of 1 byte "f": lost in a partition'
  ])
})

test("Unix sockets are in the story, which has no times on a real clock", async () => {
  const story = await storyOf(
    function* () {
      const listener = yield* Unix.listen("/run/s")
      const [client, server] = [yield* Unix.connect("/run/s"), yield* Socket.accept(listener)]
      yield* Effect.all([Socket.writeAll(client, vote), Socket.readExact(server, Buffer.byteLength(vote))])
      const [left, right] = yield* Unix.pair("seqpacket")
      yield* Socket.sendMsg(left, { data: "take it", fds: [listener] })
      yield* Effect.all([Socket.close(client), Socket.close(right)])
    },
    { clock: undefined, faults: { writeSizes: [1, 2, 3] } }
  )
  expect(story).toEqual([
    "main listens on /run/s",
    "main:#2 → main:/run/s connects: opened",
    `main:#2 → main:/run/s ${shownVote}: arrived`,
    'main:#4 → main:#5 datagram of 7 bytes "take it" with 1 socket: arrived, not read',
    "main:#2 → main:/run/s closes: arrived",
    "main:#5 → main:#4 resets: arrived"
  ])
})

describe("a long story", () => {
  test("folds heartbeats and retries, so that what came before them is still in sight", async () => {
    const story = await storyOf(function* () {
      yield* Network.host("db", echo)
      const client = yield* Tcp.connect("db:7")
      yield* ask(client, vote)
      for (const _ of upTo(200))
        yield* Effect.all([ask(client, "ping"), Effect.flip(Tcp.connect("db:8")), Effect.sleep(50)])
    })
    expect(story).toHaveLength(18)
    expect(story[2]).toContain("Zoë")
    expect(story[4]).toBe(
      '[0.000s] main:32768 → db:7 5 bytes "ping\\n": arrived at 0.000s (and 197 more times, the last at 9.850s)'
    )
  })

  test("keeps its upsets, faults, logs and notes, and a message that has only now arrived", async () => {
    const story = await storyOf(
      function* () {
        yield* Effect.all([Network.host("db", echo), Network.host("web", echo)])
        yield* Effect.ignore(Tcp.connect("db:7"))
        const [slow, busy] = [yield* Tcp.connect("web:7"), yield* Tcp.connect("db:7")]
        yield* Effect.all([
          Network.hold("main", "web"),
          Socket.writeAll(slow, "stale"),
          Network.note("begin")
        ])
        for (const count of upTo(3000)) yield* ask(busy, `${count}`)
        yield* Effect.andThen(Effect.sleep(1000), Network.release("main", "web"))
      },
      { faults: { errors: [{ call: "connect", nth: 1, code: "ENETUNREACH" }] } }
    )
    expect(story.slice(0, 5)).toEqual([
      "[0.000s] fault: connect on main fails with ENETUNREACH",
      "[0.000s] the link between main and web holds its packets",
      expect.stringMatching(/web:7 5 bytes "stale": held by the program, arrived at 1.000s/),
      "[0.000s] main notes: begin",
      "The last events:"
    ])
    expect(story).toHaveLength(65)
  })

  test("has every one of thirty crashes, and says when there were too many to tell", async () => {
    const crashing = (count: number) =>
      errorOf(function* () {
        for (const _ of upTo(count)) yield* Effect.all([Network.crash("web"), Network.restart("web")])
        yield* Network.host("db", echo)
        const client = yield* Tcp.connect("db:7")
        for (const count of upTo(40)) yield* ask(client, `${count}`)
        yield* Effect.fail("the end")
      })
    const { message } = await crashing(30)
    expect(message.match(/web crashes/g)).toHaveLength(30)
    expect(message).not.toContain("left out")
    expect((await crashing(31)).message).toContain("with some left out")
  })
})

itSimulated("the trace has every call, with readable JSON and the bytes as they were", function* () {
  const [client, server] = yield* Fixtures.tcpPair()
  const bytes = Buffer.from('{"a":"b\\"c"}\n')
  yield* Effect.all([Socket.writeAll(client, bytes), Socket.read(server)])
  bytes.fill(0)
  const trace = (yield* Network.trace).join("\n")
  expect(trace).toContain('main: send(1000001, 13 bytes "{"a":"b\\\\"c"}\\x0a") = 13')
  expect(trace).toContain('main: recv(1000002) = 13 "{"a":"b\\\\"c"}\\x0a"')
  expect(trace).toContain("= EINPROGRESS")
})

describe("the diagram", () => {
  itSimulated(
    "has whole messages, with Mermaid's marks escaped",
    function* () {
      yield* Network.host("db", echo)
      const client = yield* Tcp.connect("db:7")
      yield* ask(client, "#;")
      yield* Network.partition("main", "db")
      yield* Socket.sendTo(yield* Udp.bind("0.0.0.0:0"), "x", "10.0.0.2:9")
      yield* Effect.all([Socket.writeAll(client, "late"), Network.note("a;b"), Network.crash("db")])
      expect((yield* Network.diagram).split("\n  ")).toEqual([
        "sequenceDiagram",
        "participant h0 as main",
        "participant h1 as db",
        "h0->>h1: [0.001s] SYN to port 7",
        "h1->>h0: [0.002s] SYN-ACK",
        'h0->>h1: [0.003s] 3 bytes "#35;#59;\\n"',
        'h1->>h0: [0.004s] 3 bytes "#35;#59;\\n"',
        "Note over h0,h1: [0.004s] the link between main and db is cut",
        'h0-xh1: [0.004s] datagram to port 9 "x"',
        'h0-->>h1: [0.004s] 4 bytes "late": held up by a crash, not arrived',
        "Note over h0: [0.004s] main notes: a#59;b",
        "Note over h1: [0.004s] db crashes"
      ])
    },
    { faults: { latency: 1, writeSizes: [1, 1] } }
  )

  itSimulated("stays within what Mermaid draws", function* () {
    const [client] = yield* Fixtures.tcpPair()
    for (const count of upTo(300)) yield* Socket.writeAll(client, `${count}${";".repeat(300)}`)
    const diagram = yield* Network.diagram
    expect(diagram.length).toBeLessThan(50_000)
    expect(diagram).toContain('"299#59;')
  })
})
