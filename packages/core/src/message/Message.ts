import type { Addr } from "@sockstate/addr"
import type { Family } from "../model/types.js"

/** One received message. */
export interface Message<F extends Family = Family> {
  /** Its bytes, which may be none. They are never overwritten. */
  readonly data: Uint8Array
  readonly from: Addr.OfFamily<F>
  /** Whether it was longer than `maxBytes`. Unless this was a peek, the rest is gone. */
  readonly truncated: boolean
}
