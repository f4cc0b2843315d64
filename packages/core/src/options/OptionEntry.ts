// What an option is at run time, and the ways to define one.
import { describe } from "@sockstate/addr/model/quote"
import type * as Effect from "effect/Effect"
import { GetOptionError, SetOptionError } from "../model/errors.js"
import type { Codec, Opt, Readable, Writable } from "../model/optionTypes.js"
import type { Family, Kind, State } from "../model/types.js"
import { Call } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { check, refuse } from "../model/Fault.js"
import type { Host } from "../engine/Kernel.js"
import { phantom } from "../model/phantom.js"
import type { Values } from "./values.js"

/** A level and an option, each by its name in the system headers or by number. */
export type Key = readonly [level: string | number, name: string | number]

/** Where an option is read or written. */
export type Target = Pick<Descriptor, "fd" | "host">

export const constant = ({ host }: Target, name: string | number): number => {
  const value = typeof name === "number" ? name : host.driver.constants[name]
  if (typeof value !== "number") throw refuse("Unsupported", `this system has no ${name}`)
  return value
}

const writeBytes = (descriptor: Target, [level, name]: Key, bytes: Uint8Array): void => {
  const { fd, host } = descriptor
  check(host.driver.setsockopt(fd, constant(descriptor, level), constant(descriptor, name), bytes))
}

const readBytes = (descriptor: Target, [level, name]: Key, size: number): Uint8Array => {
  const { fd, host } = descriptor
  const bytes = new Uint8Array(size)
  const length = check(
    host.driver.getsockopt(fd, constant(descriptor, level), constant(descriptor, name), bytes)
  )
  return bytes.subarray(0, length)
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
export const onHost = <In, Out = void>(
  level: string,
  name: string,
  values: Values,
  encode: (value: In, host: Host) => Uint8Array,
  decode?: (bytes: Uint8Array) => Out
): Access<In, Out> => ({
  keys: [[level, name]],
  values,
  set: (descriptor, value) => writeBytes(descriptor, [level, name], encode(value, descriptor.host)),
  get: (descriptor) => decode!(readBytes(descriptor, [level, name], 4))
})

/** A switch that the library must also know of, since it changes how the socket is used. */
export const mirrored = (
  access: Access<boolean, boolean>,
  field: "passesCredentials" | "coalesces"
): Access<boolean, boolean> => ({
  ...access,
  set: (descriptor, on) => {
    access.set(descriptor, on)
    descriptor.endpoint[field] = on
  }
})

/** Where an option works. A missing list allows everything. */
export interface Limits<S extends State, K extends Kind, F extends Family> {
  readonly states?: ReadonlyArray<S> | undefined
  readonly kinds?: ReadonlyArray<K> | undefined
  readonly families?: ReadonlyArray<F> | undefined
  /** The capability that setting it may need, named in the error. */
  readonly capability?: string | undefined
}

export type Use = "readWrite" | "readOnly" | "writeOnly"

export class Entry {
  #setter: Call<SetOptionError> | undefined
  #getter: Call<GetOptionError> | undefined

  constructor(
    readonly name: string,
    readonly use: Use,
    readonly access: Access<never, unknown>,
    readonly limits: Limits<State, Kind, Family>
  ) {}

  get setter(): Call<SetOptionError> {
    const { capability } = this.limits
    const cure = `It needs the capability ${capability}.`
    return (this.#setter ??= new Call({
      ...setting,
      where: [this.limits],
      cures: capability === undefined ? {} : { EPERM: cure, EACCES: cure }
    }))
  }

  get getter(): Call<GetOptionError> {
    const where = this.use === "readOnly" ? this.limits : { ...this.limits, states: undefined }
    return (this.#getter ??= new Call({ ...getting, where: [where] }))
  }
}

const setting = { error: SetOptionError, syscall: "setsockopt", action: "set" }
const getting = { error: GetOptionError, syscall: "getsockopt", action: "get" }

/** An option that is set in `limits.states` and read in any state. */
export const readWrite = <In, Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<In, Out>,
  limits: Limits<S, K, F> = {}
): Opt<In, Out, S, K, F> => phantom(new Entry(name, "readWrite", access, limits))

export const readOnly = <Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<never, Out>,
  limits: Limits<S, K, F> = {}
): Readable<Out, S, K, F> => phantom(new Entry(name, "readOnly", access, limits))

export const writeOnly = <In, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<In, unknown>,
  limits: Limits<S, K, F> = {}
): Writable<In, S, K, F> => phantom(new Entry(name, "writeOnly", access, limits))

const misuse = <E>(call: Call<E>, socket: unknown, option: unknown, limit: string): Effect.Effect<never, E> =>
  call.run(
    socket,
    () => {
      throw refuse(
        "InvalidArgument",
        option instanceof Entry ? limit : `${describe(option)} is not an option`
      )
    },
    { option: option instanceof Entry ? option.name : "an option" }
  )

export const setOption = <T>(socket: T, option: unknown, value: unknown): Effect.Effect<T, SetOptionError> =>
  option instanceof Entry && option.use !== "readOnly"
    ? option.setter.run(
        socket,
        (descriptor) => {
          option.access.set(descriptor, phantom(value))
          return socket
        },
        { option: option.name }
      )
    : misuse(new Call(setting), socket, option, "the option is read-only")

export const getOption = (socket: unknown, option: unknown): Effect.Effect<unknown, GetOptionError> =>
  option instanceof Entry && option.use !== "writeOnly"
    ? option.getter.run(socket, option.access.get, { option: option.name })
    : misuse(new Call(getting), socket, option, "the option is write-only")
