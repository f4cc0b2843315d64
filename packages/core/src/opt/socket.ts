// Level SOL_SOCKET, and the timeouts that stand in for its own.
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { positiveDuration } from "../internal/arguments.js"
import { boolean, type OrOff, unlessOff } from "../internal/codecs.js"
import type { DurationInput } from "../internal/compat.js"
import { type Access, readWrite, sockopt } from "../internal/option.js"
import { ipFamilies } from "../internal/where.js"

// SO_RCVTIMEO and SO_SNDTIMEO do nothing on a non-blocking socket, so the library keeps these itself.
const timeout = (
  lane: "reads" | "writes"
): Access<OrOff<DurationInput>, Option.Option<Duration.Duration>> => ({
  keys: [],
  set: ({ endpoint }, value) => {
    endpoint[lane].timeout = unlessOff(value).pipe(
      Option.map((input) => positiveDuration("the timeout", input)),
      Option.filter(Duration.isFinite),
      Option.getOrUndefined
    )
  },
  get: ({
    endpoint: {
      [lane]: { timeout: current }
    }
  }) => (current === undefined ? Option.none() : Option.some(current))
})

/** How long a read, receive or accept may wait without progress, on Effect's Clock. Zero is refused. */
export const ReadTimeout = readWrite("ReadTimeout", timeout("reads"))

/** How long a write, send or connect may wait without progress, on Effect's Clock. Zero is refused. */
export const WriteTimeout = readWrite("WriteTimeout", timeout("writes"))

/** Lets TCP bind to a port whose old connections linger, and UDP sockets share a port. */
export const ReuseAddress = readWrite("ReuseAddress", sockopt("SOL_SOCKET", "SO_REUSEADDR", boolean), {
  states: ["Unbound"],
  kinds: ["stream", "datagram"],
  families: ipFamilies
})

/** Allows sending to a broadcast address. */
export const Broadcast = readWrite("Broadcast", sockopt("SOL_SOCKET", "SO_BROADCAST", boolean), {
  kinds: ["datagram", "raw"],
  families: ["ipv4"]
})

const passCredentials = sockopt("SOL_SOCKET", "SO_PASSCRED", boolean)

/** Has `Socket.recvMsg` report each sender's credentials. */
export const PassCredentials = readWrite(
  "PassCredentials",
  {
    ...passCredentials,
    set: (descriptor, on: boolean) => {
      passCredentials.set(descriptor, on)
      descriptor.endpoint.passesCredentials = on
    }
  },
  { families: ["unix"] }
)
