// Sequences on two hosts: groups, broadcast, zones, and the source and interface of each packet.
import { Effect, Option } from "effect"
import { Opt, Socket } from "sockstate"
import { Network } from "sockstate/testkit"
import { hosts, open } from "./hosts.mjs"

const v4 = {
  own: ["10.9.0.1", "10.9.0.2", "10.9.0.5", "127.0.0.1"],
  groups: ["239.1.1.1", "239.1.1.1", "232.1.1.2", "224.0.0.251", "224.0.0.1"],
  more: ["255.255.255.255", "255.255.255.255", "127.255.255.255"],
  devices: [0, "eth0", "lo", 77, "10.9.0.1", "10.9.0.2", "10.9.0.5", "127.0.0.1"]
}
const v6 = {
  own: ["fe80::1", "fe80::2", "fd09::1", "fd09::2", "::1"],
  groups: ["ff02::fb", "ff02::fb", "ff05::3", "ff01::4", "ff02::1"],
  more: ["fe80::1", "fe80::2"],
  devices: [0, "eth0", "eth0", "lo", 77]
}

const sequencesOf = (fc, protocols, versions) => {
  const pick = (...values) => fc.constantFrom(...values)
  const any = (key) => pick(...versions.flatMap((version) => version[key]))
  const at = (ip, port) => fc.record({ ip, zone: pick(2, 2, 2, 2, 2, 2, 2, 0, 0, 1, 77), port })
  const isTcp = protocols[0].startsWith("tcp")
  const wildcard = pick("any")
  const usual = any(isTcp ? "own" : "groups")
  const ip = fc.oneof(usual, usual, usual, any("own"), any("groups"), any("more"))
  const target = at(
    fc.oneof({ weight: 15, arbitrary: ip }, { weight: 1, arbitrary: wildcard }),
    pick(1700, 1700, 1700, 1700, 1701)
  )
  const local = at(fc.oneof(wildcard, any("own"), ip), pick(1700, 1701, 0))
  const call = (op, fields) => fc.record({ op: pick(op), socket: fc.nat(3), ...fields })
  const seldom = (value) =>
    fc.oneof({ weight: 9, arbitrary: pick(undefined) }, { weight: 1, arbitrary: value })
  const set = (option, value) => call("set", { option, value })
  const joins = []
  const options = versions.flatMap((version) => {
    const name = (...names) => pick(...names.map((each) => each + (version === v4 ? "V4" : "V6")))
    const device = pick(...version.devices)
    const membership = { group: pick(...version.groups), interface: fc.oneof(pick(0), device) }
    joins.push(set(name("AddMembership"), fc.record(membership)))
    return [
      set(name("AddMembership", "DropMembership"), fc.record(membership)),
      set(
        name("AddSourceMembership", "AddSourceMembership", "DropSourceMembership"),
        fc.record({
          ...membership,

          source: pick(...version.own.slice(0, 3))
        })
      ),
      set(name("MulticastInterface"), device),
      fc.oneof(
        set(name("MulticastLoop", "MulticastAll"), fc.boolean()),
        set(name(version === v4 ? "MulticastTtl" : "MulticastHops"), pick(0, 2)),
        set(pick("Broadcast"), pick(false)),
        call("get", { option: name("MulticastInterface") })
      )
    ]
  })
  const opening = fc.record({ op: pick("open"), host: pick("main", "far"), protocol: pick(...protocols) })
  const run = (...calls) =>
    fc.tuple(opening, ...calls.map((each) => each.map((made) => ({ ...made, socket: 0 }))))
  const one = (...calls) => fc.tuple(fc.oneof(...calls))
  const [bind, connect] = [call("bind", { at: local }), call("connect", { to: target })]
  const bindAny = call("bind", { at: at(wildcard, pick(1700)) })
  const send = call("send", {
    to: fc.oneof({ weight: 7, arbitrary: target }, { weight: 1, arbitrary: pick(undefined) }),
    source: seldom(any("own")),
    interface: seldom(pick("eth0", "eth0", "lo", 77)),
    withInfo: pick(false, false, true)
  })
  const weighted = isTcp
    ? [
        [2, run(bindAny, call("listen"))],
        [2, run(bind, call("listen"))],
        [3, run(connect)],
        [3, run(bind, connect)],
        [
          3,
          fc.tuple(fc.oneof(run(connect), run(bind, connect)), call("accept")).map((calls) => calls.flat())
        ],
        [1, one(bind, connect, call("close"))]
      ]
    : [
        [1, run(bindAny)],
        [2, run(bindAny, fc.oneof(...joins))],
        [2, run(bind)],
        [5, one(...options)],
        [12, one(send)],
        [2, one(bind, connect, connect, call("disconnect"), call("close"))]
      ]
  const chunk = fc.oneof(...weighted.map(([weight, arbitrary]) => ({ weight, arbitrary })))
  return fc.array(chunk, { maxLength: isTcp ? 10 : 36, size: "max" }).map((chunks) => chunks.flat())
}

const addressFor = ({ family }, { ip, port, zone }) => {
  if (ip === "any") return `${family === "ipv4" ? "0.0.0.0" : "[::]"}:${port}`
  if (ip.includes(":")) return `[${ip}${zone === 0 ? "" : `%${zone}`}]:${port}`
  return `${family === "ipv4" ? ip : `[::ffff:${ip}]`}:${port}`
}

const shown = (value) => String(value).replace(/:\d{5}$/, ":chosen")
const failure = (error) => `fails: ${error._tag} ${error.code ?? error.reason}`

// Every packet arrives within the call that sends it, so what is not done after a few turns is waiting.
const turn = Effect.async((resume) => void setImmediate(() => resume(Effect.void)))
const unlessItWaits = (call) => Effect.raceFirst(call, Effect.as(Effect.repeatN(turn, 3), undefined))

const prepare = (socket) =>
  Effect.gen(function* () {
    yield* Socket.set(socket, Opt.ReuseAddress, true)
    // A reset leaves nothing in TIME_WAIT for the next sequence.
    if (socket.kind === "stream") return yield* Socket.set(socket, Opt.Linger, 0)
    for (const option of [Opt.Broadcast, Opt.ReceivePacketInfo, Opt.ReceiveHopLimit])
      yield* Socket.set(socket, option, true)
    return socket
  })

const describe = (socket) =>
  Effect.gen(function* () {
    if (socket.state === "Unbound") return socket.state
    const peer = socket.state === "Connected" ? ` to ${shown(yield* Socket.peerAddress(socket))}` : ""
    return `${socket.state} ${shown(yield* Socket.localAddress(socket))}${peer}`
  })

const hear = (socket, withInfo) =>
  Effect.match(withInfo ? unlessItWaits(Socket.recvMsg(socket)) : Socket.tryRecvFrom(socket), {
    onFailure: (error) => (error.reason === "WouldBlock" ? undefined : failure(error)),
    onSuccess: (got) => {
      const message = Option.isOption(got) ? Option.getOrUndefined(got) : got
      const fields = ["from", ...(withInfo ? ["destination", "interface", "hopLimit"] : [])]
      const plain = (field) => shown(Option.isOption(field) ? Option.getOrUndefined(field) : field)
      return message && `hears ${fields.map((name) => plain(message[name])).join(" ")}`
    }
  })

const allowed = {
  bind: ({ state }) => state === "Unbound",
  listen: ({ state }) => state === "Bound",
  accept: ({ state }) => state === "Listening",
  connect: ({ kind, state }) => kind === "datagram" || state === "Unbound" || state === "Bound",
  disconnect: ({ state }) => state === "Connected",
  send: ({ state }, { to }) => (to === undefined ? state === "Connected" : state !== "Unbound")
}

const perform = (socket, call) => {
  switch (call.op) {
    case "bind":
      return Socket.bind(socket, addressFor(socket, call.at))
    case "connect":
      return unlessItWaits(Socket.connect(socket, addressFor(socket, call.to)))
    case "accept":
      return Socket.tryAccept(socket)
    case "set":
      return Effect.asVoid(Socket.set(socket, Opt[call.option], call.value))
    case "get":
      return Socket.get(socket, Opt[call.option])
    case "send": {
      const to = call.to && addressFor(socket, call.to)
      return Socket.sendMsg(socket, { data: "x", to, source: call.source, interface: call.interface })
    }
    default:
      return Socket[call.op](socket)
  }
}

const run = (calls, openOn) => {
  /** Newest first. */
  let slots = []
  let count = 0
  const add = (socket) => slots.unshift({ name: `#${++count}`, socket })

  const whoHears = (withInfo) =>
    Effect.gen(function* () {
      let words = ""
      for (const { name, socket } of slots.filter((slot) => slot.socket.state !== "Unbound")) {
        for (let heard; (heard = yield* hear(socket, withInfo));) words += `; ${name} ${heard}`
      }
      return words
    })

  const step = (call) =>
    Effect.gen(function* () {
      const { op, socket: index, ...details } = call
      if (op === "open") {
        add(yield* Effect.flatMap(openOn(call.host, call.protocol), prepare))
        return `open ${call.protocol} on ${call.host} gives #${count}`
      }
      const fitting = slots.filter(({ socket }) => allowed[op]?.(socket, call) ?? true)
      const slot = fitting[index % fitting.length]
      if (slot === undefined) return `${op}: no socket`
      const keep = (socket) => {
        if (op === "accept") add(socket)
        else slot.socket = socket
        return describe(socket)
      }
      const outcome = yield* perform(slot.socket, call).pipe(
        Effect.map((value) => (Option.isOption(value) ? Option.getOrUndefined(value) : value)),
        Effect.flatMap((value) => (Socket.isSocket(value) ? keep(value) : Effect.succeed(String(value)))),
        Effect.match({ onFailure: failure, onSuccess: (text) => `gives ${text}` })
      )
      const { kind, state } = slot.socket
      const isUsedUp = op === "close" || (op === "connect" && kind === "stream" && state !== "Connected")
      if (isUsedUp) slots = slots.filter((other) => other !== slot)
      const heard = op === "send" ? yield* whoHears(call.withInfo) : ""
      return `${op} ${slot.name} ${JSON.stringify(details)} ${outcome}${heard}`
    })

  return Effect.scoped(Effect.forEach(calls, step))
}

export const links = (fc, { openFar }) => ({
  sequences: fc.oneof(
    ...[
      [3, ["udp4"], [v4]],
      [3, ["udp6"], [v6]],
      [2, ["udp6", "udp4"], [v4, v6]],
      [1, ["tcp6"], [v6]],
      [1, ["tcp6", "tcp4"], [v4, v6]]
    ].map(([weight, ...theme]) => ({ weight, arbitrary: sequencesOf(fc, ...theme) }))
  ),
  options: { hosts },
  mayBeUnmodelled: true,
  inMemory: (calls) => run(calls, (host, protocol) => Network.onHost(host)(open(protocol))),
  onKernel: (calls) => run(calls, (host, protocol) => (host === "far" ? openFar : open)(protocol))
})
