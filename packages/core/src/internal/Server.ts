// The accept loop behind `Socket.serve`.
import * as Cause from "effect/Cause"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as Scope from "effect/Scope"
import type { AcceptError, Reason } from "../errors.js"
import type { ServeOptions, Serving } from "../socket/serve.js"
import { accepting, acceptInto } from "./accepting.js"
import { anyDuration, invalidArgument, maxInt, wholeNumber } from "./arguments.js"
import { type Fork, forker, isInterruptedOnly, signalInterrupt } from "./compat.js"
import { Handle } from "./Handle.js"
import { Owner } from "./Owner.js"
import { reading, readingUrgent, Until } from "./operation.js"
import { perform } from "./perform.js"
import { firstOf } from "./race.js"
import { Signal } from "./Signal.js"

type Handler = (connection: Handle, server: Serving) => Effect.Effect<unknown, unknown, Scope.Scope>

const passing: ReadonlySet<Reason> = new Set(["TooManyOpenFiles", "OutOfMemory", "PermissionDenied"])
const firstPause = 5
const longestPause = 1000

const logError = (cause: Cause.Cause<unknown>): Effect.Effect<void> =>
  Effect.logError("A connection of the server failed", cause)

class Server {
  readonly #handlers = new Set<Fiber.RuntimeFiber<unknown, unknown>>()
  readonly #signal = new Signal()
  readonly #stopping = new Signal()
  readonly #serving: Serving = { draining: this.#stopping.until(() => this.#isDraining) }
  readonly #limit: number
  readonly #drainTimeout: Duration.Duration
  readonly #onError: (cause: Cause.Cause<unknown>) => Effect.Effect<unknown>
  #isDraining = false
  /** Accepts that have failed in a row. */
  #failures = 0

  constructor(
    private readonly listener: unknown,
    private readonly handler: Handler,
    options: ServeOptions,
    private readonly fork: Fork
  ) {
    if (typeof handler !== "function") throw invalidArgument("the handler", "a function", handler)
    const { drainTimeout = 0, maxConnections = Infinity, onError = logError } = options
    this.#limit =
      maxConnections === Infinity ? Infinity : wholeNumber("maxConnections", maxConnections, 1, maxInt)
    this.#drainTimeout = anyDuration("drainTimeout", drainTimeout)
    this.#onError = onError
  }

  readonly #acceptOne = Effect.flatMap(Scope.make(), (scope) =>
    perform<void, AcceptError>(accepting, reading, this.listener, (descriptor) => {
      const owner = new Owner()
      return {
        // The handler starts within the attempt, so no interruption can leave a connection without one.
        attempt: () => {
          const step = acceptInto(descriptor, owner)
          return Handle.is(step) ? this.#start(step, owner, scope) : step
        }
      }
    })
  )

  // A wait on the listener, so that closing it is noticed, but in a lane where it holds up no other accept.
  readonly #untilRoom = Effect.suspend(() =>
    perform<void, AcceptError>(accepting, readingUrgent, this.listener, () => ({
      attempt: () =>
        this.#handlers.size < this.#limit ? undefined : new Until((wake) => this.#signal.subscribe(wake))
    }))
  )

  loop(): Effect.Effect<void, AcceptError> {
    return Effect.matchEffect(this.#handlers.size < this.#limit ? this.#acceptOne : this.#untilRoom, {
      onSuccess: () => this.loop(),
      onFailure: (error) => {
        if (error.reason === "Closed") return Effect.void
        if (error.reason === "Timeout") return this.loop()
        return passing.has(error.reason)
          ? Effect.flatMap(this.#backOff(error), () => this.loop())
          : Effect.fail(error)
      }
    })
  }

  /** Pauses, but no longer than until a handler frees a descriptor. */
  #backOff(error: AcceptError): Effect.Effect<unknown> {
    const running = this.#handlers.size
    const pause = firstOf(
      Effect.sleep(Math.min(firstPause * 2 ** this.#failures, longestPause)),
      this.#signal.until(() => this.#handlers.size < running)
    )
    return this.#failures++ === 0 ? Effect.andThen(this.#report(Cause.fail(error)), pause) : pause
  }

  #report(cause: Cause.Cause<unknown>): Effect.Effect<unknown> {
    return Effect.matchCauseEffect(
      Effect.suspend(() => this.#onError(cause)),
      { onSuccess: () => Effect.void, onFailure: logError }
    )
  }

  #start(connection: Handle, owner: Owner, scope: Scope.CloseableScope): void {
    this.#failures = 0
    const finish = (exit: Exit.Exit<unknown, unknown>): Effect.Effect<unknown> =>
      Effect.flatMap(Effect.exit(Scope.close(scope, exit)), (closing) => {
        const closed = owner.finalize()
        const failed = [exit, closing].find((each) => Exit.isFailure(each) && !isInterruptedOnly(each.cause))
        return failed?._tag === "Failure" ? Effect.andThen(closed, this.#report(failed.cause)) : closed
      })
    const fiber = this.fork(
      Effect.onExit(
        Effect.suspend(() => this.handler(connection, this.#serving)),
        finish
      ),
      scope
    )
    this.#handlers.add(fiber)
    fiber.addObserver(() => {
      this.#handlers.delete(fiber)
      this.#signal.changed()
    })
  }

  drain(): Effect.Effect<void> {
    this.#isDraining = true
    this.#stopping.changed()
    const ended = this.#signal.until(() => this.#handlers.size === 0)
    const isWorthWaiting = this.#handlers.size > 0 && !Duration.isZero(this.#drainTimeout)
    return Effect.flatMap(
      isWorthWaiting ? firstOf(ended, Effect.sleep(this.#drainTimeout)) : Effect.void,
      () => {
        for (const fiber of this.#handlers) signalInterrupt(fiber)
        return ended
      }
    )
  }
}

export const serveOn = (
  listener: unknown,
  handler: Handler,
  options: ServeOptions
): Effect.Effect<void, AcceptError> =>
  Effect.flatMap(forker, (fork) =>
    Effect.flatMap(
      accepting.run(listener, () => new Server(listener, handler, options, fork)),
      (server) =>
        Effect.ensuring(
          server.loop(),
          Effect.suspend(() => server.drain())
        )
    )
  )
