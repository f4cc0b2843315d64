// What the comparison with the kernel cannot show: the calls that are not modelled, and the limits.
import { Effect } from "effect"
import { Opt, Socket, Udp } from "sockstate"
import { Calls, Network } from "sockstate/testkit"
import { expect, test } from "vitest"
import { twoHosts } from "../../../../test/support/memory.js"

const run = <A>(program: Effect.Effect<A, unknown, any>) =>
  Effect.runPromise(Network.run(program, { hosts: twoHosts }) as Effect.Effect<A, unknown>)

test.each([
  ["a subnet's broadcast address", { to: "10.0.0.255:9" }],
  ["sending to 10.0.0.2 by an interface", { to: "10.0.0.2:9", interface: "lo" }],
  ["a source or interface for a packet to the unspecified address", { to: "0.0.0.0:9", interface: "eth0" }]
])("it says that it does not model %s", async (what, message) => {
  const send = Effect.flatMap(Udp.bind("0.0.0.0:0"), (socket) =>
    Socket.sendMsg(socket, { data: "x", ...message })
  )
  await expect(run(send)).rejects.toThrow(`does not model ${what}`)
})

test("a socket on an IPv4-mapped address reaches IPv4's loopback by ::, and no IPv6 address", async () => {
  const calls: Array<Calls.Call> = [
    { op: "open", protocol: "udp6" },
    { op: "bind", socket: 0, at: { host: 2, port: 1 } },
    { op: "connect", socket: 0, to: { host: 1, port: 0 } },
    { op: "peerAddress", socket: 0 },
    { op: "sendTo", socket: 0, text: "x", to: { host: 0, port: 0 } }
  ]
  const lines = await run(Calls.run(calls, { ports: [2000, 2001], directory: "/site" }))
  expect(lines[3]).toContain("[::ffff:127.0.0.1]:port0")
  expect(lines[4]).toContain("EAFNOSUPPORT")
})

test("a socket joins at most 20 IPv4 groups", async () => {
  const joins = Effect.flatMap(Udp.bind("0.0.0.0:0"), (socket) =>
    Effect.forEach(Array.from({ length: 21 }).keys(), (index) =>
      Effect.match(Socket.set(socket, Opt.AddMembershipV4, { group: `239.0.0.${index}` }), {
        onFailure: ({ code }) => code,
        onSuccess: () => "joined"
      })
    )
  )
  expect((await run(joins)).slice(19)).toEqual(["joined", "ENOBUFS"])
})
