import type { TypeId } from "./phantom.js"
import type { Family, Kind, State } from "./types.js"

/** An option that can be read, as an `A`, on sockets of these states, kinds and families. */
export interface Readable<
  out A,
  in S extends State = State,
  in K extends Kind = Kind,
  in F extends Family = Family
> {
  readonly [TypeId]: TypeId
  readonly name: string
  /** For the compiler only. */
  readonly "~readable": (state: S, kind: K, family: F) => A
}

/** An option that can be set to an `A` on sockets of these states, kinds and families. */
export interface Writable<
  in A,
  in S extends State = State,
  in K extends Kind = Kind,
  in F extends Family = Family
> {
  readonly [TypeId]: TypeId
  readonly name: string
  /** For the compiler only. */
  readonly "~writable": (state: S, kind: K, family: F, value: A) => void
}

/** An option that is set to an `In` in the states `S`, and read as an `Out` in any state. */
export interface Opt<
  in In,
  out Out = In,
  in S extends State = State,
  in K extends Kind = Kind,
  in F extends Family = Family
>
  extends Writable<In, S, K, F>, Readable<Out, State, K, F> {}

/** Converts an option's value to and from the bytes that the kernel takes. */
export interface Codec<in In, out Out = In> {
  /** The room that the kernel needs for the value. */
  readonly size: number
  /** Throws to refuse a value. */
  readonly encode: (value: In) => Uint8Array
  /** Gets as many bytes as the kernel wrote. */
  readonly decode: (bytes: Uint8Array) => Out
}
