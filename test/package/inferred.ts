// A user's package with `declaration` on must be able to name every type that it gets by inference.
import { Effect } from "effect"
import { Activation, Addr, CStruct, Fd, Opt, Resolver, Setup, Socket, Spec, Tcp, Udp, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { Conformance, Faults, Fixtures, Network } from "sockstate/testkit"

export const listener = Tcp.listen(8080)
export const client = Tcp.connect("[::1]:80")
export const bytes = Effect.flatMap(client, Socket.read())
export const info = Effect.flatMap(client, Socket.get(Opt.TcpInfo))
export const batch = Effect.flatMap(Udp.bind(0), Socket.recvBatch())
export const message = Effect.flatMap(Unix.pair("datagram"), ([left]) => Socket.recvMsg(left))
export const peer = Effect.flatMap(Unix.connect("/a"), Unix.peerCredentials)
export const address = Addr.parse("127.0.0.1:80")
export const ip = Addr.unsafeParseIp("::1")
export const option = Opt.KeepAlive
export const layout = CStruct.struct({ value: CStruct.int32 })
export const setup = Setup.all([Setup.set(Opt.NoDelay, true), Setup.bind("[::]:0")])
export const spec = Spec.parseListener("80")
export const fd = Fd.duplicate(0)
export const inherited = Activation.takeAll()
export const resolver = Resolver.fromTable({})
export const handed = Effect.flatMap(client, Node.toNetSocket)
export const plan = Faults.fromSeed(1)
export const run = Network.run(Fixtures.tcpPair())
export const duplex = Effect.map(client, Conformance.fromSocket)
