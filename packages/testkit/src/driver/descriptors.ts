// Lists and names the open descriptors of the real process, or of an in-memory network.
import { addressLanding, examine, fromSockaddr, type Kernel, nativeKernel } from "@sockstate/core/siblings"
import { type Driver, host, ownedDescriptors } from "@sockstate/native"
import { readdirSync, readlinkSync } from "node:fs"
import { LeakError, type OpenDescriptor } from "../model/errors.js"
import { processesOf } from "../sockets/Process.js"
import type { Sock } from "../sockets/Sock.js"
import type { World } from "../world/World.js"

export interface Listed extends OpenDescriptor {
  /** Differs between two things that had the same number. */
  readonly key: string
}

const sentence = (type: string, local: unknown, peer: unknown): string =>
  `Socket<${type}>${local === undefined ? "" : ` at ${local}`}${peer === undefined ? "" : ` with peer ${peer}`}`

const localOf = (driver: Driver, fd: number): unknown =>
  fromSockaddr(addressLanding, 0, driver.getsockname(fd, addressLanding))

const describeSocket = (kernel: () => Kernel, fd: number): string | undefined => {
  try {
    const { family, kind, peer, state } = examine(kernel(), fd)
    const local = state === "Unbound" ? undefined : localOf(kernel().driver, fd)
    return sentence(`${state}, ${kind}, ${family}`, local, peer && fromSockaddr(peer, 0, peer.length))
  } catch {
    // An unusual socket, or no addon: the link's own text must do.
    return undefined
  }
}

// Node and the reactor open these on first use, and keep them.
const eventLoopInternals = /^anon_inode:\[(eventpoll|eventfd|io_uring|timerfd)\]$/

const linkOf = (fd: string): string | undefined => {
  try {
    return readlinkSync(`/proc/self/fd/${fd}`)
  } catch {
    // The descriptor of the listing itself is already closed.
    return undefined
  }
}

const listThroughProc = (): Array<Listed> =>
  readdirSync("/proc/self/fd").flatMap((name) => {
    const [fd, link] = [Number(name), linkOf(name)]
    if (link === undefined || eventLoopInternals.test(link)) return []
    const description = (link.startsWith("socket:") ? describeSocket(nativeKernel, fd) : undefined) ?? link
    return [{ fd, description, key: `${fd} ${link}` }]
  })

const listOwned = (): Array<Listed> =>
  ownedDescriptors().map((fd) => {
    const description = describeSocket(nativeKernel, fd)
    // A socket's state may change under one number.
    return { fd, description: description ?? "a descriptor that is no socket", key: String(fd) }
  })

/** Only Linux tells what a process has open, and Bun and Deno open and close their own at any time. */
export const listProcess = host.system === "Linux" && host.isNode ? listThroughProc : listOwned

const describeSock = (sock: Sock): string => {
  const [local, peer] = [sock.localAddress(), sock.peerAddress()]
  const isBound = "port" in local ? local.port !== 0 : local._tag !== "UnixUnnamed"
  const state = sock.isListening
    ? "Listening"
    : peer !== undefined
      ? "Connected"
      : isBound
        ? "Bound"
        : "Unbound"
  return sentence(`${state}, ${sock.kind}, ${sock.family}`, isBound ? local : undefined, peer)
}

export const listWorld = (world: World): Array<Listed> =>
  processesOf(world).flatMap((process) =>
    process.descriptors.map((fd) => ({
      fd,
      description: `${describeSock(process.sockAt(fd))} on ${process.name}`,
      key: `${process.name} ${fd} ${process.sockAt(fd).cookie}`
    }))
  )

export const withoutKey = ({ description, fd }: Listed): OpenDescriptor => ({ fd, description })

export const leakError = (leaked: ReadonlyArray<Listed>): LeakError =>
  new LeakError({
    leaked: leaked.map(withoutKey),
    message: `Left open:${leaked.map(({ description, fd }) => `\n  fd ${fd}: ${description}`).join("")}`
  })
