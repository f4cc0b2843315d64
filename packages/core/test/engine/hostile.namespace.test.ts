// A caller without types can pass anything. In a namespace, since some of it may read as an address.
import { Cause, Effect, Exit, Fiber } from "effect"
import { Addr, Cmsg, CStruct, Fd, Opt, Resolver, Socket, Spec, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { beforeEach, describe, expect } from "vitest"
import { it, turn } from "../../../../test/support/effect.js"
import { deadViews, oddities } from "../../../../test/support/hostileValues.js"
import { needNamespace } from "../../../../test/support/sockets.js"

beforeEach(needNamespace)

const S: any = Socket
const on = (make: any) => (call: (socket: any, value: any) => any) => (value: any) =>
  Effect.flatMap(make, (made: any) => call(Array.isArray(made) ? made[0] : made, value))
const [tcp, udp, unix] = [on(Fixtures.tcpPair()), on(Fixtures.udpPair()), on(Unix.pair("seqpacket"))]
const unbound = on(Tcp.socket("ipv4"))
const bound = on(Effect.flatMap(Tcp.socket("ipv4"), Socket.bind("127.0.0.1:0")))
const listening = on(Tcp.listen("127.0.0.1:0"))

type Calls = Record<string, (value: any) => any>
const each = (names: string, call: (name: string) => (value: any) => any, label = "%"): Calls =>
  Object.fromEntries(names.split(" ").map((name) => [label.replace("%", name), call(name)]))
const first = (label: string, module: any, names: string) =>
  each(names, (name) => (value) => module[name](value), `${label}.%`)
const second = (using: typeof tcp, names: string) =>
  each(names, (name) => using((socket, value) => S[name](socket, value)))
const fields = (label: string, names: string, call: (object: any) => any) =>
  each(names, (name) => (value) => call({ [name]: value }), `${label}'s %`)

const calls: Calls = {
  ...first(
    "Addr",
    Addr,
    "parse parseUnix fromSockaddr fromSunPath unixPath unixAbstract unixFromBytes ipFromBytes"
  ),
  "Addr.raw": (value) => Addr.raw(16, value),
  "Addr.make": (value) => Addr.make(Addr.unsafeParseIp("::1"), value, { scopeId: value }),
  ...first("Cmsg", Cmsg, "encode decode"),
  ...fields("Cmsg.encode", "level type data", (field) =>
    Cmsg.encode([{ level: 1, type: 1, data: new Uint8Array(4), ...field }])
  ),
  "CStruct.read": (value) => CStruct.read(CStruct.int32, value),
  ...first("Fd", Fd, "adopt duplicate borrow release close"),
  ...first("Tcp", Tcp, "socket listen connect listenFirst"),
  ...first("Udp", Udp, "socket bind bindFirst"),
  ...first("Unix", Unix, "socket pair peerCredentials peerGroups"),
  ...first("Resolver", Resolver, "resolve interfaceIndex"),
  ...first("Spec", Spec, "parseListener parseDialler parseReceiver"),
  ...first("Socket", Socket, "accept close clone localAddress peerAddress takeError make fromAnyFd release"),
  ...second(unbound, "bind connect"),
  ...second(bound, "listen"),
  ...second(tcp, "write writeAll tryWrite read readInto readExact readToEnd shutdown get sendFile"),
  ...second(udp, "send sendMsg sendBatch recv recvInto recvMsg recvMsgInto recvBatch"),
  "writeAll of a list": tcp((socket, value) => S.writeAll(socket, ["x", value])),
  "sendBatch of a list": udp((socket, value) => S.sendBatch(socket, ["x", value])),
  sendTo: udp((socket, value) => S.sendTo(socket, "x", value)),
  ...fields("sendMsg", "data to control flags source interface tos ecn hopLimit", (field) =>
    udp((socket) => S.sendMsg(socket, { data: "x", ...field }))(0)
  ),
  ...fields("sendMsg", "fds credentials", (field) =>
    unix((socket) => S.sendMsg(socket, { data: "x", ...field }))(0)
  ),
  ...fields("sendBatch", "data to segmentSize", (field) =>
    udp((socket) => S.sendBatch(socket, [{ data: "x", ...field }]))(0)
  ),
  ...fields("recvMsg", "maxBytes maxFds controlBytes peek queue", (field) =>
    unix((socket) => S.recvMsg(socket, field))(0)
  ),
  ...fields("recvBatch", "maxBytes maxMessages", (field) => udp((socket) => S.recvBatch(socket, field))(0)),
  ...fields("serve", "maxConnections drainTimeout", (field) =>
    listening((socket) => S.serve(socket, () => Effect.void, field))(0)
  ),
  ...fields("Tcp.listen", "family backlog reusePort noDelay", (field) => Tcp.listen("127.0.0.1:0", field)),
  ...fields("Tcp.connect", "family timeout attemptDelay attemptTimeout strategy", (field) =>
    Tcp.connect("127.0.0.1:1", field)
  ),
  ...fields("Unix.listen", "kind mode reclaimStale removeOnClose", (field) =>
    Unix.listen(Addr.unnamed, field)
  ),
  ...fields("Socket.make", "domain type protocol", (field) =>
    S.make({ domain: "ipv4", type: "stream", ...field })
  ),
  ...Object.fromEntries(
    Object.entries(Opt)
      .filter(([name]) => /^[A-Z]/.test(name))
      .map(([name, option]) => {
        const set = (socket: any, value: any) => Effect.ignore(S.set(socket, option, value))
        const sockets = [unbound, on(Udp.bind("127.0.0.1:0")), on(Udp.bind("[::1]:0"))]
        return [`Opt.${name}`, (value: any) => Effect.forEach(sockets, (using) => using(set)(value))]
      })
  )
}

/** The defect that a call dies with. A call that is still waiting after two turns took its argument. */
const defectOf = (call: () => any) =>
  Effect.gen(function* () {
    const fiber = yield* Effect.fork(Effect.scoped(Effect.suspend(call)))
    yield* Effect.andThen(turn, turn)
    const exit = yield* Fiber.interrupt(fiber)
    return Exit.isFailure(exit) && Cause.isDie(exit.cause) ? String(Cause.squash(exit.cause)) : undefined
  })

describe("any value gives a result or a typed error", () => {
  for (const [name, call] of Object.entries(calls)) {
    it(name, function* () {
      const defects: Array<string> = []
      for (const [index, value] of [...oddities, ...deadViews()].entries()) {
        const defect = yield* defectOf(() => call(value))
        if (defect !== undefined) defects.push(`value ${index}: ${defect}`)
      }
      expect(defects).toEqual([])
    })
  }
})

it("a buffer whose memory is gone is refused, rather than sent as empty", function* () {
  for (const view of deadViews()) {
    const error: any = yield* Effect.flip(udp((socket) => S.send(socket, view))(0))
    expect(error).toMatchObject({
      reason: "InvalidArgument",
      message: expect.stringContaining("detached or shrunk")
    })
  }
})
