// A cluster of three Raft nodes, its client and its invariants, with five classic bugs to plant one at a time.
import { Effect, Fiber, Schedule } from "effect"
import { Framed } from "sockstate"
import { Network } from "sockstate/testkit"
import { makeDisk, RaftNode } from "./raftNode.mjs"
import { dial, nextMessage, serve } from "./raftServer.mjs"
import { eventually, until } from "./waiting.mjs"

export const hosts = { a: "10.0.0.1", b: "10.0.0.2", c: "10.0.0.3" }

export const bugs = [
  "vote not persisted",
  "term not persisted",
  "stale vote counted",
  "no log check in a vote",
  "old term's entry committed"
]

const names = Object.keys(hosts)

const isSameEntry = (one, other) => one?.term === other.term && one.command === other.command

/** Checks Raft's safety properties. `leaders` collects the leader of each term. */
const checkSafety = (nodes, disks, leaders) =>
  Effect.gen(function* () {
    const [committed, applied] = [[], []]
    yield* Network.always("a term has one leader", () => {
      for (const { name, role, term } of Object.values(nodes)) {
        if (role !== "leader") continue
        if ((leaders.get(term) ?? name) !== name)
          throw new Error(`${leaders.get(term)} and ${name} both lead term ${term}`)
        leaders.set(term, name)
      }
    })
    yield* Network.always("a committed entry is never changed or lost", () => {
      for (const { commitIndex, log, name } of Object.values(nodes))
        for (let index = 0; index < commitIndex; index++)
          if (!isSameEntry(log[index], (committed[index] ??= log[index])))
            throw new Error(`${name} disagrees about entry ${index + 1}`)
      committed.forEach((entry, index) => {
        if (names.filter((name) => isSameEntry(disks[name].log[index], entry)).length < 2)
          throw new Error(`no majority has entry ${index + 1}`)
      })
    })
    yield* Network.always("the state machines agree", () =>
      Object.values(nodes).every((node) =>
        [...node.applied].every((command, index) => (applied[index] ??= command) === command)
      )
    )
  })

/** Starts the nodes under the invariants. `nodes` always has each host's latest incarnation. */
export const cluster = (bug) =>
  Effect.gen(function* () {
    const [nodes, leaders] = [{}, new Map()]
    const disks = Object.fromEntries(names.map((name) => [name, makeDisk()]))
    yield* checkSafety(nodes, disks, leaders)
    for (const name of names) {
      const peers = names.filter((other) => other !== name)
      const app = Effect.suspend(() => serve((nodes[name] = new RaftNode(name, peers, disks[name], bug))))
      yield* Network.host(name, app)
    }
    return { nodes, leaders }
  })

/** Submits commands one after another. It follows redirects, and tries the next node after a failure or a timeout. */
const submitAll = (commands) =>
  Effect.gen(function* () {
    const pending = [...commands]
    const session = (name) =>
      Effect.gen(function* () {
        const framed = yield* Effect.timeout(dial(name), "500 millis")
        while (pending.length > 0) {
          yield* Framed.send(framed, { type: "submit", command: pending[0] })
          const reply = yield* Effect.timeout(nextMessage(framed), "500 millis")
          if (reply.type === "redirect") return yield* Effect.fail(reply)
          pending.shift()
          yield* Effect.sleep("100 millis")
        }
      })
    let target = names[0]
    const moveOn = (failure) => {
      target = failure.leader ?? names[(names.indexOf(target) + 1) % names.length]
      return Effect.sleep("50 millis")
    }
    while (pending.length > 0)
      yield* Effect.matchEffect(Effect.scoped(session(target)), {
        onFailure: moveOn,
        onSuccess: () => Effect.void
      })
  })

export const program = (bug) =>
  Effect.gen(function* () {
    const { leaders, nodes } = yield* cluster(bug)
    const commands = Array.from({ length: 20 }, (_, index) => `command ${index + 1}`)
    const client = yield* Effect.forkScoped(submitAll(commands))
    yield* Network.calm
    yield* eventually("every command is acknowledged", Fiber.join(client))
    // A new leader commits the entries of earlier terms only together with one of its own. A node that has just come back
    // may still depose the leader that took the last command, so that command is repeated.
    const expected = [...commands, "last"].join()
    const isApplied = until(() => names.every((name) => [...nodes[name].applied].join() === expected))
    yield* eventually(
      "every node applies every command",
      Effect.retry(
        Effect.andThen(submitAll(["last"]), Effect.timeout(isApplied, "1 second")),
        Schedule.forever
      )
    )
    yield* Network.sometimes("the leader changed", new Set(leaders.values()).size > 1)
  }).pipe(Effect.scoped)
