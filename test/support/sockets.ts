import { Handle, Kernel, KernelKey } from "@sockstate/core/siblings"
import { type Driver, nativeDriver } from "@sockstate/native"
import { Effect, type Scope } from "effect"
import { closeSync, openSync, readFileSync, readlinkSync, writeFileSync } from "node:fs"
import { Addr, Fd, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import type { TestContext } from "vitest"
import { until } from "./effect.js"
import { need } from "./tools.js"

export const { constants } = nativeDriver()

/** Runs on the real kernel with some syscalls replaced. */
export const withDriver = (replace: (real: Driver) => Partial<Driver>) =>
  Effect.provideService(KernelKey, new Kernel({ ...nativeDriver(), ...replace(nativeDriver()) }))

/** Runs on the real kernel, and lists each syscall in `log`. */
export const withLog = (log: Array<string>) =>
  withDriver((real) =>
    Object.fromEntries(
      Object.entries(real)
        .filter(([name, value]) => typeof value === "function" && !["hold", "defer", "now"].includes(name))
        .map(([name, call]) => [
          name,
          (...args: Array<unknown>) => {
            log.push(name)
            return call(...args)
          }
        ])
    )
  )

/** Runs on the real kernel, and lists the `Readiness` of each event in `events` once its socket has handled it. */
export const withEvents = (events: Array<number>) =>
  withDriver((real) => ({
    watch: (fd, interest, watcher) =>
      real.watch(fd, interest, {
        onReady: (readiness) => {
          watcher.onReady(readiness)
          events.push(readiness)
        }
      })
  }))

/** Opens a file to read. It is copied and not adopted, since Deno must close what its node:fs opened. */
export const openFile = (path: string) =>
  Effect.acquireUseRelease(
    Effect.sync(() => openSync(path, "r")),
    (fd) => Fd.duplicate(fd),
    (fd) => Effect.sync(() => closeSync(fd))
  )

/** Writes until the kernel takes no more, and gives the count of bytes. */
export const fill = (socket: Socket.Socket<"Connected", "stream">) =>
  Effect.gen(function* () {
    const block = new Uint8Array(65_536)
    for (let total = 0; ;) {
      const count = yield* Effect.catchIf(
        Socket.tryWrite(socket, block),
        (error) => error.reason === "WouldBlock",
        () => Effect.succeed(0)
      )
      if (count === 0) return total
      total += count
    }
  })

/** Waits until a reader has taken all that the kernel holds for a socket. It takes nothing itself. */
export const untilConsumed = (socket: any) => {
  const { fd, kernel } = Handle.descriptorOf(socket)
  return until(() => kernel.driver.poll(fd, kernel.driver.constants.POLLIN) === 0)
}

export const setLinger = (socket: Socket.Socket, seconds: number) =>
  Socket.set(socket as never, Opt.Linger, seconds * 1000)

/** Closes with a reset. */
export const reset = (socket: Socket.Socket) => Effect.andThen(setLinger(socket, 0), Socket.close(socket))

/** Allows the test only inside the namespace that scripts/in-namespace.sh made. */
export const needNamespace = (context: TestContext) =>
  need(
    context,
    process.platform === "linux" && process.env["SOCKSTATE_NAMESPACE"] === readlinkSync("/proc/self/ns/net"),
    "it needs a network namespace, which takes iproute2 and either root or user namespaces"
  )

/** Changes one of the namespace's settings under /proc/sys/net for the length of the scope. */
export const withSysctl = (name: string, value: string) => {
  const path = `/proc/sys/net/${name}`
  const set = (text: string) => Effect.sync(() => writeFileSync(path, text))
  return Effect.acquireRelease(
    Effect.tap(
      Effect.sync(() => readFileSync(path, "utf8")),
      () => set(value)
    ),
    set
  )
}

const first = Effect.map(([socket]: any) => socket)

const statesOf = (make: any, local: unknown, peer?: unknown) => [
  make,
  Effect.flatMap(make, Socket.bind(local as never)),
  ...(peer === undefined ? [] : [Effect.flatMap(make, Socket.connect(peer as never))])
]

/** A way to make each TCP, UDP and Unix socket in each of its states. */
export const ordinarySockets: Array<Effect.Effect<Socket.Socket, unknown, Scope.Scope>> = [
  ...(["ipv4", "ipv6"] as const).flatMap((family) => {
    const any = family === "ipv4" ? "127.0.0.1:0" : "[::1]:0"
    return [
      ...statesOf(Tcp.socket(family), any),
      Tcp.listen(any),
      first(Fixtures.tcpPair(family)),
      ...statesOf(Udp.socket(family), any),
      first(Fixtures.udpPair(family))
    ]
  }),
  ...(["stream", "datagram", "seqpacket"] as const).flatMap((kind) => [
    ...statesOf(Unix.socket(kind), Addr.unnamed),
    first(Unix.pair(kind))
  ]),
  Unix.listen(Addr.unnamed),
  Unix.listen(Addr.unnamed, { kind: "seqpacket" })
]

/** Those, and raw and netlink sockets, which only a test in its own namespace may make. */
export const everySocket: typeof ordinarySockets = [
  ...ordinarySockets,
  ...statesOf(Socket.make({ domain: "ipv4", type: "raw", protocol: 253 }), "127.0.0.1:0", "127.0.0.1:0"),
  ...statesOf(Socket.make({ domain: "ipv6", type: "raw", protocol: 253 }), "[::1]:0", "[::1]:0"),
  ...(["raw", "datagram"] as const).flatMap((type) =>
    statesOf(Socket.make({ domain: "netlink", type, protocol: 2 }), `sockaddr:16:${"00".repeat(10)}`)
  )
]
