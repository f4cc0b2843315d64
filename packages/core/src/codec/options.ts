// Reading the options of the built-in codecs. One that a codec cannot honour is refused.
import { flag, oneOf } from "../model/arguments.js"
import { Flaw } from "./Flaw.js"
import { limitOf } from "./Format.js"
import { type Charset, latin1, lenientUtf8, utf8 } from "./text.js"

const names = [
  "tooLong",
  "unterminated",
  "keepDelimiter",
  "keepLengthField",
  "invalid",
  "encoding",
  "parse"
] as const

type Name = (typeof names)[number]
type Given = ({ readonly [name in Name]?: unknown } & Parameters<typeof limitOf>[0]) | undefined

/** How a codec finds its frames. */
export interface Framing {
  readonly maxBytes: number
  readonly skipsTooLong: boolean
  readonly deliversUnterminated: boolean
  /** Whether a value includes its delimiter or its length field. */
  readonly keepsFraming: boolean
}

/** The defaults, with a limit. */
export const plainFraming = (maxBytes: number): Framing => ({
  maxBytes,
  skipsTooLong: false,
  deliversUnterminated: false,
  keepsFraming: false
})

/** It refuses the options of other codecs, which are those that `taken` does not list. */
export const framingOf = (codec: string, options: Given, taken: ReadonlyArray<Name>): Framing => {
  for (const name of names)
    if (options?.[name] !== undefined && !taken.includes(name))
      throw new Flaw("InvalidArgument", `${name} is not an option of Codec.${codec}`)
  return {
    maxBytes: limitOf(options),
    skipsTooLong: oneOf("tooLong", options?.tooLong ?? "fail", ["fail", "skip"]) === "skip",
    deliversUnterminated:
      oneOf("unterminated", options?.unterminated ?? "fail", ["fail", "deliver"]) === "deliver",
    keepsFraming:
      flag("keepDelimiter", options?.keepDelimiter ?? false) ||
      flag("keepLengthField", options?.keepLengthField ?? false)
  }
}

export const charsetOf = (options: Given): Charset => {
  const replaces = oneOf("invalid", options?.invalid ?? "fail", ["fail", "replace"]) === "replace"
  if (oneOf("encoding", options?.encoding ?? "utf8", ["utf8", "latin1"]) === "utf8")
    return replaces ? lenientUtf8 : utf8
  if (!replaces) return latin1
  throw new Flaw("InvalidArgument", `invalid: "replace" has no effect on Latin-1, where every byte is valid`)
}

export const endingOf = (ending: unknown, { keepsFraming }: Framing): "\n" | "\r\n" => {
  if (ending !== undefined && keepsFraming)
    throw new Flaw("InvalidArgument", "ending has no effect with keepDelimiter, where a line brings its own")
  return oneOf("ending", ending ?? "\n", ["\n", "\r\n"])
}
