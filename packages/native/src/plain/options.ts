// What macOS and Windows both need done to options.
import type { Calls } from "../model/Addon.js"
import type { Constants, Result } from "../model/Driver.js"

export const intBytes = (...values: Array<number>): Uint8Array =>
  new Uint8Array(Int32Array.from(values).buffer)

export const intAt = (bytes: Uint8Array, offset: number = 0): number =>
  bytes.length < offset + 4 ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getInt32(offset, true)

/** Gives a value to the caller of getsockopt(2). */
export const answer = (into: Uint8Array, value: Uint8Array): Result => {
  into.set(value.subarray(0, into.length))
  return Math.min(into.length, value.length)
}

/** Linux's `ip_mreq_source` has the interface before the source, and the others' after it. */
export const sourceFirst = (value: Uint8Array): Uint8Array =>
  Uint8Array.of(...value.subarray(0, 4), ...value.subarray(8, 12), ...value.subarray(4, 8))

export type Setter = (fd: number, value: Uint8Array) => Result
export type Getter = (fd: number, into: Uint8Array) => Result

/** Each key is a level and an option, by name, with a space between them. */
export type Overrides<Call> = { readonly [key: string]: Call }

const dispatching = (
  constants: Constants,
  overrides: Overrides<Setter>,
  usual: Calls["setsockopt"]
): Calls["setsockopt"] => {
  const numbered = (key: string): string => key.replace(/\w+/g, (name) => String(constants[name]))
  const table = new Map(Object.entries(overrides).map(([key, call]) => [numbered(key), call]))
  return (fd, level, name, bytes) =>
    table.get(`${level} ${name}`)?.(fd, bytes) ?? usual(fd, level, name, bytes)
}

export const withOverrides = (
  calls: Calls,
  setters: Overrides<Setter>,
  getters: Overrides<Getter>
): Calls => ({
  ...calls,
  setsockopt: dispatching(calls.constants, setters, calls.setsockopt),
  getsockopt: dispatching(calls.constants, getters, calls.getsockopt)
})

const twins = {
  IP_MULTICAST_LOOP: "IPV6_MULTICAST_LOOP",
  IP_MULTICAST_TTL: "IPV6_MULTICAST_HOPS",
  IP_RECVTOS: "IPV6_RECVTCLASS",
  IP_RECVTTL: "IPV6_RECVHOPLIMIT",
  IP_TOS: "IPV6_TCLASS",
  IP_TTL: "IPV6_UNICAST_HOPS"
}

/** Where an IPv6 socket refuses IPv4's options, it heeds its own for all that it carries. */
export const withTwins = (calls: Calls): Calls => {
  const { constants } = calls
  const through = (call: Calls["setsockopt"]): Overrides<Setter> =>
    Object.fromEntries(
      Object.entries(twins).map(([name, twin]): [string, Setter] => [
        `IPPROTO_IP ${name}`,
        (fd, bytes) => {
          const result = call(fd, constants["IPPROTO_IP"]!, constants[name]!, bytes)
          const other =
            result === -constants.EINVAL ? call(fd, constants["IPPROTO_IPV6"]!, constants[twin]!, bytes) : -1
          return other < 0 ? result : other
        }
      ])
    )
  return withOverrides(calls, through(calls.setsockopt), through(calls.getsockopt))
}
