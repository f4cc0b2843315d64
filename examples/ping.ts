// Pings a host three times over a raw ICMP socket. It needs Linux and CAP_NET_RAW.
//
//   node ping.js 127.0.0.1
import { Console, Effect, Option } from "effect"
import { CStruct, Opt, Socket } from "sockstate"

const [host = "127.0.0.1"] = process.argv.slice(2)

const { uint16be, uint8 } = CStruct
const Echo = CStruct.struct({
  type: uint8,
  code: uint8,
  checksum: uint16be,
  id: uint16be,
  sequence: uint16be
})
const [request, reply] = [8, 0]
const id = process.pid & 0xffff

const checksumOf = (sequence: number): number => {
  const sum = (request << 8) + id + sequence
  return ~((sum & 0xffff) + (sum >> 16)) & 0xffff
}

const program = Effect.gen(function* () {
  const socket = yield* Socket.make({ domain: "ipv4", type: "raw", protocol: "icmp" }).pipe(
    Effect.flatMap(Socket.set(Opt.ReceiveHopLimit, true)),
    Effect.flatMap(Socket.set(Opt.ReadTimeout, "5 seconds")),
    Effect.flatMap(Socket.connect(`${host}:0`))
  )
  for (const sequence of [1, 2, 3]) {
    const started = performance.now()
    const checksum = checksumOf(sequence)
    yield* Socket.send(
      socket,
      yield* CStruct.toBytes(Echo, { type: request, code: 0, checksum, id, sequence })
    )
    for (;;) {
      // A raw socket hears all ICMP from its peer, each with its IP header.
      const { data, from, hopLimit } = yield* Socket.recvMsg(socket)
      const echo = yield* CStruct.read(Echo, data, (data[0]! & 0xf) * 4)
      if (echo.type !== reply || echo.id !== id || echo.sequence !== sequence) continue
      const time = (performance.now() - started).toFixed(2)
      yield* Console.log(
        `Reply from ${from.ip}: seq=${sequence} ttl=${Option.getOrThrow(hopLimit)} time=${time} ms`
      )
      break
    }
  }
})

await Effect.runPromise(Effect.scoped(program))
