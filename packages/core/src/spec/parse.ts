// The one parser of descriptions, which every schema and Config reader wraps.
import { Addr } from "@sockstate/addr"
import { isBytes, type Use } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { ipFamilies } from "../model/allowed.js"
import { maxInt } from "../model/arguments.js"
import { SpecError } from "../model/errors.js"
import type { Kind } from "../model/types.js"
import { uses } from "../names/spelled.js"
import { addressParts, familiesOf, readAddress } from "./addresses.js"
import { type Document, readDocument } from "./document.js"
import { readOptions } from "./options.js"
import { duration } from "./quantities.js"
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

const atLeast =
  (millis: number): Reader<number> =>
  (input, path) => {
    const value = duration(input, path)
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

const shapes: { readonly [Name in keyof Specs]: readonly [Kind, Use, Fields] } = {
  Listener: ["stream", uses.tcpLocal, { ...bound, backlog: [scalars.integer(0, maxInt)] }],
  Receiver: ["datagram", uses.udpLocal, bound],
  Dialler: [
    "stream",
    uses.tcpPeer,
    {
      family,
      timeout: [atLeast(1)],
      attemptTimeout: [atLeast(1), "IP"],
      attemptDelay: [atLeast(10), "IP"],
      strategy: [scalars.choice(["happyEyeballs", "inOrder"]), "IP"]
    }
  ]
}

/** Anything but an object stands for its address. */
const objectOf = (input: unknown, use: Use): unknown =>
  typeof input === "string" ||
  typeof input === "number" ||
  Addr.isAddr(input) ||
  (Array.isArray(input) && !use.isLocal)
    ? { address: input }
    : input

export const keysOf = (name: keyof Specs): ReadonlyArray<string> => [
  "address",
  ...addressParts,
  ...Object.keys(shapes[name][2]),
  "options"
]

/**
 * Told of a field that does not apply to the address and whose value is none of ours, as in `WEB_MODE=production`.
 * Where keys are shared with an app, such a field is the app's and is skipped.
 */
export type OnForeign = (path: Path) => void

const isReadable = (readField: Reader<unknown>, input: unknown): boolean => {
  try {
    readField(input, [])
    return true
  } catch {
    return false
  }
}

const read = (name: keyof Specs, input: unknown, onForeign?: OnForeign): object => {
  const [kind, use, fields] = shapes[name]
  const entries = entriesOf(objectOf(input, use), [], keysOf(name), "field")
  const address = readAddress(entries, use)
  let families = [...new Set(familiesOf(address))]
  const isUnix = families.includes("unix")
  const applies = { IP: !isUnix, "a path": isUnix && Addr.unsafeParse(String(address))._tag === "UnixPath" }
  const spec: Record<string, unknown> = { address }
  for (const [field, [readField, onlyFor]] of Object.entries(fields)) {
    const entry = entries.get(field)
    if (entry === undefined) continue
    if (onlyFor === undefined || applies[onlyFor]) spec[field] = readField(...entry)
    else if (onForeign !== undefined && !isReadable(readField, entry[0])) onForeign(entry[1])
    else throw problemAt(entry[1], `it applies only to ${onlyFor}`)
  }
  families = families.filter((each) => each === (spec["family"] ?? each))
  if (families.length === 0) throw problemAt(entries.get("family")![1], "the address is of the other family")
  const options = entries.get("options")
  return options === undefined ? spec : { ...spec, options: readOptions(...options, kind, families) }
}

/** A description, or why there is none; and what its author should hear of. */
export interface Parsed<A> {
  readonly outcome: A | SpecError
  readonly warn: Effect.Effect<void>
}

export const parseSpec = <Name extends keyof Specs>(
  name: Name,
  input: unknown,
  onForeign?: OnForeign
): Parsed<Specs[Name]> => {
  let document: Document | undefined
  try {
    const { value, warnings } = (document = readDocument(input))
    const warn = Effect.forEach(warnings, (each) => Effect.logWarning(each), { discard: true })
    return {
      outcome: read(name, value, onForeign) as Specs[Name],
      warn: warnings.length === 0 ? Effect.void : warn
    }
  } catch (thrown) {
    if (thrown instanceof SpecError) return { outcome: document?.locate(thrown) ?? thrown, warn: Effect.void }
    throw thrown
  }
}

export const isSpec = (name: keyof Specs, value: unknown): value is object =>
  typeof value === "object" && !isBytes(value) && !(parseSpec(name, value).outcome instanceof SpecError)

/** For a schema, whose error has a path of its own. */
export const problemOf = ({ column, line, problem }: SpecError): string =>
  line === undefined ? problem : `${problem} (line ${line}, column ${column})`

/** Builds one thing for each description. The caller states the mapped type, which TypeScript cannot derive. */
export const fromSpecs = <Built extends Record<keyof Specs, unknown>>(
  build: (name: keyof Specs) => unknown
): Built => Object.fromEntries(Object.keys(shapes).map((name) => [name, build(name as keyof Specs)])) as Built
