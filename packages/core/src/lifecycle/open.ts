import type { Constants } from "@sockstate/native"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { domainOf, familyOf, isPlainTcp, typeOf } from "../abi/families.js"
import { Contract } from "../engine/Contract.js"
import { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { kernelOf } from "../engine/Kernel.js"
import { withOwner } from "../engine/Owner.js"
import { ipFamilies } from "../model/allowed.js"
import { oneOf } from "../model/arguments.js"
import { CreateError } from "../model/errors.js"
import { check } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { Family, Kind, Socket, Unbound } from "../model/types.js"

export const create = new Contract({
  error: CreateError,
  syscall: "socket",
  action: "make a socket",
  cures: {
    EPERM: "A raw or packet socket needs the capability CAP_NET_RAW.",
    EACCES: "An ICMP datagram socket needs a group in net.ipv4.ping_group_range."
  }
})

/** Checks the caller's arguments, and gives those of socket(2). `K` and `F` are what the result's type will say. */
export type Recipe<K extends Kind, F extends Family> = (constants: Constants) => {
  readonly kind: K
  readonly domain: number
  readonly protocol: number
  readonly family?: F
}

export const ip =
  <K extends Kind, F extends Family>(kind: K, family: F): Recipe<K, F> =>
  (constants) => ({ kind, domain: domainOf(constants, oneOf("the family", family, ipFamilies)), protocol: 0 })

/** Makes a socket and runs `steps` on it. If they fail or are interrupted, it is closed at once. */
export const open = <K extends Kind, F extends Family, A, E, R>(
  recipe: Recipe<K, F>,
  steps: (socket: Socket<Unbound, K, F>) => Effect.Effect<A, E, R>
): Effect.Effect<A, CreateError | E, R | Scope.Scope> =>
  withOwner((owner, context) =>
    Effect.flatMap(
      create.runOn(
        () => kernelOf(context),
        (kernel): Socket<Unbound, K, F> => {
          const { constants } = kernel.driver
          const { domain, kind, protocol } = recipe(constants)
          owner.assertOpen()
          const fd = check(kernel.driver.socket(domain, typeOf(constants, kind), protocol))
          const endpoint = new Endpoint(kernel, "Unbound", kind, familyOf(constants, domain))
          endpoint.shortReadDrains = isPlainTcp(constants, kind, endpoint.family, protocol)
          return phantom(Handle.open(endpoint, fd, owner))
        }
      ),
      steps
    )
  )
