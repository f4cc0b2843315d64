import { Effect, Option, Stream } from "effect"
import { Codec, Framed, Opt, Setup, Socket, Tcp, Tls, Udp, Unix } from "sockstate"
import { identity } from "./identity.mjs"

const server = (open, use) => (ready, path) =>
  Effect.gen(function* () {
    const socket = yield* open(path)
    ready((yield* Socket.localAddress(socket)).port ?? path)
    yield* use(socket)
  }).pipe(Effect.scoped, Effect.runPromise)

// The load generator ends with resets.
const serve = (handler) => Socket.serve(handler, { onError: () => Effect.void })

// As in node:tls. A handshake may stand still while other servers have their turns.
const handshakeTimeout = "120 seconds"

const serveTls = (handler) => (listener) =>
  Effect.flatMap(Tls.serverContext({ ...identity(), handshakeTimeout }), (context) =>
    serve((plain) => Effect.flatMap(Tls.server(plain, context), handler))(listener)
  )

const echo = (connection) =>
  Effect.gen(function* () {
    for (;;) {
      const bytes = yield* Socket.read(connection)
      if (Option.isNone(bytes)) return
      yield* Socket.writeAll(connection, bytes.value)
    }
  })

const echoFrames = (codec) => (connection) =>
  Effect.gen(function* () {
    const framed = yield* Framed.make(connection, codec)
    for (;;) {
      const frame = yield* Framed.recv(framed)
      if (Option.isNone(frame)) return
      yield* Framed.send(framed, frame.value)
    }
  })

const echoTimed = (connection) =>
  Effect.andThen(Socket.set(connection, Opt.ReadTimeout, "30 seconds"), echo(connection))

const echoStream = (connection) => Stream.run(Socket.readStream(connection), Socket.writeSink(connection))

const echoManyFrames = (connection) =>
  Effect.gen(function* () {
    const framed = yield* Framed.make(connection, Codec.lengthPrefixed("u32be"))
    for (;;) {
      const frames = yield* Framed.recvMany(framed)
      if (Option.isNone(frames)) return
      yield* Framed.sendMany(framed, frames.value)
    }
  })

const relayPairs = (listener) =>
  Effect.gen(function* () {
    yield* Effect.ignore(Socket.relay(yield* Socket.accept(listener), yield* Socket.accept(listener)))
  }).pipe(Effect.scoped, Effect.forever)

const echoOnce = (connection) =>
  Effect.gen(function* () {
    const bytes = yield* Socket.read(connection)
    if (Option.isSome(bytes)) yield* Socket.writeAll(connection, bytes.value)
  })

const echoPackets = (connection) =>
  Effect.gen(function* () {
    for (;;) {
      const packet = yield* Socket.recv(connection)
      if (Option.isNone(packet)) return
      yield* Socket.send(connection, packet.value.data)
    }
  })

const echoDatagrams = (socket) =>
  Effect.gen(function* () {
    for (;;) {
      const { data, from } = yield* Socket.recvFrom(socket)
      yield* Socket.sendTo(socket, data, from)
    }
  })

const echoBatches = (maxMessages, reply) => (socket) =>
  Effect.gen(function* () {
    for (;;) yield* Socket.sendBatch(socket, reply(yield* Socket.recvBatch(socket, { maxMessages })))
  })

const listen = () => Tcp.listen("127.0.0.1:0", { noDelay: true })
const bind = (receiveOffload) => () =>
  Udp.bind("127.0.0.1:0", { receiveOffload, setup: Setup.set(Opt.ReceiveBufferSize, 1 << 22) })

export const tcp = server(listen, serve(echo))
export const tcpObserved = server(
  listen,
  Socket.serve(echo, { metrics: true, span: true, onClose: () => Effect.void, onError: () => Effect.void })
)
export const tcpFrames = server(listen, serve(echoFrames(Codec.lengthPrefixed("u32be"))))
export const tcpManyFrames = server(listen, serve(echoManyFrames))
export const tcpTimed = server(listen, serve(echoTimed))
export const tcpStream = server(listen, serve(echoStream))
export const tcpRelay = server(listen, relayPairs)
export const tcpFixed = server(listen, serve(echoFrames(Codec.fixed(64))))
export const tcpOnce = server(listen, serve(echoOnce))
export const tls = server(listen, serveTls(echo))
export const tlsOnce = server(listen, serveTls(echoOnce))
export const unix = server(Unix.listen, serve(echo))
export const seqpacket = server((path) => Unix.listen(path, { kind: "seqpacket" }), serve(echoPackets))
export const udp = server(bind(false), echoDatagrams)
export const udpBatch = server(
  bind(false),
  echoBatches(32, (requests) => requests.map(({ data, from }) => ({ data, to: from })))
)
// There is one client at a time.
export const udpOffload = server(
  bind(true),
  echoBatches(256, (requests) => [
    { data: requests.map(({ data }) => data), to: requests[0].from, segmentSize: 1200 }
  ])
)
// A reply to a client that has just left fails.
export const unixDatagram = server(Unix.bind, (socket) =>
  Effect.forever(Effect.ignore(echoDatagrams(socket)))
)
