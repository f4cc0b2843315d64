// What `Tcp` and `Tls` share.
import type { Use } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { DurationInput } from "../effect/compat.js"
import { ip, open } from "../lifecycle/open.js"
import { tracedDial } from "../lifecycle/spans.js"
import { connect } from "../lifecycle/transitions.js"
import type { ConnectError, CreateError, SetOptionError } from "../model/errors.js"
import type { Connected, IpFamily, Socket } from "../model/types.js"
import type { OrOff } from "../options/codecs.js"
import { KeepAlive, NoDelay } from "../options/tcp.js"
import { dial, type DialOptions } from "./dial.js"
import { configure, type Setting } from "./oneStep.js"

/** Options that `Tcp.listen` and `Tcp.connect` share. A listener's connections inherit them. */
export interface Options {
  /** `Opt.OnlyV6`, for an IPv6 address. Default false. */
  readonly onlyV6?: boolean | undefined
  /** `Opt.NoDelay`. Default false. */
  readonly noDelay?: boolean | undefined
  /** `Opt.KeepAlive`. Default off. */
  readonly keepAlive?: OrOff<DurationInput> | true | undefined
}

export const settingsOf = (options: Options): ReadonlyArray<Setting> => [
  [NoDelay, options.noDelay],
  [KeepAlive, options.keepAlive]
]

/** {@link connectTo} with no span around it. `onSocket` is told of the socket of each attempt, just before it connects. */
export const dialTcp = (
  address: unknown,
  use: Use,
  options: Options & DialOptions,
  onSocket?: (socket: Socket) => void
): Effect.Effect<
  Socket<Connected, "stream", IpFamily>,
  CreateError | SetOptionError | ConnectError,
  Scope.Scope
> =>
  dial(address, use, options, (peer, onReady) =>
    open(ip("stream", peer.family), (unbound) =>
      Effect.flatMap(configure(unbound, options, ...settingsOf(options)), (ready) => {
        onReady(ready)
        onSocket?.(ready)
        return connect(ready, peer)
      })
    )
  )

export const connectTo = (
  address: unknown,
  use: Use,
  options: Options & DialOptions
): ReturnType<typeof dialTcp> => tracedDial(address, use, dialTcp(address, use, options))

/** The names of the options that every constructor has. */
export const optionNames: ReadonlyArray<string> = ["family", "keepAlive", "noDelay", "onlyV6", "setup"]

export const connectOptionNames: ReadonlyArray<string> = [
  ...optionNames,
  "attemptDelay",
  "attemptTimeout",
  "strategy",
  "timeout"
]
