import type { Pipeable } from "effect/Pipeable"
import type { TypeId } from "../model/phantom.js"
import type { ByteStream } from "../model/types.js"

/** A connection `C` that sends values of type `Send` and receives values of type `Recv`. Any number of fibers may use it at once. */
export interface Framed<in Send, out Recv = Send, out C extends ByteStream = ByteStream> extends Pipeable {
  readonly [TypeId]: TypeId
  /** For the compiler only. */
  readonly "~framed": (sent: Send) => readonly [received: Recv, connection: C]
}
