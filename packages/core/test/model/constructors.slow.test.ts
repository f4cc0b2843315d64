import { Effect } from "effect"
import { Addr, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures, Network } from "@sockstate/testkit"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { constructors } from "../../../../test/types/constructors.mjs"

const [v4, v6] = [Addr.unsafeParse("127.0.0.1:0"), Addr.unsafeParse("[::1]:0")]

it("a constructor makes just the sockets that its type names", function* () {
  for (const [code, state, kinds, families] of constructors) {
    const made: Array<any> = []
    for (const flag of [true, false]) {
      const scope = { Effect, Fixtures, Socket, Tcp, Udp, Unix, flag, v4, v6 }
      const program = Effect.gen(function* () {
        yield* Tcp.listen("[::]:80")
        yield* Unix.listen("@there", {
          kind: /seqpacket/.test(code) && (flag || !/flag/.test(code)) ? "seqpacket" : "stream"
        })
        made.push(yield* new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope)))
      })
      yield* Network.run(program)
    }
    const seen = (key: string) => new Set(made.map((socket) => socket[key]))
    expect([seen("state"), seen("kind"), seen("family")], code).toEqual([
      new Set([state]),
      new Set(kinds),
      new Set(families)
    ])
  }
})
