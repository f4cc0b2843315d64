import type * as Effect from "effect/Effect"
import type { AddressError } from "./AddressError.js"
import { toEffect } from "./internal/outcome.js"
import { decode, encode } from "./internal/sockaddr.js"
import type { Addr } from "./types.js"

/** The address as a Linux `sockaddr` for this machine's byte order, in a new array. */
export const toSockaddr = (address: Addr): Uint8Array => encode(address)

/** Reads a Linux `sockaddr`. Pass exactly as many bytes as the kernel reported. */
export const fromSockaddr = (bytes: Uint8Array): Effect.Effect<Addr, AddressError> =>
  toEffect(() => decode(bytes))
