// A description as text or bytes: JSON with comments, or an address alone.
import { isBytes, quote, unquote } from "@sockstate/addr/siblings"
import { printParseErrorCode, visit } from "jsonc-parser"
import type { SpecError } from "../model/errors.js"
import { decodeFile, problemIn } from "./encodings.js"
import { type Path, problemAt } from "./scalars.js"

/** In characters or bytes. The longest filter, spread over lines in UTF-16, takes a quarter of it. */
export const largestDocument = 4 * 1024 * 1024
export const deepestNesting = 16
export const mostWarnings = 16

export interface Document {
  readonly value: unknown
  readonly warnings: ReadonlyArray<string>
  /** Adds the line and column of the error's path. */
  readonly locate: (error: SpecError) => SpecError
}

const expectations: { readonly [code: string]: string } = {
  CloseBraceExpected: 'a "}" is missing',
  CloseBracketExpected: 'a "]" is missing',
  ColonExpected: 'a ":" is missing',
  CommaExpected: 'a "," is missing',
  EndOfFileExpected: "there is more after its end",
  InvalidCharacter: "a string holds a control character",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidNumberFormat: "a number is malformed",
  InvalidUnicode: "a \\u escape needs four hexadecimal digits",
  PropertyNameExpected: "a key in double quotes is missing",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfNumber: "a number is malformed",
  UnexpectedEndOfString: "a string is not closed",
  ValueExpected: "a value is missing"
}

/** What people write in place of JSON, by the word that the parser stopped at. */
const mistakes: ReadonlyArray<readonly [RegExp, string]> = [
  [/^#/, "a # comment is not allowed; write //"],
  [/^```/, "it is inside a Markdown fence"],
  [/^['`‘’“”]/, 'strings and keys take plain double quotes (")'],
  [/^[\0\ufffd]/, "it was read in the wrong encoding; give the file's bytes"],
  [/^\s/, "only plain spaces, tabs and line breaks may come between values"]
]

const syntaxProblem = (code: string, word: string, isOtherFormat: boolean): string =>
  mistakes.find(([pattern]) => pattern.test(word))?.[1] ??
  (isOtherFormat
    ? "to use YAML, TOML or another format, parse it first and give the object"
    : (expectations[code] ?? `${quote(word)} is no JSON value; text and keys need double quotes`))

type Container = Record<string, unknown>

const parseJson = (text: string): Document => {
  const top: Container = {}
  const [parents, warnings] = [[top], [] as Array<string>]
  const offsets = new Map<unknown, Map<string, number>>()
  const note = (name: string, offset: number): void => {
    const parent = parents.at(-1)
    offsets.set(parent, (offsets.get(parent) ?? new Map<string, number>()).set(name, offset))
  }
  let key = "value"
  const add = (value: unknown, offset: number): void => {
    const parent = parents.at(-1)!
    if (Array.isArray(parent)) note((key = String(parent.length)), offset)
    parent[key] = value
  }
  const begin = (container: object, offset: number): void => {
    add(container, offset)
    if (parents.push(container as Container) > deepestNesting + 1)
      throw problemIn(text, offset, `it is nested more than ${deepestNesting} deep`)
  }
  visit(
    text,
    {
      onObjectBegin: (offset) => begin(Object.create(null), offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void parents.pop(),
      onArrayEnd: () => void parents.pop(),
      onLiteralValue: add,
      onObjectProperty: (name, offset, _, line) => {
        if (name in parents.at(-1)! && warnings.length < mostWarnings)
          warnings.push(
            `A description of a socket gives ${quote(name)} again at line ${line + 1}. The last one counts.`
          )
        note((key = name), offset)
      },
      onError: (code, offset, length) => {
        const isOtherFormat =
          offsets.get(top.value) === undefined && (top.value === undefined || Array.isArray(top.value))
        const word = text.slice(offset, offset + length)
        const problem = syntaxProblem(printParseErrorCode(code), word, isOtherFormat && /^[\w-]/.test(word))
        throw problemIn(text, offset, `it is not JSON: ${problem}`)
      }
    },
    { allowTrailingComma: true, allowEmptyContent: true }
  )
  if (top.value === undefined) throw problemAt([], "it is empty but for comments")

  const offsetOf = (value: unknown, [first, ...rest]: Path): number | undefined => {
    const offset = first === undefined ? undefined : offsets.get(value)?.get(String(first))
    return offset === undefined ? undefined : (offsetOf((value as Container)[first!], rest) ?? offset)
  }
  const locate = (error: SpecError): SpecError => {
    const offset = offsetOf(top.value, error.path)
    return offset === undefined ? error : problemIn(text, offset, error.problem, error.path)
  }
  return { value: top.value, warnings, locate }
}

/** No address looks like this. `//run/a` and `/*` alone are paths. */
const isDocument = (text: string): boolean =>
  /^([{#\ufffd]|\[\s*["'{[\]]|\/\/(\s|$)|[\w-]{1,64}\s{0,64}(=|:\s))/.test(text) ||
  (text.startsWith("/*") && text.includes("*/")) ||
  (text.startsWith("//") && text.includes("{")) ||
  (/[\r\n]/.test(text) && !/^(@|\0|unix:)/.test(text) && !isList(text))

/** Addresses to dial, with a line for each. */
const isList = (text: string): boolean => !/[/{#=]/.test(text) && text.includes(",")

const plain = (value: unknown): Document => ({ value, warnings: [], locate: (error) => error })

export const readDocument = (input: unknown): Document => {
  const given = input instanceof ArrayBuffer && input.byteLength > 0 ? new Uint8Array(input) : input
  if (typeof given !== "string" && !isBytes(given)) return plain(given)
  if (given.length > largestDocument)
    throw problemAt([], `it is larger than ${largestDocument / 2 ** 20} MiB`)
  const text = (typeof given === "string" ? given : decodeFile(given)).replace(/^\ufeff+/, "").trimEnd()
  const bare = unquote(text)
  if (bare === "") throw problemAt([], "it is empty")
  if (bare !== text.trimStart() && /^[{[]/.test(bare) && isDocument(bare))
    // In an env file's double quotes, those inside are escaped.
    return parseJson(/^[{[]\s*\\"/.test(bare) ? bare.replace(/\\(["\\])/g, "$1") : bare)
  // Whatever `trim` takes may come first, and the lines stay as they are.
  if (isDocument(text.trimStart()))
    return parseJson(text.replace(/^\s+/, (lead) => lead.replace(/[^\r\n]/g, " ")))
  if (bare.includes(" # ")) throw problemAt([], "it ends in a # comment")
  return plain(text)
}
