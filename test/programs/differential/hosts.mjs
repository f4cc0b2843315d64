// Two real hosts like those in memory: this network namespace and a second, each with lo and one end of eth0.
// A socket stays in the namespace that made it, so a child in the second makes sockets and passes them here.
import { Effect, Option, Scope } from "effect"
import { execFileSync, spawn } from "node:child_process"
import { once } from "node:events"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { Socket, Tcp, Udp, Unix } from "sockstate"

export const hosts = {
  main: ["10.9.0.1", "10.9.0.5", "fd09::1", "fe80::1"],
  far: ["10.9.0.2", "fd09::2", "fe80::2"]
}

export const open = (protocol) => (protocol.startsWith("tcp") ? Tcp : Udp).socket(`ipv${protocol.at(-1)}`)

const shell = (lines) => execFileSync("sh", ["-ec", lines.join("\n")], { stdio: "inherit" })

const macOf = (host) => `02:00:00:00:00:0${Object.keys(hosts).indexOf(host) + 1}`

// Known neighbours and unlimited ICMP, so that every packet arrives within the call that sends it.
const configure = (host, other) =>
  shell([
    "cd /proc/sys/net",
    "echo 0 >ipv4/icmp_ratemask; echo >ipv6/icmp/ratemask",
    "echo 0 >ipv4/conf/all/rp_filter; echo 0 >ipv4/conf/eth0/rp_filter",
    `ip link set eth0 address ${macOf(host)} addrgenmode none`,
    "ip link set lo up; ip link set eth0 up",
    ...hosts[host].map((ip) => `ip address add ${ip}${ip.includes(":") ? "/64 nodad" : "/32"} dev eth0`),
    "ip route add default dev eth0; ip -6 route add default dev eth0",
    ...hosts[other].map((ip) => `ip neighbour add ${ip} lladdr ${macOf(other)} dev eth0`)
  ])

// The kernel adds this route once it has seen the link come up.
const awaitLink = () =>
  shell(["timeout 20 sh -c 'until ip -6 route show table local | grep -q ff00; do sleep 0.02; done'"])

const batch = 32

const serve = (path) =>
  Effect.gen(function* () {
    const parent = yield* Unix.connect(path, { kind: "seqpacket" })
    yield* Socket.recv(parent)
    configure("far", "main")
    awaitLink()
    for (;;) {
      yield* Socket.send(parent, "ready")
      const request = yield* Socket.recv(parent)
      if (Option.isNone(request)) return
      const made = Effect.replicateEffect(open(Buffer.from(request.value.data).toString()), batch)
      yield* Effect.scoped(Effect.flatMap(made, (fds) => Socket.sendMsg(parent, { data: "@", fds })))
    }
  })

/** Sets up both hosts, and gives the way to open a socket on the far one. */
export const startHosts = (root) =>
  Effect.gen(function* () {
    const path = join(root, "far")
    const listener = yield* Unix.listen(path, { kind: "seqpacket" })
    const child = spawn("unshare", ["--net", process.execPath, fileURLToPath(import.meta.url), path], {
      stdio: "inherit"
    })
    const ended = Effect.promise(() => once(child, "exit"))
    const far = yield* Effect.raceFirst(
      Socket.accept(listener),
      Effect.andThen(ended, Effect.die("No far host"))
    )
    shell([`ip link add eth0 index 2 type veth peer name eth0 index 2 netns ${child.pid}`])
    configure("main", "far")
    yield* Socket.send(far, "link")
    yield* Socket.recv(far)
    awaitLink()
    const scope = yield* Effect.scope
    const spare = { tcp4: [], tcp6: [], udp4: [], udp6: [] }
    return (protocol) =>
      Effect.gen(function* () {
        if (spare[protocol].length === 0) {
          yield* Socket.send(far, protocol)
          const message = yield* Scope.extend(Socket.recvMsg(far, { maxFds: batch }), scope)
          spare[protocol] = [...Option.getOrThrow(message).fds]
          // By now the child has closed its own.
          yield* Socket.recv(far)
        }
        return yield* Socket.fromAnyFd(spare[protocol].pop())
      })
  })

if (process.argv[1] === fileURLToPath(import.meta.url))
  await Effect.runPromise(Effect.scoped(serve(process.argv[2])))
