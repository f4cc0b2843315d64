// A stream that Node's libraries take for a `net.Socket`. It is no instance of one, since node:tls and node:http2 would
// then look for its libuv handle.
import { Addr } from "@sockstate/addr"
import { defer } from "@sockstate/native"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"
import { X509Certificate } from "node:crypto"
import * as net from "node:net"
import { addAbortSignal } from "node:stream"
import { addressLanding, fromSockaddr } from "../../abi/address.js"
import { resetOnClose } from "../../closing/probes.js"
import {
  type CloseableScope,
  forker,
  provideScope,
  type Running,
  signalInterrupt
} from "../../effect/compat.js"
import type { Descriptor } from "../../engine/Descriptor.js"
import type { Handle } from "../../engine/Handle.js"
import { KernelKey } from "../../engine/Kernel.js"
import { peerOf, proxiedClient } from "../../engine/peer.js"
import { currentClock } from "../../engine/Timer.js"
import { check, orElse } from "../../model/Fault.js"
import { phantom } from "../../model/phantom.js"
import type { OptionEntry } from "../../options/OptionEntry.js"
import { KeepAlive, KeepAliveCount, KeepAliveInterval, NoDelay } from "../../options/tcp.js"
import { TlsFilter } from "../../tls/TlsFilter.js"
import { connectError, errorWithCode, socketClosed, toNodeError } from "./nodeErrors.js"
import { StreamDuplex, type Surroundings } from "./StreamDuplex.js"

export const currentSurroundings: Effect.Effect<Surroundings> = Effect.all({
  fork: forker,
  clock: currentClock,
  defer: Effect.map(
    Effect.serviceOption(KernelKey),
    (kernel) => Option.getOrUndefined(kernel)?.driver.defer ?? defer
  )
})

/** The options of `net.connect` that mean something here. */
export type Target = Partial<net.TcpNetConnectOpts & net.IpcNetConnectOpts>

/** How a socket gets its connection. */
export interface Dial {
  /** It runs in a scope that ends with the socket. It throws if the target is malformed. */
  readonly connect: (target: Target, socket: NetDuplex) => Effect.Effect<Handle, unknown, Scope.Scope>
  /** A listener would not do, since a library may remove them all. */
  readonly onClose: (socket: NetDuplex) => void
}

/** Reads the arguments of `net.connect`: options, a port and a host, or a path; and then a listener. */
export const targetOf = (args: ReadonlyArray<unknown>): [Target, (() => void) | undefined] => {
  const [first, second] = args
  const listener = args.findLast((each) => typeof each === "function") as (() => void) | undefined
  if (typeof first === "object" && first !== null) return [first, listener]
  if (typeof first === "string" && !(Number(first) >= 0)) return [{ path: first }, listener]
  return [{ port: first as number, ...(typeof second === "string" && { host: second }) }, listener]
}

const infoOf = (address: Addr.Addr): net.AddressInfo | undefined => {
  if (!Addr.isIpSocket(address)) return undefined
  return {
    address: String(address.ip),
    family: address.family === "ipv4" ? "IPv4" : "IPv6",
    port: address.port
  }
}

const localOf = ({ fd, kernel }: Descriptor): Addr.Addr =>
  fromSockaddr(addressLanding, 0, check(kernel.driver.getsockname(fd, addressLanding)))

/** Whether the peer's certificate has a trusted chain and, if it is a server's, the expected name. */
const isAuthorized = (filter: TlsFilter): boolean => {
  const { engine } = filter
  const { peerCertificate, servername } = engine.session!()
  if (peerCertificate === undefined) return false
  // A server accepts no certificate that it has not verified, but a client may have been told to skip either check.
  if (filter.settings.isServer) return true
  if (!engine.socket!.authorized || servername === undefined) return false
  const certificate = new X509Certificate(peerCertificate.raw)
  return certificate[net.isIP(servername) ? "checkIP" : "checkHost"](servername) !== undefined
}

/** In seconds. */
const longestKeepAliveDelay = 32_767

export class NetDuplex extends StreamDuplex {
  #dialling: Running | undefined = undefined
  /** It owns the connection that was dialled, and whatever the dialer's `setup` acquired for it. */
  #scope: CloseableScope | undefined = undefined
  #hadError = false
  #local: net.AddressInfo | undefined = undefined
  #remote: net.AddressInfo | undefined = undefined

  constructor(
    surroundings: Surroundings,
    { allowHalfOpen = false, signal }: Pick<net.SocketConstructorOpts, "allowHalfOpen" | "signal">,
    private readonly dial?: Dial
  ) {
    super(surroundings, { allowHalfOpen })
    // Not in the base constructor, where a signal that has already aborted would destroy a stream with no fields yet.
    if (signal) addAbortSignal(signal, this)
  }

  static over(handle: Handle, surroundings: Surroundings, options: net.SocketConstructorOpts): NetDuplex {
    const socket = new NetDuplex(surroundings, options)
    socket.attach(handle)
    return socket
  }

  connect(...args: Array<unknown>): this {
    const [target, listener] = targetOf(args)
    const { dial } = this
    // Only a private call of Node's can revive a stream, and one that has closed emits no more errors.
    if (this.closed) throw errorWithCode("ERR_SOCKET_CLOSED", "This socket cannot reconnect. Make a new one.")
    if (this.destroyed) return this
    if (dial === undefined || this.handle !== undefined || this.connecting)
      return this.destroy(
        connectError(this.connecting ? "EALREADY" : "EISCONN", "this socket connects only once")
      )
    const connected = dial.connect(target, this)
    if (listener !== undefined) this.once("connect", listener)
    if (target.noDelay) this.setNoDelay()
    if (target.keepAlive) this.setKeepAlive(true, target.keepAliveInitialDelay)
    this.connecting = true
    this.noteActivity()
    const { host, path, port } = target
    const subject = path ? { address: path } : { address: host || "localhost", port: Number(port) }
    const onExit = (exit: Exit.Exit<Handle, unknown>): void => {
      if (this.destroyed) return
      if (exit._tag === "Failure") return void this.destroy(toNodeError(exit.cause, "connect", subject))
      this.attach(exit.value, () => this.emit("connect"))
      this.emit("ready")
    }
    const dialling = Effect.flatMap(Scope.make(), (scope) => provideScope(connected, (this.#scope = scope)))
    this.#dialling = this.surroundings.fork(
      Effect.map(Effect.exit(dialling), (exit) => this.later(() => onExit(exit)))
    )
    return this
  }

  override _destroy(error: Error | null, callback: (error?: Error | null) => void): void {
    this.#hadError = error !== null
    if (this.connecting) signalInterrupt(this.#dialling!)
    super._destroy(error, callback)
  }

  /** The scope also closes a connection that was made too late to be attached. */
  protected override cleanUp(): Effect.Effect<void> {
    if (this.#dialling === undefined) return Effect.void
    return Effect.flatMap(Fiber.await(this.#dialling), () =>
      this.#scope ? Scope.close(this.#scope, Exit.void) : Effect.void
    )
  }

  /** A `net.Socket` tells the listeners of "close" whether there was an error. */
  override emit(event: string | symbol, ...args: Array<unknown>): boolean {
    if (event !== "close") return super.emit(event, ...args)
    this.dial?.onClose(this)
    return super.emit(event, this.#hadError)
  }

  /** Where the peer's end has ended the output too, libraries look for `EPIPE` and not for a write after the end. */
  override write(chunk: unknown, encoding?: unknown, callback?: unknown): boolean {
    if (this.allowHalfOpen || !this.readableEnded || !this.writableEnded)
      return super.write(chunk, phantom(encoding), phantom(callback))
    const error = errorWithCode("EPIPE", "This socket has been ended by the other party")
    const done = typeof encoding === "function" ? encoding : callback
    if (typeof done === "function") this.later(() => done(error))
    this.destroy(error)
    return false
  }

  destroySoon(): void {
    if (this.writable) this.end()
    if (this.writableFinished) this.destroy()
    else this.once("finish", () => this.destroy())
  }

  resetAndDestroy(): this {
    if (this.connecting) return this.once("connect", () => this.resetAndDestroy())
    if (this.descriptor === undefined) return this.destroy(socketClosed())
    if (!this.descriptor.endpoint.isIp) throw errorWithCode("ERR_INVALID_HANDLE_TYPE", "Only TCP has a reset")
    this.whenAttached(resetOnClose)
    return this.destroy()
  }

  #set(option: unknown, value: unknown): this {
    const { access }: OptionEntry = phantom(option)
    this.whenAttached((descriptor) => descriptor.endpoint.isIp && access.set(descriptor, phantom(value)))
    return this
  }

  setNoDelay(noDelay: boolean = true): this {
    return this.#set(NoDelay, Boolean(noDelay))
  }

  /** As in Node, the delay is rounded down to seconds, and 10 probes follow it a second apart. None leaves all as it was. */
  setKeepAlive(enable: boolean = false, initialDelay: number = 0): this {
    const seconds = Math.min(Math.floor(initialDelay / 1000), longestKeepAliveDelay)
    if (!enable || !(seconds > 0)) return this.#set(KeepAlive, Boolean(enable))
    return this.#set(KeepAlive, 1000 * seconds)
      .#set(KeepAliveInterval, 1000)
      .#set(KeepAliveCount, 10)
  }

  #info(addressOf: (descriptor: Descriptor) => Addr.Addr): net.AddressInfo | undefined {
    const { descriptor } = this
    if (descriptor === undefined || descriptor.closed || !descriptor.endpoint.isIp) return undefined
    return orElse(undefined, () => infoOf(addressOf(descriptor)))
  }

  address(): net.AddressInfo | Record<string, never> {
    return { ...(this.#local ??= this.#info(localOf)) } as net.AddressInfo
  }

  get #peer(): net.AddressInfo | undefined {
    return (this.#remote ??= this.#info((each) => proxiedClient.get(each.endpoint) ?? peerOf(each)))
  }

  get localAddress(): string | undefined {
    return this.address().address
  }

  get localFamily(): string | undefined {
    return this.address().family
  }

  get localPort(): number | undefined {
    return this.address().port
  }

  get remoteAddress(): string | undefined {
    return this.#peer?.address
  }

  get remoteFamily(): string | undefined {
    return this.#peer?.family
  }

  get remotePort(): number | undefined {
    return this.#peer?.port
  }

  /** A dialer's socket is under TLS only as far as its proxy, which a library must not take for TLS with the target. */
  get #tls(): TlsFilter | undefined {
    const filter = this.descriptor?.filter
    return filter instanceof TlsFilter && this.dial === undefined ? filter : undefined
  }

  // These four are as on a `tls.TLSSocket` if the connection is under our own TLS, and otherwise undefined.
  get encrypted(): true | undefined {
    return this.#tls && true
  }

  get alpnProtocol(): string | false | undefined {
    return this.#tls && (this.#tls.engine.session!().alpn ?? false)
  }

  get servername(): string | false | undefined {
    const name = this.#tls?.engine.session!().servername
    return this.#tls && name !== undefined && !net.isIP(name) && name
  }

  get authorized(): boolean | undefined {
    return this.#tls && isAuthorized(this.#tls)
  }

  get bytesWritten(): number {
    return this.bytesDispatched + this.writableLength
  }

  get bufferSize(): number {
    return this.writableLength
  }

  get pending(): boolean {
    return this.handle === undefined || this.destroyed
  }

  get readyState(): net.SocketReadyState {
    if (this.connecting) return "opening"
    if (this.readable) return this.writable ? "open" : "readOnly"
    return this.writable ? "writeOnly" : "closed"
  }
}

const forwardedFields = [
  "localAddress",
  "localFamily",
  "localPort",
  "remoteAddress",
  "remoteFamily",
  "remotePort"
] as const
const forwardedCalls = ["ref", "unref", "setNoDelay", "setKeepAlive"] as const

/** node:tls runs over any stream, but then has no addresses, options or `unref`. This gives it those of the stream. */
export const lendSocketMembers = <Secure extends net.Socket>(plain: NetDuplex, secure: Secure): Secure => {
  // Bun and Deno run HTTP/2 on the stream itself.
  if (Object.is(secure, plain)) return secure
  const define = (name: string, property: PropertyDescriptor): void =>
    void Object.defineProperty(secure, name, { configurable: true, ...property })
  for (const name of forwardedFields) define(name, { get: () => plain[name] })
  for (const name of forwardedCalls)
    define(name, { writable: true, value: (...args: []) => plain[name](...args) && secure })
  define("address", { writable: true, value: () => plain.address() })
  define("timeout", { get: () => plain.timeout })
  // On the stream's timer, which is on Effect's Clock.
  const setTimeout = (millis: number, listener?: () => void): Secure => {
    plain.setTimeout(millis)
    return listener === undefined ? secure : secure[millis === 0 ? "off" : "once"]("timeout", listener)
  }
  define("setTimeout", { writable: true, value: setTimeout })
  plain.on("timeout", () => secure.emit("timeout"))
  return secure
}
