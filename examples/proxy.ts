// A TCP proxy. Usage: proxy.js ADDRESS UPSTREAM
import { Console, Effect, Schedule } from "effect"
import { Socket, Tcp } from "sockstate"

const [address = "127.0.0.1:0", upstream = "127.0.0.1:8080"] = process.argv.slice(2)

const dial = Effect.retry(Tcp.connect(upstream, { noDelay: true }), {
  times: 3,
  schedule: Schedule.exponential("50 millis")
})

const forward = (client: Socket.ByteStream) =>
  Effect.gen(function* () {
    const { aToB, bToA } = yield* Socket.relay(client, yield* dial, { idleTimeout: "5 minutes" })
    yield* Console.log(`${aToB} bytes up, ${bToA} down`)
  })

const program = Effect.gen(function* () {
  const listener = yield* Tcp.listen(address, { noDelay: true })
  yield* Console.log(String(yield* Socket.localAddress(listener)))
  yield* Socket.serve(listener, forward)
})

await Effect.runPromise(Effect.scoped(program))
