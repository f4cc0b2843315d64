// Anti-entropy over UDP on four hosts, with two bugs to plant. Each host owns one entry of a table that all of them
// replicate. It numbers its own writes, and the higher version wins.
import { Effect, Random, Schedule } from "effect"
import { Socket, Udp } from "sockstate"
import { Network } from "sockstate/testkit"
import { eventually, until } from "./waiting.mjs"

export const hosts = { a: "10.0.0.1", b: "10.0.0.2", c: "10.0.0.3", d: "10.0.0.4" }

export const bugs = ["version not persisted", "rumour pushed only once"]

const names = Object.keys(hosts)
const port = 7946
const addressOf = (name) => `${hosts[name]}:${port}`

const send = (socket, message, to) => Effect.ignore(Socket.sendTo(socket, JSON.stringify(message), to))

const receive = (socket) =>
  Effect.map(Socket.recvFrom(socket), ({ data, from }) => ({
    from,
    message: JSON.parse(new TextDecoder().decode(data))
  }))

const node = (name, disk, bug) =>
  Effect.gen(function* () {
    const socket = yield* Udp.bind(`0.0.0.0:${port}`)
    const peers = names.filter((other) => other !== name)
    const push = (peer) => send(socket, { type: "table", table: disk.table }, addressOf(peer))
    let version = bug === "version not persisted" ? 0 : disk.version

    const antiEntropy = Effect.gen(function* () {
      for (;;) {
        yield* Effect.sleep("100 millis")
        yield* push(peers[Math.floor(peers.length * (yield* Random.next))])
      }
    })
    if (bug !== "rumour pushed only once") yield* Effect.forkScoped(antiEntropy)

    for (;;) {
      const { from, message } = yield* receive(socket)
      if (message.type === "table") {
        for (const [owner, entry] of Object.entries(message.table))
          if (owner !== name && entry.version > (disk.table[owner]?.version ?? 0)) disk.table[owner] = entry
        continue
      }
      // A write may arrive twice, or after a later one.
      if (message.id > disk.lastWrite) {
        disk.lastWrite = message.id
        disk.version = ++version
        disk.table[name] = { version, value: message.value }
        yield* Effect.forEach(peers, push)
      }
      yield* send(socket, { type: "written", id: message.id }, from)
    }
  })

/** Sets a host's entry, and repeats the request until it is acknowledged. Ids must rise. */
export const write = (name, id, value) =>
  Effect.gen(function* () {
    const socket = yield* Udp.bind("0.0.0.0:0")
    yield* send(socket, { type: "write", id, value }, addressOf(name))
    while ((yield* receive(socket)).message.id !== id);
  }).pipe(Effect.scoped, Effect.timeout("500 millis"), Effect.retry(Schedule.spaced("50 millis")))

/** Starts the hosts. `converged` waits until every table has the given value for each owner. */
export const cluster = (bug) =>
  Effect.gen(function* () {
    const disks = names.map(() => ({ version: 0, lastWrite: 0, table: {} }))
    for (const [index, name] of names.entries()) yield* Network.host(name, node(name, disks[index], bug))
    const converged = (values) =>
      eventually(
        "every host has the latest values",
        until(() => disks.every(({ table }) => names.every((name) => table[name]?.value === values[name])))
      )
    return { converged }
  })

export const program = (bug) =>
  Effect.gen(function* () {
    const { converged } = yield* cluster(bug)
    const latest = {}
    for (let id = 1; id <= 12; id++) {
      const name = names[id % names.length]
      yield* write(name, id, (latest[name] = `value ${id}`))
      yield* Effect.sleep("100 millis")
    }
    yield* Network.calm
    yield* converged(latest)
  })
