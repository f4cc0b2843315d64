import type * as Effect from "effect/Effect"
import { decode, encode, readOther } from "../codecs/sockaddr.js"
import type { AddressError } from "../model/AddressError.js"
import { expectedBytes, isBytes } from "../model/bytes.js"
import { invalid, toEffect } from "../model/outcome.js"
import type { Addr, Other } from "../model/types.js"

/** The address as a Linux `sockaddr` for this machine's byte order, in a new array. */
export const toSockaddr = (address: Addr): Uint8Array => encode(address)

/** Reads a Linux `sockaddr`. Pass exactly as many bytes as the kernel reported. */
export const fromSockaddr = (bytes: Uint8Array): Effect.Effect<Addr, AddressError> =>
  toEffect(() => decode(bytes))

/** An address of a family that has no type of its own: its `AF_…` number and the bytes that follow that field. */
export const raw = (domain: number, data: Uint8Array): Effect.Effect<Other, AddressError> =>
  toEffect(() => {
    const address = isBytes(data) ? readOther(domain, data) : `its data is not ${expectedBytes(data)}`
    return typeof address === "string" ? invalid(domain, address) : address
  })
