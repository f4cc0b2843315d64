import type { TypeLambda } from "effect/HKT"
import type * as fastCheck from "fast-check"

/** The fast-check module, version 3 or 4. The testkit never loads one itself. */
export type FastCheck = Pick<
  typeof fastCheck,
  | "array"
  | "boolean"
  | "constant"
  | "constantFrom"
  | "integer"
  | "nat"
  | "oneof"
  | "record"
  | "tuple"
  | "uint8Array"
>

export interface FastCheckLambda extends TypeLambda {
  readonly type: fastCheck.Arbitrary<this["Target"]>
}
