// Above the driver, an address has Linux's layout on every system.
import type { Calls } from "../model/Addon.js"
import { maxAddressBytes, Report, type Result } from "../model/Driver.js"

export const linuxInet6 = 10

export interface AddressLayout {
  /** Undefined for an address that the system does not have. */
  readonly toNative: (linux: Uint8Array) => Uint8Array | undefined
  readonly fromNative: (native: Uint8Array) => Uint8Array
}

export const withAddresses = (calls: Calls, { fromNative, toNative }: AddressLayout): Calls => {
  const { AF_INET6, EAFNOSUPPORT } = calls.constants
  const landing = new Uint8Array(maxAddressBytes)

  const given = (address: Uint8Array, call: (native: Uint8Array) => Result): Result => {
    const native = address.length === 0 ? address : toNative(address)
    return native === undefined ? -EAFNOSUPPORT! : call(native)
  }
  const landed = (length: number, into: Uint8Array): Result => {
    if (length <= 0) return length
    const address = fromNative(landing.subarray(0, length))
    into.set(address.subarray(0, into.length))
    return address.length
  }
  const reported = (result: Result, into: Uint8Array, report: Int32Array): Result => {
    if (result >= 0) report[Report.addressLength] = landed(report[Report.addressLength]!, into)
    return result
  }

  return {
    ...calls,
    constants: { ...calls.constants, AF_INET6: linuxInet6 },
    socket: (domain, type, protocol) =>
      calls.socket(domain === linuxInet6 ? AF_INET6 : domain, type, protocol),
    bind: (fd, address) => given(address, (native) => calls.bind(fd, native)),
    connect: (fd, address) => given(address, (native) => calls.connect(fd, native)),
    sendmsg: (fd, parts, flags, address, control) =>
      given(address, (native) => calls.sendmsg(fd, parts, flags, native, control)),
    getsockname: (fd, into) => landed(calls.getsockname(fd, landing), into),
    getpeername: (fd, into) => landed(calls.getpeername(fd, landing), into),
    accept: (fd, into, report) => reported(calls.accept(fd, landing, report), into, report),
    recvmsg: (fd, parts, flags, into, control, report) =>
      reported(calls.recvmsg(fd, parts, flags, landing, control, report), into, report)
  }
}

export const noBytes: Uint8Array = new Uint8Array(0)

/** Has the calls for one buffer go the way of those for several, which a system has adapted. */
export const throughMessages = (calls: Calls): Calls => ({
  ...calls,
  sendto: (fd, bytes, flags, address) => calls.sendmsg(fd, [bytes], flags, address, noBytes),
  recvfrom: (fd, into, length, flags, address, report) =>
    calls.recvmsg(fd, [into.subarray(0, length)], flags, address, noBytes, report)
})
