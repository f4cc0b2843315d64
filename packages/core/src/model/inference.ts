// What signatures need so that they say no more than their arguments do, and still take generic ones.
import type { Connected, State } from "./types.js"

/**
 * No demand, unless `IsWrong` is known to be true; the compiler's error then ends in `Why`. A conditional type would
 * refuse a type parameter, and a lookup goes by its constraint.
 */
export type Refuse<IsWrong, Why extends string> = NoInfer<
  { readonly [verdict: string]: unknown; readonly wrong: { readonly [_ in Why]: never } }[[IsWrong] extends [
    true
  ]
    ? "wrong"
    : string]
>

/** Also true for a type parameter whose constraint rules the type out. */
export type IsNever<T> = [T] extends [never] ? true : false

/** Optional arguments of the types `List`. It infers `Given` as they were passed, with any `undefined` kept. */
export type Watched<Given, List> = List & (Given extends never ? Given : unknown)

type ValueIn<Options, Key extends string> = Options extends { readonly [_ in Key]: infer Value }
  ? Value
  : undefined

/** `Default`, if a value may be undefined. */
export type IfUndefined<Value, Default> = [Value & undefined] extends [never] ? never : Default

/** `Default`, if options give `Key` on a condition. A type that merely allows the key is taken at its word. */
export type IfLeftOut<Given, Key extends string, Default> = Given extends readonly [infer Options]
  ? [Extract<Options, { readonly [_ in Key]: unknown }>] extends [never]
    ? never
    : IfUndefined<ValueIn<Options, Key>, Default>
  : never

/** `A`, if state `S` can only be Connected. The first lookup decides for a type parameter, the second for a union. */
export type IfConnected<S extends State, A> = { [Each in State]: Each extends Connected ? A : never }[S] &
  { readonly [verdict: string]: unknown; readonly wrong: never }[[S] extends [Connected] ? string : "wrong"]
