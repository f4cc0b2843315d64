import { Option } from "effect"
import { Unix } from "sockstate"
import { main } from "./run.mjs"

await main(function* () {
  return Option.getOrThrow(yield* Unix.peerCredentials(yield* Unix.connect(process.argv[2])))
})
