// Proxies for the tests: a scripted one that runs on any network, and real programs on loopback.
import { Effect, Schedule } from "effect"
import { writeFileSync } from "node:fs"
import * as net from "node:net"
import { join } from "node:path"
import * as tls from "node:tls"
import { Resolver, Socket, Tcp, Tls } from "sockstate"
import type { TestContext } from "vitest"
import { text } from "../../../../test/support/effect.js"
import { freePort, next, serving } from "../../../../test/support/netSockets.js"
import { child } from "../../../../test/support/processes.js"
import { authority, ca, pemFiles } from "../../../../test/support/tls.js"
import { needTool } from "../../../../test/support/tools.js"

export const schemes = ["socks5", "socks5h", "http", "https"] as const
export type Scheme = (typeof schemes)[number]

export const [user, password] = ["Aladdin", "opensesame"]
export const login = `${user}:${password}@`

/** It has the address of every proxy here, and the name of no target. */
export const proxyIdentity = Effect.runSync(authority.issue(["proxy.test", "127.0.0.1"]))

export const withNames = (table: Record<string, Array<string>>) =>
  Effect.provide(Resolver.layer(Resolver.fromTable(table)))

export const optionsFor = (scheme: Scheme, port: number, userInfo = "") => ({
  proxy: `${scheme}://${userInfo}127.0.0.1:${port}`,
  ...(scheme === "https" && { proxyTls: { ca } })
})

type Step = Effect.Effect<unknown, unknown, any>

interface Script {
  /** The answer to the request for this target, or undefined for silence. The default is a success. */
  readonly answer?: (target: string) => string | Uint8Array | undefined
  /** What the proxy does after its answer, in the target's place. The default is to stay open. */
  readonly afterwards?: (connection: any) => Step
}

export const socksReply = (code: number) => Buffer.of(5, code, 0, 1, 0, 0, 0, 0, 0, 0)
export const successOf = (scheme: Scheme) =>
  scheme.startsWith("socks") ? socksReply(0) : Buffer.from("HTTP/1.1 200 OK\r\n\r\n")

const readSocks = (connection: any) =>
  Effect.gen(function* () {
    const take = (count: number) =>
      Effect.map(Socket.readExact(connection, count), (bytes) => Buffer.from(bytes))
    const counted = Effect.flatMap(take(1), ([count]) => take(count!))
    yield* take(1)
    const hasLogin = (yield* counted).includes(2)
    yield* Socket.writeAll(connection, Buffer.of(5, hasLogin ? 2 : 0))
    let credentials: Array<Buffer> | undefined
    if (hasLogin) {
      yield* take(1)
      credentials = [yield* counted, yield* counted]
      yield* Socket.writeAll(connection, Buffer.of(1, 0))
    }
    const type = (yield* take(4))[3]
    const bytes = yield* type === 3 ? counted : take(type === 1 ? 4 : 16)
    const host = type === 3 ? `name ${bytes}` : type === 1 ? bytes.join(".") : bytes.toString("hex")
    return {
      target: `${host}:${(yield* take(2)).readUInt16BE()}`,
      credentials: credentials?.map((each) => each.toString("latin1")).join(":")
    }
  })

const readHttp = (connection: any) =>
  Effect.gen(function* () {
    let head = ""
    while (!head.endsWith("\r\n\r\n")) head += text(yield* Socket.readExact(connection, 1))
    const token = /^Proxy-Authorization: Basic (.*)/m.exec(head)?.[1]
    return { head, target: head.split(" ")[1]!, credentials: token && atob(token) }
  })

/** A proxy that records its requests and connects to nothing. */
export const scripted = (scheme: Scheme, { afterwards, answer = () => successOf(scheme) }: Script = {}) =>
  Effect.gen(function* () {
    const requests: Array<{ target: string; credentials: string | undefined; head?: string }> = []
    const accepted: Array<any> = []
    const port = yield* serving((plain) =>
      Effect.gen(function* () {
        accepted.push(plain)
        const connection = scheme === "https" ? yield* Tls.server(plain, proxyIdentity) : plain
        const request = yield* scheme.startsWith("socks") ? readSocks(connection) : readHttp(connection)
        requests.push(request)
        const bytes = answer(request.target)
        if (bytes !== undefined) yield* Socket.writeAll(connection, bytes)
        yield* afterwards?.(connection) ?? Effect.never
      })
    )
    return { accepted, port, requests, options: optionsFor(scheme, port) }
  })

/** Neither program says when it is listening, so this dials until it is. */
const started = (command: string, args: Array<unknown>, port: number) =>
  Effect.gen(function* () {
    const { errors, process: running } = yield* child(command, args, {
      env: { ...process.env, LD_PRELOAD: "" }
    })
    yield* Effect.retry(Effect.scoped(Tcp.connect(`127.0.0.1:${port}`)), {
      schedule: Schedule.spaced(5),
      while: () => running.exitCode === null
    }).pipe(Effect.mapError(() => new Error(`${command} ended: ${errors()}`)))
    return port
  })

const microsocks = (context: TestContext) =>
  Effect.flatMap(freePort, (port) =>
    started(
      needTool(context, "microsocks"),
      ["-i", "127.0.0.1", "-p", port, "-u", user, "-P", password],
      port
    )
  )

const tinyproxy = (context: TestContext, lines: Array<string>) =>
  Effect.gen(function* () {
    const [file, port] = [join((yield* pemFiles).directory, "tinyproxy.conf"), yield* freePort]
    const common = [`Port ${port}`, "Listen 127.0.0.1", "LogLevel Critical", `BasicAuth ${user} ${password}`]
    writeFileSync(file, [...common, ...lines, ""].join("\n"))
    return yield* started(needTool(context, "tinyproxy"), ["-d", "-c", file], port)
  })

/** Ends TLS with node:tls, and passes the bytes on to a port. */
const behindTls = (port: number) =>
  Effect.gen(function* () {
    const sockets: Array<net.Socket> = []
    const server = tls.createServer(proxyIdentity, (front) => {
      const back = net.connect(port, "127.0.0.1")
      for (const socket of [front, back]) sockets.push(socket.on("error", () => {}))
      front.pipe(back).pipe(front)
    })
    server.on("connection", (socket) => sockets.push(socket))
    yield* Effect.addFinalizer(() => {
      const open = [server, ...sockets.filter((socket) => !socket.closed)].map((each) => next(each, "close"))
      for (const socket of sockets) socket.destroy()
      server.close()
      return Effect.all(open)
    })
    yield* next(server.listen(0, "127.0.0.1"), "listening")
    return (server.address() as net.AddressInfo).port
  })

/** Starts microsocks or tinyproxy, which demand {@link login}, and gives the port. `lines` configure tinyproxy. */
export const real = (
  context: TestContext,
  scheme: Scheme,
  lines: Array<string> = []
): Effect.Effect<number, unknown, any> => {
  if (scheme.startsWith("socks")) return microsocks(context)
  return scheme === "http" ? tinyproxy(context, lines) : Effect.flatMap(tinyproxy(context, lines), behindTls)
}
