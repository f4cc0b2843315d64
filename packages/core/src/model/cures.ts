// Demands that put the cure for a common mistake into the compiler's error. Each repeats a demand that its signature
// makes anyway, and so refuses nothing more. It must come first in its intersection, since the compiler explains only
// the first member that an argument fails.
import type { Refuse } from "./inference.js"
import type { Kind } from "./types.js"

/** A socket that carries messages, and so is not a stream. */
export interface NotStream {
  readonly kind:
    Exclude<Kind, "stream"> | "A stream has no messages. Use Socket.read and Socket.writeAll, or Framed.make."
}

/** A connection itself, and not a `Framed` that was made on it. */
export interface NotFramed {
  readonly "~framed"?: "TLS needs the connection, not a Framed. Pass what Framed.detach gives."
}

type NarrowFamily =
  "The option is only for some families. Test with Socket.hasFamily, or name the family in the socket's type."

/** A socket whose family is sure to be one of `Allowed`. */
export interface OfFamily<Allowed> {
  readonly family: Allowed | NarrowFamily
}

/** Refuses an option for the families `Allowed` if the socket's family `F` may be one of them, but need not be. */
export type ForEveryFamily<F, Allowed> = Refuse<
  [F] extends [Allowed] ? false : [F & Allowed] extends [never] ? false : true,
  NarrowFamily
>
