// One host: its addresses, its ports, and its names for Unix sockets.
import type { IpSock } from "../ip/IpSock.js"
import { Errno } from "../model/linux.js"
import { isLoopback, isV6 } from "../model/places.js"
import type { TcpSock } from "../ip/TcpSock.js"
import type { UdpSock } from "../ip/UdpSock.js"
import type { UnixSock } from "../unix/UnixSock.js"

/** A socket file. It outlives its socket. */
export interface SocketFile {
  readonly id: string
  readonly uid: number
  readonly gid: number
  mode: number
  sock: UnixSock | undefined
}

const firstEphemeral = 32_768
const ephemeralCount = 28_232

/** The sockets of one protocol that hold each port, newest first. */
export class Ports<S extends IpSock> {
  readonly #holders = new Map<number, ReadonlyArray<S>>()
  #next: number

  constructor(start: number) {
    this.#next = start
  }

  at(port: number): ReadonlyArray<S> {
    const holders = this.#holders.get(port) ?? []
    for (const sock of holders) if (sock.hasLapsed()) this.remove(port, sock)
    return this.#holders.get(port) ?? []
  }

  all(): Array<S> {
    return [...this.#holders.values()].flat()
  }

  add(port: number, sock: S): void {
    this.#holders.set(port, [sock, ...this.at(port).filter((other) => other !== sock)])
  }

  remove(port: number, sock: S): void {
    const rest = this.#holders.get(port)?.filter((other) => other !== sock) ?? []
    if (rest.length === 0) this.#holders.delete(port)
    else this.#holders.set(port, rest)
  }

  /** A port that nothing holds; failing that, one that only ended connections do, as `tcp_tw_reuse` allows. */
  free(): number {
    for (const mayReuse of [false, true]) {
      for (let tried = 0; tried < ephemeralCount; tried++) {
        const port = firstEphemeral + (this.#next++ % ephemeralCount)
        const holders = this.at(port)
        if (!holders.every((sock) => mayReuse && sock.isRemnant)) continue
        this.#holders.delete(port)
        return port
      }
    }
    throw new Errno("EADDRNOTAVAIL")
  }
}

export const interfaces: ReadonlyArray<string> = ["lo", "eth0"]

export class Machine {
  readonly tcp = new Ports<TcpSock>(0)
  readonly udp = new Ports<UdpSock>(ephemeralCount / 2)
  /** By absolute path, each byte as one character. */
  readonly files = new Map<string, SocketFile>()
  /** By kind and name: each kind has a namespace of its own. */
  readonly abstractNames = new Map<string, UnixSock>()

  constructor(
    readonly name: string,
    readonly ips: ReadonlyArray<string>
  ) {}

  owns(ip: string): boolean {
    return isLoopback(ip) || this.ips.includes(ip)
  }

  /** The address from which this host sends to `ip`. */
  sourceFor(ip: string): string {
    if (ip.startsWith("127.")) return "127.0.0.1"
    const source = this.owns(ip) ? ip : this.ips.find((own) => isV6(own) === isV6(ip))
    if (source === undefined) throw new Errno("ENETUNREACH")
    return source
  }
}
