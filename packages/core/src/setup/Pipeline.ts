import { describe } from "@sockstate/addr/model/quote"
import * as Effect from "effect/Effect"
import { pipeArguments } from "effect/Pipeable"
import type { Socket } from "../model/types.js"
import { phantom } from "../model/phantom.js"

type Run = (socket: never) => Effect.Effect<Socket, unknown, unknown>

/** What a `Setup` is at run time. */
export class Steps {
  constructor(readonly run: Run) {}

  pipe(): unknown {
    return pipeArguments(this, arguments)
  }
}

export const setupOf = (run: Run): never => phantom(new Steps(run))

/** Runs a setup. Its types, and the socket that comes of it, are for the caller to state. */
export const runSetup = <A = Socket, E = unknown, R = unknown>(
  setup: unknown,
  socket: Socket
): Effect.Effect<A, E, R> =>
  setup instanceof Steps
    ? phantom(Effect.suspend(() => setup.run(phantom(socket))))
    : Effect.die(new TypeError(`Could not set up ${socket}: ${describe(setup)} is not a Setup.`))

/** The `setup` option of a one-step constructor. */
export const runOptional = <S extends Socket>(setup: unknown, socket: S): Effect.Effect<S> =>
  setup === undefined ? Effect.succeed(socket) : runSetup(setup, socket)
