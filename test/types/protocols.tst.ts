import { Effect, type Option, type Scope, type Stream } from "effect"
import type { CodecError, Connected, Listening, ReadError, Tls, WriteError } from "sockstate"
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

test("a codec takes its own options and no other's", () => {
  expect(Codec.lines({ tooLong: "skip", unterminated: "deliver", encoding: "latin1" })).type.toBe<
    Codec.Codec<string>
  >()
  expect(Codec.delimited).type.toBeCallableWith([",", Uint8Array.of(0)], { keepDelimiter: true })
  expect(Codec.lengthPrefixed).type.toBeCallableWith("u64le", { keepLengthField: true, tooLong: "skip" })
  expect(Codec.lines).type.not.toBeCallableWith({ tooLong: "truncate" })
  expect(Codec.delimited).type.not.toBeCallableWith(",", { invalid: "replace" })
  expect(Codec.ndjson).type.not.toBeCallableWith({ keepDelimiter: true })
  expect(Codec.lengthPrefixed).type.not.toBeCallableWith("u8", { unterminated: "deliver" })
})

test("ndjson receives what its parse function gives", () => {
  const limit: Codec.Limit = { maxBytes: 1 }
  expect(Codec.ndjson({ parse: (line) => BigInt(line) })).type.toBe<Codec.Codec<unknown, bigint>>()
  expect(Codec.ndjson(limit)).type.toBe<Codec.Codec<unknown>>()
})

test("a decoder can ask for the end", () => {
  expect(Codec.make({ decode: (read) => read.atEnd(), encode: (text: string) => text })).type.toBe<
    Codec.Codec<string, boolean>
  >()
})

test("next gives a value, and a body takes one of its two bounds", () => {
  type Failure = ReadError | WriteError | CodecError
  const framed = get(Framed.make(tcp, lengths))
  expect(Framed.next(framed)).type.toBe<Effect.Effect<number, Failure>>()
  expect(Framed.body(framed, { length: 1 })).type.toBe<Stream.Stream<Uint8Array, Failure>>()
  expect(framed.pipe(Framed.body({ until: "." }))).type.toBe<Stream.Stream<Uint8Array, Failure>>()
  expect(Framed.body).type.not.toBeCallableWith(framed, {})
  expect(Framed.body).type.not.toBeCallableWith(framed, { length: 1, until: "." })
  expect(Framed.body).type.not.toBeCallableWith(tcp, { length: 1 })
  expect(Framed.connection(framed)).type.toBe<typeof tcp>()
  expect(Framed.connection).type.not.toBeCallableWith(tcp)
})

declare const plainOrTls:
  Framed.Framed<string, string, typeof tcp> | Framed.Framed<string, string, Tls.Connection>

test("a union of framed connections keeps both connections", () => {
  type Either = typeof tcp | Tls.Connection
  expect(Framed.connection(plainOrTls)).type.toBe<Either>()
  expect(get(Framed.detach(plainOrTls))).type.toBe<Either>()
  expect(get(Framed.withCodec(plainOrTls, lengths))).type.toBe<Framed.Framed<string, number, Either>>()
  expect(get(Framed.withCodec(lengths)(plainOrTls))).type.toBe<Framed.Framed<string, number, Either>>()
  expect(get(Effect.flatMap(Effect.succeed(plainOrTls), Framed.detach))).type.toBe<Either>()
})

test("generic code, pipelines and explicit type arguments keep the connection's type", () => {
  const framed = get(Framed.make(tcp, lengths))
  const upgrade = <C extends Socket.ByteStream>(
    self: Framed.Framed<string, number, C>
  ): Effect.Effect<C, unknown> => Effect.flatMap(Framed.withCodec(self, lengths), Framed.detach)
  expect(get(upgrade(framed))).type.toBe<typeof tcp>()
  expect(get(Framed.detach<typeof tcp>(framed))).type.toBe<typeof tcp>()
  expect(get(Framed.withCodec<typeof tcp, string, number>(framed, lengths))).type.toBe<typeof framed>()
  expect(get(framed.pipe(Framed.withCodec(lengths), Effect.flatMap(Framed.detach)))).type.toBe<typeof tcp>()
})
