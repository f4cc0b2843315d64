import type { Driver, Result, Syscalls } from "./Driver.js"

/** The calls that the rest can be made from. */
export type Calls = Omit<Syscalls, "sendmmsg" | "recvmmsg" | "sendfile">

/** Who watches each descriptor, and whether that keeps the process alive. */
export type Reactor = Pick<Driver, "watch" | "hold" | "close" | "release">

/** What the C++ exports. The calls have the system's own layouts, and Windows has only some of them. */
export interface Addon extends Calls {
  /** Only a runtime that `hasLibuv` is asked for its event loop. */
  start(events: Int32Array, onEvents: (count: number) => void, hasLibuv: boolean): Result
  /** An addon that has `splice` reports edges, and any other levels. */
  watch(fd: number, interest: number): Result
  /** Gives `ENOSYS` if its reactor cannot keep the process alive. */
  hold(held: boolean): Result
  /** The lowest owned descriptor from this one on, or -1. */
  nextOwned(fd: number): Result
  /** Gives a ticket for `disownFile`. */
  ownFile(path: Uint8Array): Result
  disownFile(ticket: number): Result
  /** Removes the files that are still owned. The end of the thread does so too, but `process.exit` skips that. */
  removeFiles(): Result
}

/** From a system's send: there is no room, and no readiness will tell when there is. It is no errno. */
export const tryLater = -4095

/** Wraps `close` or `release`, so that what was kept for the descriptor's number goes with it. */
export const forgetting =
  (kept: { delete(fd: number): unknown }, call: (fd: number) => Result) =>
  (fd: number): Result => {
    kept.delete(fd)
    return call(fd)
  }
