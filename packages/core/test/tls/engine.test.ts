// The engine and its parts by themselves, for orders of events that a peer cannot be made to cause at will.
import { Effect } from "effect"
import { connect } from "node:tls"
import { expect, test, vi } from "vitest"
import { it, settle, until } from "../../../../test/support/effect.js"
import { authorityOf, inDays, leafOf } from "../../../../test/support/pki.js"
import { isDeno } from "../../../../test/support/platform.js"
import { refuse } from "../../src/model/Fault.js"
import { Engine } from "../../src/tls/Engine.js"
import { commonOf } from "../../src/tls/options.js"
import { Outbound } from "../../src/tls/Outbound.js"
import { Policy } from "../../src/tls/Policy.js"
import { parseCertificate, Peer } from "../../src/tls/sessions.js"
import { setNewest } from "../../src/tls/terms.js"

const engineOf = (start: any) =>
  Effect.acquireRelease(
    Effect.sync(() => new Engine(start, () => {})),
    (engine) => Effect.sync(() => engine.destroy())
  )
const client = engineOf({ open: (socket: any) => connect({ socket, servername: "a.test" }) })
const reasonOf = ({ failure }: Engine) => (failure as any)?.why[0]

it("makes no socket, and keeps its failure, when a choice comes after it was destroyed", function* () {
  const open = vi.fn()
  for (const choose of [() => Promise.resolve({ open }), () => Promise.reject(new Error("late"))]) {
    const engine = yield* engineOf(choose)
    engine.feed(Uint8Array.of(22))
    engine.destroy()
    yield* settle
    expect([reasonOf(engine), engine.output]).toEqual(["Closed", []])
  }
  expect(open).not.toHaveBeenCalled()
})

it("lets no record out once it has failed", function* () {
  let transport: any
  const engine = yield* engineOf({
    open: (socket: any) => connect({ socket: (transport = socket), servername: "a.test" })
  })
  yield* until(() => engine.output.length > 0)
  engine.output.length = 0
  engine.failure = refuse("Malformed", "as if the peer had failed verification")
  transport.write(Uint8Array.of(23, 3, 3, 0, 1, 0))
  yield* settle
  expect(engine.output).toEqual([])
})

it("keeps its first failure", function* () {
  const engine = yield* client
  engine.socket!.emit("error", Object.assign(new Error("first"), { code: "ERR_SSL_BAD_RECORD" }))
  engine.socket!.emit("close", true)
  expect(reasonOf(engine)).toBe("Malformed")
})

it("fails when node:tls closes the socket with no error", function* () {
  const engine = yield* client
  engine.socket!.emit("close", false)
  expect(reasonOf(engine)).toBe("ConnectionAborted")
})

test("only so much is held back behind a server's tickets", () => {
  const outbound = new Outbound()
  outbound.onModernHandshake(true)
  const counts = [40_000, 40_000, 1].map((size) => {
    outbound.add(new Uint8Array(size))
    return outbound.ready.length
  })
  expect(counts).toEqual([0, 2, 3])
})

test("a cache drops what was used longest ago", () => {
  const map = new Map()
  for (const key of "abac") setNewest(map, key, key, 2)
  expect([...map.keys()]).toEqual(["a", "c"])
})

const policyOf = (options: object) => Policy.of(commonOf(options, "client").terms)

test("issuers that a runtime links in a circle are followed only so far", () => {
  const { der } = leafOf(undefined)
  let steps = 0
  const circle: any = {
    raw: der,
    get issuerCertificate() {
      return ++steps < 1000 ? circle : undefined
    }
  }
  const socket: any = { getPeerX509Certificate: () => circle }
  expect(() => new Peer([der]).verify(policyOf({ ca: authorityOf("root").pem }), socket, true)).toThrow(
    "issuer"
  )
  expect(steps).toBeLessThan(20)
})

test("the runtime's verdict stands for an authority that only it knows, but on Deno not past an expiry", () => {
  const root = authorityOf("unlisted")
  const verify = (days: number) => () =>
    policyOf({}).verify(() => [parseCertificate(leafOf(root, { to: inDays(days) }).der)], true)
  expect(verify(1)()).toBeUndefined()
  if (isDeno) expect(verify(-1)).toThrow("issuer")
})
