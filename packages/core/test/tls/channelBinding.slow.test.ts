import { Effect } from "effect"
import { createHash, createHmac, pbkdf2Sync, randomBytes } from "node:crypto"
import { Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, text } from "../../../../test/support/effect.js"
import { postgres } from "../../../../test/support/postgres.js"
import { authority, ca, identity } from "../../../../test/support/tls.js"

const int32 = (value: number) => Buffer.of(value >> 24, value >> 16, value >> 8, value)
const hmac = (key: Buffer, data: string) => createHmac("sha256", key).update(data).digest()
const sha256 = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest()

/** PostgreSQL's STARTTLS. */
const secured = (address: string) =>
  Effect.gen(function* () {
    const plain = yield* Tcp.connect(address)
    yield* Socket.writeAll(plain, [int32(8), int32(80_877_103)])
    expect(text(yield* Socket.readExact(plain, 1))).toBe("S")
    return yield* Tls.client(plain, { ca })
  })

/** Logs in with SCRAM-SHA-256-PLUS (RFC 5802), bound to the server's certificate (RFC 5929). It gives the server's answer. */
const logIn = (connection: Tls.Connection, password: string) =>
  Effect.gen(function* () {
    const ask = (type: string, ...parts: Array<Buffer | string>) =>
      Effect.gen(function* () {
        const body = Buffer.concat(parts.map((part) => Buffer.from(part as any)))
        yield* Socket.writeAll(connection, [type, int32(body.length + 4), body])
        const length = Buffer.from(yield* Socket.readExact(connection, 5)).readUInt32BE(1)
        return text(yield* Socket.readExact(connection, length - 4))
      })
    expect(yield* ask("", int32(3 << 16), "user\0test\0database\0postgres\0\0")).toContain(
      "SCRAM-SHA-256-PLUS"
    )

    const [header, first] = ["p=tls-server-end-point,,", `n=,r=${randomBytes(18).toString("base64")}`]
    const challenge = (yield* ask(
      "p",
      "SCRAM-SHA-256-PLUS\0",
      int32((header + first).length),
      header,
      first
    )).slice(4)
    const [nonce, salt, rounds] = challenge.split(",").map((field) => field.slice(2))
    const { peerChain } = yield* Tls.session(connection)
    const binding = Buffer.concat([Buffer.from(header), sha256(peerChain[0]!.raw)]).toString("base64")
    const final = `c=${binding},r=${nonce}`
    const transcript = [first, challenge, final].join()
    const salted = pbkdf2Sync(password, Buffer.from(salt!, "base64"), Number(rounds), 32, "sha256")
    const key = hmac(salted, "Client Key")
    const proof = Buffer.from(hmac(sha256(key), transcript).map((byte, index) => byte ^ key[index]!))
    const answer = yield* ask("p", `${final},p=${proof.toString("base64")}`)
    return answer.endsWith(`v=${hmac(hmac(salted, "Server Key"), transcript).toString("base64")}`)
      ? "welcome"
      : answer
  })

it("SCRAM with channel binding logs in to PostgreSQL, but not through a proxy with a valid certificate", function* (context) {
  const { port } = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
  const { query } = yield* postgres(context, { port, ...identity })
  yield* query("alter user test password 'secret'")
  const database = `127.0.0.1:${port}`
  expect(yield* logIn(yield* secured(database), "secret")).toBe("welcome")
  expect(yield* logIn(yield* secured(database), "guess")).toContain("password authentication failed")

  const { address, listener } = yield* Fixtures.tcpListener()
  const own = yield* authority.issue("127.0.0.1")
  const proxy = (plain: any) =>
    Effect.gen(function* () {
      yield* Effect.andThen(Socket.readExact(plain, 8), Socket.writeAll(plain, "S"))
      yield* Effect.ignore(Socket.relay(yield* Tls.server(plain, own), yield* secured(database)))
    })
  yield* Effect.forkScoped(Socket.serve(listener, proxy))
  expect(yield* logIn(yield* secured(String(address)), "secret")).toContain("channel binding check failed")
})
