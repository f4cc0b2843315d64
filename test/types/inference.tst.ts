/* oxlint-disable no-unused-expressions -- A function that compiles is the assertion. */
import { Effect, Option, type Scope, Stream } from "effect"
import type { Addr, Bound, Connected, Listening } from "sockstate"
import { Opt, Setup, Socket, Spec, Tcp, Tls, Udp, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "tstyche"

declare const flag: boolean, v4: Addr.SocketV4, v6: Addr.SocketV6, path: Addr.UnixPath
declare const udp4: Socket.Socket<Bound, "datagram", "ipv4">, udp6: Socket.Socket<Bound, "datagram", "ipv6">
declare const any: Socket.Socket, connection: Socket.Socket<Connected>
declare const get: <A>(effect: Effect.Effect<A, unknown, Scope.Scope>) => A

test("refinements narrow, data-first and data-last", () => {
  if (Socket.hasState(any, "Connected") && Socket.hasKind(any, "stream") && Socket.hasFamily(any, "unix")) {
    expect(any).type.toBeAssignableTo<Socket.Socket<Connected, "stream", "unix">>()
    expect(get(Socket.peerAddress(any))).type.toBe<Addr.Unix>()
    expect(Socket.accept).type.not.toBeCallableWith(any)
  }
  const listener = get(Tcp.listen(0))
  expect(Socket.set).type.not.toBeCallableWith(listener, Opt.UnicastHops, 3)
  if (Socket.hasFamily(listener, "ipv6")) Socket.set(listener, Opt.UnicastHops, 3)
  expect([connection].filter(Socket.hasKind("stream"))).type.toBeAssignableTo<Array<Socket.ByteStream>>()
  const either = get(Socket.disconnect(get(Socket.connect(udp4, v4))))
  if (Socket.hasState(either, "Bound")) Socket.recvFrom(either)
  else Socket.bind(either, v4)
})

test("a refinement to one of several values tells nothing where it fails", () => {
  const socket = flag ? udp4 : udp6
  if (!Socket.hasFamily(socket, flag ? "ipv6" : "ipv4")) expect(socket.family).type.toBe<Socket.IpFamily>()
})

test("peek on a union has every member's result", () => {
  expect(get(Socket.peek(connection))).type.toBe<
    Option.Option<Uint8Array> | Option.Option<Socket.Message> | Socket.Message
  >()
  ;<T extends Socket.Socket<Connected, "stream">>(socket: T): Option.Option<Uint8Array> =>
    get(Socket.peek(socket))
  ;<T extends Socket.Socket<Connected, "stream">>(socket: T): Option.Option<number> =>
    Option.map(get(Socket.peek(socket)), (bytes) => bytes.length)
})

test("an address of the wrong family is refused by every call that takes one", () => {
  expect(Socket.sendMsg).type.not.toBeCallableWith(udp4, { data: "", to: v6 })
  expect(Socket.sendBatch).type.not.toBeCallableWith(udp4, [{ data: "", to: v6 }])
  expect(Socket.sendMsg({ data: "", to: v6 })).type.not.toBeCallableWith(udp4)
  expect(Socket.sendBatch([{ data: "", to: path }])).type.not.toBeCallableWith(udp6)
  expect(Socket.sendMsg).type.toBeCallableWith(udp6, { data: "", to: v4 })
  expect(Socket.sendBatch).type.toBeCallableWith(udp6, [{ data: "", to: v4 }])
  expect(Tcp.connect).type.not.toBeCallableWith(path)
  expect(Tcp.connect).type.not.toBeCallableWith([path])
  expect(Tcp.connect).type.not.toBeCallableWith("/run/x.sock")
  expect(Tls.connect).type.not.toBeCallableWith("@x")
  expect(Tcp.listen).type.not.toBeCallableWith(path)
  expect(Tcp.listenAll).type.not.toBeCallableWith("unix:x")
  expect(Tcp.listenFirst).type.not.toBeCallableWith([path])
  expect(Udp.bind).type.not.toBeCallableWith(path)
  expect(Udp.bindFirst).type.not.toBeCallableWith(["./x"])
  expect(Unix.connect).type.not.toBeCallableWith(v4)
})

test("a message that may lack its address needs a socket that has a peer", () => {
  expect(Socket.sendMsg).type.not.toBeCallableWith(udp4, { data: "", to: flag ? v4 : undefined })
  expect(Socket.sendMsg).type.not.toBeCallableWith(udp4, flag ? { data: "", to: v4 } : { data: "" })
  expect(Socket.sendBatch).type.not.toBeCallableWith(udp4, [flag ? { data: "", to: v4 } : ""])
})

test("a sink takes bare bytes only from a socket that is sure to have a peer", () => {
  ;<T extends Socket.Socket<Connected, "datagram" | "seqpacket">>(socket: T) =>
    Stream.run(Stream.make("x"), Socket.sendSink(socket))
  const maybe = flag ? udp4 : get(Socket.connect(udp4, v4))
  expect(Stream.run).type.not.toBeCallableWith(Stream.make("x"), Socket.sendSink(maybe))
  expect(Stream.run).type.toBeCallableWith(Stream.make({ data: "x", to: v4 }), Socket.sendSink(maybe))
})

test("generic code is asked for no more than each of its cases", () => {
  ;<F extends Socket.IpFamily>(
    socket: Socket.Socket<Bound, "datagram", F>
  ): Effect.Effect<Socket.Envelope<F>, unknown> => Socket.recvMsg(socket)
  ;<F extends Socket.IpFamily>(socket: Socket.Socket<Bound, "datagram", F>) =>
    Effect.flatMap(Socket.recvFrom(socket), ({ data, from }) =>
      Socket.sendMsg(socket, { data, to: from, tos: 1 })
    )
  ;<F extends Socket.IpFamily>(family: F): Socket.Socket<Listening, "stream", F> =>
    get(Tcp.listen(0, { family }))
  ;<K extends Unix.Kind>(kind: K): Socket.Socket<Connected, K, "unix"> => get(Unix.connect("@x", { kind }))
  ;<A extends Addr.IpSocket>(address: A) => [Tcp.connect(address), Tcp.listen(address), Udp.bind(address)]
  ;(options?: Tcp.ConnectOptions) => Tcp.connect("host:1", options)
  ;(socket: Socket.Socket<Connected, "stream">) => Node.toNetSocket(socket)
  ;<F extends "ipv4" | "unix">(s: Socket.Socket<Bound, "datagram", F>): Effect.Effect<unknown, unknown> =>
    // @ts-expect-error Type 'Scope' is not assignable to type 'never'
    Socket.recvMsg(s)
})

test("constructors work point-free, and catch a misspelt option", () => {
  expect(get(Effect.flatMap(Effect.succeed(v4), Tcp.connect))).type.toBe<
    Socket.Socket<Connected, "stream", "ipv4">
  >()
  expect(get(Effect.flatMap(Effect.succeed(path), Unix.listen))).type.toBe<
    Socket.Socket<Listening, "stream", "unix">
  >()
  // @ts-expect-error 'backlogg' does not exist
  Tcp.listen(0, { backlogg: 1 })
  // @ts-expect-error 'kindd' does not exist
  Unix.connect("@x", { kind: "stream", kindd: 1 })
  // @ts-expect-error 'too' does not exist
  Socket.sendBatch(udp4, [{ data: "", to: v4, too: v4 }])
})

test("a constructor's setup sees the socket that it is given", () => {
  Tcp.listen("[::]:0", { setup: Setup.set(Opt.OnlyV6, true) })
  expect(Tcp.listen).type.toBeCallableWith(0, { family: "ipv6", setup: Setup.set(Opt.OnlyV6, true) })
  expect(Tcp.listen).type.not.toBeCallableWith(0, { setup: Setup.set(Opt.OnlyV6, true) })
  expect(Tcp.listen).type.not.toBeCallableWith(0, {
    family: flag ? "ipv6" : undefined,
    setup: Setup.set(Opt.OnlyV6, true)
  })
})

test("serve takes a union of listeners, or a list, from a pipeline", () => {
  Effect.flatMap(
    Spec.listen({ address: 0 }),
    Socket.serve((socket) => Effect.sync(() => expect(socket.family).type.toBe<Socket.IpFamily | "unix">()))
  )
  Effect.flatMap(Tcp.listenAll("localhost:0"), Socket.serve(Socket.set(Opt.NoDelay, true)))
  // @ts-expect-error is not assignable
  Effect.flatMap(Tcp.listen(0), Socket.serve(Unix.peerCredentials))
})
