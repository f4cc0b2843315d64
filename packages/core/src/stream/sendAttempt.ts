// The attempts behind every write and send.
import { Readiness, type Result } from "@sockstate/native"
import { noBytes } from "../abi/address.js"
import type { Gather } from "../buffers/Gather.js"
import { offHeap } from "../buffers/landing.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { largestFiltered } from "../engine/Filter.js"
import { backoff, more, type Operation, type Progress, Until } from "../engine/operation.js"
import { maxInt } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"
import { passesCredentials } from "../options/mirrors.js"
import { assertWhole, notePartialWrite } from "./partialWrites.js"

// While a fast reader keeps making room, one send(2) would go on for as long as it has bytes.
export const largestSend = 1024 * 1024

/** One sendmsg(2) of what is left of `gather` after `start` bytes. */
export const sendSome = (
  descriptor: Descriptor,
  gather: Gather,
  start: number,
  flags: number = 0,
  control: Uint8Array = noBytes
): Result => {
  const { endpoint, fd, filter, kernel } = descriptor
  assertWhole(endpoint)
  if (filter !== undefined) return filter.send(gather.next(start, largestFiltered))
  return descriptor.noteSent(
    kernel.driver.sendmsg(fd, gather.next(start, largestSend), flags, noBytes, control)
  )
}

/** One send(2) of part of a buffer. */
export const sendBytes = (descriptor: Descriptor, bytes: Uint8Array, start: number, end: number): Result => {
  const { endpoint, fd, filter, kernel } = descriptor
  assertWhole(endpoint)
  const hasShrunk = end > 0 && bytes[end - 1] === undefined
  if (hasShrunk) return -kernel.driver.constants["EFAULT"]!
  const length = Math.min(end - start, filter === undefined ? largestSend : largestFiltered)
  // The addon's offsets have 31 bits. Below that, no view is needed.
  if (filter === undefined && end <= maxInt)
    return descriptor.noteSent(kernel.driver.send(fd, offHeap(bytes), start, length, 0))
  return descriptor.wire.send([
    length === bytes.length ? offHeap(bytes) : bytes.subarray(start, start + length)
  ])
}

/** Writes `length` bytes to a stream, and ends once the kernel has them all. `sendFrom` makes one transfer. */
export class SendAll<A> implements Operation<A> {
  private written = 0

  constructor(
    private readonly descriptor: Descriptor,
    private readonly length: number,
    private readonly sendFrom: (start: number) => Result,
    private readonly result: A
  ) {}

  attempt(): Progress<A> {
    if (!this.isAllTaken()) {
      const count = this.sendFrom(this.written)
      if (count < 0) return count
      this.written += count
      if (this.written < this.length) return more
    }
    return this.descriptor.wire.flush() || this.result
  }

  isAllTaken(): boolean {
    return this.written > 0 && this.written === this.length
  }

  abandon(fault: Fault | undefined): object | undefined {
    const { descriptor, written } = this
    // A TLS engine that encrypts later has yet to show whether the kernel takes it all.
    return this.isAllTaken() && descriptor.filter?.isBusy
      ? { written }
      : notePartialWrite(descriptor.endpoint, written, fault)
  }
}

/** Waits for room in the queue of the Unix socket at `target`, through a socket connected to it. */
const untilRoom = ({ kernel }: Descriptor, target: Uint8Array, stalls: number): Until =>
  new Until((wake) => {
    const { driver } = kernel
    const { AF_UNIX, POLLOUT, SOCK_DGRAM } = driver.constants
    const probe = driver.socket(AF_UNIX, SOCK_DGRAM, 0)
    if (probe >= 0) {
      const isFull = driver.connect(probe, target) === 0 && driver.poll(probe, POLLOUT) === 0
      if (isFull && driver.watch(probe, Readiness.writable, { onReady: wake }) === 0)
        return () => void driver.close(probe)
      driver.close(probe)
    }
    return backoff(kernel, stalls).subscribe(wake)
  })

/** Refuses a send that would make the kernel bind a Unix socket. */
export const assertStaysUnbound = ({ endpoint }: Descriptor, target: Uint8Array): void => {
  if (passesCredentials.get(endpoint) && endpoint.state === "Unbound" && target.length > 0) {
    throw refuse("WrongState", "with PassCredentials on, the kernel would bind the socket silently", {
      cure: "Bind it first; Addr.unnamed asks for any name."
    })
  }
}

/**
 * What to wait for after a send to `target` gave `EAGAIN`. A Unix datagram socket polls writable however full the
 * queue of anyone but its peer is, so its own readiness is no guide.
 */
export const stalled = (descriptor: Descriptor, target: Uint8Array, stalls: number): Progress<never> => {
  const { endpoint, fd, kernel } = descriptor
  if (endpoint.family !== "unix" || target.length === 0) return kernel.again
  const ownBufferIsFull =
    endpoint.state !== "Connected" && kernel.driver.poll(fd, kernel.driver.constants.POLLOUT) === 0
  return ownBufferIsFull ? kernel.again : untilRoom(descriptor, target, stalls)
}
