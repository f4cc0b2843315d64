// What an option is at run time, and setting and getting one.
import { describe } from "@sockstate/addr/siblings"
import type * as Effect from "effect/Effect"
import { Contract } from "../engine/Contract.js"
import { GetOptionError, SetOptionError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type { Opt, Readable, Writable } from "../model/optionTypes.js"
import { phantom } from "../model/phantom.js"
import type { Family, Kind, State } from "../model/types.js"
import type { Access } from "./access.js"

/** Where an option works. A missing list allows everything. */
export interface Limits<S extends State, K extends Kind, F extends Family> {
  readonly states?: ReadonlyArray<S> | undefined
  readonly kinds?: ReadonlyArray<K> | undefined
  readonly families?: ReadonlyArray<F> | undefined
  /** The capability that setting it may need, named in the error. */
  readonly capability?: string | undefined
}

export type Use = "readWrite" | "readOnly" | "writeOnly"

export class OptionEntry {
  #setter: Contract<SetOptionError> | undefined
  #getter: Contract<GetOptionError> | undefined

  constructor(
    readonly name: string,
    readonly use: Use,
    readonly access: Access<never, unknown>,
    readonly limits: Limits<State, Kind, Family>
  ) {}

  get setter(): Contract<SetOptionError> {
    const { capability } = this.limits
    const cure = `It needs the capability ${capability}.`
    return (this.#setter ??= new Contract({
      ...setting,
      allowed: [this.limits],
      cures: capability === undefined ? {} : { EPERM: cure, EACCES: cure }
    }))
  }

  get getter(): Contract<GetOptionError> {
    const allowed = this.use === "readOnly" ? this.limits : { ...this.limits, states: undefined }
    return (this.#getter ??= new Contract({ ...getting, allowed: [allowed] }))
  }
}

const setting = { error: SetOptionError, syscall: "setsockopt", action: "set", takesTls: true }
const getting = { error: GetOptionError, syscall: "getsockopt", action: "get", takesTls: true }

/** An option that is set in `limits.states` and read in any state. */
export const readWrite = <In, Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<In, Out>,
  limits: Limits<S, K, F> = {}
): Opt<In, Out, S, K, F> => phantom(new OptionEntry(name, "readWrite", access, limits))

export const readOnly = <Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<never, Out>,
  limits: Limits<S, K, F> = {}
): Readable<Out, S, K, F> => phantom(new OptionEntry(name, "readOnly", access, limits))

export const writeOnly = <In, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  name: string,
  access: Access<In, unknown>,
  limits: Limits<S, K, F> = {}
): Writable<In, S, K, F> => phantom(new OptionEntry(name, "writeOnly", access, limits))

const misuse = <E>(
  contract: Contract<E>,
  socket: unknown,
  option: unknown,
  limit: string
): Effect.Effect<never, E> =>
  contract.run(
    socket,
    () => {
      throw refuse(
        "InvalidArgument",
        option instanceof OptionEntry ? limit : `${describe(option)} is not an option`
      )
    },
    { option: option instanceof OptionEntry ? option.name : "an option" }
  )

export const setOption = <T>(socket: T, option: unknown, value: unknown): Effect.Effect<T, SetOptionError> =>
  option instanceof OptionEntry && option.use !== "readOnly"
    ? option.setter.run(
        socket,
        (descriptor) => {
          option.access.set(descriptor, phantom(value))
          return socket
        },
        { option: option.name }
      )
    : misuse(new Contract(setting), socket, option, "the option is read-only")

export const getOption = (socket: unknown, option: unknown): Effect.Effect<unknown, GetOptionError> =>
  option instanceof OptionEntry && option.use !== "writeOnly"
    ? option.getter.run(socket, option.access.get, { option: option.name })
    : misuse(new Contract(getting), socket, option, "the option is write-only")
