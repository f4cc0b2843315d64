// The `address` of a description, in any of its spellings.
import { Addr } from "@sockstate/addr"
import { maxPort, readDecimal, unquote, type Use } from "@sockstate/addr/siblings"
import { toAddress } from "../abi/address.js"
import { ipFamilies } from "../model/allowed.js"
import type { Family } from "../model/types.js"
import { inputsOf, maxInputs, needsLookup } from "../names/resolving.js"
import { respelled } from "../names/spelled.js"
import * as scalars from "./scalars.js"
import { checkedAt, type Entries, entriesOf, expected, type Path, problemAt } from "./scalars.js"

export const addressParts = ["host", "port", "path"]

const port = scalars.integer(0, maxPort)

/** `host` and `port`, or `path`, as one value with the path to blame. */
const joinParts = (entries: Entries, at: Path): [unknown, Path] => {
  const [host, number, path] = addressParts.map((name) => entries.get(name))
  if (path !== undefined && (host ?? number) !== undefined)
    throw problemAt(path[1], "give either path, or host and port")
  if (path !== undefined) return [{ path: scalars.text(...path) }, path[1]]
  if (number === undefined) throw problemAt([...at, host === undefined ? "address" : "port"], "it is missing")
  const name =
    host === undefined || host[0] === "" ? undefined : Addr.isIp(host[0]) ? host[0] : scalars.text(...host)
  return [{ host: name, port: port(...number) }, (host ?? number)[1]]
}

const strictly = (input: unknown, path: Path, use: Use): string | number => {
  const meant = checkedAt(path, () => respelled(input, use))
  if (typeof meant === "number") return port(meant, path)
  if (!needsLookup(meant)) {
    const address = checkedAt(path, () => toAddress(meant))
    if (address.family === "other") throw expected(path, "an IP or Unix address", input)
    return String(address)
  }
  const number = readDecimal(meant.slice(meant.lastIndexOf(":") + 1), "port", maxPort)
  if (typeof number === "string") throw problemAt(path, number)
  return meant
}

const oneAddress = (input: unknown, path: Path, use: Use): string | number => {
  if (typeof input === "number" || Addr.isAddr(input)) return strictly(input, path, use)
  if (typeof input !== "object" || Array.isArray(input)) return strictly(scalars.text(input, path), path, use)
  const entries = entriesOf(input, path, addressParts, "field")
  if (entries.size === 0) throw problemAt(path, "give host and port, or path")
  return strictly(...joinParts(entries, path), use)
}

/** A comma may be part of a path, but never of an IP address or a name. */
const listIn = (input: unknown): unknown => {
  const text = typeof input === "string" ? unquote(input) : ""
  if (!text.includes(",") || /^[./@\0]|unix(-escaped)?:/.test(text)) return input
  const items = text.replace(/,$/, "").split(",", maxInputs + 1)
  return items.map((each) => each.trim().replace(/^["']|["']$/g, ""))
}

type Address = string | number | ReadonlyArray<string>

export const familiesOf = (address: Address): ReadonlyArray<Family> => {
  if (typeof address === "object") return address.flatMap(familiesOf)
  if (typeof address === "string" && !needsLookup(address)) return [toAddress(address).family]
  return String(address).startsWith("[") ? ["ipv6"] : ipFamilies
}

export const readAddress = (entries: Entries, use: Use): Address => {
  const [given, part] = [entries.get("address"), addressParts.find((name) => entries.has(name))]
  if (given === undefined) return strictly(...joinParts(entries, []), use)
  if (part !== undefined)
    throw problemAt(entries.get(part)![1], "give either address, or host and port, or path")
  const [input, path] = given
  const list = use.isLocal ? input : listIn(input)
  if (use.isLocal || !Array.isArray(list)) return oneAddress(list, path, use)
  if (list.length > maxInputs) throw problemAt(path, `it lists more than ${maxInputs} addresses`)
  return checkedAt(path, () => inputsOf(list)).map((each, index) => {
    const address = String(oneAddress(each, [...path, index], use))
    if (familiesOf(address).includes("unix"))
      throw problemAt([...path, index], "only IP addresses and names can be listed")
    return address
  })
}
