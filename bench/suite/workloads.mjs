// `ours` and `peers` name the subjects on Effect 3 and 4, and each ratio is taken between those.
const against = (peerName, peer, second = peer) => ({
  peerName,
  ours: ["sockstate3", "sockstate4"],
  peers: [peer, second],
  others: []
})
const net = against("node:net", "node")
const withPlatform = { ...net, others: ["platform3", "platform4"] }
const echo = (connections) => ({ ...net, server: "tcp", load: ["echo", connections] })
const redis = { ...against("ioredis", "ioredis"), server: "redis", hasCeiling: false }
const udp = { ...against("node:dgram", "node"), load: ["datagram", 384] }
const tls = against("node:tls", "node")
// By default glibc moves these thresholds as a process runs, and two copies of one server can differ by 80%. What is
// left of that difference lasts for a process's life, so the servers are started several times.
const bulk = {
  variables: ["MALLOC_TRIM_THRESHOLD_=268435456", "MALLOC_MMAP_THRESHOLD_=33554432"],
  starts: 5,
  warmUp: 0.5
}

export const workloads = {
  echo: { ...echo(64), title: "TCP echo, 64 B, 64 connections", others: [...withPlatform.others, "bun-bun"] },
  echo512: { ...echo(512), title: "The same, 512 connections", others: ["bun-bun"] },
  echo4096: { ...echo(4096), title: "The same, 4,096 connections", others: ["bun-bun"] },
  timeout: { ...echo(64), title: "Echo with a read timeout", server: "tcpTimed", hasCeiling: false },
  streams: { ...echo(64), title: "Echo as a Stream and a Sink", server: "tcpStream", hasCeiling: false },
  observed: {
    ...echo(64),
    title: "Echo with metrics, spans and `onClose`",
    server: "tcpObserved",
    hasCeiling: false,
    isNew: true
  },
  bun: {
    ...echo(64),
    title: "Echo, with sockstate on Bun",
    ours: ["bun-sockstate3", "bun-sockstate4"],
    others: ["bun-bun"]
  },
  lts: {
    ...echo(64),
    ...against("node:net", "lts-node"),
    title: "Echo, both on Node 26",
    ours: ["lts-sockstate3", "lts-sockstate4"]
  },
  trips: { ...echo(1), title: "TCP round trips, 1 connection" },
  frames: { ...net, title: "Frames of 64 B, 16 in flight", server: "tcpFrames", load: ["frames", 64] },
  manyFrames: {
    ...net,
    title: "The same, many with each call",
    server: "tcpManyFrames",
    load: ["frames", 64]
  },
  accept: { ...withPlatform, title: "Accept, echo once, close", server: "tcpOnce", load: ["once", 32] },
  bulk: { ...withPlatform, ...bulk, title: "Bulk stream, TCP", server: "tcp", load: ["bulk"] },
  bulkUnix: { ...net, ...bulk, title: "Bulk stream, Unix", server: "unix", load: ["bulk"] },
  relay: { ...net, ...bulk, title: "Bulk through a relay, both ways", server: "tcpRelay", load: ["bulk", 2] },
  http: {
    ...against("`NodeHttpServer`", "platform3", "platform4"),
    title: "HTTP hello, 64 connections",
    server: "http",
    load: ["hello", 64],
    hasCeiling: false,
    isNew: true,
    warmUp: 4
  },
  redis: { ...redis, title: "Redis `Client`, 1 fiber", load: ["shared", 1], isNew: true },
  redisShared: {
    ...redis,
    title: "Redis `Client`, 64 fibers",
    load: ["shared", 64],
    others: ["autopipelining"],
    isNew: true
  },
  redisPipeline: { ...redis, title: "Redis over `Framed`, pipelines of 64", load: ["pipeline", 64] },
  tlsEcho: {
    ...tls,
    title: "TLS echo, 64 B, 64 connections",
    server: "tls",
    load: ["echo", 64]
  },
  tlsBulk: { ...tls, title: "TLS bulk stream", server: "tls", load: ["bulk", 1] },
  tlsHandshakes: {
    ...tls,
    title: "TLS handshake, echo once, close",
    server: "tlsOnce",
    load: ["once", 16],
    warmUp: 6
  },
  udp: { ...udp, title: "UDP, 1,200 B, a call each", server: "udp", others: ["platform4"] },
  batch: { ...udp, title: "UDP, batches of 32", server: "udpBatch" },
  offload: { ...udp, title: "UDP with both offloads", server: "udpOffload" },
  unixDatagram: {
    ...against("unix-dgram", "addons"),
    title: "Unix datagram, 1,200 B",
    server: "unixDatagram",
    load: ["datagram", 8]
  },
  seqpacket: {
    ...against("node-unix-socket", "addons"),
    title: "Unix seqpacket, 1,200 B",
    server: "seqpacket",
    load: ["seqpacket", 32]
  }
}
