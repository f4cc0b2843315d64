import { Effect, type Option, type Scope } from "effect"
import type { Connected, RecvError, Unbound } from "sockstate"
import { Addr, CStruct, Fd, Socket, Unix } from "sockstate"
import { expect, test } from "tstyche"

declare const packets: Socket.Socket<Connected, "seqpacket", "unix">
declare const udp: Socket.Socket<Connected, "datagram", "ipv4">
declare const unboundTcp: Socket.Socket<Unbound, "stream", "ipv4">
declare const unboundUnix: Socket.Socket<Unbound, "stream", "unix">
declare const owned: Fd.Owned
declare const borrowed: Fd.Borrowed
const get = <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => Effect.runSync(Effect.scoped(effect))

test("a seqpacket's messages can end", () => {
  expect(Socket.recv(packets)).type.toBe<Effect.Effect<Option.Option<Socket.Message<"unix">>, RecvError>>()
})

test("the kind follows the options", () => {
  expect(get(Unix.listen("/a")).kind).type.toBe<"stream">()
  expect(get(Unix.connect("/a", { kind: "seqpacket" })).kind).type.toBe<"seqpacket">()
  expect(Unix.listen).type.not.toBeCallableWith("/a", { kind: "datagram" })
})

test("only a Unix socket needs a scope to receive", () => {
  expect(Effect.runPromise).type.toBeCallableWith(Socket.recvMsg(udp))
  expect(Effect.runPromise).type.not.toBeCallableWith(Socket.recvMsg(packets))
})

test("identity, socket files and Unix addresses are for Unix sockets", () => {
  expect(Unix.peerCredentials).type.toBeCallableWith(packets)
  expect(Unix.peerCredentials).type.not.toBeCallableWith(udp)
  expect(Unix.peerCredentials).type.not.toBeCallableWith(unboundUnix)
  expect(Socket.bind).type.toBeCallableWith(unboundUnix, "/a", { mode: 0o600 })
  expect(Socket.bind).type.not.toBeCallableWith(unboundTcp, "/a", { mode: 0o600 })
  expect(Socket.bind("/a", { mode: 0o600 })).type.not.toBeCallableWith(unboundTcp)
  expect(Socket.bind).type.not.toBeCallableWith(unboundTcp, Addr.unnamed)
})

test("a borrowed descriptor cannot be closed, adopted or released", () => {
  expect(Fd.close).type.toBeCallableWith(owned)
  expect(Fd.close).type.not.toBeCallableWith(borrowed)
  expect(Fd.release).type.not.toBeCallableWith(borrowed)
  expect(Fd.adopt).type.toBeCallableWith(3)
  expect(Fd.adopt).type.not.toBeCallableWith(borrowed)
  expect(Socket.fromAnyFd).type.not.toBeCallableWith(borrowed)
  expect(Fd.duplicate).type.toBeCallableWith(borrowed)
  expect<Fd.Borrowed>().type.toBeAssignableTo<number>()
})

test("a claimed descriptor has the claimed type, and a found one narrows", () => {
  expect(get(Socket.fromFd(owned, { state: "Connected", kind: "seqpacket", family: "unix" }))).type.toBe<
    typeof packets
  >()
  const found = get(Socket.fromAnyFd(3))
  expect(Socket.accept).type.not.toBeCallableWith(found)
  if (found.state === "Connected" && found.kind === "datagram" && found.family === "ipv4") {
    expect(found).type.toBe<typeof udp>()
  }
})

test("a struct's value type follows from its fields", () => {
  const layout = CStruct.struct({ seconds: CStruct.int64, flags: CStruct.array(CStruct.uint8, 2) })
  expect(CStruct.zeroed(layout)).type.toBe<{
    readonly seconds: bigint
    readonly flags: ReadonlyArray<number>
  }>()
})
