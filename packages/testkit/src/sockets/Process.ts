// One process of the in-memory network: who it is, and its table of descriptors.
import { Readiness, type Watcher } from "@sockstate/native"
import { attached } from "../model/attached.js"
import { Errno, linux, Unmodelled } from "../model/linux.js"
import type { Life } from "../world/Life.js"
import type { Machine } from "../world/Machine.js"
import type { World } from "../world/World.js"
import type { Caller, Identity, Sock } from "./Sock.js"

interface Entry {
  readonly sock: Sock
  isOwned: boolean
  /** Reports the socket's readiness in the next turn. */
  onChange: (() => void) | undefined
}

// Far above any real descriptor, so that one given to node:fs by mistake touches nothing.
const firstDescriptor = 1_000_000

/** A network's processes, in the order in which they started. */
export const processesOf = attached<World, Array<Process>>(() => [])

export class Process implements Caller {
  readonly #entries: Array<Entry | undefined> = []
  #count = 0

  constructor(
    readonly world: World,
    readonly machine: Machine,
    readonly identity: Identity,
    /** Whether it may bind a port below 1024. */
    readonly isPrivileged: boolean,
    /** Its name in the trace. */
    readonly name: string,
    readonly life: Life
  ) {}

  get descriptors(): Array<number> {
    return this.#entries.flatMap((entry, index) => (entry === undefined ? [] : [firstDescriptor + index]))
  }

  hasRoom(count: number = 1): boolean {
    return this.#count + count <= (this.world.plan.descriptorLimit ?? Infinity)
  }

  assertRoom(count: number = 1): void {
    if (!this.hasRoom(count)) throw new Errno("EMFILE")
  }

  /** Gives a socket the lowest free number. */
  install(sock: Sock): number {
    const index =
      this.#count++ === this.#entries.length ? this.#entries.length : this.#entries.indexOf(undefined)
    this.#entries[index] = { sock, isOwned: true, onChange: undefined }
    sock.descriptors++
    return firstDescriptor + index
  }

  #entryAt(fd: number): Entry {
    if (fd < firstDescriptor) throw new Unmodelled(`descriptor ${fd} of the real process`)
    const entry = this.#entries[fd - firstDescriptor]
    if (entry === undefined) throw new Errno("EBADF")
    return entry
  }

  sockAt(fd: number): Sock {
    return this.#entryAt(fd).sock
  }

  find(fd: number): Sock | undefined {
    return this.#entries[fd - firstDescriptor]?.sock
  }

  adopt(fd: number): number {
    const entry = this.#entryAt(fd)
    if (entry.isOwned) throw new Errno("EEXIST")
    entry.isOwned = true
    return fd
  }

  release(fd: number): number {
    const entry = this.#entryAt(fd)
    this.#unwatch(entry)
    entry.isOwned = false
    return fd
  }

  close(fd: number): void {
    const sock = this.sockAt(this.release(fd))
    this.#entries[fd - firstDescriptor] = undefined
    this.#count--
    sock.descriptors--
    sock.release()
  }

  watch(fd: number, watcher: Watcher): void {
    const entry = this.#entryAt(fd)
    this.#unwatch(entry)
    let isDue = false
    const report = (): void => {
      isDue = false
      if (entry.onChange !== onChange) return
      const events = entry.sock.poll()
      const isBroken = (events & (linux.POLLERR | linux.POLLHUP)) !== 0
      const readiness =
        (isBroken || events & linux.POLLIN ? Readiness.readable : 0) |
        (isBroken || events & linux.POLLOUT ? Readiness.writable : 0)
      // Always exceptional: a read that a fault cut short says nothing of what is still queued.
      if (readiness !== 0) watcher.onReady(readiness | Readiness.exceptional)
    }
    const onChange = (): void => {
      if (!isDue) this.life.soon(report)
      isDue = true
    }
    entry.sock.watchers.add((entry.onChange = onChange))
    onChange()
  }

  #unwatch(entry: Entry): void {
    if (entry.onChange !== undefined) entry.sock.watchers.delete(entry.onChange)
    entry.onChange = undefined
  }
}
