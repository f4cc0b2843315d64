// Between what callers pass and `sockaddr` bytes. A datagram server repeats itself, so both ways are cached.
import { Addr, AddressError } from "@sockstate/addr"
import { decode, encode, type Outcome, parseAddr, parseUnix } from "@sockstate/addr/siblings"
import { maxAddressBytes, Report } from "@sockstate/native"
import { refuse } from "../model/Fault.js"
import type { Family } from "../model/types.js"

/** Where the kernel writes an address, and its report. Both are valid until the next syscall. */
export const addressLanding: Uint8Array = new Uint8Array(new ArrayBuffer(maxAddressBytes))
export const report: Int32Array = new Int32Array(new ArrayBuffer(4 * Report.size))

export const noBytes: Uint8Array = new Uint8Array(new ArrayBuffer(0))

/** `AF_UNSPEC`: connecting to it disconnects. */
export const noPeer: Uint8Array = new Uint8Array(16)

export const valid = <A>(outcome: Outcome<A>): A => {
  if (outcome instanceof AddressError) throw refuse("InvalidAddress", outcome.problem, { cause: outcome })
  return outcome
}

let lastText: { readonly text: unknown; readonly unix: boolean; readonly address: Addr.Addr } | undefined

/** On a Unix socket a bare relative path is no guess, so the family decides how text is read. */
export const toAddress = (input: unknown, family?: Family): Addr.Addr => {
  if (Addr.isAddr(input)) return input
  const unix = family === "unix"
  if (lastText !== undefined && lastText.text === input && lastText.unix === unix) return lastText.address
  if (Addr.isIp(input))
    throw refuse("InvalidAddress", `${input} has no port`, { cure: "Add one with Addr.make." })
  const address = valid(unix ? parseUnix(input) : parseAddr(input))
  lastText = { text: input, unix, address }
  return address
}

const encoded = new WeakMap<Addr.Addr, Uint8Array>()
let lastTarget: { readonly input: unknown; readonly family: Family; readonly bytes: Uint8Array } | undefined

/** The bytes to give a socket of `family`. They are shared, so never change them. */
export const toSockaddr = (input: unknown, family: Family): Uint8Array => {
  if (lastTarget === undefined || lastTarget.input !== input || lastTarget.family !== family)
    lastTarget = { input, family, bytes: encodeFor(input, family) }
  return lastTarget.bytes
}

const encodeFor = (input: unknown, family: Family): Uint8Array => {
  const address = toAddress(input, family)
  if (address.family !== family) {
    throw refuse("WrongFamily", `the address is ${address.family} and the socket is ${family}`, {
      ...(family === "ipv6" &&
        address.family === "ipv4" && {
          cure: "A dual-stack socket takes it in the form that Addr.toMapped gives."
        })
    })
  }
  let bytes = encoded.get(address)
  if (bytes === undefined) encoded.set(address, (bytes = encode(address)))
  return bytes
}

let last: { readonly bytes: Uint8Array; readonly address: Addr.Addr } | undefined

const sameAsLast = (source: Uint8Array, offset: number, length: number): boolean => {
  if (last === undefined || last.bytes.length !== length) return false
  for (let index = 0; index < length; index++) if (last.bytes[index] !== source[offset + index]) return false
  return true
}

/** Decodes an address that the kernel wrote. */
export const fromSockaddr = (source: Uint8Array, offset: number, length: number): Addr.Addr => {
  if (!sameAsLast(source, offset, length)) {
    const bytes = source.slice(offset, offset + length)
    last = { bytes, address: valid(decode(bytes)) }
  }
  return last!.address
}
