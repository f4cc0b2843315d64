import { Effect, type Scope, Stream } from "effect"
import type * as net from "node:net"
import {
  type AcceptError,
  type BindError,
  type ConnectError,
  type CreateError,
  type InspectError,
  type ListenError,
  Opt,
  type SetOptionError,
  Setup,
  Socket,
  Spec,
  Tcp,
  Udp,
  Unix
} from "sockstate"
import * as Node from "sockstate/node"
import { expect, test } from "tstyche"

declare const tcp4: Socket.Socket<"Unbound", "stream", "ipv4">
declare const bound: Socket.Socket<"Bound", "stream", "ipv4">
declare const udp: Socket.Socket<"Unbound", "datagram", "ipv4">
declare const listener: Socket.Socket<"Listening", "stream", "unix">
declare const connection: Socket.Socket<"Connected", "stream", "ipv4">
declare const mine: Effect.Effect<void, "mine", "service">
declare const name: string
declare const nodeSocket: net.Socket

const noDelay = Setup.set(Opt.NoDelay, true)
const onlyV6 = Setup.set(Opt.OnlyV6, true)
const bind = Setup.bind(name)
const server = Setup.all([noDelay, bind, Setup.listen()])

test("running a setup gives its last state, and the union of its steps' errors", () => {
  type Ran = Effect.Effect<
    Socket.Socket<"Listening", "stream", "ipv4">,
    SetOptionError | BindError | ListenError
  >
  expect(Setup.run(tcp4, server)).type.toBe<Ran>()
  expect(Effect.succeed(tcp4).pipe(Effect.flatMap(Setup.run(server)))).type.toBe<Ran>()
  expect(Setup.run(tcp4, noDelay.pipe(Setup.andThen(bind), Setup.andThen(Setup.listen())))).type.toBe<Ran>()
  expect(
    Setup.run(
      bound,
      Setup.andThen(
        noDelay,
        Setup.withFd(() => mine)
      )
    )
  ).type.toBe<Effect.Effect<typeof bound, SetOptionError | InspectError | "mine", "service">>()
})

test("an impossible order does not compile", () => {
  expect(Setup.all).type.not.toBeCallableWith([Setup.listen(), bind])
  expect(Setup.all).type.not.toBeCallableWith([bind, bind])
  expect(Setup.all).type.not.toBeCallableWith([bind, noDelay, onlyV6])
  expect(Setup.all).type.not.toBeCallableWith([onlyV6, Setup.listen()])
  expect(Setup.andThen).type.not.toBeCallableWith(server, Setup.connect(name))
  expect(Setup.andThen).type.toBeCallableWith(bind, Setup.connect(name))
  // @ts-expect-error A step needs a socket that is Unbound, and it would be Listening
  server.pipe(Setup.andThen(bind))
  expect(Setup.when).type.not.toBeCallableWith(true, bind)
  expect(Setup.optional).type.not.toBeCallableWith(bind)
})

test("every branch of a conditional step must be possible", () => {
  const connect = Setup.connect(name)
  const listenOrBind = name ? Setup.listen() : bind
  expect(Setup.all).type.not.toBeCallableWith([bind, listenOrBind])
  expect(Setup.all).type.not.toBeCallableWith([bind, name ? connect : Setup.empty, Setup.listen()])
  expect(Setup.all).type.not.toBeCallableWith(name ? ([bind] as const) : ([bind, bind] as const))
  expect(Setup.andThen).type.not.toBeCallableWith(bind, listenOrBind)
  expect(Setup.andThen(listenOrBind)).type.not.toBeCallableWith(bind)
  expect(Setup.all).type.toBeCallableWith([bind, name ? noDelay : Setup.empty, Setup.listen()])
  expect(Setup.all).type.toBeCallableWith([name ? bind : Setup.empty, connect])
})

test("every state that a step may end in must suit the next, unless the step has no type", () => {
  const boundOrConnected: Setup.Setup<"Unbound", "Bound" | "Connected", "stream", "ipv4", unknown> = bind
  expect(Setup.all).type.not.toBeCallableWith([boundOrConnected, Setup.listen()])
  expect(Setup.all).type.toBeCallableWith([boundOrConnected, noDelay])
  Setup.run(tcp4, Setup.all([bind as any, Setup.listen()]))
})

test("steps for different kinds or families do not mix", () => {
  expect(Setup.all).type.not.toBeCallableWith([noDelay, Setup.set(Opt.Broadcast, true)])
  expect(Setup.all).type.not.toBeCallableWith([onlyV6, Setup.bind("0.0.0.0:80")])
  expect(Setup.all).type.not.toBeCallableWith([noDelay, Setup.bind(name, { mode: 0o600 })])
  expect(Setup.all).type.toBeCallableWith([Setup.whenFamily("ipv6", onlyV6), Setup.bind("0.0.0.0:80")])
  expect(Setup.whenFamily).type.not.toBeCallableWith("ipv4", onlyV6)
})

test("a setup runs only on a socket that it fits", () => {
  expect(Setup.run).type.not.toBeCallableWith(bound, server)
  expect(Setup.run).type.not.toBeCallableWith(udp, server)
  expect(Setup.run).type.not.toBeCallableWith(tcp4, onlyV6)
  expect(Setup.run(server)).type.not.toBeCallableWith(bound)
})

test("the one-step constructors take a setup that fits, and gain its errors and services", () => {
  expect(Tcp.connect(name, { setup: Setup.all([noDelay, Setup.tap(() => mine), bind]) })).type.toBe<
    Effect.Effect<
      Socket.Socket<"Connected", "stream", "ipv4" | "ipv6">,
      CreateError | SetOptionError | BindError | ConnectError | "mine",
      Scope.Scope | "service"
    >
  >()
  expect(Tcp.listen).type.toBeCallableWith("[::]:80", { setup: onlyV6 })
  expect(Tcp.listen).type.toBeCallableWith(80, { family: "ipv6", setup: onlyV6 })
  expect(Tcp.listen).type.not.toBeCallableWith(80, { setup: onlyV6 })
  expect(Tcp.listen).type.not.toBeCallableWith(80, { setup: bind })
  expect(Udp.bind).type.not.toBeCallableWith(80, { setup: noDelay })
  expect(Unix.listen).type.not.toBeCallableWith(name, { setup: noDelay })
})

test("serve takes a listener, and gives the handler its scope", () => {
  const handler = (client: Socket.Socket<"Connected", "stream", "unix">) =>
    Effect.andThen(Socket.clone(client), mine)
  expect(Socket.serve(listener, handler)).type.toBe<Effect.Effect<void, AcceptError, "service">>()
  expect(listener.pipe(Socket.serve((client) => Unix.peerCredentials(client)))).type.toBe<
    Effect.Effect<void, AcceptError>
  >()
  expect(Socket.serve).type.not.toBeCallableWith(bound, () => Effect.void)
})

test("streams and sinks fit only their sockets", () => {
  expect(Stream.run).type.toBeCallableWith(Socket.readStream(connection), Socket.writeSink(connection))
  expect(Socket.readStream).type.not.toBeCallableWith(listener)
  expect(Socket.acceptStream).type.not.toBeCallableWith(connection)
  expect(Socket.recvStream).type.not.toBeCallableWith(connection)
  expect(Socket.sendSink).type.not.toBeCallableWith(udp)
})

test("a described socket can be served, and narrows on its family", () => {
  Effect.flatMap(Spec.listen({ address: 80 }), (made) => {
    if (made.family === "unix") expect(made).type.toBe<typeof listener>()
    return Socket.serve(made, (client) => Socket.read(client))
  })
})

test("a view takes the options that fit, and is no socket", () => {
  Effect.map(Node.borrow(nodeSocket, { state: "Connected", kind: "stream", family: "ipv4" }), (view) => {
    expect(view.set).type.toBeCallableWith(Opt.NoDelay, true)
    expect(view.set).type.not.toBeCallableWith(Opt.Broadcast, true)
    expect(Socket.close).type.not.toBeCallableWith(view)
    expect(Socket.read).type.not.toBeCallableWith(view)
  })
})
