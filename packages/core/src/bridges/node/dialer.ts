import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as http from "node:http"
import * as https from "node:https"
import * as net from "node:net"
import * as tls from "node:tls"
import { childScope } from "../../effect/compat.js"
import { phantom } from "../../model/phantom.js"
import type { Bound, IpFamily } from "../../model/types.js"
import { uses } from "../../names/spelled.js"
import type { DialOptions } from "../../setup/dial.js"
import type { WithSetup } from "../../setup/oneStep.js"
import type { Same } from "../../setup/setupTypes.js"
import { connectTo, type Options } from "../../setup/tcp.js"
import { connectUnix } from "../../setup/unix.js"
import {
  currentSurroundings,
  type Dial,
  lendSocketMembers,
  NetDuplex,
  type Target,
  targetOf
} from "./NetDuplex.js"
import { errorWithCode } from "./nodeErrors.js"
import { StreamDuplex } from "./StreamDuplex.js"

/** Options of {@link dialer}. They are those of `Tcp.connect`. */
export interface DialerOptions<R = never>
  extends Options, DialOptions, WithSetup<Same | Bound, "stream", IpFamily, unknown, R> {}

/** What undici tells its `connect` option. */
export interface UndiciTarget {
  readonly hostname: string
  readonly protocol: string
  readonly port: string
  readonly servername?: string | null | undefined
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
  /** The `connect` option of undici's `Agent`, `Pool` and `Client`. It takes the options of node:tls for https. */
  readonly undiciConnect: (
    options?: tls.ConnectionOptions
  ) => (target: UndiciTarget, callback: (...args: [null, net.Socket] | [Error, null]) => void) => void
}

const dialWith =
  (options: DialerOptions<unknown>): Dial =>
  ({ family, host, localAddress, localPort, path, port }) => {
    if (localAddress || localPort)
      throw errorWithCode(
        "ENOTSUP",
        "A dialer binds by its own option `setup`, not by localAddress or localPort"
      )
    if (path) return phantom(connectUnix(path.replace(/^\0/, "@"), { timeout: options.timeout }))
    if (port === undefined) throw errorWithCode("ERR_MISSING_ARGS", "It needs a port or a path to connect to")
    const name = host || "localhost"
    const only = family === 4 ? "ipv4" : family === 6 ? "ipv6" : options.family
    return phantom(
      connectTo(`${net.isIPv6(name) ? `[${name}]` : name}:${port}`, uses.tcpPeer, {
        ...options,
        family: only
      })
    )
  }

const secure = (plain: net.Socket, options: tls.ConnectionOptions): tls.TLSSocket => {
  const socket = tls.connect({ ...options, socket: plain })
  return plain instanceof NetDuplex ? lendSocketMembers(plain, socket) : socket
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
    const dial = { run: dialWith(options), scope: yield* childScope(yield* Effect.scope) }
    const open = new Set<NetDuplex>()
    // It is added after that scope, and so runs before the connections close.
    yield* Effect.addFinalizer((exit) =>
      Effect.forEach([...open], (socket) => StreamDuplex.release(socket, exit._tag === "Failure"), {
        concurrency: "unbounded"
      })
    )

    const socket: Dialer["socket"] = (own = {}) => {
      const made = new NetDuplex(surroundings, own, dial)
      open.add(made)
      return phantom(made.once("close", () => open.delete(made)))
    }
    const connect = (...args: Array<unknown>): net.Socket => {
      const [target, listener] = targetOf(args)
      const made = socket(target)
      if (target.timeout) made.setTimeout(target.timeout)
      return made.connect(target as net.NetConnectOpts, listener)
    }

    return {
      connect,
      socket,
      httpAgent: (own) => Object.assign(new http.Agent(own), { createConnection: connect }),
      httpsAgent: (own) =>
        Object.assign(new https.Agent(own), {
          createConnection: (target: Target & tls.ConnectionOptions) => secure(connect(target), target)
        }),
      undiciConnect:
        (own) =>
        ({ hostname, httpSocket, port, protocol, servername }, callback) => {
          const [host, isSecure] = [hostname.replace(/^\[(.*)\]$/, "$1"), protocol === "https:"]
          const plain =
            httpSocket ??
            connect({ host, port: port || (isSecure ? 443 : 80), noDelay: options.noDelay ?? true })
          const name = servername || (net.isIP(host) ? undefined : host)
          const made = isSecure
            ? secure(plain, { ALPNProtocols: ["http/1.1"], ...(name && { servername: name }), ...own, host })
            : plain
          const onError = (error: Error): void => callback(error, null)
          made
            .once("error", onError)
            .once(isSecure ? "secureConnect" : "connect", () => callback(null, made.off("error", onError)))
        }
    }
  })
