import { Effect } from "effect"
import { Opt, Socket } from "sockstate"
import { expect } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { ordinarySockets, withLog } from "../../../../test/support/sockets.js"
import { calls, spellings } from "../../../../test/types/cells.mjs"

it("JavaScript is refused, with no syscall, exactly where TypeScript is", function* () {
  for (const make of ordinarySockets) {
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
