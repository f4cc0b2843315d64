import { Effect } from "effect"
import { Addr, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it } from "../../../test/support/effect.js"
import { withLog } from "../../../test/support/sockets.js"
import { calls, spellings } from "../../../test/types/cells.mjs"

const first = Effect.map(([socket]: any) => socket)

const ipSockets = (["ipv4", "ipv6"] as const).flatMap((family) => {
  const any = family === "ipv4" ? "127.0.0.1:0" : "[::1]:0"
  return [
    Tcp.socket(family),
    Effect.flatMap(Tcp.socket(family), Socket.bind(any)),
    Tcp.listen(any),
    first(Fixtures.tcpPair(family)),
    Udp.socket(family),
    Udp.bind(any),
    first(Fixtures.udpPair(family))
  ]
})

const unixSockets = [
  ...(["stream", "datagram", "seqpacket"] as const).flatMap((kind) => [
    Unix.socket(kind),
    Effect.flatMap(Unix.socket(kind), Socket.bind(Addr.unnamed)),
    first(Unix.pair(kind))
  ]),
  Unix.listen(Addr.unnamed),
  Unix.listen(Addr.unnamed, { kind: "seqpacket" })
]

it("JavaScript is refused, with no syscall, exactly where TypeScript is", function* () {
  for (const make of [...ipSockets, ...unixSockets]) {
    for (const [name, args, allows] of calls) {
      for (const code of spellings(name, args, "socket")) {
        yield* Effect.scoped(
          Effect.gen(function* () {
            const log: Array<string> = []
            const socket: any = yield* withLog(log)(make as any)
            yield* Socket.set(socket, Opt.ReadTimeout, 1)
            log.length = 0
            const scope = { Effect, Opt, Socket, socket, text: "[\0", bytes: Uint8Array.of(1) }
            const call = new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope))
            const reason = yield* Effect.match(call, {
              onFailure: (error: any) => error.reason,
              onSuccess: () => ""
            })
            expect(reason.startsWith("Wrong"), `${code} on ${socket} gave "${reason}"`).toBe(!allows(socket))
            if (!allows(socket)) expect(log).toEqual([])
          })
        )
      }
    }
  }
})
