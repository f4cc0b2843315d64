// The values that an option takes, as data: for generating them, and for reading them from configuration.
import type { Codec } from "../model/optionTypes.js"
import type { IpFamily } from "../model/types.js"

export type Values =
  | { readonly type: "boolean" | "true" | "filter" | "interface" }
  | { readonly type: "integer"; readonly min: number; readonly max: number; readonly isSize?: true }
  | { readonly type: "duration"; readonly minMillis: number; readonly maxMillis: number }
  | { readonly type: "choice"; readonly names: ReadonlyArray<string> }
  | { readonly type: "text"; readonly maxBytes: number }
  | { readonly type: "membership"; readonly family: IpFamily; readonly hasSource: boolean }
  | { readonly type: "orOff"; readonly on: Values; readonly takesTrue?: true }

export interface Described<In, Out = In> extends Codec<In, Out> {
  readonly values: Values
}

export const duration = (minMillis: number, maxMillis: number): Values => ({
  type: "duration",
  minMillis,
  maxMillis
})

export const orOff = (on: Values): Values => ({ type: "orOff", on })
