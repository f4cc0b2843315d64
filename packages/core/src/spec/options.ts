// The `options` of a description, read by each option's own table entry.
import { Addr } from "@sockstate/addr"
import { maxInt } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { Family, IpFamily, Kind } from "../model/types.js"
import { ipOf } from "../names/interfaces.js"
import { mostInstructions } from "../options/codecs.js"
import type { Values } from "../options/values.js"
import { builtIn, cNames, optionNames } from "./optionNames.js"
import { duration, isBareNumber, size } from "./quantities.js"
import * as scalars from "./scalars.js"
import { checkedAt, entriesOf, expected, type Path, problemAt, type Reader } from "./scalars.js"
import type { Value } from "./types.js"

const record =
  (readers: Record<string, Reader<Value>>, optional?: string): Reader<Value> =>
  (input, path) => {
    const entries = entriesOf(input, path, Object.keys(readers), "field")
    const missing = Object.keys(readers).find((name) => name !== optional && !entries.has(name))
    if (missing !== undefined) throw problemAt([...path, missing], "it is missing")
    return Object.fromEntries([...entries].map(([name, entry]) => [name, readers[name]!(...entry)]))
  }

const device: Reader<Value> = (input, path) =>
  /^\d+$/.test(scalars.word(input) ?? "")
    ? scalars.integer(0, maxInt)(input, path)
    : scalars.text(input, path)

const ip =
  (family: IpFamily, isGroup: boolean): Reader<Value> =>
  (input, path) =>
    checkedAt(path, () => {
      const address = ipOf(scalars.text(input, path), family)
      if (isGroup && !Addr.isMulticast(address))
        throw refuse("InvalidAddress", `${address} is not a multicast address`)
      return String(address)
    })

const instruction = record({
  code: scalars.integer(0, 0xffff),
  jt: scalars.integer(0, 255),
  jf: scalars.integer(0, 255),
  k: scalars.integer(0, 0xffff_ffff)
})

const read = (values: Values, input: unknown, path: Path): Value => {
  switch (values.type) {
    case "boolean":
    case "true":
      return scalars.boolean(input, path)
    case "integer":
      return (values.isSize ? size : scalars.integer)(values.min, values.max)(input, path)
    case "duration":
      return duration(input, path)
    case "choice":
      return scalars.choice(values.names)(input, path)
    case "text":
      return scalars.text(input, path)
    case "interface":
      return device(input, path)
    case "orOff":
      if (values.takesTrue && scalars.isOn(input)) return true
      return scalars.isOff(input) ? false : read(values.on, input, path)
    case "filter":
      if (!Array.isArray(input)) throw expected(path, "a list of instructions", input)
      if (input.length > mostInstructions)
        throw problemAt(path, `it has more than ${mostInstructions} instructions`)
      return Array.from(input, (each, index) => instruction(each, [...path, index]))
    case "membership": {
      const source = values.hasSource ? { source: ip(values.family, false) } : undefined
      const membership = record({ group: ip(values.family, true), ...source, interface: device }, "interface")
      return membership(typeof input === "string" ? { group: input } : input, path)
    }
  }
}

/** In C a time is a bare number in the option's own unit, and zero mostly means off. */
const readAsInC = (cName: string, values: Values, input: unknown, path: Path): Value => {
  if (cName === "SO_KEEPALIVE" && scalars.word(input) === "1") return true
  const on = values.type === "orOff" ? values.on : values
  const allowsZero = ("minMillis" in on && on.minMillis === 0) || ("min" in on && on.min === 0)
  if (scalars.word(input) === "0")
    return read(values, values.type === "orOff" && !allowsZero ? false : 0, path)
  if (on.type === "duration" && isBareNumber(input) && cName !== "TCP_USER_TIMEOUT")
    throw problemAt(
      path,
      `a bare number is milliseconds here but not in C, so give its unit, as in "${scalars.word(input)}s"`
    )
  return read(values, input, path)
}

/** `families` are those that the socket may turn out to have. An option that suits one of them will do. */
export const readOptions = (
  input: unknown,
  path: Path,
  kind: Kind,
  families: ReadonlyArray<Family>
): Record<string, Value> => {
  const options: Record<string, Value> = {}
  const entries = entriesOf(input, path, optionNames(), "option")
  for (const [spelling, [given, at]] of entries) {
    const name = cNames().get(spelling) ?? spelling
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
    const value =
      name === spelling ? read(access.values!, given, at) : readAsInC(spelling, access.values!, given, at)
    checkedAt(at, () => access.validate?.(phantom(value)))
    const before = options[name] ?? value
    // In C, keep-alive is a switch and a time.
    const isPair = name === "keepAlive" && !entries.has(name) && typeof before !== typeof value
    if (!isPair && before !== value) throw problemAt(at, `${name} is given twice`)
    options[name] = isPair && (before === false || value === true) ? before : value
  }
  return options
}
