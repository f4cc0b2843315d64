/** A count or a descriptor when it is zero or more; otherwise a negated errno. */
export type Result = number

/** Bits of interest and of readiness. */
export const Readiness = {
  readable: 1,
  writable: 2,
  /** The peer finished, an error is pending or urgent data came. Never an interest. */
  exceptional: 4
} as const

/** The slots of the `report` array that a receive or an accept fills in. */
export const Report = { flags: 0, addressLength: 1, controlLength: 2, size: 3 } as const

/** The slots of one row of the plan that `sendmmsg` takes. */
export const Plan = {
  parts: 0,
  addressOffset: 1,
  addressLength: 2,
  controlOffset: 3,
  controlLength: 4,
  size: 5
} as const

/** `sizeof(struct sockaddr_storage)` */
export const maxAddressBytes = 128

/** Told of each edge. It is never called from inside a call to the driver, and may be called for nothing. */
export interface Watcher {
  onReady(readiness: number): void
}

type Known =
  | `AF_${"UNSPEC" | "INET" | "INET6" | "UNIX"}`
  | `SOCK_${"STREAM" | "DGRAM" | "SEQPACKET" | "RAW"}`
  | `SHUT_${"RD" | "WR" | "RDWR"}`
  | `MSG_${"PEEK" | "TRUNC" | "CTRUNC"}`
  | `POLL${"IN" | "OUT" | "ERR" | "HUP"}`
  | `E${"ADDRINUSE" | "AGAIN" | "ALREADY" | "CONNREFUSED" | "EXIST" | "RANGE" | "INPROGRESS" | "INVAL" | "ISCONN" | "NOTCONN"}`
  | "SOL_SOCKET"
  | "SO_ERROR"
  | "SOMAXCONN"

/** Constants and errno values by their C names. One that the system lacks is absent. */
export type Constants = { readonly [Name in Known]: number } & { readonly [name: string]: number | undefined }

/**
 * Thin syscalls under their own names. None blocks, and none raises `SIGPIPE`. Bytes have Linux's layouts.
 * Each descriptor made here is non-blocking, close-on-exec and owned: closed when its thread ends.
 */
export interface Syscalls {
  readonly constants: Constants

  socket(domain: number, type: number, protocol: number): Result
  socketpair(domain: number, type: number, protocol: number, into: Int32Array): Result
  bind(fd: number, address: Uint8Array): Result
  listen(fd: number, backlog: number): Result
  connect(fd: number, address: Uint8Array): Result
  accept(fd: number, address: Uint8Array, report: Int32Array): Result
  shutdown(fd: number, how: number): Result
  dup(fd: number): Result
  /** Starts to own a descriptor, and makes it close-on-exec. Gives `EEXIST` if it is owned already. */
  adopt(fd: number): Result
  /** Stops owning and watching a descriptor, and leaves it open. */
  release(fd: number): Result
  fchmod(fd: number, mode: number): Result
  /** Clears or sets `O_NONBLOCK`, which every holder of the socket shares. No call here blocks either way. */
  setBlocking(fd: number, blocking: boolean): Result
  /** Gives `EAGAIN`, and leaves the descriptor open, when `SO_LINGER` would make it wait. */
  close(fd: number): Result
  /** Closes in the background. Gives a descriptor that polls ready when that has ended; closes on failure too. */
  closeLingering(fd: number): Result
  /** Gives the `POLL…` bits that hold now. */
  poll(fd: number, events: number): Result

  /** Each gives the length that it wrote. */
  getsockname(fd: number, into: Uint8Array): Result
  getpeername(fd: number, into: Uint8Array): Result
  getsockopt(fd: number, level: number, name: number, into: Uint8Array): Result
  setsockopt(fd: number, level: number, name: number, value: Uint8Array): Result

  send(fd: number, bytes: Uint8Array, offset: number, length: number, flags: number): Result
  recv(fd: number, into: Uint8Array, offset: number, length: number, flags: number): Result
  /** An empty address means the connected peer. */
  sendto(fd: number, bytes: Uint8Array, flags: number, address: Uint8Array): Result
  recvfrom(
    fd: number,
    into: Uint8Array,
    length: number,
    flags: number,
    address: Uint8Array,
    report: Int32Array
  ): Result
  sendmsg(
    fd: number,
    parts: ReadonlyArray<Uint8Array>,
    flags: number,
    address: Uint8Array,
    control: Uint8Array
  ): Result
  /** Descriptors in the control data are owned from here on. */
  recvmsg(
    fd: number,
    parts: ReadonlyArray<Uint8Array>,
    flags: number,
    address: Uint8Array,
    control: Uint8Array,
    report: Int32Array
  ): Result
  /** Each row of the plan takes its next parts in turn; addresses and control data lie in `extras`. */
  sendmmsg(
    fd: number,
    parts: ReadonlyArray<Uint8Array>,
    plan: Int32Array,
    rows: number,
    extras: Uint8Array,
    flags: number
  ): Result
  /** Message i gets slot i of each array. A slot of `reports` is a report and then the message's length. */
  recvmmsg(
    fd: number,
    slots: number,
    data: Uint8Array,
    dataSlot: number,
    addresses: Uint8Array,
    control: Uint8Array,
    controlSlot: number,
    reports: Int32Array
  ): Result
  /** For an owned descriptor of any kind, at `position` if `isAt`. One in blocking mode is polled first. */
  read(fd: number, into: Uint8Array, isAt: boolean, position: number): Result
  write(fd: number, bytes: Uint8Array, isAt: boolean, position: number): Result
  sendfile(fd: number, file: number, position: number, length: number): Result
  /** A pipe for `splice`, with room for `size` bytes if that is allowed: its read end, then its write end. */
  pipe?(into: Int32Array, size: number): Result
  /**
   * Takes as much from one socket as `spill` could hold, gives that count, and writes it to the other without a copy.
   * The result of that write goes to `report[0]`, and the bytes that it left to the start of `spill`. Unlike the other
   * calls, it needs both sockets to have `O_NONBLOCK`. After a failure the pipe may hold bytes.
   */
  splice?(
    from: number,
    to: number,
    readEnd: number,
    writeEnd: number,
    spill: Uint8Array,
    report: Int32Array
  ): Result
  sockatmark(fd: number): Result
  /** How many written bytes a TCP peer has not acknowledged (`SIOCOUTQ`). */
  unacknowledged(fd: number): Result
  interfaceIndex(name: Uint8Array): Result
}

/** What stands at a path. */
export interface FileStatus {
  /** Differs between any two files that exist at once. */
  readonly id: string
  readonly isSocket: boolean
  readonly mode: number
}

/** The file system, as far as socket files need it. Paths are bytes, and links are not followed. */
export interface Files {
  /** The path as it would be found from any working directory. */
  absolute(path: Uint8Array): Uint8Array
  status(path: Uint8Array): FileStatus | undefined
  unlink(path: Uint8Array): Result
  /** Has the end of this thread remove the socket file that is there now, if it still is. Gives the way to cancel. */
  removeAtExit(path: Uint8Array): () => void
  /** Gives `ENOENT` unless the path still is the file `id`. */
  chmod(path: Uint8Array, id: string, mode: number): Result
}

/** Everything that the library asks of an operating system. */
export interface Driver extends Syscalls {
  /** Completes "… has no …" in a message. */
  readonly system: string
  readonly files: Files
  /** This process, as `SCM_CREDENTIALS` names it. */
  identity(): { readonly pid: number; readonly uid: number; readonly gid: number }
  /**
   * Reports edges of `interest` until the descriptor is closed, starting with whatever holds now.
   * A later call replaces the interest.
   */
  watch(fd: number, interest: number, watcher: Watcher): Result
  /** Keeps the process alive for edges, until the matching call with false. */
  hold(held: boolean): void
  /** Calls back after timers and other sockets have had a turn. */
  readonly defer: (callback: () => void) => void
  /** Calls back after a pause, for what no edge announces. Gives the way to cancel. */
  after(millis: number, callback: () => void): () => void
  /** Real time in milliseconds. A simulated system has none, since its runs must repeat exactly. */
  readonly now?: () => number
}
