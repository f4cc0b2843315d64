import { Effect } from "effect"
import { writeFileSync } from "node:fs"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import type { TestContext } from "vitest"
import { child } from "./processes.js"
import { needTool } from "./tools.js"

/** Runs haproxy on a loopback listener that it inherits, so that it needs no wait. Gives that listener's address. */
export const haproxy = (context: TestContext, bind: string, server: string) =>
  Effect.gen(function* () {
    if (process.platform !== "linux") context.skip("it needs Linux's haproxy")
    const { address, listener } = yield* Fixtures.tcpListener()
    const path = yield* Fixtures.socketPath
    const timeouts = ["connect", "client", "server"].map((each) => `timeout ${each} 30s`)
    writeFileSync(
      path,
      ["listen test", ...timeouts, `bind fd@3 ${bind}`, `server only ${server}`, ""].join("\n")
    )
    yield* child(needTool(context, "haproxy"), ["-db", "-f", path], {
      stdio: ["pipe", "pipe", "pipe", yield* Socket.fd(listener)],
      env: { ...process.env, LD_PRELOAD: "" }
    })
    return address
  })
