import { Effect, Stream } from "effect"
import { Codec, Fd, Framed, Opt, Setup, Socket, Tls, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { ordinarySockets, withLog } from "../../../../test/support/sockets.js"
import { calls, spellings } from "../../../../test/types/cells.mjs"

const modules = { Codec, Effect, Fd, Framed, Node, Opt, Setup, Socket, Stream, Tls, Unix }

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
            const scope = {
              ...modules,
              socket,
              server: undefined,
              value: { data: "", to: "[\0" },
              text: "[\0",
              bytes: Uint8Array.of(1)
            }
            const call = new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope))
            const reason = yield* Effect.match(name === "release" ? Effect.flatMap(call, Fd.adopt) : call, {
              onFailure: (error: any) => error.reason,
              onSuccess: () => ""
            })
            expect(reason.startsWith("Wrong"), `${code} on ${socket} gave "${reason}"`).toBe(!allows(socket))
            // A pipeline that fails closes its socket.
            if (!allows(socket) && name !== "Setup.run") expect(log, code).toEqual([])
          })
        )
      }
    }
  }
})

test("the table has every function that takes a socket", () => {
  const text = calls.flatMap(([name, args]) => spellings(name, args, "socket")).join()
  const missing = Object.entries({ Node, Setup, Socket, Tls, Unix }).flatMap(([module, functions]) =>
    Object.keys(functions)
      .map((name) => `${module}.${name}`)
      .filter((name) => !new RegExp(`${name}\\b`).test(text))
  )
  // These make a socket, take any, take none, or cannot fail.
  // inference.tst.ts has those whose types depend on their arguments.
  expect(missing.filter((name) => !/\.(is|has|from)[A-Z]/.test(name)).sort()).toEqual(
    `Node.borrow Node.dialer Node.toChild Setup.tap Socket.make Socket.peerWentAway Socket.stats Tls.connect
     Tls.exportKeyingMaterial Tls.serverContext Tls.session Tls.sessionCache Tls.swap Unix.bind Unix.connect Unix.listen Unix.pair Unix.socket`.split(
      /\s+/
    )
  )
})
