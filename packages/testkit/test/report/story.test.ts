import { Effect } from "effect"
import { Socket, Tcp, Udp } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { ask, echo, errorOf, itSimulated } from "../../../../test/support/simulation.js"

describe("the account of a run", () => {
  test("has virtual times, and the faults that retries have pushed out of the tail", async () => {
    const faults = {
      seed: 1,
      crashes: [{ host: "db", after: 1500, how: "kill" }],
      errors: [{ call: "connect", nth: 1, code: "ENETUNREACH" }]
    } as const
    const error = await errorOf(
      function* () {
        yield* Network.host("db", echo)
        yield* Effect.andThen(Effect.ignore(Tcp.connect("db:7")), Effect.sleep(2000))
        yield* Effect.retry(Tcp.connect("db:7"), { times: 100 })
      },
      { faults }
    )
    expect(error.message).toContain(
      "Earlier faults:\n  [0.000s] fault: connect on main fails with ENETUNREACH\n  [1.500s] db has its processes killed\nThe last 60 calls:\n  [2.000s] main: "
    )
  })

  itSimulated(
    "is a sequence diagram, with Mermaid's marks escaped",
    function* () {
      yield* Network.host("db", echo)
      yield* ask(yield* Tcp.connect("db:7"), "#;")
      yield* Network.partition("main", "db")
      yield* Socket.sendTo(yield* Udp.bind("0.0.0.0:0"), "x", "10.0.0.2:9")
      yield* Network.crash("db")
      expect((yield* Network.diagram).split("\n  ")).toEqual([
        "sequenceDiagram",
        "participant h0 as main",
        "participant h1 as db",
        "h0->>h1: [0.001s] SYN to port 7",
        "h1->>h0: [0.002s] SYN-ACK",
        'h0->>h1: [0.003s] 3 bytes "#35;#59;\\x0a"',
        'h1->>h0: [0.004s] 3 bytes "#35;#59;\\x0a"',
        "Note over h0,h1: [0.004s] the link between main and db is cut",
        'h0-xh1: [0.004s] datagram to port 9 "x"',
        "Note over h1: [0.004s] db crashes"
      ])
    },
    { faults: { latency: 1 } }
  )
})
