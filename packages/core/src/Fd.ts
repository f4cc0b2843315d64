import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { provideScope } from "./effect/compat.js"
import { Contract } from "./engine/Contract.js"
import type { Descriptor } from "./engine/Descriptor.js"
import { type Kernel, kernelOf } from "./engine/Kernel.js"
import { adoptNumber, numberOf, OwnedFd, resourceOf } from "./engine/OwnedFd.js"
import { withOwner } from "./engine/Owner.js"
import { invalidArgument, maxInt, wholeNumber } from "./model/arguments.js"
import { AdoptError, CloneError, CloseError, InspectError, ReleaseError } from "./model/errors.js"
import { check } from "./model/Fault.js"
import type { Borrowed, Owned, Raw, Source } from "./model/fdTypes.js"
import { phantom } from "./model/phantom.js"

export type { Borrowed, Owned, Raw, Source } from "./model/fdTypes.js"
export * from "./stream/fileCalls.js"

const contracts = {
  adopt: new Contract({ error: AdoptError, syscall: "fcntl", action: "adopt a descriptor" }),
  borrow: new Contract({ error: InspectError, syscall: "fcntl", action: "borrow a descriptor" }),
  close: new Contract({ error: CloseError, syscall: "close", action: "close a descriptor" }),
  duplicate: new Contract({ error: CloneError, syscall: "fcntl", action: "duplicate a descriptor" }),
  release: new Contract({ error: ReleaseError, syscall: "close", action: "release a descriptor" })
}

const withResource = <A, E>(
  contract: Contract<E>,
  self: Owned,
  step: (resource: Descriptor) => A
): Effect.Effect<A, E> => {
  const find = (): Descriptor => {
    const resource = OwnedFd.resourceOf(self)
    if (resource === undefined) throw invalidArgument("the descriptor", "an Fd.Owned", self)
    return resource
  }
  return contract.runOn(
    () => find().kernel,
    () => step(find())
  )
}

/** Gives the current scope the descriptor that `make` returns, on the kernel of `source` if that has one. */
const own = <E>(
  contract: Contract<E>,
  source: unknown,
  make: (kernel: Kernel) => number
): Effect.Effect<Owned, E, Scope.Scope> =>
  withOwner((owner, context) =>
    contract.runOn(
      () => resourceOf(source)?.kernel ?? kernelOf(context),
      (kernel) => {
        owner.assertOpen()
        return new OwnedFd(kernel, make(kernel), owner)
      }
    )
  )

/** Whether a value is an owned descriptor. */
export const isOwned = (value: unknown): value is Owned => OwnedFd.resourceOf(value) !== undefined

/** Gives an open descriptor to the current scope, and makes it close-on-exec. Nothing else may close it. */
export const adopt = (fd: Raw): Effect.Effect<Owned, AdoptError, Scope.Scope> =>
  own(contracts.adopt, undefined, (kernel) =>
    adoptNumber(kernel, wholeNumber("the descriptor", fd, 0, maxInt))
  )

/** A new descriptor for the same open file, owned by the current scope. The source keeps its owner. */
export const duplicate = (source: Source): Effect.Effect<Owned, CloneError, Scope.Scope> =>
  own(contracts.duplicate, source, (kernel) => check(kernel.driver.dup(numberOf(source, kernel))))

/** The descriptor's number. Do not close it, or use it after its owner has closed. */
export const borrow = (self: Owned): Effect.Effect<Borrowed, InspectError> =>
  withResource(contracts.borrow, self, ({ kernel }) => phantom(numberOf(self, kernel)))

/** Runs an Effect with a number that stays open until it ends, even if `source` is closed meanwhile. */
export const use = <A, E, R>(
  source: Source,
  body: (fd: Borrowed) => Effect.Effect<A, E, R>
): Effect.Effect<A, E | CloneError, R> =>
  Effect.scopedWith((scope) =>
    Effect.flatMap(
      provideScope(
        Effect.flatMap(duplicate(source), (copy) => Effect.orDie(borrow(copy))),
        scope
      ),
      body
    )
  )

/** Gives up ownership. The descriptor stays open and close-on-exec, and the caller must close it. */
export const release = (self: Owned): Effect.Effect<Raw, ReleaseError> =>
  Effect.uninterruptible(
    Effect.flatten(
      withResource(contracts.release, self, (resource) => {
        resource.kernel.driver.release(numberOf(self, resource.kernel))
        return Effect.as(resource.disown(), resource.fd)
      })
    )
  )

/** Closes a descriptor ahead of its scope. Closing again does nothing. */
export const close = (self: Owned): Effect.Effect<void, CloseError> =>
  Effect.flatMap(
    withResource(contracts.close, self, (resource) => resource),
    (resource) =>
      resource.closed
        ? Effect.void
        : Effect.flatMap(resource.closeEarly(), () =>
            resource.closeFault !== undefined
              ? contracts.close.fail(resource.closeFault, undefined, undefined, resource.kernel)
              : Effect.void
          )
  )
