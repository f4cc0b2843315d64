import { Socket, Tcp, Tls } from "sockstate"
import { Effect } from "effect"
import { main } from "./run.mjs"

const isLoaded = () => process.moduleLoadList.includes("NativeModule tls")

await main(function* () {
  const listener = yield* Tcp.listen("127.0.0.1:0")
  yield* Tcp.connect(yield* Socket.localAddress(listener))
  yield* Tls.sessionCache
  const before = isLoaded()
  yield* Effect.flip(Tls.serverContext({ key: "none", cert: "none" }))
  yield* Effect.flip(Tls.connect(yield* Socket.localAddress(listener), { handshakeTimeout: 1 }))
  return { before, after: isLoaded() }
})
