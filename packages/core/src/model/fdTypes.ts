import type { TypeId } from "./phantom.js"
import type { Socket } from "./types.js"

/** A descriptor of any kind that a scope will close. */
export interface Owned {
  readonly [TypeId]: TypeId
  readonly _tag: "OwnedFd"
}

/** The number of a descriptor that something else owns. It works wherever a number does, as in `node:fs`. */
export type Borrowed = number & { readonly [TypeId]: "Borrowed" }

/** A number whose owner is the caller: any but a borrowed one. */
export type Raw = number & { readonly [TypeId]?: never }

/** Anything that has a descriptor to copy or send. */
export type Source = Owned | Socket | number
