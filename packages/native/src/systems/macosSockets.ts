// What the macOS layers know of each socket, and the native calls by the names that only macOS has.
import { type Calls, forgetting } from "../model/Addon.js"
import type { Result } from "../model/Driver.js"
import { intAt } from "../plain/options.js"

/** What XNU does not keep, or keeps with another meaning. Clones share it. */
export interface State {
  /** XNU's own number for it. */
  readonly domain: number
  readonly type: number
  isReadShut?: boolean
  /** A connection's errno that was fetched from `SO_ERROR` and that no call has reported yet. */
  error?: number | undefined
  wasReset?: boolean
  /** The peer of a Unix connection, as it was dialled or accepted. */
  peer?: Uint8Array
  /** A listener's `TCP_KEEPALIVE`, for its connections. */
  keepAlive?: Uint8Array
  /** The IP address that a datagram socket was bound to, unless that is the wildcard. */
  boundTo?: Uint8Array | undefined
}

export class Sockets {
  readonly c: Record<string, number>
  private readonly states = new Map<number, State>()

  constructor(private readonly calls: Calls) {
    this.c = calls.constants as Record<string, number>
  }

  /** The calls that make a number stand for another socket, or for none. */
  get tracking(): Pick<Calls, "close" | "closeLingering" | "dup" | "release"> {
    const { calls, states } = this
    return {
      close: forgetting(states, calls.close),
      closeLingering: forgetting(states, calls.closeLingering),
      release: forgetting(states, calls.release),
      dup: (fd) => {
        const copy = calls.dup(fd)
        if (copy >= 0) states.set(copy, this.stateOf(fd))
        return copy
      }
    }
  }

  /** For a descriptor that is no socket, the domain and type are negative. */
  stateOf(fd: number): State {
    const known = this.states.get(fd)
    if (known !== undefined) return known
    return this.add(fd, this.int(fd, "SOL_SOCKET", "SO_DOMAIN"), this.int(fd, "SOL_SOCKET", "SO_TYPE"))
  }

  add(fd: number, domain: number, type: number): State {
    const state = { domain, type }
    this.states.set(fd, state)
    return state
  }

  isStream(fd: number): boolean {
    return this.stateOf(fd).type === this.c["SOCK_STREAM"]
  }

  isIn(fd: number, domain: "AF_UNIX" | "AF_INET" | "AF_INET6"): boolean {
    return this.stateOf(fd).domain === this.c[domain]
  }

  set(fd: number, level: string, name: string, value: Uint8Array): Result {
    return this.calls.setsockopt(fd, this.c[level]!, this.c[name]!, value)
  }

  int(fd: number, level: string, name: string): number {
    const bytes = new Uint8Array(4)
    const result = this.calls.getsockopt(fd, this.c[level]!, this.c[name]!, bytes)
    return result < 0 ? result : intAt(bytes)
  }

  /** Runs a step on a socket that lasts only for that. */
  withThrowaway<A>(domain: number, type: number, step: (fd: number) => A): A | undefined {
    const fd = this.calls.socket(domain, type, 0)
    if (fd < 0) return undefined
    const result = step(fd)
    this.tracking.close(fd)
    return result
  }
}
