import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as http from "node:http"
import * as https from "node:https"
import * as net from "node:net"
import * as tls from "node:tls"
import { tracedDial } from "../../lifecycle/spans.js"
import { phantom } from "../../model/phantom.js"
import type { Bound, IpFamily } from "../../model/types.js"
import { uses } from "../../names/spelled.js"
import type { DialOptions } from "../../setup/dial.js"
import type { WithSetup } from "../../setup/oneStep.js"
import type { Same } from "../../setup/setupTypes.js"
import type { Options } from "../../setup/tcp.js"
import { connectUnix } from "../../setup/unix.js"
import { connectVia } from "../../tunnel/connect.js"
import type { ProxyOptions } from "../../tunnel/tunnelTypes.js"
import {
  currentSurroundings,
  type Dial,
  lendSocketMembers,
  NetDuplex,
  type Target,
  targetOf
} from "./NetDuplex.js"
import { connectError, errorWithCode } from "./nodeErrors.js"
import { StreamDuplex } from "./StreamDuplex.js"

/** Options of {@link dialer}. They are those of `Tcp.connect`, and `proxy` as for `Tunnel.connect`. */
export interface DialerOptions<R = never>
  extends Options, DialOptions, ProxyOptions, WithSetup<Same | Bound, "stream", IpFamily, unknown, R> {}

/** What undici tells its `connect` option. */
export interface UndiciTarget {
  readonly hostname: string
  readonly protocol: string
  readonly port: string
  readonly servername?: string | null | undefined
  readonly localAddress?: string | null | undefined
  /** The tunnel through a proxy, if there is one. */
  readonly httpSocket?: net.Socket | undefined
}

/** The hooks by which Node's libraries make their connections. Each socket is as from `toDuplex`. */
export interface Dialer {
  /** As `net.connect`: a socket that is already connecting. What is written meanwhile waits. */
  readonly connect: typeof net.connect
  /** As `new net.Socket`: a socket on which the library calls `connect`, as `pg` does. */
  readonly socket: (options?: Pick<net.SocketConstructorOpts, "allowHalfOpen" | "signal">) => net.Socket
  /** As `new http.Agent`. */
  readonly httpAgent: (options?: http.AgentOptions) => http.Agent
  /** As `new https.Agent`. Its TLS is node:tls, so it takes that module's options. */
  readonly httpsAgent: (options?: https.AgentOptions) => https.Agent
  /** The `connect` option of undici's `Agent`, `Pool` and `Client`. It takes the options of node:tls, and undici's `timeout` of 10 seconds, on Effect's Clock. */
  readonly undiciConnect: (
    options?: tls.ConnectionOptions
  ) => (target: UndiciTarget, callback: (...args: [null, net.Socket] | [Error, null]) => void) => void
}

/** Options of `net.connect` that cannot be honoured. Some are guards, so ignoring them would be unsafe. */
const refused = {
  localAddress: "Bind in the dialer's `setup`.",
  localPort: "Bind in the dialer's `setup`.",
  lookup: "Provide a Resolver to the dialer.",
  blockList: "Provide a Resolver that leaves those addresses out.",
  onread: 'Listen for "data".'
}

const portOf = (port: unknown): number => {
  if (port === undefined) throw errorWithCode("ERR_MISSING_ARGS", "It needs a port or a path to connect to")
  const number = typeof port === "string" && port.trim() !== "" ? Number(port) : port
  if (typeof number === "number" && (number & 0xffff) === number) return number
  throw errorWithCode("ERR_SOCKET_BAD_PORT", `The port must be from 0 to 65535, not ${String(port)}`)
}

const connectionTo = (target: Target, options: DialerOptions<unknown>): ReturnType<Dial["connect"]> => {
  for (const [name, cure] of Object.entries(refused))
    if (Reflect.get(target, name))
      return Effect.fail(connectError("ENOTSUP", `a dialer takes no ${name}. ${cure}`))
  const { family, path } = target
  if (path && options.proxy !== undefined)
    return Effect.fail(
      connectError("ENOTSUP", "a proxy cannot reach a Unix socket. Use a dialer with no proxy.")
    )
  // Node marks an abstract name with a NUL, so its "@" is part of a file's name.
  if (path)
    return phantom(connectUnix(path.replace(/^@/, "./@").replace(/^\0/, "@"), { timeout: options.timeout }))
  const host = target.host || "localhost"
  // As in Node, the library's family chooses only among the addresses of a name.
  const asked = net.isIP(host) ? undefined : family === 4 ? "ipv4" : family === 6 ? "ipv6" : undefined
  const address = `${net.isIPv6(host) ? `[${host}]` : host}:${portOf(target.port)}`
  return phantom(tracedDial(address, uses.tcpPeer, connectVia(address, uses.tcpPeer, options, asked)))
}

const cancelled = (): Error => connectError("ECANCELED", "the dialer's scope has closed")

const httpsAgentOver = (connect: Dialer["connect"], options: https.AgentOptions): https.Agent => {
  const agent: https.Agent & { createConnection: (target: object) => tls.TLSSocket } = phantom(
    new https.Agent(options)
  )
  // The agent's own makes the handshake, so that it goes on resuming sessions.
  const secure = agent.createConnection.bind(agent)
  agent.createConnection = (target) => {
    const socket = connect(target as net.NetConnectOpts)
    return securing(socket, () => secure({ ...target, socket }))
  }
  return agent
}

/** Runs node:tls over a socket. It throws on a bad key or the like, and then nobody else would close the socket. */
const securing = (plain: net.Socket, start: () => tls.TLSSocket): tls.TLSSocket => {
  try {
    return plain instanceof NetDuplex ? lendSocketMembers(plain, start()) : start()
  } catch (thrown) {
    plain.destroy()
    throw thrown
  }
}

const undiciConnectOver =
  (
    connect: Dialer["connect"],
    { timeout = 10_000, ...own }: tls.ConnectionOptions & { noDelay: boolean }
  ): ReturnType<Dialer["undiciConnect"]> =>
  ({ hostname, httpSocket, localAddress, port, protocol, servername }, callback) => {
    const [host, isSecure] = [hostname.replace(/^\[(.*)\]$/, "$1"), protocol === "https:"]
    const plain =
      httpSocket ?? connect(phantom({ localAddress, ...own, host, port: port || (isSecure ? 443 : 80) }))
    const name = servername || (net.isIP(host) ? undefined : host)
    const defaults = { ALPNProtocols: ["http/1.1"], ...(name && { servername: name }) }
    const socket = isSecure
      ? securing(plain, () => tls.connect({ ...defaults, ...own, host, socket: plain }))
      : plain
    let isSettled = false
    const settle = (error?: Error): void => {
      if (isSettled) return
      isSettled = true
      socket.setTimeout(0, onTimeout)
      if (error === undefined) callback(null, socket)
      else callback(error, null)
    }
    const onTimeout = (): void =>
      void socket.destroy(
        errorWithCode("UND_ERR_CONNECT_TIMEOUT", `${host} did not answer within ${timeout} ms`)
      )
    socket
      .setTimeout(timeout, onTimeout)
      .once(isSecure ? "secureConnect" : "connect", () => settle())
      .on("error", settle)
      .once("close", () => settle(cancelled()))
  }

/**
 * Gives Node's libraries this library's connections: on the current host, real or simulated, with the resolver and the Clock
 * of this fiber. They last until they are destroyed, or the scope ends. A socket that is asked for later fails with
 * `ECANCELED`. Node code that is given none of these hooks uses the real network.
 */
export const dialer = <R = never>(
  options: DialerOptions<R> = {}
): Effect.Effect<Dialer, never, Scope.Scope | R> =>
  Effect.gen(function* () {
    const surroundings = yield* currentSurroundings
    const open = new Set<NetDuplex>()
    let isClosed = false
    yield* Effect.addFinalizer((exit) => {
      isClosed = true
      const release = (socket: NetDuplex): Effect.Effect<void> =>
        StreamDuplex.release(socket, exit._tag === "Failure")
      return Effect.forEach([...open], release, { concurrency: "unbounded" })
    })

    const dial: Dial = {
      connect: (target, socket) => {
        const connection = connectionTo(target, options)
        if (isClosed) return Effect.fail(cancelled())
        open.add(socket)
        return connection
      },
      onClose: (socket) => void open.delete(socket)
    }
    const socket: Dialer["socket"] = (own = {}) => phantom(new NetDuplex(surroundings, own, dial))
    const connect = (...args: Array<unknown>): net.Socket => {
      const [target, listener] = targetOf(args)
      const made = socket(target)
      if (target.timeout) made.setTimeout(target.timeout)
      return made.connect(target as net.NetConnectOpts, listener)
    }
    // HTTP clients turn Nagle's algorithm off unless they are told otherwise.
    const noDelay = options.noDelay ?? true

    return {
      connect,
      socket,
      httpAgent: (own) => Object.assign(new http.Agent({ noDelay, ...own }), { createConnection: connect }),
      httpsAgent: (own) => httpsAgentOver(connect, { noDelay, ...own }),
      undiciConnect: (own) => undiciConnectOver(connect, { noDelay, ...own })
    }
  })
