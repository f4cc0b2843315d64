import type { Pipeable } from "effect/Pipeable"
import type { TypeId } from "../model/phantom.js"
import type { Family, Kind, State } from "../model/types.js"

/** In place of a state: the socket stays in the one that it had. */
export type Same = "Same"

/**
 * Steps that take a socket of kind `K` and family `F` from any of the states `From` to the state `To`. It is a
 * description: nothing happens until {@link run}, and it can be run on any number of sockets.
 */
export interface Setup<
  in From extends State,
  out To extends State | Same,
  in K extends Kind = Kind,
  in F extends Family = Family,
  out E = never,
  out R = never
> extends Pipeable {
  readonly [TypeId]: TypeId
  /** For the compiler only. */
  readonly "~setup": (from: From, kind: K, family: F) => readonly [to: To, error: E, requirements: R]
}
