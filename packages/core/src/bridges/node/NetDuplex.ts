// A stream that Node's libraries take for a `net.Socket`. It is no instance of one, since node:tls and node:http2 would
// then look for its libuv handle.
import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import type * as Scope from "effect/Scope"
import type * as net from "node:net"
import { addressLanding, fromSockaddr } from "../../abi/address.js"
import { resetOnClose } from "../../closing/probes.js"
import { forker, type Running, signalInterrupt } from "../../effect/compat.js"
import type { Descriptor } from "../../engine/Descriptor.js"
import type { Handle } from "../../engine/Handle.js"
import { peerOf } from "../../engine/peer.js"
import { currentClock } from "../../engine/Timer.js"
import { check, orElse } from "../../model/Fault.js"
import { phantom } from "../../model/phantom.js"
import type { OptionEntry } from "../../options/OptionEntry.js"
import { KeepAlive, NoDelay } from "../../options/tcp.js"
import { errorWithCode, toNodeError } from "./nodeErrors.js"
import { StreamDuplex, type Surroundings } from "./StreamDuplex.js"

export const currentSurroundings: Effect.Effect<Surroundings> = Effect.all({
  fork: forker,
  clock: currentClock
})

/** The options of `net.connect` that mean something here. */
export type Target = Partial<net.TcpNetConnectOpts & net.IpcNetConnectOpts>

/** Connects to a target, in a scope that outlives the connection. */
export type Dial = (target: Target) => Effect.Effect<Handle, unknown, Scope.Scope>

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

export class NetDuplex extends StreamDuplex {
  connecting = false
  readonly autoSelectFamilyAttemptedAddresses: Array<string> = []
  #dialling: Running | undefined = undefined
  #local: net.AddressInfo | undefined = undefined
  #remote: net.AddressInfo | undefined = undefined

  constructor(
    surroundings: Surroundings,
    { allowHalfOpen = false, signal }: Pick<net.SocketConstructorOpts, "allowHalfOpen" | "signal">,
    private readonly dial?: { readonly run: Dial; readonly scope: Scope.Scope }
  ) {
    super(surroundings, { allowHalfOpen, ...(signal && { signal }) })
  }

  static over(handle: Handle, surroundings: Surroundings, options: net.SocketConstructorOpts): NetDuplex {
    const socket = new NetDuplex(surroundings, options)
    socket.attach(handle)
    return socket
  }

  connect(...args: Array<unknown>): this {
    const [target, listener] = targetOf(args)
    const { dial } = this
    if (dial === undefined || this.handle !== undefined || this.connecting || this.destroyed) {
      const code = this.connecting ? "EALREADY" : "EISCONN"
      return this.destroy(
        errorWithCode(code, `connect ${code}: this socket connects only once`, { syscall: "connect" })
      )
    }
    const connected = dial.run(target)
    if (listener !== undefined) this.once("connect", listener)
    if (target.noDelay) this.setNoDelay()
    if (target.keepAlive) this.setKeepAlive(true, target.keepAliveInitialDelay)
    this.connecting = true
    this.noteActivity()
    const { host = "localhost", path, port } = target
    const subject = path ? { address: path } : { address: host, port: Number(port) }
    const onExit = (exit: Exit.Exit<Handle, unknown>): void =>
      exit._tag === "Success"
        ? this.#onConnected(exit.value)
        : void this.destroy(toNodeError(exit.cause, "connect", subject))
    // Within the fiber, so that an interruption which comes too late still hands the connection over to be closed.
    const dialling = Effect.onExit(connected, (exit) => Effect.sync(() => process.nextTick(onExit, exit)))
    this.#dialling = this.surroundings.fork(Effect.exit(dialling), dial.scope)
    return this
  }

  #onConnected(handle: Handle): void {
    this.connecting = false
    if (this.destroyed) return void NetDuplex.over(handle, this.surroundings, {}).destroy()
    this.attach(handle)
    this.emit("connect")
    this.emit("ready")
  }

  override _destroy(error: Error | null, callback: (error?: Error | null) => void): void {
    if (this.connecting) signalInterrupt(this.#dialling!)
    this.connecting = false
    super._destroy(error, callback)
  }

  /** A `net.Socket` tells the listeners of "close" whether there was an error. */
  override emit(event: string | symbol, ...args: Array<unknown>): boolean {
    return event === "close" ? super.emit(event, this.errored !== null) : super.emit(event, ...args)
  }

  destroySoon(): void {
    if (this.writable) this.end()
    if (this.writableFinished) this.destroy()
    else this.once("finish", () => this.destroy())
  }

  resetAndDestroy(): this {
    if (this.connecting) return this.once("connect", () => this.resetAndDestroy())
    if (this.handle !== undefined) this.whenAttached(resetOnClose)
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

  /** As in Node, the delay is rounded down to seconds, and none leaves it as it was. */
  setKeepAlive(enable: boolean = false, initialDelay: number = 0): this {
    return this.#set(KeepAlive, enable ? 1000 * Math.floor(initialDelay / 1000) || true : false)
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
    return (this.#remote ??= this.#info(peerOf))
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
