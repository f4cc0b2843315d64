import { Effect, type Scope, Stream } from "effect"
import type * as http from "node:http"
import type { Duplex } from "node:stream"
import type { AcceptError, CodecError, Listening, TlsError } from "sockstate"
import { Codec, Framed, Opt, Socket, Tls } from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "tstyche"

declare const duplex: Duplex
declare const server: http.Server
declare const listener: Socket.Socket<Listening, "stream", "ipv4">
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

test("a Node stream is a byte stream, and no socket", () => {
  const connection = get(Node.fromDuplex(duplex))
  expect(Framed.make).type.toBeCallableWith(connection, Codec.lines())
  expect(Tls.client).type.toBeCallableWith(connection)
  expect(Socket.relay).type.toBeCallableWith(connection, connection)
  expect(Socket.set).type.not.toBeCallableWith(connection, Opt.NoDelay, true)
  expect(Socket.fd).type.not.toBeCallableWith(connection)
  expect(Node.toNetSocket).type.not.toBeCallableWith(connection)
})

test("only a listener feeds a server", () => {
  expect(listener.pipe(Node.serve(server))).type.toBe<Effect.Effect<void, AcceptError | TlsError>>()
  expect(Node.serve).type.not.toBeCallableWith(get(Node.fromDuplex(duplex)), server)
})

test("a codec on a Stream keeps that stream's error", () => {
  const bytes = Stream.concat(Stream.make("a"), Stream.fail("broken" as const))
  expect(bytes.pipe(Codec.decodeStream(Codec.lines()))).type.toBe<
    Stream.Stream<string, "broken" | CodecError>
  >()
  expect(Codec.encodeStream).type.not.toBeCallableWith(Stream.make(7), Codec.lines())
})
