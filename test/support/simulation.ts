import { Clock, Effect, Stream } from "effect"
import { Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { test } from "vitest"

export const hosts = { db: "10.0.0.2", web: "10.0.0.3" }

type Body = () => Generator<any, any, any>

/** Runs on virtual time, with the hosts "main", "db" and "web". */
export const simulate = (body: Body, options: Network.RunOptions = {}): Effect.Effect<any, any> =>
  Network.run(Effect.gen(body), { clock: "auto", hosts, ...options }) as any

export const errorOf = (body: Body, options?: Network.RunOptions): Promise<any> =>
  Effect.runPromise(Effect.flip(simulate(body, options)))

export const itSimulated = (name: string, body: Body, options?: Network.RunOptions) =>
  test(name, () => Effect.runPromise(simulate(body, options)))

export const now = Clock.currentTimeMillis

/** An app that sends back every line on port 7. */
export const echo = Effect.flatMap(Tcp.listen(7), (listener) =>
  Socket.serve(
    listener,
    (connection) => Stream.run(Socket.readStream(connection), Socket.writeSink(connection)),
    {
      drainTimeout: 0,
      onError: () => Effect.void
    }
  )
)

export const ask = (connection: Socket.ByteStream, line: string = "hello") =>
  Socket.writeAll(connection, `${line}\n`).pipe(
    Effect.andThen(Socket.readLine(connection)),
    Effect.match({ onFailure: (error) => error.reason, onSuccess: (answer: any) => answer.value ?? "end" })
  )
