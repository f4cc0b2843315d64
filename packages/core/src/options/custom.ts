// Options that users define.
import { escape } from "@sockstate/addr/siblings"
import { byteArray, maxInt, wholeNumber } from "../model/arguments.js"
import { Fault, refuse } from "../model/Fault.js"
import type { Codec, Opt, Readable, Writable } from "../model/optionTypes.js"
import type { Family, Kind, State } from "../model/types.js"
import { type Access, sockopt } from "./access.js"
import * as codecs from "./codecs.js"
import { readOnly, readWrite, writeOnly } from "./OptionEntry.js"

/** The codec of a C `int` that is 0 or 1. Every `CStruct` layout is a codec too. */
export const booleanCodec: Codec<boolean> = codecs.boolean

/** What {@link make} needs. A list that is left out allows everything. */
export interface Definition<In, Out, S extends State, K extends Kind, F extends Family> {
  /** For error messages. */
  readonly name: string
  /** A number, or a name from the system headers such as `"IPPROTO_TCP"`. */
  readonly level: number | string
  /** A number, or a name from the system headers such as `"TCP_WINDOW_CLAMP"`. */
  readonly option: number | string
  readonly codec: Codec<In, Out>
  readonly states?: ReadonlyArray<S> | undefined
  readonly kinds?: ReadonlyArray<K> | undefined
  readonly families?: ReadonlyArray<F> | undefined
  /** The capability to name when setting it is not permitted. */
  readonly capability?: string | undefined
}

const guarded = <A>(run: () => A): A => {
  try {
    return run()
  } catch (cause) {
    if (cause instanceof Fault) throw cause
    throw refuse(
      "InvalidArgument",
      `its codec refused: ${escape(cause instanceof Error ? cause.message : String(cause))}`,
      { cause }
    )
  }
}

const accessOf = <In, Out>({
  codec,
  level,
  option
}: Definition<In, Out, State, Kind, Family>): Access<In, Out> => {
  const access = sockopt(level, option, {
    get size() {
      return wholeNumber("the codec's size", codec.size, 0, 1 << 20)
    },
    encode: (value: In) =>
      byteArray(
        "what the codec gives",
        guarded(() => codec.encode(value))
      ),
    decode: (bytes) => guarded(() => codec.decode(bytes))
  })
  const checked = (): Access<In, Out> => {
    for (const part of [level, option])
      if (typeof part !== "string") wholeNumber("a level or option", part, 0, maxInt)
    return access
  }
  return {
    ...access,
    set: (descriptor, value) => checked().set(descriptor, value),
    get: (descriptor) => checked().get(descriptor)
  }
}

/** Defines an option that works like the built-in ones: set in `states`, and read in any state. */
export const make = <In, Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  definition: Definition<In, Out, S, K, F>
): Opt<In, Out, S, K, F> => readWrite(definition.name, accessOf(definition), definition)

/** Defines an option that can only be read, in `states`. */
export const makeReadOnly = <Out, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  definition: Definition<never, Out, S, K, F>
): Readable<Out, S, K, F> => readOnly(definition.name, accessOf(definition), definition)

/** Defines an option that can only be set, in `states`. */
export const makeWriteOnly = <In, S extends State = State, K extends Kind = Kind, F extends Family = Family>(
  definition: Definition<In, unknown, S, K, F>
): Writable<In, S, K, F> => writeOnly(definition.name, accessOf(definition), definition)
