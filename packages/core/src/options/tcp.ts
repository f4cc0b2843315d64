// Level IPPROTO_TCP.
import type * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import type { DurationInput } from "../effect/compat.js"
import { ipFamilies } from "../model/allowed.js"
import { maxInt } from "../model/arguments.js"
import type { Codec } from "../model/optionTypes.js"
import { type Access, sockopt } from "./access.js"
import { boolean, integer, millis, offAs, type OrOff, seconds, size, text, unlessOff } from "./codecs.js"
import { readOnly, readWrite } from "./OptionEntry.js"
import { tcpInfo } from "./tcpInfo.js"

export type { TcpInfo as TcpInfoValue } from "./tcpInfo.js"

const level = <In, Out>(name: string, codec: Codec<In, Out>): Access<In, Out> =>
  sockopt("IPPROTO_TCP", name, codec)
const tcp = { kinds: ["stream"], families: ipFamilies } as const
const notConnected = { ...tcp, states: ["Unbound", "Bound", "Listening"] } as const
const beforeConnect = { ...tcp, states: ["Unbound", "Bound"] } as const

/** Sends small writes at once, by turning Nagle's algorithm off. */
export const NoDelay = readWrite("NoDelay", level("TCP_NODELAY", boolean), tcp)

/** Holds partial segments back until it is turned off, or for 200 ms. */
export const Cork = readWrite("Cork", level("TCP_CORK", boolean), tcp)

/** Acknowledges at once. It is a hint that the kernel changes again by itself. */
export const QuickAck = readWrite("QuickAck", level("TCP_QUICKACK", boolean), tcp)

const probing = sockopt("SOL_SOCKET", "SO_KEEPALIVE", boolean)
const idle = level("TCP_KEEPIDLE", seconds(32_767))

const keepAlive: Access<OrOff<DurationInput> | true, Option.Option<Duration.Duration>> = {
  keys: [...probing.keys, ...idle.keys],
  values: { type: "orOff", on: idle.values!, takesTrue: true },
  validate: (value) => void (value === true || Option.map(unlessOff(value), idle.validate!)),
  set: (descriptor, value) => {
    if (value === true) return probing.set(descriptor, true)
    const time = unlessOff(value)
    if (Option.isSome(time)) idle.set(descriptor, time.value)
    probing.set(descriptor, Option.isSome(time))
  },
  get: (descriptor) => (probing.get(descriptor) ? Option.some(idle.get(descriptor)) : Option.none())
}

/** Probes the peer after this long idle: 1 to 32,767 seconds, rounded up. `true` keeps the time as it is, at first the system's; `false` turns it off. */
export const KeepAlive = readWrite("KeepAlive", keepAlive, tcp)

/** The time between keep-alive probes: 1 to 32,767 seconds, rounded up. */
export const KeepAliveInterval = readWrite("KeepAliveInterval", level("TCP_KEEPINTVL", seconds(32_767)), tcp)

/** How many unanswered keep-alive probes end the connection, 1 to 127. */
export const KeepAliveCount = readWrite("KeepAliveCount", level("TCP_KEEPCNT", integer(1, 127)), tcp)

/** The largest segment to announce and send, 88 to 32,767. A connection reads back the size in use. */
export const MaxSegment = readWrite("MaxSegment", level("TCP_MAXSEG", size(88, 32_767)), notConnected)

/** How long sent data may stay unacknowledged before the connection ends, rounded up to milliseconds. */
export const UserTimeout = readWrite("UserTimeout", level("TCP_USER_TIMEOUT", offAs(millis, 0)), tcp)

/** Writes wait while more than this many bytes are not yet sent. Off means the system's setting. */
export const NotSentLowWater = readWrite(
  "NotSentLowWater",
  level("TCP_NOTSENT_LOWAT", offAs(size(1, 0xffff_ffff), 0)),
  tcp
)

/** The congestion control, such as `"cubic"`. Only one outside `tcp_allowed_congestion_control` needs the capability. */
export const Congestion = readWrite("Congestion", level("TCP_CONGESTION", text(15)), {
  ...tcp,
  capability: "CAP_NET_ADMIN"
})

/** Retransmits without exponential back-off while few segments are in flight. */
export const ThinLinearTimeouts = readWrite(
  "ThinLinearTimeouts",
  level("TCP_THIN_LINEAR_TIMEOUTS", boolean),
  tcp
)

/** Offers a connection only once it has data, or after this long. The kernel rounds up to its retransmission times. */
export const DeferAccept = readWrite(
  "DeferAccept",
  level("TCP_DEFER_ACCEPT", offAs(seconds(maxInt), 0)),
  notConnected
)

/** Takes data in a SYN, with this many such handshakes pending at most. `net.ipv4.tcp_fastopen` must allow it. */
export const FastOpen = readWrite(
  "FastOpen",
  level("TCP_FASTOPEN", offAs(integer(1, maxInt), 0)),
  notConnected
)

/** Sends the first write in the SYN. For a known server `connect` then returns at once: write first, and expect its errors there. */
export const FastOpenConnect = readWrite(
  "FastOpenConnect",
  level("TCP_FASTOPEN_CONNECT", boolean),
  beforeConnect
)

/** How often to send a SYN again before a connect fails, 1 to 127. */
export const SynCount = readWrite("SynCount", level("TCP_SYNCNT", integer(1, 127)), notConnected)

/** The connection's state, round-trip time, windows and counters. */
export const TcpInfo = readOnly("TcpInfo", level("TCP_INFO", tcpInfo), tcp)
