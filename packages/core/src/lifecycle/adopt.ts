import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { Contract } from "../engine/Contract.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { kernelOf } from "../engine/Kernel.js"
import { adoptNumber, numberOf, OwnedFd } from "../engine/OwnedFd.js"
import { withOwner } from "../engine/Owner.js"
import { invalidArgument } from "../model/arguments.js"
import { AdoptError, ReleaseError } from "../model/errors.js"
import type * as Fd from "../model/fdTypes.js"
import { phantom } from "../model/phantom.js"
import type { Family, Kind, Listening, Socket, State } from "../model/types.js"
import { type Claim, verifyClaim } from "./claims.js"
import { examine } from "./examine.js"
import { prepareForNextOwner } from "./nextOwner.js"
import { takeFile } from "./socketFile.js"

const contracts = {
  adopt: new Contract({
    error: AdoptError,
    syscall: "getsockopt",
    action: "make a socket from a descriptor"
  }),
  release: new Contract({ error: ReleaseError, syscall: "close", action: "release the descriptor" })
}

const adopt = (
  source: unknown,
  admit: (endpoint: Endpoint) => void
): Effect.Effect<never, AdoptError, Scope.Scope> =>
  withOwner((owner, context) => {
    const previous = OwnedFd.resourceOf(source)
    const made = contracts.adopt.runOn(
      () => previous?.kernel ?? kernelOf(context),
      (kernel) => {
        if (Handle.is(source)) throw invalidArgument("the descriptor", "a number or an Fd.Owned", source)
        const fd = numberOf(source, kernel)
        const endpoint = examine(kernel, fd)
        admit(endpoint)
        owner.assertOpen()
        const handle = Handle.open(endpoint, previous === undefined ? adoptNumber(kernel, fd) : fd, owner)
        return Effect.as(previous?.disown() ?? Effect.void, phantom(handle))
      }
    )
    return Effect.uninterruptible(Effect.flatten(made))
  })

/**
 * Makes a socket of a descriptor, after checking the claim against the kernel. Ownership moves to the current
 * scope. After a failure the descriptor is untouched and keeps its owner.
 *
 * @category file descriptors
 */
export const fromFd = <S extends State, K extends Kind, F extends Family>(
  fd: Fd.Owned | Fd.Raw,
  claim: Claim<S, K, F>
): Effect.Effect<Socket<S, K, F>, AdoptError, Scope.Scope> =>
  adopt(fd, (endpoint) => verifyClaim(endpoint, claim))

/** Every kind of socket, as a union that narrows on `state`, `kind` and `family`. */
export type AnySocket = {
  [K in Kind]: {
    [S in State]: { [F in Family]: Socket<S, K, F> }[Family]
  }[K extends "stream" | "seqpacket" ? State : Exclude<State, Listening>]
}[Kind]

/**
 * {@link fromFd} that finds out the state, kind and family.
 *
 * @category file descriptors
 */
export const fromAnyFd = (fd: Fd.Owned | Fd.Raw): Effect.Effect<AnySocket, AdoptError, Scope.Scope> =>
  adopt(fd, () => {})

/**
 * Gives a socket up as a raw descriptor, which stays open and close-on-exec; the caller must close it.
 * Waiters fail with `"Closed"`, and a socket file stays. It refuses while an unfinished read or write has left
 * bytes that the next owner would miss.
 *
 * @category file descriptors
 */
export const release = (self: Socket): Effect.Effect<Fd.Raw, ReleaseError> =>
  Effect.uninterruptible(
    Effect.flatten(
      contracts.release.run(self, (descriptor) => {
        const { endpoint, fd, kernel } = descriptor
        prepareForNextOwner(descriptor, false)
        takeFile(endpoint)?.keep()
        kernel.driver.release(fd)
        return Effect.as(descriptor.disown(), fd)
      })
    )
  )
