import { Effect } from "effect"
import { Network } from "sockstate/testkit"
import { itOnTestClock } from "./effect.js"

export const twoHosts = { main: ["10.0.0.1", "fd00::1"], far: ["10.0.0.2", "fd00::2"] }

/** A test on the in-memory network, with the hosts "main" and "far", on a clock that only `advance` moves. */
export const itInMemory = (
  name: string,
  body: () => Generator<any, void, any>,
  options: Network.Options = {}
) =>
  itOnTestClock(name, function* () {
    yield* Network.run(Effect.gen(body), { hosts: twoHosts, timeout: "30 seconds", ...options })
  })
