// `peer` is what the ratios are taken against, and `targets` are those ratios' goals on Effect 3 and 4.
const streams = { peer: "node", peerName: "node:net", others: ["platform3", "platform4"] }
const plain = { ...streams, others: [], hasCeiling: false }
const redis = { ...plain, peer: "ioredis", peerName: "ioredis", server: "redis", targets: [1, 1] }
const udp = { peer: "node", peerName: "node:dgram", others: [], load: ["datagram", 384] }
const tls = { peer: "node", peerName: "node:tls", others: [], hasCeiling: false, targets: [0.8, 0.8] }
const addon = (peerName) => ({ peer: "addons", peerName, others: [], targets: [1.3, 1.3] })

export const workloads = {
  echo: {
    ...streams,
    title: "TCP echo, 64 B, 64 connections",
    server: "tcp",
    load: ["echo", 64],
    others: [...streams.others, "bun"],
    targets: [1.2, 1.2]
  },
  timeout: {
    ...plain,
    title: "The same with a read timeout",
    server: "tcpTimed",
    load: ["echo", 64],
    targets: [1.1, 1.15]
  },
  streams: {
    ...plain,
    title: "The same as a Stream and a Sink",
    server: "tcpStream",
    load: ["echo", 64],
    targets: [0.8, 1.05]
  },
  trips: {
    ...streams,
    title: "TCP round trips, 1 connection",
    server: "tcp",
    load: ["echo", 1],
    targets: [1, 1]
  },
  frames: {
    ...streams,
    title: "Frames of 64 B, 16 in flight",
    server: "tcpFrames",
    load: ["frames", 64],
    others: [],
    targets: [1.2, 1.3]
  },
  manyFrames: {
    ...streams,
    title: "The same, many with each call",
    server: "tcpManyFrames",
    load: ["frames", 64],
    others: [],
    targets: [1.5, 1.5]
  },
  accept: {
    ...streams,
    title: "Accept, echo once, close",
    server: "tcpOnce",
    load: ["once", 32],
    targets: [1.2, 1.5]
  },
  bulk: { ...streams, title: "Bulk stream, TCP", server: "tcp", load: ["bulk"], targets: [1.1, 1.1] },
  bulkUnix: { ...streams, title: "Bulk stream, Unix", server: "unix", load: ["bulk"], targets: [1.1, 1.1] },
  relay: {
    ...plain,
    hasCeiling: true,
    title: "Bulk through a relay, both ways",
    server: "tcpRelay",
    load: ["bulk", 2],
    targets: [3, 3]
  },
  redis: { ...redis, title: "Redis client, 1 command in flight", load: [1] },
  redisPipeline: { ...redis, title: "Redis client, 64 in flight", load: [64] },
  tlsEcho: {
    ...tls,
    title: "TLS echo, 64 B, 64 connections",
    server: "tls",
    load: ["echo", 64],
    targets: [0.9, 0.9]
  },
  tlsBulk: { ...tls, title: "TLS bulk stream", server: "tls", load: ["bulk", 1] },
  tlsHandshakes: {
    ...tls,
    title: "TLS handshake, echo once, close",
    server: "tlsOnce",
    load: ["once", 16],
    warmUp: 15
  },
  udp: {
    ...udp,
    title: "UDP, 1,200 B, a call each",
    server: "udp",
    others: ["platform4"],
    targets: [1.5, 1.5]
  },
  batch: { ...udp, title: "UDP, batches of 32", server: "udpBatch", targets: [3.5, 3.5] },
  offload: { ...udp, title: "UDP with both offloads", server: "udpOffload", targets: [20, 20] },
  unixDatagram: {
    ...addon("unix-dgram"),
    title: "Unix datagram, 1,200 B",
    server: "unixDatagram",
    load: ["datagram", 8]
  },
  seqpacket: {
    ...addon("node-unix-socket"),
    title: "Unix seqpacket, 1,200 B",
    server: "seqpacket",
    load: ["seqpacket", 32]
  }
}
