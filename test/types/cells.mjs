// The specification of which call is allowed on which socket, written apart from the source.
// The type tests and the run-time test of the same table both come from it.

export const states = ["Unbound", "Bound", "Listening", "Connected"]
export const kinds = ["stream", "datagram", "seqpacket", "raw"]
export const families = ["ipv4", "ipv6", "unix", "other"]

const is = (value, ...choices) => choices.includes(value)
const any = () => true
const connected = ({ state }) => state === "Connected"
const listening = (s) => s.state === "Listening" && is(s.kind, "stream", "seqpacket")
const byteStream = (s) => connected(s) && s.kind === "stream"
const messagePeer = (s) => connected(s) && s.kind !== "stream"
const addressed = (s) =>
  (is(s.state, "Bound", "Connected") && is(s.kind, "datagram", "raw")) ||
  (s.state === "Unbound" && s.kind === "raw" && is(s.family, "ipv4", "ipv6"))
const sendsTo = (s) => addressed(s) || (s.state === "Unbound" && s.kind === "datagram" && s.family === "unix")
const connectable = (s) => is(s.state, "Unbound", "Bound") || (connected(s) && is(s.kind, "datagram", "raw"))

const unixPeer = (s) => connected(s) && s.family === "unix"
const knownToNode = (s) => s.family !== "other"
const unbound = ({ state }) => state === "Unbound"

/**
 * Each call's name (in `Socket`, unless it names its module), its arguments beside the socket (null if it has no
 * data-last form), and where it is allowed. A call that takes the socket elsewhere is its whole text, with `$` for it.
 */
export const calls = [
  ["bind", "text", ({ state }) => state === "Unbound"],
  ["listen", "", (s) => s.state === "Bound" && is(s.kind, "stream", "seqpacket")],
  ["listen", "{ backlog: 1 }", (s) => s.state === "Bound" && is(s.kind, "stream", "seqpacket")],
  ["connect", "text", connectable],
  ["connect", "[text]", (s) => connectable(s) && is(s.kind, "datagram", "raw")],
  ["closeGracefully", "{ timeout: 1 }", (s) => connected(s) && is(s.kind, "stream", "seqpacket")],
  ["accept", null, listening],
  ["tryAccept", null, listening],
  ["shutdown", `"write"`, connected],
  ["close", null, any],
  ["clone", null, any],
  ["fd", null, any],
  ["takeError", null, any],
  ["localAddress", null, (s) => s.state !== "Unbound" || s.family === "unix"],
  ["peerAddress", null, connected],
  ["read", "", byteStream],
  ["tryRead", "", byteStream],
  ["readInto", "bytes", byteStream],
  ["tryReadInto", "bytes", byteStream],
  ["readExact", "1", byteStream],
  ["readToEnd", "{ maxBytes: 1 }", byteStream],
  ["readUntil", "text, { maxBytes: 1 }", byteStream],
  ["readLine", "", byteStream],
  ["unread", "bytes", byteStream],
  ["write", "bytes", byteStream],
  ["tryWrite", "bytes", byteStream],
  ["writeAll", "text", byteStream],
  ["peek", "", connected],
  ["tryPeek", "", connected],
  ["send", "bytes", messagePeer],
  ["trySend", "bytes", messagePeer],
  ["recv", "", messagePeer],
  ["tryRecv", "", messagePeer],
  ["sendTo", "bytes, text", sendsTo],
  ["trySendTo", "bytes, text", sendsTo],
  ["recvFrom", "", addressed],
  ["tryRecvFrom", "", addressed],
  ["peekFrom", "", addressed],
  ["tryPeekFrom", "", addressed],
  ["recvInto", "[bytes]", (s) => messagePeer(s) || addressed(s)],
  ["recvMsg", "", (s) => connected(s) || addressed(s)],
  ["recvMsgInto", "[bytes]", (s) => connected(s) || addressed(s)],
  ["tryRecvInto", "[bytes]", (s) => messagePeer(s) || addressed(s)],
  ["tryRecvMsg", "", (s) => connected(s) || addressed(s)],
  ["tryRecvMsgInto", "[bytes]", (s) => connected(s) || addressed(s)],
  ["trySendMsg", "{ data: bytes }", connected],
  ["sendMsg", "{ data: bytes }", connected],
  ["sendMsg", "{ data: bytes, to: text }", sendsTo],
  ["sendMsg", "{ data: bytes, fds: [1] }", (s) => connected(s) && s.family === "unix"],
  ["sendMsg", "{ data: bytes, credentials: true }", (s) => connected(s) && s.family === "unix"],
  [
    "sendMsg",
    "{ data: bytes, hopLimit: 1 }",
    (s) => connected(s) && is(s.kind, "datagram", "raw") && is(s.family, "ipv4", "ipv6")
  ],
  ["sendBatch", "[{ data: bytes, to: text }]", sendsTo],
  ["sendBatch", "[bytes]", (s) => connected(s) && is(s.kind, "datagram", "raw")],
  ["recvBatch", "", addressed],
  ["disconnect", null, (s) => connected(s) && is(s.kind, "datagram", "raw")],
  ["sendFile", "9999", byteStream],
  ["atMark", null, byteStream],
  ["waitReadable", null, (s) => is(s.state, "Connected", "Listening") || addressed(s)],
  ["waitWritable", null, (s) => connected(s) || sendsTo(s)],
  ["set", "Opt.NoDelay, true", (s) => s.kind === "stream" && is(s.family, "ipv4", "ipv6")],
  ["get", "Opt.NoDelay", (s) => s.kind === "stream" && is(s.family, "ipv4", "ipv6")],
  [
    "set",
    "Opt.OnlyV6, true",
    (s) => s.state === "Unbound" && is(s.kind, "stream", "datagram") && s.family === "ipv6"
  ],
  ["get", "Opt.OnlyV6", (s) => is(s.kind, "stream", "datagram") && s.family === "ipv6"],
  ["release", null, any],
  ["Socket.relay($, $, { idleTimeout: 1 })", null, byteStream],
  ["serve", "() => Effect.void, { maxConnections: -1 }", listening],
  ["Stream.runHead(Socket.acceptStream($))", null, listening],
  ["Stream.runDrain(Socket.readStream($))", null, byteStream],
  ["Stream.runHead(Socket.recvStream()($))", null, (s) => messagePeer(s) || addressed(s)],
  ["Stream.run(Stream.make(bytes), Socket.writeSink($))", null, byteStream],
  ["Stream.run(Stream.make(value), Socket.sendSink($))", null, (s) => messagePeer(s) || sendsTo(s)],
  ["Framed.make", "Codec.lines()", byteStream],
  ["Tls.client", "{ ca: text }", byteStream],
  ["Tls.server", "{ key: text, cert: text }", byteStream],
  ["Unix.peerCredentials", null, unixPeer],
  ["Unix.peerGroups", null, unixPeer],
  ["Unix.peerPidfd", null, unixPeer],
  ["Unix.peerSecurityContext", null, unixPeer],
  ["Fd.duplicate", null, any],
  ["Node.toDuplex($)", null, byteStream],
  ["Node.serve($, server)", null, (s) => listening(s) && s.kind === "stream"],
  ["Node.toNetSocket($)", null, (s) => byteStream(s) && knownToNode(s)],
  ["Node.toListenOptions($)", null, (s) => listening(s) && s.kind === "stream" && knownToNode(s)],
  ["Node.listen($, server)", null, (s) => listening(s) && s.kind === "stream" && knownToNode(s)],
  [
    "Node.toDgramSocket",
    null,
    (s) => is(s.state, "Bound", "Connected") && s.kind === "datagram" && is(s.family, "ipv4", "ipv6")
  ],
  ["Setup.run", "Setup.bind(text)", unbound],
  ["Setup.run", "Setup.connect([text])", (s) => connectable(s) && is(s.kind, "datagram", "raw")],
  ["Setup.run", "Setup.andThen(Setup.bind(text), Setup.connect(text))", unbound],
  [
    "Setup.run",
    "Setup.optional(Setup.set(Opt.NoDelay, true))",
    (s) => s.kind === "stream" && is(s.family, "ipv4", "ipv6")
  ],
  ["Setup.run", "Setup.when(true, Setup.set(Opt.PassCredentials, true))", (s) => s.family === "unix"],
  ["Setup.run", `Setup.whenFamily("unix", Setup.set(Opt.PassCredentials, true))`, any],
  [
    "Setup.run",
    "Setup.andThen(Setup.empty, Setup.listen())",
    (s) => s.state === "Bound" && is(s.kind, "stream", "seqpacket")
  ],
  ["Setup.run", "Setup.all([Setup.withFd(() => Effect.void), Setup.bind(text)])", unbound]
]

/** A TLS connection is allowed wherever a connected stream is, but for these. */
export const bypassTls = [
  "Fd.duplicate",
  "Node.toNetSocket($)",
  "Setup.run",
  "atMark",
  "clone",
  "fd",
  "release",
  "recvMsg",
  "recvMsgInto",
  "sendFile",
  "sendMsg",
  "tryRecvMsg",
  "tryRecvMsgInto",
  "trySendMsg"
]

/** The call as source text, data-first and then data-last. */
export const spellings = (name, args, socket) => {
  if (name.includes("$")) return [name.replaceAll("$", socket)]
  const call = name.includes(".") ? name : `Socket.${name}`
  return [
    `${call}(${[socket, ...(args ? [args] : [])].join(", ")})`,
    `Effect.succeed(${socket}).pipe(Effect.flatMap(${call}${args === null ? "" : `(${args})`}))`
  ]
}
