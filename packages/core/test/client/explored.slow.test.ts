// Client under the simulator's faults, with a request interrupted at each of its steps in turn.
import { Effect, Stream } from "effect"
import { Client, Codec, Framed, Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { expect, test } from "vitest"
import { interruptedAtStep, upTo } from "../../../../test/support/effect.js"

const answerTo = (line: string) => [`+${line} 1`, `+${line} 2`, `${line} 3`]
const idOf = (line: string) => parseInt(line)
const mostSteps = 90

const program = (isById: boolean) =>
  Effect.gen(function* () {
    const [received, neverSent] = [new Set<string>(), new Set<string>()]
    const handler = (connection: Socket.ByteStream) =>
      Effect.flatMap(Framed.make(connection, Codec.lines()), (framed) =>
        Stream.runForEach(Framed.recvStream(framed), (line) => {
          received.add(line)
          const answer = Effect.ignore(Framed.sendMany(framed, ["!push", ...answerTo(line)]))
          return isById ? Effect.forkScoped(Effect.delay(answer, (idOf(line) * 7) % 5)) : answer
        })
      )
    const serve = Socket.serve((connection) => Effect.exit(Effect.scoped(handler(connection))))
    yield* Network.host("server", Effect.flatMap(Tcp.listen(7), serve))
    yield* Network.always(
      "a request that was not sent never arrives",
      () => ![...neverSent].some((line) => received.has(line))
    )

    let [count, step] = [0, 0]
    const session = Effect.gen(function* () {
      const framed = yield* Framed.make(yield* Tcp.connect("server:7", { timeout: 1000 }), Codec.lines(), {
        maxBufferedBytes: 8
      })
      const client = yield* Client.make(framed, {
        isPush: (line) => line.startsWith("!"),
        isLast: (line) => !line.startsWith("+"),
        id: isById ? { request: idOf, reply: idOf } : undefined,
        heartbeat: { message: () => `${count++}`, interval: 200 },
        maxInFlight: 3,
        maxUnreadFrames: 1,
        maxUnreadPushes: 2
      })
      yield* Effect.forkScoped(Effect.ignore(Stream.runDrain(Client.pushes(client))))
      const checked = (isStream: boolean) =>
        Effect.suspend(() => {
          const line = `${count++}`
          const answer: Effect.Effect<any, any> = isStream
            ? Effect.map(Stream.runCollect(Client.stream(client, line)), (all) =>
                expect([...all]).toEqual(answerTo(line))
              )
            : Effect.map(Client.request(client, line), (last) => expect(last).toBe(`${line} 3`))
          return Effect.tapError(answer, (error) =>
            Effect.andThen(
              Effect.sync(() => error.mayHaveBeenSent || neverSent.add(line)),
              Network.sometimes(`a request failed, and may have been sent: ${error.mayHaveBeenSent}`, true)
            )
          )
        })
      while (step < mostSteps) {
        step++
        const cut = [false, true].map((isStream) => interruptedAtStep(checked(isStream), step))
        const hasty = Effect.ignore(Effect.timeout(checked(false), step % 4))
        const all = [cut[0], checked(false), cut[1], checked(true), hasty, checked(false)]
        yield* Effect.all(all as Array<Effect.Effect<any, any>>, { concurrency: "unbounded" })
      }
    })
    while (step < mostSteps) yield* Effect.andThen(Effect.ignore(Effect.scoped(session)), Effect.sleep(50))
  })

for (const isById of [false, true])
  test(
    `no reply reaches another request, matched ${isById ? "by id" : "in order"}`,
    { timeout: 600_000 },
    async () => {
      const sometimes = upTo(2).map((sent) => `a request failed, and may have been sent: ${sent === 1}`)
      const runs = process.env["SOCKSTATE_LONG"] ? 300 : 20
      await Effect.runPromise(
        Network.explore(program(isById) as any, {
          hosts: { server: "10.0.0.2" },
          runs,
          lossy: true,
          sometimes
        })
      )
    }
  )
