// Does for one of Node's servers what its own listening handle would, through its public events.
import * as Effect from "effect/Effect"
import type * as http from "node:http"
import type * as http2 from "node:http2"
import type * as net from "node:net"
import { lendSocketMembers, type NetDuplex } from "./NetDuplex.js"

/** A server keeps the options of its constructor in these fields, which Node does not document. */
interface Settings {
  readonly allowHalfOpen?: boolean
  readonly noDelay?: boolean
  readonly keepAlive?: boolean
  /** In seconds. */
  readonly keepAliveInitialDelay?: number
  readonly pauseOnConnect?: boolean
}

export type NodeServer = net.Server & Settings & Partial<Pick<http.Server, "closeIdleConnections">>

/** In milliseconds, how often a drain closes the HTTP/1 connections that have become idle. No event tells of that. */
const sweepPeriod = 100

const fedServers = new WeakMap<NodeServer, FedServer>()

export class FedServer {
  readonly #sessions = new Set<http2.ServerHttp2Session>()
  /** The connection that the server is looking at. */
  #reading: NetDuplex | undefined = undefined
  #isDraining = false
  readonly #listeners = {
    session: (session: http2.ServerHttp2Session): void => {
      this.#sessions.add(session.once("close", () => this.#sessions.delete(session)))
      // In the clear, node:http2 wraps the stream in a socket with no addresses. Its proxy gives that from any chained call.
      if (this.#reading && !this.#isSecure)
        lendSocketMembers(
          this.#reading,
          session.socket.off("none", () => {})
        )
      if (this.#isDraining) process.nextTick(() => session.close())
    },
    // A handshake ends within the "data" event of its last bytes. Nothing else public leads from a TLS socket to its stream.
    secureConnection: (secure: net.Socket): void =>
      void (this.#reading && lendSocketMembers(this.#reading, secure))
  }

  constructor(private readonly server: NodeServer) {}

  get #isSecure(): boolean {
    return "setSecureContext" in this.server
  }

  static isFed(server: NodeServer): boolean {
    return fedServers.has(server)
  }

  /** node:http enforces `headersTimeout` and `requestTimeout`, and knows its idle connections, only after "listening". */
  open(address: net.AddressInfo | string): void {
    const { server } = this
    fedServers.set(server, this)
    Object.defineProperties(server, {
      address: { configurable: true, writable: true, value: () => address },
      listening: { configurable: true, get: () => !this.#isDraining }
    })
    for (const [event, listener] of Object.entries(this.#listeners)) server.prependListener(event, listener)
    server.emit("listening")
  }

  feed(socket: NetDuplex): void {
    const { server } = this
    if (server.noDelay) socket.setNoDelay()
    if (server.keepAlive) socket.setKeepAlive(true, 1000 * (server.keepAliveInitialDelay ?? 0))
    if (server.pauseOnConnect) socket.pause()
    this.#reading = socket
    server.emit("connection", Object.assign(socket, { server }))
    this.#reading = undefined
    if (!this.#isSecure) return
    socket.prependListener("data", () => (this.#reading = socket))
    socket.on("data", () => (this.#reading = undefined))
  }

  readonly #askToClose = (_request: unknown, response: http.ServerResponse): void =>
    void response.setHeader("connection", "close")

  /** Asks every client to leave once its requests are answered. It never ends. */
  get drain(): Effect.Effect<never> {
    const { server } = this
    const begin = (): void => {
      this.#isDraining = true
      for (const session of this.#sessions) session.close()
      if (server.closeIdleConnections !== undefined && !("updateSettings" in server))
        server.prependListener("request", this.#askToClose)
    }
    const sweep = Effect.sync(() => process.nextTick(() => server.closeIdleConnections?.()))
    return Effect.andThen(
      Effect.sync(() => process.nextTick(begin)),
      Effect.forever(Effect.andThen(sweep, Effect.sleep(sweepPeriod)))
    )
  }

  /** Stops the server's own timers, and has it emit "close". */
  close(): void {
    const { server } = this
    if (fedServers.get(server) !== this) return
    fedServers.delete(server)
    for (const [event, listener] of Object.entries(this.#listeners)) server.off(event, listener)
    server.off("request", this.#askToClose)
    for (const name of ["address", "listening"]) Reflect.deleteProperty(server, name)
    ;(Object.getPrototypeOf(server) as NodeServer).close.call(server)
  }
}
