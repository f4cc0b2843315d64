// Peers that break the rules of TLS. Each ends in a tagged error, and never in a defect or an uncaught exception.
import { Effect, Fiber } from "effect"
import fc from "fast-check"
import { createSecureContext } from "node:tls"
import { Socket, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf, settle, start, turn } from "../../../../test/support/effect.js"
import { impersonate } from "../../../../test/support/impostor.js"
import { authorityOf, leafOf } from "../../../../test/support/pki.js"
import { isDeno } from "../../../../test/support/platform.js"
import {
  ca,
  identity,
  lineWith,
  opensslPeer,
  pemFiles,
  pingPong,
  shake,
  trusting
} from "../../../../test/support/tls.js"
import { outcomeOf } from "../../../../test/support/tlsPeer.js"
import { bits, sequence } from "../../../testkit/src/model/der.js"
import { Handle } from "../../src/engine/Handle.js"
import { childrenOf, firstElement } from "../../src/x509/der.js"
const named = { names: { "server.test": identity } }
const record = (type: number, body: Uint8Array) =>
  Buffer.concat([Buffer.of(type, 3, 3, body.length >> 8, body.length), body])

/** A client in its handshake, whose hello has not reached the server's end. */
const intercepted = Effect.gen(function* () {
  const [[near, left], [right, far]] = [yield* Fixtures.tcpPair(), yield* Fixtures.tcpPair()]
  const client = yield* Effect.forkScoped(outcomeOf(Tls.client(near, trusting)))
  const hello = Buffer.from(
    yield* Socket.readExact(left, Buffer.from(yield* Socket.readExact(left, 5)).readUInt16BE(3))
  )
  return { client, far, hello, left, right }
})

const answerTo = (bytes: Uint8Array, options: object = named) =>
  Effect.scoped(
    Effect.gen(function* () {
      const [near, far] = yield* Fixtures.tcpPair()
      yield* Effect.forkScoped(
        Effect.ignore(Effect.andThen(Socket.writeAll(near, bytes), Socket.shutdown(near, "write")))
      )
      return yield* Effect.flip(Tls.server(far, options as any))
    })
  )

describe("a hello", () => {
  it("gives its name however records and reads divide it", function* () {
    for (const size of [1, 3, 100]) {
      const { client, far, hello, left, right } = yield* intercepted
      const server = yield* Effect.forkScoped(Tls.server(far, named))
      const records = []
      // rustls wants a message's header in one record.
      for (let at = 0, end = isDeno ? 4 : size; at < hello.length; at = end, end += size)
        records.push(record(22, hello.subarray(at, end)))
      const bytes = Buffer.concat(records)
      for (const byte of bytes.subarray(0, 40))
        yield* Effect.andThen(Socket.writeAll(right, Buffer.of(byte)), turn)
      yield* Socket.writeAll(right, bytes.subarray(40))
      yield* Effect.forkScoped(Socket.relay(left, right))
      expect(yield* pingPong([yield* Fiber.join(client), yield* Fiber.join(server)])).toBe("ping")
    }
  })

  it("is refused with its cause", function* () {
    const { hello } = yield* intercepted
    const endless = Buffer.concat([
      record(22, Buffer.of(1, 255, 255, 255)),
      ...Array(20).fill(record(22, Buffer.alloc(16_000)))
    ])
    const bare = Buffer.concat([Buffer.of(1, 0, 0, 41, 3, 3), Buffer.alloc(33), Buffer.of(0, 2, 0, 47, 1, 0)])
    const cases: Array<[Buffer, string, RegExp]> = [
      [endless, "Malformed", /too long/],
      [record(22, Buffer.of(2, 0, 0, 9)), "Malformed", /no hello/],
      [record(22, Buffer.of(1, 0, 0, 1, 3)), "Malformed", /hello is damaged/],
      [
        Buffer.concat([record(22, hello.subarray(0, 50)), record(23, hello.subarray(50))]),
        "Malformed",
        /another record/
      ],
      [Buffer.of(21, 3, 3, 0, 2, 2, 40), "Rejected", /alert/],
      [record(22, bare), "WrongName", /asked for no name/],
      [record(22, hello.subarray(0, 50)), "UnexpectedEnd", /hung up/]
    ]
    for (const [bytes, reason, message] of cases)
      expect(yield* answerTo(bytes)).toMatchObject({ reason, message: expect.stringMatching(message) })
  })

  it("that is damaged anywhere fails the handshake", function* () {
    const whole = record(22, (yield* intercepted).hello)
    const chosen = createSecureContext(identity)
    const servers = [named, identity, { node: { SNICallback: (_: string, use: any) => use(null, chosen) } }]
    const damages = fc.sample(
      fc.tuple(fc.nat(Math.min(whole.length - 1, 400)), fc.integer({ min: 1, max: 255 })),
      { seed: 23, numRuns: 150 }
    )
    for (const [index, [at, mask]] of damages.entries()) {
      const bytes = Buffer.from(whole)
      bytes[at]! ^= mask
      expect(yield* answerTo(bytes, servers[index % 3])).toMatchObject({ _tag: "TlsError" })
    }
  })
})

describe("a server that has a certificate and not its key", () => {
  const root = authorityOf("root")
  const [real, thief] = [leafOf(root), leafOf(undefined)]
  const meet = (der: Buffer, key = thief.privateKey, options: object = {}) =>
    Effect.gen(function* () {
      const [near, far] = yield* Fixtures.tcpPair()
      yield* Effect.forkScoped(impersonate(far, der, key))
      return yield* outcomeOf(
        Tls.client(near, {
          ca: root.pem,
          servername: "server.test",
          node: isDeno ? {} : { ecdhCurve: "X25519" },
          ...options
        })
      )
    })

  const [signed, algorithm, signature] = childrenOf(firstElement(real.der)).map(({ whole }) => whole) as [
    Buffer,
    Buffer,
    Buffer
  ]
  const body = Buffer.concat([signed, algorithm, signature])
  const rewritten: Record<string, Buffer> = {
    "as it is": real.der,
    "with bytes behind it": Buffer.concat([real.der, Buffer.of(0, 0)]),
    "with a long length": Buffer.concat([Buffer.of(0x30, 0x83, 0, body.length >> 8, body.length), body]),
    "with a further field": sequence(body, Buffer.of(5, 0)),
    "with a long length for its signature": sequence(
      signed,
      algorithm,
      Buffer.of(3, 0x81),
      signature.subarray(1)
    ),
    "with unused bits in its signature": sequence(signed, algorithm, bits(signature.subarray(3), 1)),
    "of version 1": leafOf(root, { version: 1 }).der,
    "that is no certificate": sequence(Buffer.of(2, 1, 1))
  }

  it("passes with the key, so the others fail for the lack of it", function* () {
    const outcome = yield* meet(real.der, real.privateKey)
    expect(Tls.isConnection(outcome), outcome.message).toBe(true)
  })

  for (const [name, der] of Object.entries(rewritten)) {
    it(`is refused with it ${name}`, function* () {
      expect(yield* meet(der)).toMatchObject({ _tag: "TlsError" })
      const unverified = yield* meet(der, thief.privateKey, { insecureSkipVerify: true })
      if (Tls.isConnection(unverified)) yield* outcomeOf(Tls.session(unverified))
    })
  }
})

it("a server with an anonymous cipher is refused, even by a client that offers one", function* () {
  const node = { ciphers: "aNULL:@SECLEVEL=0", maxVersion: "TLSv1.2" }
  const server = { key: undefined, cert: undefined, node: { ...node, pskCallback: () => null } }
  for (const more of [{}, { pskCallback: () => null }])
    expect((yield* shake({ node: { ...node, ...more } }, server))[0].reason).toBe("Untrusted")
  expect(yield* pingPong(yield* shake({ node, insecureSkipVerify: true }, server))).toBe("ping")
})

describe.each([
  ["this library's context", (options: object) => options],
  ["a context of one's own", (options: object) => ({ node: { secureContext: createSecureContext(options) } })]
])("with %s", (_, optionsOf) => {
  it("a client does not renegotiate", function* (context) {
    const files = yield* pemFiles
    const args = ["-accept", "127.0.0.1:0", "-tls1_2", "-state", "-key", files.key, "-cert", files.cert]
    const peer = yield* opensslPeer(context, "s_server", ...args)
    const connection = yield* Tls.connect((yield* lineWith(peer, "ACCEPT ")).slice(7), optionsOf({ ca }))
    yield* Socket.writeAll(connection, "ready\n")
    yield* lineWith(peer, "ready")
    yield* peer.say("r")
    yield* Effect.forkScoped(
      Effect.ensuring(Socket.read(connection), Effect.ignore(Socket.close(connection)))
    )
    for (let line = ""; !/CONNECTION CLOSED|DONE/.test(line); line = yield* peer.line)
      expect(line).not.toMatch(/read client hello/)
  })

  it("a server does not renegotiate", function* (context) {
    const { address, listener } = yield* Fixtures.tcpListener()
    const peer = yield* opensslPeer(context, "s_client", "-connect", address, "-tls1_2")
    const connection = yield* Tls.server(yield* Socket.accept(listener), optionsOf(identity) as any)
    yield* lineWith(peer, "Extended master secret")
    yield* peer.say("R")
    yield* lineWith(peer, "RENEGOTIATING")
    yield* peer.say("under new keys")
    expect(yield* outcomeOf(Socket.read(connection))).toMatchObject({ _tag: "ReadError" })
  })
})

it("a session is still told after the peer has broken the connection", function* () {
  const [[near, left], [right, far]] = [yield* Fixtures.tcpPair(), yield* Fixtures.tcpPair()]
  const relaying = yield* start(Socket.relay(left, right))
  const pair = yield* shake({}, {}, Effect.succeed([near, far]))
  yield* pingPong(pair)
  yield* Fiber.interrupt(relaying)
  for (const [index, end] of [left, right].entries()) {
    yield* Socket.writeAll(end, record(23, Buffer.alloc(40)))
    expect(yield* reasonOf(Socket.read(pair[index]))).toBe("Malformed")
    yield* settle
    expect((yield* Tls.session(pair[index])).version).toBe("TLSv1.3")
    expect(yield* reasonOf(Tls.exportKeyingMaterial(pair[index], { label: "a", length: 1 }))).toBe(
      "Malformed"
    )
  }
})

it("close_notify in place of a hello ends the handshake at once", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  yield* Socket.writeAll(far, Uint8Array.of(21, 3, 3, 0, 2, 1, 0))
  expect(yield* reasonOf(Tls.client(near, trusting))).toMatch(
    /UnexpectedEnd|Rejected|Malformed|NoSharedProtocol/
  )
})

it("a server's alert for a damaged record does not wait behind its tickets", function* () {
  const [[near, left], [right, far]] = [yield* Fixtures.tcpPair(), yield* Fixtures.tcpPair()]
  yield* start(Socket.relay(left, right))
  const [client, server] = yield* shake({}, {}, Effect.succeed([near, far]))
  yield* Socket.writeAll(right, record(23, Buffer.alloc(40)))
  expect(yield* reasonOf(Socket.read(server))).toBe("Malformed")
  const { message, reason } = yield* Effect.flip(Socket.read(client))
  expect(reason, message).toBe("Rejected")
})

it("a peer that has many answers waiting, and reads none, is given up on", function* () {
  const [a, b] = yield* shake({}, {}, Fixtures.unixPair("stream"))
  // As if they were the answers to its key updates.
  ;(Handle.descriptorOf(a).filter as any).engine.output.push(new Uint8Array(8 << 20))
  yield* Socket.writeAll(b, "one more")
  expect(yield* reasonOf(Socket.readExact(a, 9))).toBe("LimitExceeded")
})
