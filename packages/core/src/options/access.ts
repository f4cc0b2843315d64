// How an option's value gets into a socket and out of it.
import type { Descriptor } from "../engine/Descriptor.js"
import type { Kernel } from "../engine/Kernel.js"
import { check, refuse } from "../model/Fault.js"
import type { Codec } from "../model/optionTypes.js"
import type { Values } from "./values.js"

/** A level and an option, each by its name in the system headers or by number. */
export type Key = readonly [level: string | number, name: string | number]

/** Where an option is read or written. */
export type Target = Pick<Descriptor, "fd" | "kernel">

export const constant = ({ kernel }: Pick<Target, "kernel">, name: string | number): number => {
  const value = typeof name === "number" ? name : kernel.driver.constants[name]
  if (typeof value !== "number") throw refuse("Unsupported", `${kernel.driver.system} has no ${name}`)
  return value
}

export const hasConstant = ({ kernel }: Target, name: string): boolean =>
  kernel.driver.constants[name] !== undefined

const writeBytes = (descriptor: Target, [level, name]: Key, bytes: Uint8Array): void => {
  const { fd, kernel } = descriptor
  check(kernel.driver.setsockopt(fd, constant(descriptor, level), constant(descriptor, name), bytes))
}

const readBytes = (descriptor: Target, [level, name]: Key, size: number): Uint8Array => {
  const { fd, kernel } = descriptor
  const bytes = new Uint8Array(size)
  const length = check(
    kernel.driver.getsockopt(fd, constant(descriptor, level), constant(descriptor, name), bytes)
  )
  return bytes.subarray(0, length)
}

/** The value of an `int` option; undefined if the system or the kernel lacks it. */
export const probeInt = (target: Target, level: string, name: string): number | undefined => {
  if (!hasConstant(target, name)) return undefined
  const int = new Int32Array(1)
  const key = [constant(target, level), constant(target, name)] as const
  return target.kernel.driver.getsockopt(target.fd, ...key, new Uint8Array(int.buffer)) < 0
    ? undefined
    : int[0]
}

/** How a value gets into a socket and out of it. */
export interface Access<In, Out, T = Descriptor> {
  /** The kernel's options behind it, for the reference page. */
  readonly keys: ReadonlyArray<Key>
  /** Undefined for an option that is read-only or the user's own. */
  readonly values?: Values | undefined
  /** Throws for a value that `set` would refuse on any socket, where that can be told without one. */
  readonly validate?: (value: In) => void
  readonly set: (descriptor: T, value: In) => void
  readonly get: (descriptor: T) => Out
}

/** The usual access: one kernel option through one codec. */
export const sockopt = <In, Out>(
  level: Key[0],
  name: Key[1],
  codec: Codec<In, Out> & { readonly values?: Values }
): Access<In, Out, Target> => ({
  values: codec.values,
  keys: [[level, name]],
  validate: (value) => void codec.encode(value),
  set: (descriptor, value) => writeBytes(descriptor, [level, name], codec.encode(value)),
  get: (descriptor) => codec.decode(readBytes(descriptor, [level, name], codec.size))
})

/** One value behind two kernel options, one for each IP family. */
export const byFamily = <In, Out>(v4Name: string, v6Name: string, codec: Codec<In, Out>): Access<In, Out> => {
  const [v4, v6] = [sockopt("IPPROTO_IP", v4Name, codec), sockopt("IPPROTO_IPV6", v6Name, codec)]
  const pick = ({ endpoint }: Descriptor): Access<In, Out> => (endpoint.family === "ipv4" ? v4 : v6)
  return {
    ...v4,
    keys: [...v4.keys, ...v6.keys],
    set: (descriptor, value) => pick(descriptor).set(descriptor, value),
    get: (descriptor) => pick(descriptor).get(descriptor)
  }
}

/**
 * One value for the traffic of both families. An IPv6 socket keeps one at each level, and heeds the IPv4 one when it
 * is dual-stack; a raw one has only its own. Each reads back its own family's, unless `readsV4`.
 */
export const bothLevels = <In, Out>(
  v4: Access<In, Out, Target>,
  v6: Access<In, Out, Target>,
  readsV4: boolean = false
): Access<In, Out> => {
  const hasV4 = ({ endpoint }: Descriptor): boolean => endpoint.family === "ipv4" || endpoint.kind !== "raw"
  return {
    ...(readsV4 ? v4 : v6),
    keys: [...v4.keys, ...v6.keys],
    set: (descriptor, value) => {
      const own = readsV4 ? v4 : v6
      own.validate?.(value)
      if (descriptor.endpoint.family === "ipv6") v6.set(descriptor, value)
      if (hasV4(descriptor)) v4.set(descriptor, value)
    },
    get: (descriptor) =>
      (descriptor.endpoint.family === "ipv4" || (readsV4 && hasV4(descriptor)) ? v4 : v6).get(descriptor)
  }
}

/** An option whose value may name one of the host's interfaces. It reads back as four bytes, if at all. */
export const withInterface = <In, Out = void>(
  level: string,
  name: string,
  values: Values,
  encode: (value: In, kernel: Kernel) => Uint8Array,
  decode?: (bytes: Uint8Array) => Out
): Access<In, Out> => ({
  keys: [[level, name]],
  values,
  set: (descriptor, value) => writeBytes(descriptor, [level, name], encode(value, descriptor.kernel)),
  get: (descriptor) => decode!(readBytes(descriptor, [level, name], 4))
})
