// A file's bytes as text.
import { Buffer } from "node:buffer"
import { Flaw } from "../codec/Flaw.js"
import { textOf } from "../codec/text.js"
import { SpecError } from "../model/errors.js"
import { type Path, problemAt } from "./scalars.js"

/** An error with the line and column of an offset in the text. Both count from 1. */
export const problemIn = (text: string, offset: number, problem: string, path: Path = []): SpecError => {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  return new SpecError({ path, problem, line: lines.length, column: lines.at(-1)!.length + 1 })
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
    throw problemIn(text.slice(1), lone - 1, "it is not valid UTF-16")
  }
  if (copy.includes(0))
    throw problemAt([], `it has NUL bytes, as UTF-16 without a byte order mark has; ${saveAs}`)
  try {
    return textOf(copy, 0, copy.length)
  } catch (thrown) {
    if (!(thrown instanceof Flaw)) throw thrown
    const before = copy.toString("utf8", 0, thrown.offset)
    throw problemIn(before, before.length, `it is not UTF-8; ${saveAs}`)
  }
}
