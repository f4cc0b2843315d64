import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type * as dgram from "node:dgram"
import type * as net from "node:net"
import type { Credentials } from "../../abi/credentials.js"
import { Contract } from "../../engine/Contract.js"
import { Handle } from "../../engine/Handle.js"
import { nativeKernel } from "../../engine/Kernel.js"
import { Owner } from "../../engine/Owner.js"
import { type Claim, verifyClaim } from "../../lifecycle/claims.js"
import { examine } from "../../lifecycle/examine.js"
import { localAddress, peerAddress } from "../../lifecycle/inspect.js"
import {
  AdoptError,
  type GetOptionError,
  type InspectError,
  type SetOptionError
} from "../../model/errors.js"
import { check, refuse } from "../../model/Fault.js"
import type { Readable, Writable } from "../../model/optionTypes.js"
import { phantom } from "../../model/phantom.js"
import type { Connected, Family, Kind, State } from "../../model/types.js"
import { peerCredentials } from "../../options/identity.js"
import { getOption, OptionEntry, setOption } from "../../options/OptionEntry.js"
import { descriptorIn } from "./internals.js"

const contract = new Contract({ error: AdoptError, syscall: "fcntl", action: "borrow a socket from Node" })

/** A socket or server of node:net, node:tls, node:http or node:dgram. */
export type NodeSocket = net.Socket | net.Server | dgram.Socket

/**
 * A typed view of a socket that Node owns. It can configure and inspect, but not move data or close, and it keeps
 * nothing open. Once Node has closed the socket, each call fails with an `AdoptError` whose reason is `"Closed"`.
 */
export interface View<S extends State, K extends Kind, F extends Family> extends Claim<S, K, F> {
  /** `Socket.set`. The library's own timeouts mean nothing to Node, and are refused. */
  readonly set: <A>(
    option: Writable<A, S, K, F>,
    value: NoInfer<A>
  ) => Effect.Effect<void, SetOptionError | AdoptError>
  /** `Socket.get`. */
  readonly get: <A>(option: Readable<A, S, K, F>) => Effect.Effect<A, GetOptionError | AdoptError>
  /** `Socket.localAddress`. */
  readonly localAddress: Effect.Effect<Addr.OfFamily<F>, InspectError | AdoptError>
  /** `Socket.peerAddress`, on a connected socket. */
  readonly peerAddress: [S] extends [Connected]
    ? Effect.Effect<Addr.OfFamily<F>, InspectError | AdoptError>
    : unknown
  /** `Unix.peerCredentials`, on a connected Unix socket. */
  readonly peerCredentials: [S, F] extends [Connected, "unix"]
    ? Effect.Effect<Option.Option<Credentials>, GetOptionError | AdoptError>
    : unknown
}

/** A view of a socket that Node owns, once the kernel has confirmed the claim. */
export const borrow = <S extends State, K extends Kind, F extends Family>(
  socket: NodeSocket,
  claim: Claim<S, K, F>
): Effect.Effect<View<S, K, F>, AdoptError> => {
  // A copy for the length of one call, since Node may close its own at any time.
  const using = <A, E>(use: (copy: never) => Effect.Effect<A, E>): Effect.Effect<never, E | AdoptError> =>
    Effect.acquireUseRelease(
      contract.runOn(nativeKernel, (kernel) => {
        const fd = descriptorIn(socket)
        const endpoint = examine(kernel, fd)
        verifyClaim(endpoint, claim)
        return Handle.open(endpoint, check(kernel.driver.dup(fd)), new Owner())
      }),
      (copy) => Effect.map(use(phantom(copy)), phantom),
      (copy) => Handle.descriptorOf(copy).closeNow()
    )
  const set = (option: unknown, value: unknown): Effect.Effect<void, SetOptionError | AdoptError> =>
    option instanceof OptionEntry && option.access.keys.length === 0
      ? option.setter.fail(refuse("Unsupported", "Node does the waiting on this socket"), undefined, {
          option: option.name
        })
      : using((copy) => Effect.asVoid(setOption(copy, option, value)))

  return using(() =>
    Effect.succeed<View<S, K, F>>({
      state: claim.state,
      kind: claim.kind,
      family: claim.family,
      set,
      get: (option) => using((copy) => getOption(copy, option)),
      localAddress: using(localAddress),
      peerAddress: phantom(using(peerAddress)),
      peerCredentials: phantom(using(peerCredentials))
    })
  )
}
