// Which key of a description an unknown name was probably meant to be.
import { optionNames } from "./optionNames.js"
import { fold } from "./scalars.js"

/** Whether that many insertions, deletions, substitutions or transpositions turn one text into the other. */
const isWithin = (edits: number, a: string, b: string): boolean => {
  if (a === b) return true
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false
  let at = 0
  while (a[at] === b[at]) at++
  const after = (inA: number, inB: number): boolean =>
    isWithin(edits - 1, a.slice(at + inA), b.slice(at + inB))
  return (
    after(1, 1) || after(1, 0) || after(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && after(2, 2))
  )
}

/** Many words are one edit from a short key, as `NODE` is from `MODE`, so there the first letter must match. */
const nearest = (given: string, names: ReadonlyArray<string>): string | undefined => {
  const isNear = (edits: number, name: string): boolean =>
    (name.length > 6 || (edits < 2 && (name.length > 4 || name[0] === given[0]))) &&
    isWithin(edits, given, name)
  return [0, 1, 2].flatMap((edits) => names.filter((name) => isNear(edits, fold(name))))[0]
}

const asVariable = (name: string): string => name.replace(/(?<=[a-z])[A-Z]/g, "_$&").toUpperCase()

const aliases = new Map([
  ["addr", "address"],
  ["hostname", "host"]
])

/** The key as a variable spells it, such as `OPTIONS_NO_DELAY`. */
export const meantBy = (segments: ReadonlyArray<string>, keys: ReadonlyArray<string>): string | undefined => {
  const [given, first] = [fold(segments.join("")), fold(segments[0]!)]
  const key = aliases.get(given) ?? nearest(given, [...keys, "addressHost", "addressPort", "addressPath"])
  if (key !== undefined) return asVariable(key)
  // Without OPTIONS before it, a name of one word, such as TTL, is more likely the app's.
  const option =
    /^opts?$/.test(first) || isWithin(2, first, "options")
      ? nearest(given.slice(first.length), optionNames())
      : optionNames().find((name) => /[A-Z]/.test(name) && fold(name) === given)
  return option === undefined ? undefined : `OPTIONS_${asVariable(option)}`
}
