// Level SOL_SOCKET, and the timeouts that stand in for its own.
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { domainName, kindOf, protocolName } from "../abi/families.js"
import { uint64 } from "../abi/layout.js"
import type { DurationInput } from "../effect/compat.js"
import { ipFamilies } from "../model/allowed.js"
import { maxInt, positiveDuration } from "../model/arguments.js"
import type { Codec } from "../model/optionTypes.js"
import type { Domain as DomainValue, Kind, Protocol as ProtocolValue } from "../model/types.js"
import { type Access, sockopt } from "./access.js"
import {
  boolean,
  filter,
  integer,
  linger,
  micros,
  nothing,
  offAs,
  type OrOff,
  size,
  text,
  unlessOff
} from "./codecs.js"
import { forIpv4 } from "./dualStack.js"
import { mirrored, passesCredentials } from "./mirrors.js"
import { readOnly, readWrite, writeOnly } from "./OptionEntry.js"
import { duration, orOff } from "./values.js"

export type { FilterInstruction } from "./codecs.js"

const level = <In, Out>(name: string, codec: Codec<In, Out>): Access<In, Out> =>
  sockopt("SOL_SOCKET", name, codec)
const ip = { families: ipFamilies } as const
const beforeBind = { ...ip, states: ["Unbound"], kinds: ["stream", "datagram"] } as const

const limitOf = (value: OrOff<DurationInput>): Option.Option<Duration.Duration> =>
  Option.map(unlessOff(value), (input) => positiveDuration("the timeout", input))

// SO_RCVTIMEO and SO_SNDTIMEO do nothing on a non-blocking socket, so the library keeps these itself.
const timeout = (
  lane: "reads" | "writes"
): Access<OrOff<DurationInput>, Option.Option<Duration.Duration>> => ({
  keys: [],
  values: orOff(duration(1, maxInt)),
  validate: limitOf,
  set: ({ endpoint }, value) => {
    endpoint[lane].timeout = Option.getOrUndefined(Option.filter(limitOf(value), Duration.isFinite))
  },
  get: ({ endpoint }) => {
    const current = endpoint[lane].timeout
    return current === undefined ? Option.none() : Option.some(current)
  }
})

/** How long a read, receive or accept may wait without progress, on Effect's Clock. Zero is refused. */
export const ReadTimeout = readWrite("ReadTimeout", timeout("reads"))

/** How long a write, send or connect may wait without progress, on Effect's Clock. Zero is refused. */
export const WriteTimeout = readWrite("WriteTimeout", timeout("writes"))

/** Lets TCP bind to a port whose old connections linger, and UDP sockets share a port. */
export const ReuseAddress = readWrite("ReuseAddress", level("SO_REUSEADDR", boolean), beforeBind)

/** Lets one user's sockets share a port; the kernel spreads connections or datagrams over them. */
export const ReusePort = readWrite("ReusePort", level("SO_REUSEPORT", boolean), beforeBind)

/** Allows sending to a broadcast address. An IPv6 socket must be dual-stack. */
export const Broadcast = readWrite("Broadcast", forIpv4(level("SO_BROADCAST", boolean)), {
  ...ip,
  kinds: ["datagram", "raw"]
})

/** The receive buffer in bytes. The kernel caps it at `net.core.rmem_max` and doubles it, so 65,536 reads back as 131,072. */
export const ReceiveBufferSize = readWrite("ReceiveBufferSize", level("SO_RCVBUF", size(0, maxInt)))

/** The send buffer in bytes. The kernel caps it at `net.core.wmem_max` and doubles it. */
export const SendBufferSize = readWrite("SendBufferSize", level("SO_SNDBUF", size(0, maxInt)))

/** How long closing waits for unsent data, rounded up to seconds. Zero makes closing a reset. */
export const Linger = readWrite("Linger", level("SO_LINGER", linger), { ...ip, kinds: ["stream"] })

/** A mark on outgoing packets, for routing and filtering. */
export const Mark = readWrite("Mark", level("SO_MARK", integer(0, 0xffff_ffff)), {
  ...ip,
  capability: "CAP_NET_ADMIN"
})

/** The queueing priority of outgoing packets. Only a value above 6 needs the capability. */
export const Priority = readWrite("Priority", level("SO_PRIORITY", integer(0, 0xffff_ffff)), {
  families: [...ipFamilies, "other"],
  capability: "CAP_NET_ADMIN"
})

const device = { ...ip, capability: "CAP_NET_RAW" } as const

/** Uses only the interface of this name. Only changing it again needs the capability. */
export const BindToDevice = readWrite(
  "BindToDevice",
  level("SO_BINDTODEVICE", offAs(text(15), new Uint8Array(0))),
  device
)

/** Uses only the interface of this index. Only changing it again needs the capability. */
export const BindToIndex = readWrite(
  "BindToIndex",
  level("SO_BINDTOIFINDEX", offAs(integer(1, maxInt), 0)),
  device
)

/** Leaves out-of-band data in the stream, in its place. */
export const OutOfBandInline = readWrite("OutOfBandInline", level("SO_OOBINLINE", boolean), {
  kinds: ["stream"]
})

/** How many bytes must be queued before a waiting read is woken. */
export const ReceiveLowWater = readWrite("ReceiveLowWater", level("SO_RCVLOWAT", size(1, maxInt)), {
  ...ip,
  kinds: ["stream"]
})

/** How long the kernel may poll the device for packets, rounded up to microseconds. Kernels before 6.4 need the capability. */
export const BusyPoll = readWrite("BusyPoll", level("SO_BUSY_POLL", offAs(micros, 0)), {
  ...ip,
  capability: "CAP_NET_ADMIN"
})

/** The CPU whose traffic this socket prefers in a reuse-port group; read back, the CPU that last received for it. */
export const IncomingCpu = readWrite(
  "IncomingCpu",
  level("SO_INCOMING_CPU", offAs(integer(0, maxInt), -1)),
  ip
)

/** A number that is this socket's alone until the next boot. */
export const Cookie = readOnly("Cookie", level("SO_COOKIE", uint64))

// A Unix stream takes a filter, and never runs it.
const filtered = { kinds: ["stream", "datagram", "raw"], families: [...ipFamilies, "other"] } as const

/** Runs a classic BPF program, of 1 to 4,096 instructions, on each incoming packet. */
export const AttachFilter = writeOnly("AttachFilter", level("SO_ATTACH_FILTER", filter), {
  ...filtered,
  capability: "CAP_NET_ADMIN"
})

/** Removes the BPF program. Its value is `true`. */
export const DetachFilter = writeOnly("DetachFilter", level("SO_DETACH_FILTER", nothing), filtered)

/** Has `Socket.recvMsg` report each sender's credentials. */
export const PassCredentials = readWrite(
  "PassCredentials",
  mirrored(level("SO_PASSCRED", boolean), passesCredentials),
  {
    families: ["unix"]
  }
)

/** Has `recvMsg` and `recvBatch` report when the kernel received each message. */
export const Timestamp = readWrite("Timestamp", level("SO_TIMESTAMPNS", boolean), {
  kinds: ["datagram", "raw"]
})

const named = <A>(name: string, toName: (...args: Parameters<typeof kindOf>) => A): Access<never, A> => {
  const raw = level(name, integer(0, maxInt))
  return { ...raw, get: (descriptor) => toName(descriptor.kernel.driver.constants, raw.get(descriptor)) }
}

/** The kind of socket, according to the kernel. */
export const Type = readOnly(
  "Type",
  named<Kind>("SO_TYPE", (constants, type) => kindOf(constants, type)!)
)

/** The address family, by name if it has one. */
export const Domain = readOnly("Domain", named<DomainValue>("SO_DOMAIN", domainName))

const protocol = named<ProtocolValue>("SO_PROTOCOL", protocolName)

/** The protocol: by name for the usual ones of IP, and otherwise by number. */
export const Protocol = readOnly("Protocol", {
  ...protocol,
  get: (descriptor): ProtocolValue =>
    descriptor.endpoint.isIp
      ? protocol.get(descriptor)
      : named("SO_PROTOCOL", (_, number) => number).get(descriptor)
})

/** Whether the socket is listening, according to the kernel. */
export const IsListener = readOnly("IsListener", level("SO_ACCEPTCONN", boolean))
