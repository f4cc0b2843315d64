import type { Addr } from "@sockstate/addr"
import { Buffer } from "node:buffer"

/** A Unix address as Node and Effect spell it: a path, or a NUL and an abstract name. */
export const nodePath = (address: Addr.Addr): string => {
  if (address._tag === "UnixPath") return Buffer.from(address.path).toString()
  return address._tag === "UnixAbstract" ? `\0${Buffer.from(address.name)}` : ""
}
