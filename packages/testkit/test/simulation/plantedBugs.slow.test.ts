// The programs in test/programs/subjects measure the search. These scenarios show, without any search, that each of their
// planted bugs can be reached and is caught, and that the correct program survives the same faults.
import { Effect } from "effect"
import { Framed } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import * as gossip from "../../../../test/programs/subjects/gossip.mjs"
import * as raft from "../../../../test/programs/subjects/raft.mjs"
import { dial } from "../../../../test/programs/subjects/raftServer.mjs"
import * as rpc from "../../../../test/programs/subjects/rpc.mjs"
import { until } from "../../../../test/programs/subjects/waiting.mjs"
import { it } from "../../../../test/support/effect.js"

type Scenario = (bug: string | undefined) => Generator<any, void, any>

// The seed fixes the election timeouts. With one seed in ten, the delayed vote misses its moment.
const run = (program: any, hosts: any) =>
  Network.run(program, { clock: "auto", hosts, timeLimit: "1 minute", faults: { seed: 1 } })

/** Tests a subject without faults, and then each bug in its scenario, which must fail with the given message. */
const check = (subject: any, scenarios: Record<string, [Scenario, RegExp]>) => {
  test("has a scenario for each bug", () => expect(Object.keys(scenarios)).toEqual(subject.bugs))

  it("passes without faults, whichever bug is planted", function* () {
    for (const bug of [undefined, ...subject.bugs]) yield* run(subject.program(bug), subject.hosts)
  })

  for (const [bug, [scenario, message]] of Object.entries(scenarios))
    it(`fails its scenario only with the bug "${bug}"`, function* () {
      const play = (planted?: string) =>
        run(Effect.scoped(Effect.gen(() => scenario(planted))), subject.hosts)
      yield* play()
      expect(String((yield* Effect.flip(play(bug))).cause)).toMatch(message)
    })
}

describe("Raft", () => {
  const soon = (holds: () => boolean) => until(holds, "1 millis")
  const killAll = Effect.forEach(["a", "b", "c"], (name) => Network.kill(name))

  /** Gives a candidate two elections to win, with one voter that never runs long enough to stand itself. */
  function* campaign(nodes: any, candidate: string, voter: string) {
    for (let round = 0; round < 2; round++) {
      yield* killAll
      yield* Network.restart(candidate)
      yield* soon(() => nodes[candidate].role === "candidate")
      yield* Network.restart(voter)
      yield* Effect.sleep("140 millis")
      if (nodes[candidate].role === "leader") return
    }
  }

  /** Hands a node a command, and leaves it time to replicate. */
  function* propose(name: string, command: string) {
    yield* Framed.send(yield* dial(name), { type: "submit", command })
    yield* Effect.sleep("200 millis")
  }

  function* restartBetweenVotes(bug?: string) {
    const { nodes } = yield* raft.cluster(bug)
    yield* campaign(nodes, "a", "b")
    yield* campaign(nodes, "c", "b")
  }

  function* delayedVote(bug?: string) {
    const { nodes } = yield* raft.cluster(bug)
    yield* killAll
    yield* Network.partition("a", "c")
    yield* Network.latency("a", "b", "5 millis")
    yield* Network.restart("a")
    yield* soon(() => nodes.a.role === "candidate")
    yield* Network.restart("b")
    yield* soon(() => nodes.b.votedFor === "a")
    yield* Network.hold("a", "b")
    yield* Network.pause("a")
    yield* Network.restart("c")
    yield* soon(() => nodes.b.leader !== null)
    yield* Network.resume("a")
    yield* soon(() => nodes.a.term === nodes.b.term)
    yield* Network.release("a", "b")
    yield* Effect.sleep("200 millis")
  }

  function* candidateWithShortLog(bug?: string) {
    const { nodes } = yield* raft.cluster(bug)
    yield* campaign(nodes, "a", "b")
    yield* propose("a", "x")
    yield* campaign(nodes, "c", "b")
    yield* propose("c", "y")
  }

  function* figure8(bug?: string) {
    const { nodes } = yield* raft.cluster(bug)
    // Two leaders in turn each take a command that nobody else gets.
    for (const leader of ["a", "c"]) {
      yield* campaign(nodes, leader, "b")
      yield* Network.kill("b")
      yield* propose(leader, `from ${leader}`)
    }
    // The first copies its entry to a majority. The second still wins, with its later term, and overwrites that.
    for (const leader of ["a", "c"]) {
      yield* campaign(nodes, leader, "b")
      yield* Effect.sleep("200 millis")
      expect(nodes.b.log).toMatchObject([{ command: `from ${leader}` }])
    }
  }

  check(raft, {
    "vote not persisted": [restartBetweenVotes, /a and c both lead term 1/],
    "term not persisted": [restartBetweenVotes, /a and c both lead term 1/],
    "stale vote counted": [delayedVote, /[bc] and a both lead term/],
    "no log check in a vote": [candidateWithShortLog, /a committed entry is never changed or lost/],
    "old term's entry committed": [figure8, /a committed entry is never changed or lost/]
  })
})

describe("gossip", () => {
  function* restartBetweenWrites(bug?: string) {
    const { converged } = yield* gossip.cluster(bug)
    yield* gossip.write("a", 1, "old")
    yield* Network.restart("a")
    yield* gossip.write("a", 2, "new")
    yield* converged({ a: "new" })
  }

  function* writeDuringPartition(bug?: string) {
    const { converged } = yield* gossip.cluster(bug)
    yield* Network.isolate("d")
    yield* gossip.write("a", 1, "new")
    yield* Network.heal("d")
    yield* converged({ a: "new" })
  }

  check(gossip, {
    "version not persisted": [restartBetweenWrites, /every host has the latest values/],
    "rumour pushed only once": [writeDuringPartition, /every host has the latest values/]
  })
})

describe("RPC", () => {
  /** Runs the whole program, with faults beside it. */
  const beside = (faults: () => Generator<any, void, any>): Scenario =>
    function* (bug) {
      yield* Effect.all([rpc.program(bug), Effect.gen(faults)], { concurrency: "unbounded" })
    }

  /** The server answers each request and its retry, and the second answers meet the requests that come next. */
  function* pausePastTheTimeout() {
    yield* Effect.sleep("100 millis")
    yield* Network.latency("main", "server", "150 millis")
    yield* Network.pause("server")
    yield* Effect.sleep("650 millis")
    yield* Network.resume("server")
  }

  function* crashBeforeReplying() {
    yield* Effect.sleep("100 millis")
    yield* Network.partition("server", "main", { oneWay: true })
    yield* Effect.sleep("200 millis")
    yield* Network.crash("server")
    yield* Network.heal("server", "main")
    yield* Network.restart("server")
  }

  check(rpc, {
    "late reply given to the next request": [beside(pausePastTheTimeout), /should have \d+, but the reply/],
    "retry applied twice": [beside(crashBeforeReplying), /should have 20, but the reply is .*"balance":30/]
  })
})
