import { Effect } from "effect"
import { Client, Codec, Framed } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { settle, start } from "../../../../test/support/effect.js"

/** A client of lines, and its peer, which the test plays. "!" starts a push, and "+" a frame that is not the last. */
export const pair = (options: object = {}, sockets: any = Fixtures.tcpPair(), framing: object = {}) =>
  Effect.gen(function* () {
    const [near, far]: any = yield* sockets
    const [framed, peer] = [
      yield* Framed.make(near, Codec.lines(), framing),
      yield* Framed.make(far, Codec.lines())
    ]
    const client: any = yield* Client.make(framed, {
      isPush: (line) => line.startsWith("!"),
      isLast: (line) => !line.startsWith("+"),
      ...options
    })
    return {
      client,
      framed,
      near,
      far,
      ask: (line: string) => start(Client.request(client, line)),
      heard: (count: number) =>
        Effect.replicateEffect(
          Effect.map(Framed.recv(peer), (line: any) => line.value),
          count
        ),
      say: (...lines: Array<string>) =>
        Framed.sendMany(peer, lines).pipe(Effect.andThen(Framed.flush(peer)), Effect.andThen(settle))
    }
  }) as Effect.Effect<any, any, any>

const letterOf = (line: string) => line.replace("+", "")[0]

/** A line's id is its first letter. */
export const byId = { id: { request: letterOf, reply: letterOf } }
