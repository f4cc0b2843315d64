// Linux's calls for many messages and for files, made from the plain ones.
import { readSync } from "node:fs"
import { type Calls, forgetting, type Reactor } from "../model/Addon.js"
import { maxAddressBytes, Plan, Report, type Result, type Syscalls } from "../model/Driver.js"

const largestPiece = 128 * 1024
let piece: Uint8Array | undefined

export const withLoops = (calls: Calls & Reactor): Syscalls & Reactor => {
  const { constants } = calls
  /** What a receive met behind other messages. As on Linux, the next one fails with it. */
  const errors = new Map<number, Result>()

  const afterError =
    <Rest extends Array<unknown>>(call: (fd: number, ...rest: Rest) => Result) =>
    (fd: number, ...rest: Rest): Result => {
      const error = errors.get(fd)
      errors.delete(fd)
      return error ?? call(fd, ...rest)
    }
  const recvmsg = afterError(calls.recvmsg)

  return {
    ...calls,
    recvmsg,
    recvfrom: afterError(calls.recvfrom),
    close: forgetting(errors, calls.close),
    release: forgetting(errors, calls.release),

    sendmmsg: (fd, parts, plan, rows, extras, flags) => {
      for (let row = 0, used = 0; row < rows; row++) {
        const field = (slot: number): number => plan[row * Plan.size + slot]!
        const extra = (offset: number, length: number): Uint8Array =>
          extras.subarray(field(offset), field(offset) + field(length))
        const result = calls.sendmsg(
          fd,
          parts.slice(used, (used += field(Plan.parts))),
          flags,
          extra(Plan.addressOffset, Plan.addressLength),
          extra(Plan.controlOffset, Plan.controlLength)
        )
        if (result < 0) return row === 0 ? result : row
      }
      return rows
    },

    recvmmsg: (fd, slots, data, dataSlot, addresses, control, controlSlot, reports) => {
      for (let slot = 0; slot < slots; slot++) {
        const of = (bytes: Uint8Array, size: number): Uint8Array =>
          bytes.subarray(slot * size, (slot + 1) * size)
        const report = reports.subarray(slot * (Report.size + 1))
        const count = recvmsg(
          fd,
          [of(data, dataSlot)],
          0,
          of(addresses, maxAddressBytes),
          of(control, controlSlot),
          report
        )
        if (count < 0 && slot > 0 && count !== -constants.EAGAIN) errors.set(fd, count)
        if (count < 0) return slot === 0 ? count : slot
        report[Report.size] = count
      }
      return slots
    },

    sendfile: (fd, file, position, length) => {
      piece ??= new Uint8Array(largestPiece)
      let count: number
      try {
        count = readSync(file, piece, 0, Math.min(length, largestPiece), position)
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException
        return -((code === "EISDIR" ? undefined : constants[code!]) ?? constants.EINVAL)
      }
      return count === 0 ? 0 : calls.send(fd, piece, 0, count, 0)
    }
  }
}

/**
 * Linux's own calls, each with its plain form to fall back on. A seccomp filter refuses a call with `EPERM` or `ENOSYS`,
 * and before it has done anything. Where `EPERM` has another cause, such as a firewall, the plain form meets it too.
 */
export const fallbacksOf = (
  calls: Syscalls & Reactor
): Pick<Syscalls, "sendmmsg" | "recvmmsg" | "sendfile"> => {
  const plain = withLoops(calls)
  const { ENOSYS, EPERM } = calls.constants
  const orElse =
    <Args extends Array<unknown>>(fast: (...args: Args) => Result, slow: (...args: Args) => Result) =>
    (...args: Args): Result => {
      const result = fast(...args)
      return result === -EPERM! || result === -ENOSYS! ? slow(...args) : result
    }
  return {
    sendmmsg: orElse(calls.sendmmsg, plain.sendmmsg),
    // One at a time, so that no error has to be kept for the next receive.
    recvmmsg: orElse(calls.recvmmsg, (fd, _slots, ...rest) => plain.recvmmsg(fd, 1, ...rest)),
    sendfile: orElse(calls.sendfile, plain.sendfile)
  }
}
