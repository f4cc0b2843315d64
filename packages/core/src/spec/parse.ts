// The one parser of descriptions, which every schema and Config reader wraps.
import { Addr } from "@sockstate/addr"
import { escape, maxPort, readDecimal } from "@sockstate/addr/siblings"
import { toAddress } from "../abi/address.js"
import { ipFamilies } from "../model/allowed.js"
import { maxInt } from "../model/arguments.js"
import { SpecError } from "../model/errors.js"
import type { Family, Kind } from "../model/types.js"
import { inputsOf, needsLookup } from "../names/resolving.js"
import { checkedAt, readOptions } from "./options.js"
import * as scalars from "./scalars.js"
import { entriesOf, expected, type Path, problemAt, type Reader } from "./scalars.js"
import type { Dialler, Listener, Receiver } from "./types.js"

/** The descriptions, by the names that their schemas and Config readers have. */
export interface Specs {
  /** A TCP or Unix stream listener. */
  readonly Listener: Listener
  /** A TCP or Unix stream connection. */
  readonly Dialler: Dialler
  /** A UDP or Unix datagram socket. */
  readonly Receiver: Receiver
}

const port = scalars.integer(0, maxPort)

const oneAddress: Reader<string> = (input, path) => {
  const text = scalars.text(input, path)
  if (!needsLookup(text)) {
    const address = checkedAt(path, () => toAddress(text))
    if (address.family === "other") throw expected(path, "an IP or Unix address", input)
    return String(address)
  }
  const number = readDecimal(text.slice(text.lastIndexOf(":") + 1), "port", maxPort)
  if (typeof number === "string") throw problemAt(path, number)
  return text
}

const localAddress: Reader<string | number> = (input, path) =>
  typeof input === "number" || /^\s*\d+\s*$/.test(String(input)) ? port(input, path) : oneAddress(input, path)

const remoteAddress: Reader<string | ReadonlyArray<string>> = (input, path) => {
  // A comma may be part of a path, but never of an IP address or a name.
  const list =
    typeof input === "string" && /^[^/@]*,[^/@]*$/.test(input) && !input.includes("unix:")
      ? input.split(",")
      : input
  if (!Array.isArray(list)) return oneAddress(list, path)
  return checkedAt(path, () => inputsOf(list)).map((each, index) => {
    const address = oneAddress(each, [...path, index])
    if (familiesOf(address).includes("unix"))
      throw problemAt([...path, index], "only IP addresses and names can be listed")
    return address
  })
}

export const familiesOf = (address: string | number | ReadonlyArray<string>): ReadonlyArray<Family> => {
  if (typeof address === "object") return address.flatMap(familiesOf)
  if (typeof address === "string" && !needsLookup(address)) return [toAddress(address).family]
  return String(address).startsWith("[") ? ["ipv6"] : ipFamilies
}

const atLeast =
  (millis: number): Reader<number> =>
  (input, path) => {
    const value = scalars.duration(input, path)
    if (value < millis) throw expected(path, `at least ${millis} ms`, input)
    return value
  }

type Fields = Record<string, readonly [read: Reader<unknown>, onlyFor?: "a path" | "IP"]>

const family = [scalars.choice(ipFamilies), "IP"] as const
const bound: Fields = {
  family,
  mode: [scalars.mode, "a path"],
  reclaimStale: [scalars.boolean, "a path"],
  removeOnClose: [scalars.boolean, "a path"]
}

const shapes: { readonly [Name in keyof Specs]: readonly [Kind, Reader<Specs[Name]["address"]>, Fields] } = {
  Listener: ["stream", localAddress, { ...bound, backlog: [scalars.integer(0, maxInt)] }],
  Receiver: ["datagram", localAddress, bound],
  Dialler: [
    "stream",
    remoteAddress,
    {
      family,
      timeout: [atLeast(1)],
      attemptTimeout: [atLeast(1), "IP"],
      attemptDelay: [atLeast(10), "IP"],
      strategy: [scalars.choice(["happyEyeballs", "inOrder"]), "IP"]
    }
  ]
}

/** Text is JSON or an address. `trim` also removes a byte-order mark. */
const objectOf = (input: unknown): unknown => {
  if (typeof input !== "string" || !input.trim().startsWith("{"))
    return typeof input === "string" || typeof input === "number" ? { address: input } : input
  try {
    return JSON.parse(input.trim())
  } catch (error) {
    throw problemAt([], `it is not JSON: ${escape((error as Error).message)}`)
  }
}

const addressIn = (entries: Map<string, [unknown, Path]>): [unknown, Path] => {
  const [address, host, portEntry] = ["address", "host", "port"].map((name) => entries.get(name))
  if (address !== undefined && (host ?? portEntry) !== undefined)
    throw problemAt((host ?? portEntry)![1], "give either address, or host and port")
  if (address !== undefined) return address
  if (portEntry === undefined) throw problemAt([host === undefined ? "address" : "port"], "it is missing")
  if (host === undefined) return [port(...portEntry), portEntry[1]]
  const name = scalars.text(...host)
  return [
    `${name.includes(":") && !name.startsWith("[") ? `[${name}]` : name}:${port(...portEntry)}`,
    host[1]
  ]
}

const read = (name: keyof Specs, input: unknown): object => {
  const [kind, readAddress, fields] = shapes[name]
  const entries = entriesOf(
    objectOf(input),
    [],
    ["address", "host", "port", ...Object.keys(fields), "options"],
    "field"
  )
  const address = readAddress(...addressIn(entries))
  let families = [...new Set(familiesOf(address))]
  const isUnix = families.includes("unix")
  const applies = { IP: !isUnix, "a path": isUnix && Addr.unsafeParse(String(address))._tag === "UnixPath" }
  const spec: Record<string, unknown> = { address }
  for (const [field, [readField, onlyFor]] of Object.entries(fields)) {
    const entry = entries.get(field)
    if (entry === undefined) continue
    if (onlyFor !== undefined && !applies[onlyFor]) throw problemAt(entry[1], `it applies only to ${onlyFor}`)
    spec[field] = readField(...entry)
  }
  families = families.filter((each) => each === (spec["family"] ?? each))
  if (families.length === 0) throw problemAt(entries.get("family")![1], "the address is of the other family")
  const options = entries.get("options")
  return options === undefined ? spec : { ...spec, options: readOptions(...options, kind, families) }
}

export const parseSpec = <Name extends keyof Specs>(name: Name, input: unknown): Specs[Name] | SpecError => {
  try {
    return read(name, input) as Specs[Name]
  } catch (thrown) {
    if (thrown instanceof SpecError) return thrown
    throw thrown
  }
}

/** Builds one thing for each description. The caller states the mapped type, which TypeScript cannot derive. */
export const fromSpecs = <Built extends Record<keyof Specs, unknown>>(
  build: (name: keyof Specs) => unknown
): Built => Object.fromEntries(Object.keys(shapes).map((name) => [name, build(name as keyof Specs)])) as Built
