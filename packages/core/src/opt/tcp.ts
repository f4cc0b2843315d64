// Level IPPROTO_TCP.
import type * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { boolean, type OrOff, seconds, unlessOff } from "../internal/codecs.js"
import type { DurationInput } from "../internal/compat.js"
import { type Access, readWrite, sockopt } from "../internal/option.js"
import { ipFamilies } from "../internal/where.js"

const tcp = { kinds: ["stream"], families: ipFamilies } as const

/** Sends small writes at once, by turning Nagle's algorithm off. */
export const NoDelay = readWrite("NoDelay", sockopt("IPPROTO_TCP", "TCP_NODELAY", boolean), tcp)

const probing = sockopt("SOL_SOCKET", "SO_KEEPALIVE", boolean)
const idle = sockopt("IPPROTO_TCP", "TCP_KEEPIDLE", seconds(32_767))

const keepAlive: Access<OrOff<DurationInput>, Option.Option<Duration.Duration>> = {
  keys: [...probing.keys, ...idle.keys],
  set: (descriptor, value) => {
    const time = unlessOff(value)
    if (Option.isSome(time)) idle.set(descriptor, time.value)
    probing.set(descriptor, Option.isSome(time))
  },
  get: (descriptor) => (probing.get(descriptor) ? Option.some(idle.get(descriptor)) : Option.none())
}

/** Probes the peer after this long idle: 1 to 32,767 seconds, rounded up. `false` turns it off. */
export const KeepAlive = readWrite("KeepAlive", keepAlive, tcp)
