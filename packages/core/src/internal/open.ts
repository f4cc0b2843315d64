import type { Constants } from "@sockstate/native"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { CreateError } from "../errors.js"
import type { Family, Kind, Socket, Unbound } from "../socket/types.js"
import { oneOf } from "./arguments.js"
import { Call } from "./Call.js"
import { Endpoint } from "./Endpoint.js"
import { check } from "./Fault.js"
import { Handle } from "./Handle.js"
import { hostOf } from "./Host.js"
import { withOwner } from "./Owner.js"
import { phantom } from "./phantom.js"
import { ipFamilies } from "./where.js"

const create = new Call({ error: CreateError, syscall: "socket", action: "make a socket" })

const domains = { ipv4: "AF_INET", ipv6: "AF_INET6" } as const satisfies Record<string, keyof Constants>
const types = { stream: "SOCK_STREAM", datagram: "SOCK_DGRAM" } as const satisfies Record<
  string,
  keyof Constants
>

/** Makes a socket and runs `steps` on it. If they fail or are interrupted, it is closed at once. */
export const open = <K extends Kind & keyof typeof types, F extends Family, A, E, R>(
  kind: K,
  family: F,
  steps: (socket: Socket<Unbound, K, F>) => Effect.Effect<A, E, R>
): Effect.Effect<A, CreateError | E, R | Scope.Scope> =>
  withOwner((owner, context) =>
    Effect.flatMap(
      create.runOn(
        () => hostOf(context),
        (host): Socket<Unbound, K, F> => {
          const { driver } = host
          const domain = driver.constants[domains[oneOf("the family", family, ipFamilies)]]
          owner.assertOpen()
          const fd = check(driver.socket(domain, driver.constants[types[kind]], 0))
          const endpoint = new Endpoint(host, "Unbound", kind, family)
          endpoint.shortReadDrains = kind === "stream"
          return phantom(Handle.open(endpoint, fd, owner))
        }
      ),
      steps
    )
  )
