import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { AdoptError, CloneError, CloseError, InspectError, ReleaseError } from "./model/errors.js"
import { invalidArgument, maxInt, wholeNumber } from "./model/arguments.js"
import { Call } from "./engine/Contract.js"
import { provideScope } from "./effect/compat.js"
import { check, Fault } from "./model/Fault.js"
import { hostOf } from "./engine/Kernel.js"
import { adoptNumber, numberOf, OwnedFd, resourceOf } from "./engine/OwnedFd.js"
import { type Resource, withOwner } from "./engine/Owner.js"
import { phantom, type TypeId } from "./model/phantom.js"
import type { Socket } from "./model/types.js"

/** A descriptor of any kind that a scope will close. */
export interface Owned {
  readonly [TypeId]: TypeId
  readonly _tag: "OwnedFd"
}

/** The number of a descriptor that something else owns. It works wherever a number does, as in `node:fs`. */
export type Borrowed = number & { readonly [TypeId]: "Borrowed" }

/** A number whose owner is the caller: any but a borrowed one. */
export type Raw = number & { readonly [TypeId]?: never }

/** Anything that has a descriptor to copy or send. */
export type Source = Owned | Socket | number

const calls = {
  adopt: new Call({ error: AdoptError, syscall: "fcntl", action: "adopt a descriptor" }),
  borrow: new Call({ error: InspectError, syscall: "fcntl", action: "borrow a descriptor" }),
  close: new Call({ error: CloseError, syscall: "close", action: "close a descriptor" }),
  duplicate: new Call({ error: CloneError, syscall: "fcntl", action: "duplicate a descriptor" }),
  release: new Call({ error: ReleaseError, syscall: "close", action: "release a descriptor" })
}

const withResource = <A, E>(
  call: Call<E>,
  self: Owned,
  step: (resource: Resource) => A
): Effect.Effect<A, E> => {
  const find = (): Resource => {
    const resource = OwnedFd.resourceOf(self)
    if (resource === undefined) throw invalidArgument("the descriptor", "an Fd.Owned", self)
    return resource
  }
  return call.runOn(
    () => find().host,
    () => step(find())
  )
}

/** Whether a value is an owned descriptor. */
export const isOwned = (value: unknown): value is Owned => OwnedFd.resourceOf(value) !== undefined

/** Gives an open descriptor to the current scope, and makes it close-on-exec. Nothing else may close it. */
export const adopt = (fd: Raw): Effect.Effect<Owned, AdoptError, Scope.Scope> =>
  withOwner((owner, context) =>
    calls.adopt.runOn(
      () => hostOf(context),
      (host) => {
        owner.assertOpen()
        return new OwnedFd(host, adoptNumber(host, wholeNumber("the descriptor", fd, 0, maxInt)), owner)
      }
    )
  )

/** A new descriptor for the same open file, owned by the current scope. The source keeps its owner. */
export const duplicate = (source: Source): Effect.Effect<Owned, CloneError, Scope.Scope> =>
  withOwner((owner, context) =>
    calls.duplicate.runOn(
      () => resourceOf(source)?.host ?? hostOf(context),
      (host) => {
        owner.assertOpen()
        return new OwnedFd(host, check(host.driver.dup(numberOf(source, host))), owner)
      }
    )
  )

/** The descriptor's number. Do not close it, or use it after its owner has closed. */
export const borrow = (self: Owned): Effect.Effect<Borrowed, InspectError> =>
  withResource(calls.borrow, self, ({ host }) => phantom(numberOf(self, host)))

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
      withResource(calls.release, self, (resource) => {
        resource.host.driver.release(numberOf(self, resource.host))
        return Effect.as(resource.giveUp(), resource.fd)
      })
    )
  )

/** Closes a descriptor ahead of its scope. Closing again does nothing. */
export const close = (self: Owned): Effect.Effect<void, CloseError> =>
  Effect.flatMap(
    withResource(calls.close, self, (resource) => resource),
    (resource) =>
      resource.closed
        ? Effect.void
        : Effect.flatMap(resource.closeEarly(), () =>
            resource.closeResult < 0
              ? calls.close.fail(new Fault(-resource.closeResult), undefined, undefined, resource.host)
              : Effect.void
          )
  )
