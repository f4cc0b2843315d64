// A file's bytes as text.
import { Buffer } from "node:buffer"
import { Flaw } from "../codec/Flaw.js"
import { textOf } from "../codec/text.js"
import { SpecError } from "../model/errors.js"
import { problemAt } from "./scalars.js"

/** Both count from 1. */
export const placeIn = (text: string, offset: number): { readonly line: number; readonly column: number } => {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  return { line: lines.length, column: lines.at(-1)!.length + 1 }
}

const saveAs = "save it as UTF-8"

export const decodeFile = (bytes: Uint8Array): string => {
  const copy = Buffer.from(bytes)
  const mark = copy.toString("hex", 0, 4)
  if (mark === "fffe0000" || mark === "0000feff") throw problemAt([], `it is UTF-32; ${saveAs}`)
  if (/^(fffe|feff)/.test(mark)) {
    if (copy.length % 2 === 1) throw problemAt([], "it is UTF-16, and ends in the middle of a character")
    const text = (mark.startsWith("feff") ? copy.swap16() : copy).toString("utf16le")
    const lone = text.search(/[\ud800-\udfff]/u)
    if (lone < 0) return text
    throw new SpecError({ path: [], problem: "it is not valid UTF-16", ...placeIn(text.slice(1), lone - 1) })
  }
  if (copy.includes(0))
    throw problemAt([], `it has NUL bytes, as UTF-16 without a byte order mark has; ${saveAs}`)
  try {
    return textOf(copy, 0, copy.length)
  } catch (thrown) {
    if (!(thrown instanceof Flaw)) throw thrown
    const before = copy.toString("utf8", 0, thrown.offset)
    throw new SpecError({
      path: [],
      problem: `it is not UTF-8; ${saveAs}`,
      ...placeIn(before, before.length)
    })
  }
}
