// The life of a Unix socket's file: its mode, its removal, and reclaiming a dead one.
import type { Addr } from "@sockstate/addr"
import { encode, UnixAbstractValue } from "@sockstate/addr/siblings"
import type { Driver, FileStatus } from "@sockstate/native"
import { Buffer } from "node:buffer"
import { toAddress, toSockaddr } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Slot } from "../engine/Slot.js"
import { flag, wholeNumber } from "../model/arguments.js"
import { codeOf } from "../model/errno.js"
import { check, refuse } from "../model/Fault.js"

/** What to do about the file that binding to a path makes. */
export interface SocketFileOptions {
  /** Its exact permissions, whatever the umask. It is never more open than this, even briefly. */
  readonly mode?: number | undefined
  /** Remove it when the socket closes, unless another file has taken its place. Default true. */
  readonly removeOnClose?: boolean | undefined
  /** Replace a socket file that no socket is bound to any more. Default false. */
  readonly reclaimStale?: boolean | undefined
}

const removeIfSame = ({ files }: Driver, path: Uint8Array, { id }: FileStatus): boolean =>
  files.status(path)?.id === id && files.unlink(path) === 0

/** The duty to remove a socket's file. If it is never done, the end of the thread does it. */
export interface OwnedFile {
  /** Call it while the socket is open: that pins the inode, so the id cannot have passed to another file. */
  readonly remove: () => void
  /** Leaves the file for good. */
  readonly keep: () => void
}

const ownedFile = new Slot<OwnedFile>({ onLastClose: (file) => file.remove() })

/** Takes over the duty to remove the socket's file. */
export const takeFile = (endpoint: Endpoint): OwnedFile | undefined => {
  const file = ownedFile.get(endpoint)
  ownedFile.set(endpoint, undefined)
  return file
}

const ownFile = (driver: Driver, path: Uint8Array, made: FileStatus): OwnedFile => {
  const keep = driver.files.removeAtExit(path)
  return {
    keep,
    remove: () => {
      keep()
      removeIfSame(driver, path, made)
    }
  }
}

/** Removes `found` if it is a dead socket file, and says whether it did. */
const reclaim = (driver: Driver, path: Uint8Array, sockaddr: Uint8Array, found: FileStatus): boolean => {
  if (!found.isSocket) return false
  const { AF_UNIX, EAFNOSUPPORT, ECONNREFUSED, SOCK_DGRAM } = driver.constants
  const probe = check(driver.socket(AF_UNIX, SOCK_DGRAM, 0), { syscall: "socket" })
  try {
    // The name is a lock. Without it, two processes could find the file dead and one remove the other's new one.
    const lock = encode(new UnixAbstractValue(Buffer.from(`sockstate-reclaim:${found.id}`)))
    // A system with no abstract names must do without.
    const isLocked = [0, -EAFNOSUPPORT!].includes(driver.bind(probe, lock))
    // A datagram connect, since a stream connect is also refused by a live socket that is only Bound.
    return isLocked && driver.connect(probe, sockaddr) === -ECONNREFUSED && removeIfSame(driver, path, found)
  } finally {
    driver.close(probe)
  }
}

const cures: { readonly [code: string]: string } = {
  EADDRINUSE: "If no process is using the file any more, pass reclaimStale: true.",
  EACCES: "Binding needs write permission on the directory.",
  ENOENT: "Make the directory first."
}

const bindPath = (
  descriptor: Descriptor,
  address: Addr.UnixPath,
  sockaddr: Uint8Array,
  options: SocketFileOptions
): void => {
  const { endpoint, fd, kernel } = descriptor
  const { driver } = kernel
  const mode = options.mode === undefined ? undefined : wholeNumber("mode", options.mode, 0, 0o777)
  const removeOnClose = flag("removeOnClose", options.removeOnClose ?? true)
  const path = driver.files.absolute(address.path)
  // Looked at before the bind, which waits for the directory's lock and so for a bind that is still under way.
  const found = flag("reclaimStale", options.reclaimStale ?? false) ? driver.files.status(path) : undefined

  if (mode !== undefined) check(driver.fchmod(fd, mode), { syscall: "fchmod" })
  let result = driver.bind(fd, sockaddr)
  if (
    result === -driver.constants.EADDRINUSE &&
    found !== undefined &&
    reclaim(driver, path, sockaddr, found)
  ) {
    result = driver.bind(fd, sockaddr)
  }
  if (result < 0 && mode !== undefined) driver.fchmod(fd, 0o777)
  const cure = found === undefined ? cures[codeOf(driver.constants, -result) ?? ""] : undefined
  check(result, cure === undefined ? {} : { cure })

  const made = driver.files.status(path)
  if (made?.isSocket !== true) return
  if (removeOnClose) ownedFile.set(endpoint, ownFile(driver, path, made))
  // The umask may have taken bits away.
  const widened = mode === undefined || made.mode === mode ? 0 : driver.files.chmod(path, made.id, mode)
  if (widened < 0) {
    // The kernel cannot unbind, so the only truthful state left is closed.
    removeIfSame(driver, path, made)
    descriptor.closeNow()
    check(widened, { syscall: "chmod" })
  }
}

export const bindSocket = (
  descriptor: Descriptor,
  input: unknown,
  options: SocketFileOptions | undefined
): void => {
  const { family } = descriptor.endpoint
  const address = toAddress(input, family)
  const sockaddr = toSockaddr(address, family)
  if (address._tag === "UnixPath") return bindPath(descriptor, address, sockaddr, options ?? {})
  if (options?.mode !== undefined)
    throw refuse("InvalidArgument", "only a path has a mode; anyone may use this address")
  check(descriptor.kernel.driver.bind(descriptor.fd, sockaddr))
}
