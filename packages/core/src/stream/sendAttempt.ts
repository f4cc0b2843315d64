// The attempts behind every write and send.
import { Readiness, type Result } from "@sockstate/native"
import { noBytes } from "../abi/address.js"
import type { Gather } from "../buffers/Gather.js"
import { largestStaged } from "../engine/Batch.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { largestFiltered } from "../engine/Filter.js"
import { backoff, more, type Operation, type Progress, Until } from "../engine/operation.js"
import { maxInt } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { passesCredentials } from "../options/mirrors.js"
import { assertWhole, hasPartialWrite, notePartialWrite } from "./partialWrites.js"

// While a fast reader keeps making room, one send(2) would go on for as long as it has bytes.
export const largestSend = 1024 * 1024

/** Zero once the kernel has all that was written, which only a filter can delay. */
export const flushFilter = ({ filter }: Descriptor): Result => (filter === undefined ? 0 : filter.flush())

export const noControl = (): Uint8Array => noBytes

/** One sendmsg(2) of what is left of `gather`. */
export const sendSome = (
  { endpoint, fd, filter, kernel }: Descriptor,
  gather: Gather,
  flags: number,
  control: Uint8Array
): Result => {
  assertWhole(endpoint)
  if (filter !== undefined) return filter.send(gather.next(largestFiltered))
  const count = kernel.driver.sendmsg(fd, gather.next(largestSend), flags, noBytes, control)
  if (count > 0) kernel.spendBytes(count)
  return count
}

/** Writes all of `gather` to a stream. The control data goes with the first bytes only. */
export const sendAll = <A>(
  descriptor: Descriptor,
  gather: Gather,
  flags: number,
  control: () => Uint8Array,
  result: A
): Operation<A> => ({
  attempt: () => {
    if (gather.written > 0 && gather.written === gather.length) return flushFilter(descriptor) || result
    const count = sendSome(descriptor, gather, flags, gather.written === 0 ? control() : noBytes)
    if (count < 0) return count
    gather.written += count
    return gather.written < gather.length || flushFilter(descriptor) !== 0 ? more : result
  },
  isAllTaken: () => gather.written === gather.length,
  abandon: (fault) => notePartialWrite(descriptor.endpoint, gather.written, fault)
})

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

/** One send(2) of part of a buffer. */
export const sendBytes = (
  { endpoint, fd, filter, kernel }: Descriptor,
  bytes: Uint8Array,
  start: number,
  end: number
): Result => {
  assertWhole(endpoint)
  if (filter !== undefined) {
    if (bytes.byteLength < end) return -kernel.driver.constants["EFAULT"]!
    const isWhole = start === 0 && end === bytes.length && end <= largestFiltered
    return filter.send([isWhole ? bytes : bytes.subarray(start, Math.min(end, start + largestFiltered))])
  }
  const length = Math.min(end - start, largestSend)
  // The addon takes an offset of 31 bits.
  const count =
    kernel.batch.takeSent() ??
    (start <= maxInt
      ? kernel.driver.send(fd, bytes, start, length, 0)
      : kernel.driver.send(fd, bytes.byteLength < end ? noBytes : bytes.subarray(start), 0, length, 0))
  if (count > 0) kernel.spendBytes(count)
  return count
}

/** Gives the batch all of `bytes`, for a {@link sendBytes} of the same that follows. */
export const stageBytes = ({ endpoint, fd, filter, kernel }: Descriptor, bytes: Uint8Array): void => {
  if (hasPartialWrite(endpoint) || bytes.length === 0 || bytes.length > largestStaged) return
  if (filter === undefined) kernel.batch.stage(fd, bytes)
  else filter.stage(bytes)
}

/** Ends the output, behind all that was written. */
export const shutWriting = ({ fd, filter, kernel: { driver } }: Descriptor): Result =>
  filter === undefined ? driver.shutdown(fd, driver.constants.SHUT_WR) : filter.end()
