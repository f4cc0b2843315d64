// Following a path among a host's socket files. Whatever else a path passes through is a directory.
import { Buffer } from "node:buffer"
import { sep } from "node:path"

/** Each byte as one character. A path of Windows becomes one from the root. */
const textOf = (path: Uint8Array): string => {
  const text = Buffer.from(path).toString("latin1")
  return sep === "/" ? text : text.replaceAll(sep, "/").replace(/^[a-z]:/i, "/$&")
}

// The real one, since that is what a program makes its absolute paths from.
const workingDirectory = (): string => textOf(Buffer.from(process.cwd()))

const fromRoot = (text: string): string => (text.startsWith("/") ? text : `${workingDirectory()}/${text}`)

export const absolute = (path: Uint8Array): Uint8Array => Buffer.from(fromRoot(textOf(path)), "latin1")

export interface Followed {
  /** The same for every spelling of the path. */
  readonly key: string
  /** It uses a socket file as a directory. */
  readonly passesFile: boolean
  /** It ends in a slash. */
  readonly mustBeDirectory: boolean
  /** Whether its spelling, the working directory or a file below it shows it to be one. */
  readonly isDirectory: () => boolean
}

export const follow = (path: Uint8Array, files: ReadonlyMap<string, unknown>): Followed => {
  const text = fromRoot(textOf(path))
  const names = text.split("/").filter((name) => name !== "")
  let [key, passesFile] = ["", false]
  for (const name of names) {
    passesFile ||= files.has(key)
    if (name === "..") key = key.slice(0, Math.max(key.lastIndexOf("/"), 0))
    else if (name !== ".") key += `/${name}`
  }
  const isDirectory = (): boolean =>
    /^\.\.?$/.test(names.at(-1) ?? ".") ||
    [`${workingDirectory()}/`, ...files.keys()].some((below) => below.startsWith(`${key}/`))
  return { key, passesFile, mustBeDirectory: text.endsWith("/"), isDirectory }
}
