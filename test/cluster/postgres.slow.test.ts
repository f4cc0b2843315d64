import { Effect } from "effect"
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Socket, Tcp } from "sockstate"
import { expect } from "vitest"
import { isEffect4, it } from "../support/effect.js"
import { postgres } from "../support/postgres.js"
import { child, fromRoot } from "../support/processes.js"

/** An app that has the built package beside this major of Effect. */
const app = Effect.acquireRelease(
  Effect.sync(() => {
    const folder = mkdtempSync(join(tmpdir(), "cluster-"))
    mkdirSync(join(folder, "node_modules"))
    for (const name of ["effect", "@effect"])
      symlinkSync(
        fromRoot(`${isEffect4 ? "test/effect4/" : ""}node_modules/${name}`),
        join(folder, "node_modules", name)
      )
    for (const name of ["dist", "package.json"])
      cpSync(fromRoot(name), join(folder, "node_modules/sockstate", name), { recursive: true })
    for (const name of ["entities.mjs", "runner.mjs"])
      cpSync(fromRoot(`test/cluster/${name}`), join(folder, name))
    return folder
  }),
  (folder) => Effect.sync(() => rmSync(folder, { recursive: true }))
)

const freePorts = Effect.scoped(
  Effect.forEach([1, 2, 3], () => Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
)

it("on PostgreSQL, beside a runner on NodeClusterSocket, a killed runner's entities move and no persisted message is lost", function* (context) {
  const database = yield* postgres(context)
  const script = join(yield* app, "runner.mjs")
  const ports = yield* freePorts
  const runner = (name: string, transport: string) =>
    Effect.map(
      child(process.execPath, [script, name, transport, ports.pop().port, database.folder]),
      (self) => {
        const next = Effect.map(self.line, (line) => JSON.parse(line))
        const tell = (...command: Array<unknown>) => self.say(JSON.stringify(command))
        return {
          ...self,
          next,
          tell,
          ask: (...command: Array<unknown>) => Effect.andThen(tell(...command), next)
        }
      }
    )
  const ours = yield* runner("ours", "sockstate")
  const theirs = yield* runner("theirs", "node")
  const victim = yield* runner("victim", "sockstate")
  // One at a time, since each creates the tables that it does not find.
  for (const each of [ours, theirs, victim]) yield* each.ask("start")

  // Each runner gets answers that were never stored from both of the others.
  let before: Array<string> = []
  for (const each of [victim, theirs, ours])
    before = yield* each.ask("spreadOver", ["ours", "theirs", "victim"])
  expect(yield* theirs.ask("deposit", "first")).toContain("victim")
  const handledByVictim = yield* victim.ask("handled")

  yield* victim.ask("stick")
  yield* ours.tell("deposit", "second")
  const interrupted = yield* victim.next
  victim.process.kill("SIGKILL")
  expect(yield* Effect.promise(() => victim.closed)).toEqual([null, "SIGKILL"])
  const third = yield* theirs.ask("deposit", "third")
  const second = yield* ours.next
  expect(new Set([...second, ...third])).toEqual(new Set(["ours", "theirs"]))
  yield* ours.ask("spreadOver", ["ours", "theirs"])

  const handledBySurvivors = [...(yield* ours.ask("handled")), ...(yield* theirs.ask("handled"))]
  expect(handledBySurvivors).toContain(interrupted)
  expect(new Set([...handledByVictim, ...handledBySurvivors]).size).toBe(3 * before.length)
  expect(yield* database.query("select processed, count(*) from cluster_messages group by 1")).toBe(
    `t|${3 * before.length}`
  )
})
