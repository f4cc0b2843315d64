// The `options` of a description, read by each option's own table entry.
import { Addr } from "@sockstate/addr"
import { maxInt } from "../model/arguments.js"
import { Fault, refuse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { Family, IpFamily, Kind } from "../model/types.js"
import { ipOf } from "../names/interfaces.js"
import { OptionEntry } from "../options/OptionEntry.js"
import * as Opt from "../options/table.js"
import type { Values } from "../options/values.js"
import * as scalars from "./scalars.js"
import { entriesOf, expected, type Path, problemAt, type Reader } from "./scalars.js"
import type { Value } from "./types.js"

let byName: ReadonlyMap<string, OptionEntry> | undefined

export const builtIn = (): ReadonlyMap<string, OptionEntry> =>
  (byName ??= new Map(
    Object.values<unknown>(Opt)
      .filter((option) => option instanceof OptionEntry)
      .map((entry) => [entry.name[0]!.toLowerCase() + entry.name.slice(1), entry])
  ))

/** Reports what one of the library's own checks refuses at a path. */
export const checkedAt = <A>(path: Path, check: () => A): A => {
  try {
    return check()
  } catch (thrown) {
    throw thrown instanceof Fault && typeof thrown.why !== "number" ? problemAt(path, thrown.why[1]) : thrown
  }
}

const record =
  (readers: Record<string, Reader<Value>>, required: ReadonlyArray<string>): Reader<Value> =>
  (input, path) => {
    const entries = entriesOf(input, path, Object.keys(readers), "field")
    const missing = required.find((name) => !entries.has(name))
    if (missing !== undefined) throw problemAt([...path, missing], "it is missing")
    return Object.fromEntries([...entries].map(([name, entry]) => [name, readers[name]!(...entry)]))
  }

const device: Reader<Value> = (input, path) =>
  /^\s*\d+\s*$/.test(String(input)) ? scalars.integer(0, maxInt)(input, path) : scalars.text(input, path)

const ip =
  (family: IpFamily, isGroup: boolean): Reader<Value> =>
  (input, path) =>
    checkedAt(path, () => {
      const address = ipOf(scalars.text(input, path), family)
      if (isGroup && !Addr.isMulticast(address))
        throw refuse("InvalidAddress", `${address} is not a multicast address`)
      return String(address)
    })

const instruction = record(
  {
    code: scalars.integer(0, 0xffff),
    jt: scalars.integer(0, 255),
    jf: scalars.integer(0, 255),
    k: scalars.integer(0, 0xffff_ffff)
  },
  ["code", "jt", "jf", "k"]
)

const read = (values: Values, input: unknown, path: Path): Value => {
  switch (values.type) {
    case "boolean":
    case "true":
      return scalars.boolean(input, path)
    case "integer":
      return scalars.integer(values.min, values.max)(input, path)
    case "duration":
      return scalars.duration(input, path)
    case "choice":
      return scalars.choice(values.names)(input, path)
    case "text":
      return scalars.text(input, path)
    case "interface":
      return device(input, path)
    case "orOff":
      return scalars.isOff(input) ? false : read(values.on, input, path)
    case "filter":
      if (!Array.isArray(input)) throw expected(path, "a list of instructions", input)
      return input.map((each, index) => instruction(each, [...path, index]))
    case "membership": {
      const needed = {
        group: ip(values.family, true),
        ...(values.hasSource && { source: ip(values.family, false) })
      }
      return record({ ...needed, interface: device }, Object.keys(needed))(
        typeof input === "string" ? { group: input } : input,
        path
      )
    }
  }
}

/** `families` are those that the socket may turn out to have. An option that suits one of them will do. */
export const readOptions = (
  input: unknown,
  path: Path,
  kind: Kind,
  families: ReadonlyArray<Family>
): Record<string, Value> => {
  const options: Record<string, Value> = {}
  for (const [name, [given, at]] of entriesOf(input, path, [...builtIn().keys()], "option")) {
    const { access, limits, use } = builtIn().get(name)!
    if (use === "readOnly") throw problemAt(at, "the option is read-only")
    if (
      !(limits.kinds?.includes(kind) ?? true) ||
      !families.some((family) => limits.families?.includes(family) ?? true)
    )
      throw problemAt(
        at,
        `the option does not apply to a ${kind} socket of the family ${families.join(" or ")}`
      )
    options[name] = read(access.values!, given, at)
    checkedAt(at, () => access.validate?.(phantom(options[name])))
  }
  return options
}
