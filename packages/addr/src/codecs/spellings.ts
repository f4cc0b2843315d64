// Addresses as people write them, turned into the strict text. Each function that can fail gives an `AddressError`.
import { AddressError } from "../model/AddressError.js"
import { isIp } from "../model/guards.js"
import { invalid, type Outcome } from "../model/outcome.js"
import { describe, quote } from "../model/quote.js"
import { Value } from "../model/Value.js"
import { maxPort, readDecimal } from "./ipText.js"
import { isUnixText } from "./unixText.js"

/** Room for the longest address in quotes and spaces. Longer text is left for the strict parser to refuse. */
const longestSpelling = 1024

const closers: { readonly [opener: string]: string } = { '"': '"', "'": "'", "`": "`", "“": "”", "‘": "’" }

/** Without the spaces around it, or the quotes that an env file left. */
export const unquote = (text: string): string => {
  let bare = text.trim()
  while (bare.length > 1 && closers[bare[0]!] === bare.at(-1)) bare = bare.slice(1, -1).trim()
  return bare
}

/** Whether a variable holds nothing but spaces or empty quotes, as a template leaves for a value that is not set. */
export const isBlank = (text: string): boolean => unquote(text) === ""

/** What an address is wanted for. */
export interface Use {
  /** Those that may come before `://`. The first is the call's own. */
  readonly schemes: ReadonlyArray<string>
  /** Whether a port alone will do, for every interface. */
  readonly isLocal: boolean
}

const schemeOf = (text: string): string | undefined =>
  /^([a-z][a-z\d+.-]{0,30}):\/\//i.exec(text)?.[1]!.toLowerCase()

const wrongScheme = (text: string, scheme: string, { schemes }: Use): AddressError =>
  invalid(
    text,
    ["tcp", "udp", "tls", "unix"].includes(scheme)
      ? `it says ${scheme}://, and this needs a ${schemes[0]} address`
      : `${scheme}:// makes it a URL, and this needs ${schemes[0] === "unix" ? "a path" : `"host:port"`}`
  )

const portAlone = (given: unknown, port: string, { isLocal }: Use): Outcome<number> => {
  const number = readDecimal(port, "port", maxPort)
  if (typeof number === "string") return invalid(given, number)
  return isLocal
    ? number
    : invalid(given, `the host is missing; write "localhost:${number}" for this machine`)
}

const cleanText = (text: string, use: Use): Outcome<string | number> => {
  if (text.length > longestSpelling) return text
  const bare = unquote(text)
  if (isUnixText(bare)) return bare
  const scheme = schemeOf(bare)
  if (scheme === "unix") return `unix${bare.slice(4)}`
  if (scheme !== undefined && !use.schemes.includes(scheme)) return wrongScheme(text, scheme, use)
  const rest = scheme === undefined ? bare : bare.slice(scheme.length + 3).replace(/\/$/, "")
  if (scheme !== undefined && /[/@?#]/.test(rest))
    return invalid(text, `only a host and a port may follow ${scheme}://`)
  if (/\s#/.test(rest)) return invalid(text, "it ends in a # comment")
  const port = /^(?:\*?:)?(\d+)$/.exec(rest)?.[1]
  if (port !== undefined) return portAlone(text, port, use)
  // A URL escapes the sign of a zone.
  return scheme === undefined ? rest : rest.replace(/%25(?=[^\]])/, "%")
}

/** A path may be any text, so this takes away only what no path was meant to have. */
const cleanPath = (text: string, use: Use): Outcome<string> => {
  if (text.length > longestSpelling) return text
  const bare = unquote(text)
  const isWrapped = bare !== text.trim() || (/^\s/.test(text) && isUnixText(bare))
  const path = isWrapped ? bare : text.replace(/\r?\n$|\r$/, "")
  const scheme = schemeOf(path)
  return scheme === undefined || scheme === "unix" ? path : wrongScheme(text, scheme, use)
}

const joined = (host: unknown, port: unknown, use: Use): Outcome<string | number> => {
  const name = typeof host === "string" ? unquote(host) : isIp(host) ? String(host) : (host ?? "")
  if (typeof name !== "string") return invalid(host, `the host must be text, not ${describe(host)}`)
  if (typeof port !== "string" && typeof port !== "number")
    return invalid(name, `the port must be a number or text, not ${describe(port)}`)
  const digits = unquote(String(port))
  if (name === "" || name === "*") return portAlone(`${name}:${digits}`, digits, use)
  if (/^[^:]*:\d*$|\]:|\//.test(name))
    return invalid(name, "the host must have no port, scheme or path of its own")
  return `${name.includes(":") && !name.startsWith("[") ? `[${name}]` : name}:${digits}`
}

const cleanObject = (input: object, use: Use): Outcome<string | number | object> => {
  const { address, host, hostname, href, path, port } = input as { readonly [field: string]: unknown }
  if (typeof href === "string") return clean(href, use) as Outcome<string | number>
  const name = host ?? hostname ?? address
  if ((path ?? undefined) === undefined) return (name ?? port) === undefined ? input : joined(name, port, use)
  if ((name ?? port ?? undefined) !== undefined) return invalid(input, "give either path, or host and port")
  if (typeof path !== "string") return invalid(input, `the path must be text, not ${describe(path)}`)
  const text = cleanPath(path, { ...use, schemes: ["unix"] })
  return text instanceof AddressError || isUnixText(text) || text === "" ? text : `./${text}`
}

/** The strict text or a name with its port; a number for a port alone; or whatever else was given, as it is. */
export const clean = (input: unknown, use: Use): unknown => {
  if (typeof input === "string")
    return use.schemes[0] === "unix" ? cleanPath(input, use) : cleanText(input, use)
  if (typeof input === "number" && !use.isLocal) return portAlone(input, String(input), use)
  if (input === undefined)
    return invalid(input, "it is undefined, as an environment variable is that was not set")
  const isRecord = typeof input === "object" && input !== null && !Array.isArray(input) && !Value.is(input)
  return isRecord ? cleanObject(input, use) : input
}

export const anyUse: Use = { schemes: ["tcp", "udp"], isLocal: true }

/** For the strict parsers: what to write instead, if the input is one of these spellings. */
export const adviceOn = (input: unknown): string | undefined => {
  const meant = clean(input, anyUse)
  if (meant instanceof AddressError) return meant.problem
  if (typeof meant === "number")
    return `the IP address is missing; write "[::]:${meant}" or "0.0.0.0:${meant}" for every interface`
  if (meant === input || meant === "" || typeof meant !== "string") return undefined
  const oddity =
    typeof input !== "string"
      ? "it is not a string"
      : input.trim() === meant
        ? "it contains white space"
        : schemeOf(input.trim()) === undefined
          ? "it is in quotes"
          : "it has a scheme"
  return `${oddity}; write ${quote(meant)}`
}
