// Resolves and dials each name as Node does and as sockstate does, and notes what the name server was asked.
// It runs where /etc holds only the test's own files, and is itself the name server.
import { Effect } from "effect"
import { createSocket } from "node:dgram"
import dns from "node:dns/promises"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import net from "node:net"
import { Addr, Resolver, Socket, Tcp, Udp } from "sockstate"

if (!readFileSync("/etc/resolv.conf", "utf8").startsWith("# sockstate test")) throw new Error("Not isolated")

const { names, zone } = JSON.parse(process.argv[2])
let queries = []

const record = (type, ip) => {
  const bytes = Addr.ipToBytes(Addr.unsafeParseIp(ip))
  return [0xc0, 12, 0, type, 0, 1, 0, 0, 0, 60, 0, bytes.length, ...bytes]
}

const server = createSocket("udp4").on("message", (query, { address, port }) => {
  const labels = []
  let at = 12
  for (; query[at] > 0; at += query[at] + 1) labels.push(query.toString("latin1", at + 1, at + 1 + query[at]))
  const [name, type] = [labels.join(".").toLowerCase(), query.readUInt16BE(at + 1)]
  const kind = type === 1 ? "A" : "AAAA"
  queries.push(`${kind} ${name}`)
  const answer = name in zone ? (zone[name][kind] ?? []) : "unknown"
  if (answer === "silent") return
  const ips = Array.isArray(answer) ? answer : []
  const code = { failing: 2, unknown: 3 }[answer] ?? 0
  const head = [query[0], query[1], 0x81, 0x80 | code, 0, 1, 0, ips.length, 0, 0, 0, 0]
  const reply = [...head, ...query.subarray(12, at + 5), ...ips.flatMap((ip) => record(type, ip))]
  server.send(Buffer.from(reply), port, address)
})
await once(server.bind(53, "127.0.0.1"), "listening")

// It answers each client with the address that it reached.
const peer = net.createServer((socket) => socket.end(socket.localAddress.replace("::ffff:", "")))
await once(peer.listen(0, "::"), "listening")
const { port } = peer.address()

const byNode = (promise) =>
  promise.catch(({ code }) => ({ ENOTFOUND: "HostNotFound", EAI_AGAIN: "ResolverFailed" })[code] ?? code)
const byUs = (effect) =>
  Effect.runPromise(
    Effect.scoped(Effect.match(effect, { onSuccess: (value) => value, onFailure: (e) => e.reason }))
  )

// Each address once: for IPv4 the C library also makes 127.0.0.1 of a line for ::1.
const lookup = (name, family) =>
  byNode(dns.lookup(name, { all: true, family }).then((all) => [...new Set(all.map((each) => each.address))]))
const resolve = (name, family) =>
  Effect.map(Resolver.resolve(`${name}:1`, { family }), (all) => all.map(({ ip }) => String(ip)))
const wrapper = Resolver.layer({ lookup: (host, family) => Resolver.system.lookup(host, family) })
const sorted = (found) => (Array.isArray(found) ? found.toSorted() : found)

const firstBound = async (name) => {
  const listener = net.createServer().listen(0, name)
  await once(listener, "listening")
  const { address } = listener.address()
  listener.close()
  return address
}
const ipOf = (socket) => Effect.map(Socket.localAddress(socket), ({ ip }) => String(ip))

const ways = {
  resolve: [(name) => lookup(name, 0), (name) => byUs(resolve(name))],
  ipv4: [(name) => lookup(name, 4), (name) => byUs(resolve(name, "ipv4"))],
  ipv6: [(name) => lookup(name, 6), (name) => byUs(resolve(name, "ipv6"))],
  wrapped: [
    (name) => lookup(name, 0).then(sorted),
    (name) => byUs(Effect.provide(resolve(name), wrapper)).then(sorted)
  ],
  connect: [
    (name) => byNode(once(net.connect({ host: name, port, autoSelectFamily: true }), "data").then(String)),
    (name) =>
      byUs(
        Effect.map(Effect.flatMap(Tcp.connect(`${name}:${port}`), Socket.readToEnd), (bytes) =>
          String(Buffer.from(bytes))
        )
      )
  ],
  listen: [
    (name) => byNode(firstBound(name)),
    (name) => byUs(Effect.flatMap(Tcp.listenFirst([`${name}:0`]), ipOf))
  ],
  bind: [
    (name) => byNode(firstBound(name)),
    (name) => byUs(Effect.flatMap(Udp.bindFirst([`${name}:0`]), ipOf))
  ]
}

const seen = { node: {}, ours: {} }
for (const [name, only = Object.keys(ways)] of names) {
  for (const way of only) {
    for (const [index, side] of ["node", "ours"].entries()) {
      queries = []
      const result = await ways[way][index](name)
      seen[side][`${way} ${name}`] = { result, queries: queries.toSorted() }
    }
  }
}
console.log(JSON.stringify(seen))
process.exit(0)
