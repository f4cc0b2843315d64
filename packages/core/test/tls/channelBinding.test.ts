import { Effect } from "effect"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { Socket, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf } from "../../../../test/support/effect.js"
import { isDeno } from "../../../../test/support/platform.js"
import {
  ca,
  identity,
  lineWith,
  only,
  opensslPeer,
  pemFiles,
  shake,
  versions
} from "../../../../test/support/tls.js"

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex")
const channelBinding = { label: "EXPORTER-Channel-Binding", length: 32 }

describe.each(versions)("%s", (version) => {
  it("exports the keying material and logs the secrets that openssl has", function* (context) {
    const lines: Array<string> = []
    const server = yield* Tls.serverContext({
      ...identity,
      ...only(version),
      keylog: (line) => void lines.push(line)
    })
    const { address, listener } = yield* Fixtures.tcpListener()
    const file = join((yield* pemFiles).directory, "keys")
    const args = ["-keymatexport", channelBinding.label, "-keymatexportlen", 32, "-keylogfile", file]
    const peer = yield* opensslPeer(context, "s_client", "-connect", address, ...args)
    const connection = yield* Tls.server(yield* Socket.accept(listener), server)
    expect((yield* lineWith(peer, "Keying material:")).toLowerCase()).toContain(
      hex(yield* Tls.exportKeyingMaterial(connection, channelBinding))
    )
    const secrets = readFileSync(file, "utf8").match(/^[A-Z].*\n/gm)!
    expect(lines).toHaveLength(version === "TLSv1.3" ? 5 : 1)
    expect(lines.sort()).toEqual(secrets.sort())
  })

  it("logs the same secrets at both ends, when a certificate is asked for too", function* () {
    const logs: Array<Array<string>> = [[], []]
    const [near, far] = logs.map((log) => ({ keylog: (line: string) => void log.push(line) }))
    yield* Tls.serverContext({ ...identity, ...far })
    yield* shake({ ...only(version), ...near }, { ...far, ca, clientCertificate: "optional" })
    expect(logs[0]).not.toEqual([])
    expect(logs[0]!.sort()).toEqual(logs[1]!.sort())
  })

  it("gives both ends the same material, which differs by label, context and connection", function* () {
    const [one, other] = [yield* shake(only(version)), yield* shake(only(version))]
    const requests = [
      channelBinding,
      { ...channelBinding, label: "EXPORTER-other" },
      { ...channelBinding, context: Uint8Array.of(1) }
    ]
    const exported = (end: any) =>
      Effect.forEach(requests, (each) => Effect.map(end.pipe(Tls.exportKeyingMaterial(each)), hex))
    const [near, far, elsewhere] = yield* Effect.forEach([...one, other[0]], exported)
    expect(near).toEqual(far)
    expect(new Set([...near!, ...elsewhere!]).size).toBe(6)
    const most = { label: "a".repeat(249), length: 8160, context: new Uint8Array(512) }
    expect((yield* Tls.exportKeyingMaterial(one[0], most)).length).toBe(8160)
  })
})

it("refuses to export for arguments that not every connection could take", function* () {
  const [[connection], [plain]] = [yield* shake(), yield* Fixtures.tcpPair()]
  const wrong = [
    { label: "" },
    { label: "é" },
    { label: 1 },
    { length: 0 },
    { length: 8161 },
    { context: "a" },
    { context: new Uint8Array(65_536) }
  ]
  for (const each of wrong) {
    const { message, reason } = yield* Effect.flip(
      Tls.exportKeyingMaterial(connection, { ...channelBinding, ...each } as any)
    )
    expect([reason, message]).toEqual([
      "InvalidArgument",
      expect.stringContaining(`${Object.keys(each)} must be`)
    ])
  }
  expect(yield* reasonOf(Tls.exportKeyingMaterial(connection, undefined as any))).toBe("InvalidArgument")
  expect(yield* reasonOf(Tls.exportKeyingMaterial(plain as any, channelBinding))).toBe("WrongKind")
  if (isDeno)
    expect(yield* reasonOf(Tls.exportKeyingMaterial(connection, channelBinding))).toBe("Unsupported")
})
