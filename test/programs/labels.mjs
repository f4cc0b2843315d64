// Asks for the peer's label once for each argument, which label-shim.c then gives as the kernel's answer.
import { Option } from "effect"
import { Unix } from "sockstate"
import { main } from "./run.mjs"

await main(function* () {
  const [socket] = yield* Unix.pair("stream")
  const labels = []
  for (process.env.LABEL of process.argv.slice(2)) {
    const label = yield* Unix.peerSecurityContext(socket)
    labels.push(Option.getOrNull(Option.map(label, (bytes) => Buffer.from(bytes).toString("hex"))))
  }
  return labels
})
