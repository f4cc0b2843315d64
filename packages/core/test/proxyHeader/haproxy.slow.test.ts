import { Effect } from "effect"
import { Socket, Tcp, Tunnel } from "sockstate"
import { Addr } from "sockstate/addr"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { haproxy } from "../../../../test/support/haproxy.js"

for (const [version, sends, types] of [
  [1, "send-proxy", []],
  [2, "send-proxy-v2", []],
  [2, "send-proxy-v2 proxy-v2-options crc32c", [3]]
] as const)
  it(`we read what haproxy writes with ${sends}, and it reads what we write`, function* (context) {
    const { address, listener } = yield* Fixtures.tcpListener()
    const front = yield* haproxy(context, "accept-proxy", `${address} ${sends}`)
    const checked = { version: 2, tlvs: [{ type: 3, value: new Uint8Array() }] } as const
    for (const pair of [
      ["203.0.113.7:4000", "198.51.100.1:443"],
      ["[2001:db8::7]:1", "[2001:db8::1]:65535"]
    ])
      for (const form of [{ version: 1 }, { version: 2 }, checked] as const) {
        const [source, destination] = yield* Effect.forEach(pair, (each) => Addr.parse(each))
        const client = yield* Tcp.connect(front)
        yield* Tunnel.writeProxyHeader(client, { ...form, source, destination })
        yield* Socket.writeAll(client, "hello")
        const connection = yield* Socket.accept(listener)
        const header = yield* Tunnel.readProxyHeader(connection)
        expect(header).toMatchObject({ version, source, destination, tlvs: types.map((type) => ({ type })) })
        expect(text(yield* Socket.readExact(connection, 5))).toBe("hello")
      }
  })
