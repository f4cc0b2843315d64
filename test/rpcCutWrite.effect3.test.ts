// Effect 3's RPC client dies of a failed write, unless the socket's run has failed first.
import { Rpc, RpcClient, RpcGroup, RpcSerialization } from "@effect/rpc"
import { Effect, Layer, Schema } from "effect"
import { Opt, Socket } from "sockstate"
import { layerSocket } from "sockstate/platform"
import { expect } from "vitest"
import { advance, failureOf, isDone, start } from "./support/effect.js"
import { onEveryStream } from "./support/transports.js"

const Uploads = RpcGroup.make(Rpc.make("Put", { payload: { text: Schema.String } }))

onEveryStream((it, pair) => {
  const cuts = {
    "the server closes": (far: any) => Socket.close(far),
    "the server ends its stream and then closes": (far: any) =>
      Effect.all([Socket.shutdown(far, "write"), advance(1), Socket.close(far)]),
    "the write times out": () => Effect.void
  }
  for (const [name, cut] of Object.entries(cuts)) {
    it(`a call whose request is being written when ${name} fails with an error that can be retried`, function* () {
      const [near, far] = yield* pair
      yield* Socket.set(near, Opt.SendBufferSize, 65_536)
      yield* Socket.set(near, Opt.WriteTimeout, "1 second")
      const protocol = Layer.provide(RpcClient.layerProtocolSocket(), [
        RpcSerialization.layerNdjson,
        layerSocket(Effect.succeed(near))
      ])
      const upload = Effect.flatMap(RpcClient.make(Uploads), (client) =>
        client.Put({ text: "x".repeat(2 << 20) })
      )
      const call = yield* start(Effect.provide(Effect.scoped(upload), protocol))
      yield* Effect.andThen(Socket.readExact(far, 1), cut(far))
      while (!isDone(call)) yield* advance(250)
      expect(yield* failureOf(call)).toMatchObject({ _tag: "RpcClientError" })
    })
  }
})
