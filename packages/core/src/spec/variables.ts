// The variables under a prefix are shared with the platform and the app. This picks those of the description.
import { isBlank, unquote } from "@sockstate/addr/siblings"
import { SpecError } from "../model/errors.js"
import { addressParts } from "./addresses.js"
import { meantBy } from "./misspellings.js"
import { optionNames } from "./optionNames.js"
import { keysOf, parseSpec, type Specs } from "./parse.js"
import { fold } from "./scalars.js"

export type Leaf = readonly [path: ReadonlyArray<string>, value: string]

export interface Variable {
  /** Its name after the prefix, as the provider cut it. It is empty for the prefix itself. */
  readonly segments: ReadonlyArray<string>
  /** Its place in the description. */
  readonly path: ReadonlyArray<string>
  readonly value: string
}

/** A variable that is not read, and why. It holds no value, since that may be a secret. */
export interface Ignored {
  readonly segments: ReadonlyArray<string>
  readonly reason: string
  /** It gets no warning, and is mentioned only if the description is refused. */
  readonly isExpected?: boolean
}

export const isIndex = (segment: string): boolean => /^\d+$/.test(segment)

const regroup = (segments: ReadonlyArray<string>): ReadonlyArray<string> => {
  if (segments.length === 0) return ["address"]
  if (fold(segments[0]!) === "address") return segments
  if (fold(segments[0]!) !== "options") return [segments.join("_")]
  const names = optionNames().map(fold)
  let end = segments.length
  while (end > 1 && !names.includes(fold(segments.slice(1, end).join("")))) end--
  // What follows an option's name must be a field of its value, or else the name was misspelt.
  if (end === 1 || !/^(group|source|interface|\d+|)$/i.test(segments[end] ?? "")) end = segments.length
  return [segments[0]!, segments.slice(1, end).join("_"), ...segments.slice(end)].filter(
    (segment) => segment !== ""
  )
}

const variableOf = ([given, value]: Leaf): Variable => {
  const segments = given.flatMap((segment) => segment.split(/[[\]]+/)).filter((segment) => segment !== "")
  return { segments, path: regroup(segments), value }
}

const keyOf = ({ path }: Variable): string => fold(path[0]!)

const isKnown = (variable: Variable, keys: ReadonlyArray<string>): boolean => {
  const [key, ...rest] = variable.path.map(fold)
  if (key === "options") return optionNames().some((name) => fold(name) === rest[0])
  if (key === "address") return /^(\d+|(\d+ )?(host|port|path))?$/.test(rest.join(" "))
  return keys.some((name) => fold(name) === key)
}

/** Kubernetes and Docker's links set `NAME_PORT=tcp://192.0.2.1:80` for each service. */
const isServiceLink = ({ path, value }: Variable): boolean =>
  fold(path.at(-1)!) === "port" && /^(tcp|udp|sctp):\/\//.test(unquote(value))

/** `NAME` or `NAME_ADDRESS` outranks a list and `NAME_ADDRESS_HOST`, which outrank `NAME_HOST`. */
const rankOf = (variable: Variable): number | undefined => {
  if (keyOf(variable) === "address") return variable.path.length === 1 ? 0 : 1
  return addressParts.includes(keyOf(variable)) ? 2 : undefined
}

/** Only what is complete outranks anything: an address, a list, a path, or a host with a port. */
const bestRank = (name: keyof Specs, variables: ReadonlyArray<Variable>): number => {
  const namesAt = (rank: number): Array<string> =>
    variables.filter((each) => rankOf(each) === rank).map(({ path }) => fold(path.at(-1)!))
  const whole = variables.find((each) => rankOf(each) === 0)
  if (whole !== undefined) {
    const { outcome } = parseSpec(name, whole.value)
    // A port alone means every interface, which whoever also set a host did not intend.
    const isWidened = (address: unknown): boolean =>
      typeof address === "number" && [...namesAt(1), ...namesAt(2)].includes("host")
    return outcome instanceof SpecError || isWidened(outcome.address) ? Infinity : 0
  }
  const parts = namesAt(1)
  const isComplete =
    parts.some((part) => part === "path" || isIndex(part)) ||
    (parts.includes("host") && parts.includes("port"))
  return isComplete ? 1 : Infinity
}

/** Sorts the variables under a prefix. One that is empty, or plainly another's, is in neither list. */
export const pickVariables = (
  name: keyof Specs,
  leaves: ReadonlyArray<Leaf>
): readonly [own: ReadonlyArray<Variable>, ignored: ReadonlyArray<Ignored>] => {
  const keys = keysOf(name)
  const all = leaves.filter(([, value]) => !isBlank(value)).map(variableOf)
  const known = all.filter((each) => isKnown(each, keys) && !isServiceLink(each))
  // Beside NAME_ADDRESS, a NAME that holds no description is the app's, as in REDIS=true.
  const hasAddress = known.some((each) => each.segments.length > 0 && keyOf(each) === "address")
  const stray = known.find(
    ({ segments, value }) =>
      hasAddress && segments.length === 0 && parseSpec(name, value).outcome instanceof SpecError
  )
  const candidates = known.filter((each) => each !== stray)
  const best = bestRank(name, candidates)
  const own = new Set(candidates.filter((each) => (rankOf(each) ?? 0) <= best))
  const isLinked = all.some(({ segments }) => fold(segments.join("")) === "servicehost")

  const ignored = all.flatMap((variable): Array<Ignored> => {
    const { segments } = variable
    if (own.has(variable)) return []
    if (variable === stray) return [{ segments, reason: "it holds no description, and ADDRESS is set" }]
    if (isKnown(variable, keys)) {
      if (!isServiceLink(variable)) return [{ segments, reason: "the address is given in full without it" }]
      const reason = "it holds a URL, as Kubernetes sets for a service; give the address in ADDRESS"
      return [{ segments, reason, isExpected: isLinked || best !== Infinity }]
    }
    const meant = meantBy(
      segments,
      keys.filter((key) => key !== "options")
    )
    if (meant !== undefined) return [{ segments, reason: `it may be a misspelling of ${meant}` }]
    return keyOf(variable) === "options" ? [{ segments, reason: "it names no socket option" }] : []
  })
  return [[...own], ignored]
}
