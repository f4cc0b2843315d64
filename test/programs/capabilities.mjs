// Run without capabilities. Prints the reason of each refusal, and the capabilities that its message names.
import { Effect } from "effect"
import { Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { main } from "./run.mjs"

const set = (option, ...values) =>
  Effect.flatMap(Udp.socket("ipv4"), (socket) =>
    Effect.forEach(values, (value) => Socket.set(socket, option, value))
  )

const calls = {
  lowPort: Tcp.listen("127.0.0.1:80"),
  raw: Socket.make({ domain: "ipv4", type: "raw", protocol: "icmp" }),
  mark: set(Opt.Mark, 1),
  priority: set(Opt.Priority, 7),
  transparent: set(Opt.Transparent, true),
  secondDevice: set(Opt.BindToDevice, "lo", "near0"),
  credentials: Effect.flatMap(Unix.pair("datagram"), ([socket]) =>
    Socket.sendMsg(socket, {
      data: "x",
      credentials: { pid: 1, uid: process.getuid(), gid: process.getgid() }
    })
  )
}

await main(function* () {
  const refusals = {}
  for (const [name, call] of Object.entries(calls)) {
    const { message, reason } = yield* Effect.flip(call)
    refusals[name] = [reason, ...(message.match(/CAP_\w+/g) ?? [])].join(" ")
  }
  return refusals
})
