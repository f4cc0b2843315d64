// Finds services on the local network by multicast.
//
//   node discovery.js offer printer
//   node discovery.js find 1
import { Console, Effect } from "effect"
import { Opt, Socket, Udp } from "sockstate"

const [role = "find", argument = "1"] = process.argv.slice(2)
const [group, port] = ["239.255.77.77", 7777]

const offer = Effect.gen(function* () {
  // Only Linux can bind to the group itself and still send from that socket.
  const socket = yield* Udp.bind(`0.0.0.0:${port}`, { reuseAddress: true })
  yield* Socket.set(socket, Opt.AddMembershipV4, { group })
  yield* Console.log(`Offering ${argument}`)
  for (;;) yield* Socket.sendTo(socket, argument, (yield* Socket.recvFrom(socket)).from)
})

const find = Effect.gen(function* () {
  const socket = yield* Effect.flatMap(Udp.bind("0.0.0.0:0"), Socket.set(Opt.ReadTimeout, "5 seconds"))
  yield* Socket.sendTo(socket, "who is there?", `${group}:${port}`)
  for (let found = 0; found < Number(argument); found++) {
    const { data, from } = yield* Socket.recvFrom(socket)
    yield* Console.log(`Found ${new TextDecoder().decode(data)} at ${from.ip}`)
  }
})

await Effect.runPromise(Effect.scoped(role === "offer" ? offer : find))
