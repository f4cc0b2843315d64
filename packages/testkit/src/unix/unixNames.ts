// The names of Unix sockets on one host: files with their permissions, and abstract names.
import type { Addr } from "@sockstate/addr"
import { UnixAbstractValue } from "@sockstate/addr/siblings"
import type { Files } from "@sockstate/native"
import { Buffer } from "node:buffer"
import { attached } from "../model/attached.js"
import { Errno, knownConstants } from "../model/linux.js"
import type { Caller, Sock } from "../sockets/Sock.js"
import type { Machine } from "../world/Machine.js"
import { absolute, follow } from "./paths.js"

/** A socket file. It outlives its socket. */
interface SocketFile {
  readonly id: string
  readonly uid: number
  readonly gid: number
  mode: number
  sock: Sock | undefined
}

const namesOn = attached(() => ({
  /** By absolute path, each byte as one character. */
  files: new Map<string, SocketFile>(),
  /** By kind and name: each kind has a namespace of its own. */
  abstractNames: new Map<string, Sock>()
}))

const umask = 0o022

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("latin1")

const abstractKey = ({ kind }: Sock, { name }: Addr.UnixAbstract): string => `${kind} ${latin1(name)}`

export const filesOf = (machine: Machine): Files => {
  const { files } = namesOn(machine)
  const missing = -knownConstants["ENOENT"]!
  const pathKey = (path: Uint8Array): string => {
    const { key, mustBeDirectory, passesFile } = follow(path, files)
    return passesFile || mustBeDirectory ? "" : key
  }
  return {
    absolute,
    status: (path) => {
      const file = files.get(pathKey(path))
      return file && { id: file.id, isSocket: true, mode: file.mode }
    },
    removeAtExit: () => () => {},
    unlink: (path) => (files.delete(pathKey(path)) ? 0 : missing),
    chmod: (path, id, mode) => {
      const file = files.get(pathKey(path))
      if (file?.id !== id) return missing
      file.mode = mode
      return 0
    }
  }
}

/** Gives a socket a name, or any free one for the unnamed address. `drop` ends the socket's hold on it. */
export const claim = (
  sock: Sock,
  wanted: Addr.Unix,
  { identity }: Caller
): { address: Addr.Unix; drop: () => void } => {
  const { abstractNames, files } = namesOn(sock.machine)
  if (wanted._tag === "UnixPath") {
    const { isDirectory, key, mustBeDirectory, passesFile } = follow(wanted.path, files)
    if (passesFile) throw new Errno("ENOTDIR")
    if (files.has(key) || isDirectory()) throw new Errno("EADDRINUSE")
    if (mustBeDirectory) throw new Errno("ENOENT")
    const file: SocketFile = {
      id: String(sock.cookie),
      uid: identity.uid,
      gid: identity.gid,
      mode: sock.mode & ~umask,
      sock
    }
    files.set(key, file)
    return { address: wanted, drop: () => void (file.sock = undefined) }
  }
  const address =
    wanted._tag === "UnixAbstract"
      ? wanted
      : new UnixAbstractValue(Buffer.from(sock.cookie.toString(16).padStart(5, "0")))
  const key = abstractKey(sock, address)
  if (abstractNames.has(key)) throw new Errno("EADDRINUSE")
  abstractNames.set(key, sock)
  return { address, drop: () => void abstractNames.delete(key) }
}

const mayWrite = ({ gid, mode, uid }: SocketFile, { identity }: Caller): boolean => {
  const isInGroup = identity.gid === gid || identity.groups.includes(gid)
  return identity.uid === 0 || (mode & (identity.uid === uid ? 0o200 : isInGroup ? 0o020 : 0o002)) !== 0
}

/** The socket that `sock` reaches at an address. */
export const lookUp = <S extends Sock>(sock: S, address: Addr.Addr, caller: Caller): S => {
  let found: Sock | undefined
  if (address._tag === "UnixAbstract") {
    found = namesOn(sock.machine).abstractNames.get(abstractKey(sock, address))
  } else {
    if (address._tag !== "UnixPath") throw new Errno("EINVAL")
    const { files } = namesOn(sock.machine)
    const { isDirectory, key, mustBeDirectory, passesFile } = follow(address.path, files)
    const file = files.get(key)
    if (passesFile || (mustBeDirectory && file !== undefined)) throw new Errno("ENOTDIR")
    if (file === undefined) throw new Errno(isDirectory() ? "ECONNREFUSED" : "ENOENT")
    if (!mayWrite(file, caller)) throw new Errno("EACCES")
    found = file.sock
  }
  if (found === undefined) throw new Errno("ECONNREFUSED")
  if (found.kind !== sock.kind) throw new Errno("EPROTOTYPE")
  return found as S
}
