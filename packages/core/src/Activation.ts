import { quote } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { isMainThread } from "node:worker_threads"
import { Contract } from "./engine/Contract.js"
import { type AnySocket, fromAnyFd, fromFd } from "./lifecycle/adopt.js"
import type { Claim } from "./lifecycle/claims.js"
import { AdoptError } from "./model/errors.js"
import { refuse } from "./model/Fault.js"
import type { Family, Kind, Socket, State } from "./model/types.js"

const contract = new Contract({
  error: AdoptError,
  syscall: "getsockopt",
  action: "take an inherited socket"
})

const firstInherited = 3
const mostInherited = 65_536

interface Inherited {
  readonly fd: number
  readonly name: string
}

// A number that was taken and closed may since have become something else. A second evaluation must know that too.
const takenNumbers = (): Set<number> =>
  ((globalThis as Record<symbol, Set<number> | undefined>)[Symbol.for("sockstate/takenDescriptors")] ??=
    new Set())

const inherited: Effect.Effect<ReadonlyArray<Inherited>, AdoptError> = Effect.suspend(() => {
  const { LISTEN_FDNAMES, LISTEN_FDS = "0", LISTEN_PID } = process.env
  if (LISTEN_PID !== String(process.pid)) return Effect.succeed([])
  const count = /^\d+$/.test(LISTEN_FDS) ? Number(LISTEN_FDS) : Infinity
  const names = LISTEN_FDNAMES?.split(":")
  const problem = !isMainThread
    ? "only the main thread can, since each has one owner"
    : count > mostInherited
      ? `LISTEN_FDS is ${quote(LISTEN_FDS)}, which is not a count up to ${mostInherited}`
      : count > 0 && (names?.length ?? count) !== count
        ? `LISTEN_FDNAMES has ${names?.length} names for ${count} descriptors`
        : undefined
  if (problem !== undefined) return contract.fail(refuse("InvalidArgument", problem), undefined)
  const all = Array.from({ length: count }, (_, index) => ({
    fd: firstInherited + index,
    name: names?.[index] ?? "unknown"
  }))
  return Effect.succeed(all.filter(({ fd }) => !takenNumbers().has(fd)))
})

const once = <A>(
  fd: number,
  adopt: Effect.Effect<A, AdoptError, Scope.Scope>
): Effect.Effect<A, AdoptError, Scope.Scope> =>
  Effect.uninterruptible(
    Effect.map(adopt, (socket) => {
      takenNumbers().add(fd)
      return socket
    })
  )

/** The names of the inherited descriptors that have not been taken, in order. One with no name is `"unknown"`. */
export const names: Effect.Effect<ReadonlyArray<string>, AdoptError> = Effect.map(inherited, (all) =>
  all.map(({ name }) => name)
)

/**
 * Gives the current scope the first inherited socket of this name that is what the claim says. Each can be
 * taken once. With none of that name left, as when the process was started by hand, the reason is `"NotFound"`.
 */
export const take = <S extends State, K extends Kind, F extends Family>(
  name: string,
  claim: Claim<S, K, F>
): Effect.Effect<Socket<S, K, F>, AdoptError, Scope.Scope> =>
  Effect.flatMap(inherited, (all) => {
    const attempts = all.filter((each) => each.name === name).map(({ fd }) => once(fd, fromFd(fd, claim)))
    if (attempts.length > 0)
      return attempts.reduce((first, next) => Effect.catchTag(first, "AdoptError", () => next))
    const left =
      all.length === 0 ? "none is left" : `those left are ${all.map((each) => quote(each.name)).join(", ")}`
    return contract.fail(refuse("NotFound", `none is named ${quote(String(name))}; ${left}`), undefined)
  })

/** An inherited socket, with its `FileDescriptorName`. */
export interface Named {
  readonly name: string
  readonly socket: AnySocket
}

/** Gives the current scope every inherited socket that is left, or those of one name. Other descriptors stay. */
export const takeAll = (name?: string): Effect.Effect<ReadonlyArray<Named>, AdoptError, Scope.Scope> =>
  Effect.gen(function* () {
    const sockets: Array<Named> = []
    for (const each of yield* inherited) {
      if ((name ?? each.name) !== each.name) continue
      const socket = yield* Effect.catchIf(
        once(each.fd, fromAnyFd(each.fd)),
        // No socket at all, or one of none of the four kinds.
        ({ cause, code, reason }) =>
          code === "ENOTSOCK" || (reason === "Unsupported" && code === undefined && cause === undefined),
        () => Effect.void
      )
      if (socket !== undefined) sockets.push({ name: each.name, socket })
    }
    return sockets
  })
