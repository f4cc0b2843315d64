import { describe } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { pipeArguments } from "effect/Pipeable"
import { phantom } from "../model/phantom.js"
import type { Socket } from "../model/types.js"

type Apply = (socket: never) => Effect.Effect<Socket, unknown, unknown>

/** What a `Setup` is at run time. */
export class Pipeline {
  constructor(readonly run: Apply) {}

  pipe(): unknown {
    return pipeArguments(this, arguments)
  }
}

export const setupOf = (run: Apply): never => phantom(new Pipeline(run))

/** Runs a setup. Its types, and the socket that comes of it, are for the caller to state. */
export const runSetup = <A = Socket, E = unknown, R = unknown>(
  setup: unknown,
  socket: Socket
): Effect.Effect<A, E, R> =>
  setup instanceof Pipeline
    ? phantom(Effect.suspend(() => setup.run(phantom(socket))))
    : Effect.die(new TypeError(`Could not set up ${socket}: ${describe(setup)} is not a Setup.`))

/** The `setup` option of a one-step constructor. */
export const runOptional = <S extends Socket>(setup: unknown, socket: S): Effect.Effect<S> =>
  setup === undefined ? Effect.succeed(socket) : runSetup(setup, socket)
