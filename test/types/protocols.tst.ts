import { Effect, type Option, type Scope } from "effect"
import type { CodecError, Connected, Listening, ReadError, WriteError } from "sockstate"
import { Codec, Framed, Socket } from "sockstate"
import { expect, test } from "tstyche"

declare const tcp: Socket.Socket<Connected, "stream", "ipv6">
declare const udp: Socket.Socket<Connected, "datagram", "ipv4">
declare const listener: Socket.Socket<Listening, "stream", "ipv4">
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

const lengths = Codec.make({
  *decode(read) {
    return (yield* read.line()).length
  },
  encode: (line: string) => [line, "\n"]
})

test("a codec's two types are inferred", () => {
  expect(lengths).type.toBe<Codec.Codec<string, number>>()
  expect(Codec.transform(lengths, { decode: (n) => n > 0, encode: (n: bigint) => String(n) })).type.toBe<
    Codec.Codec<bigint, boolean>
  >()
  expect(Codec.asymmetric({ send: Codec.ndjson(), recv: lengths })).type.toBe<Codec.Codec<unknown, number>>()
  expect(Codec.encode).type.not.toBeCallableWith(lengths, 1)
})

test("only a byte stream is framed or relayed", () => {
  expect(Framed.make).type.not.toBeCallableWith(udp, lengths)
  expect(Framed.make).type.not.toBeCallableWith(listener, lengths)
  expect(Framed.make).type.not.toBeCallableWith(tcp, Codec.lines)
  expect(Socket.relay).type.toBeCallableWith(tcp, tcp)
  expect(Socket.relay).type.not.toBeCallableWith(tcp, udp)
})

test("a framed connection has its codec's types, and gives its own connection back", () => {
  const framed = get(tcp.pipe(Framed.make(lengths)))
  expect(Framed.recv(framed)).type.toBe<
    Effect.Effect<Option.Option<number>, ReadError | WriteError | CodecError>
  >()
  expect(framed.pipe(Framed.send("a"))).type.toBe<Effect.Effect<void, WriteError | CodecError>>()
  expect(Framed.send).type.not.toBeCallableWith(framed, 1)
  expect(Framed.send(1)).type.not.toBeCallableWith(framed)
  expect(Framed.sendMany).type.not.toBeCallableWith(framed, "a")
  expect(get(Framed.detach(get(Framed.withCodec(framed, Codec.ndjson()))))).type.toBe<typeof tcp>()
})
