import type { Addr } from "@sockstate/core"
import type { Plan } from "./planTypes.js"

/** One IP address or several. */
export type Ips = Addr.Ip | string | ReadonlyArray<Addr.Ip | string>

/** What a network is made of. */
export interface Options {
  /** Hosts by name, all on one link. A program starts on `"main"`, which by default has 198.51.100.1 and 2001:db8:ffff::1. */
  readonly hosts?: { readonly [name: string]: Ips } | undefined
  /** Names that resolve, beside each host's own and `"localhost"`. No other does. */
  readonly names?: { readonly [name: string]: Ips } | undefined
  readonly faults?: Plan | undefined
}
