// What `Unix` and the dialer for Node's libraries share.
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { DurationInput } from "../effect/compat.js"
import type { Contract } from "../engine/Contract.js"
import { open, type Recipe } from "../lifecycle/open.js"
import * as transitions from "../lifecycle/transitions.js"
import * as transitionTable from "../lifecycle/transitionTable.js"
import { oneOf } from "../model/arguments.js"
import type { ConnectError, CreateError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Connected, Socket } from "../model/types.js"
import { respelled, uses } from "../names/spelled.js"
import { runOptional } from "./Pipeline.js"
import { connectWithin } from "./timeLimits.js"

type Kind = "stream" | "datagram" | "seqpacket"

export const kinds: ReadonlyArray<Kind> = ["stream", "datagram", "seqpacket"]

export const unix =
  <K extends Kind>(kind: K, allowed: ReadonlyArray<Kind> = kinds): Recipe<K, "unix"> =>
  ({ AF_UNIX }) => ({ kind: oneOf("the kind", kind, allowed) as K, domain: AF_UNIX, protocol: 0 })

export const pathOf = <E>(
  contract: Contract<E>,
  socket: unknown,
  address: unknown
): Effect.Effect<string, E> => contract.run(socket, () => phantom(respelled(address, uses.unix)), { address })

export const connectUnix = <K extends Kind>(
  address: unknown,
  options: {
    readonly kind?: K | undefined
    readonly timeout?: DurationInput | undefined
    readonly setup?: unknown
  } = {}
): Effect.Effect<Socket<Connected, K, "unix">, CreateError | ConnectError, Scope.Scope> =>
  open(unix((options.kind ?? "stream") as K), (unbound) =>
    Effect.flatMap(runOptional(options.setup, unbound), (ready) =>
      Effect.flatMap(pathOf(transitionTable.connect, ready, address), (path) =>
        connectWithin(options.timeout, path, ready, transitions.connect(ready, path))
      )
    )
  )
