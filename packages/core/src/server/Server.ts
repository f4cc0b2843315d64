// The accept loop behind `Socket.serve`.
import type { Addr } from "@sockstate/addr"
import * as Cause from "effect/Cause"
import type * as EffectClock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import {
  closeBehindReply,
  type ClosePolicy,
  closerOf,
  defaultCloseTimeout,
  giveUpOnInterrupt
} from "../closing/Closer.js"
import { AsyncContext } from "../effect/AsyncContext.js"
import {
  type CloseableScope,
  type Fork,
  forker,
  isInterruptedOnly,
  type Running,
  signalInterrupt
} from "../effect/compat.js"
import { firstOf } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { awaitingRoom, type Mode, reading, tryReading, Until } from "../engine/operation.js"
import { Owner } from "../engine/Owner.js"
import { clientOf } from "../engine/peer.js"
import { type Clock, currentClock } from "../engine/Timer.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { accepting, acceptInto } from "../lifecycle/acceptAttempt.js"
import { anyDuration, flag, invalidArgument, maxInt, wholeNumber } from "../model/arguments.js"
import type { AcceptError, Reason } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import { peerWentAway } from "./departures.js"
import { callUser, type Ending, Observer } from "./Observer.js"
import { headerStep } from "./proxied.js"
import { logFailure } from "./serverLog.js"
import type { Served, ServeOptions } from "./serveTypes.js"

type Handler = (connection: Handle, server: Served) => Effect.Effect<unknown, unknown, Scope.Scope>

type Mutable<A> = { -readonly [Key in keyof A]: A[Key] }

const passing: ReadonlySet<Reason> = new Set(["TooManyOpenFiles", "OutOfMemory", "PermissionDenied"])
const firstPause = 5
const longestPause = 1000

/** How a server closes a connection whose handler has ended. */
export const replyPolicy = (options: ServeOptions | undefined, clock: Clock): ClosePolicy => ({
  until: "quiet",
  timeout: anyDuration("closeTimeout", options?.closeTimeout ?? defaultCloseTimeout),
  clock
})

/** A client that leaves is no failure, even where a handler makes a defect of it, as Effect's RPC server does. */
const noteFailure = (endpoint: Endpoint, exit: Exit.Exit<unknown, unknown>): void => {
  if (Exit.isFailure(exit) && !peerWentAway(exit.cause, clientOf(endpoint)))
    endpoint.kernel.noteFailedHandler(exit.cause)
}

class Server {
  readonly #handlers = new Set<Running>()
  /** In the order of their turns, so that a busy listener starves no other. */
  readonly #waitingForRoom = new Set<Handle>()
  readonly #signal = new Signal()
  readonly #stopping = new Signal()
  readonly #draining = this.#stopping.until(() => this.#isDraining)
  readonly #limit: number
  readonly #drainTimeout: Duration.Duration
  readonly #closesListener: boolean
  readonly #closing: ClosePolicy
  readonly #onError: (cause: Cause.Cause<unknown>, peer: Addr.Addr | undefined) => Effect.Effect<unknown>
  readonly #observer: Observer | undefined
  readonly #headerStep: ReturnType<typeof headerStep> | undefined
  #isDraining = false
  /** Accepts that have failed in a row. */
  #failures = 0

  constructor(
    private readonly listeners: ReadonlyArray<Handle>,
    private readonly handler: Handler,
    options: ServeOptions,
    private readonly fork: Fork,
    clock: Clock,
    clockService: EffectClock.Clock
  ) {
    if (typeof handler !== "function") throw invalidArgument("the handler", "a function", handler)
    const { drainTimeout = 0, maxConnections = Infinity, onError = logFailure } = options
    this.#limit =
      maxConnections === Infinity ? Infinity : wholeNumber("maxConnections", maxConnections, 1, maxInt)
    this.#drainTimeout = anyDuration("drainTimeout", drainTimeout)
    this.#closesListener = flag("closeListener", options.closeListener ?? false)
    this.#closing = replyPolicy(options, clock)
    this.#onError = onError
    this.#observer = Observer.of(options, clockService)
    this.#headerStep =
      options.proxyProtocol === undefined ? undefined : headerStep(options.proxyProtocol, listeners)
  }

  get #isFull(): boolean {
    return this.#handlers.size >= this.#limit
  }

  #accept(listener: Handle, mode: Mode): Effect.Effect<void, AcceptError> {
    return Effect.flatMap(Scope.make(), (scope) =>
      fromOperation<void, AcceptError>(accepting, mode, listener, (descriptor) => {
        const owner = new Owner()
        return {
          // The handler starts within the attempt, so no interruption can leave a connection without one.
          attempt: () => {
            // Another listener may have taken the last place during the wait.
            if (this.#isFull) return undefined
            const step = acceptInto(descriptor, owner)
            return Handle.is(step) ? this.#start(step, owner, scope) : step
          }
        }
      })
    )
  }

  /** A wait on the listener, so that closing it is noticed, but in a lane where it holds up no other accept. */
  #untilRoom(listener: Handle): Effect.Effect<void, AcceptError> {
    const waiting = this.#waitingForRoom
    const leave = (): void => void (waiting.delete(listener) && waiting.size > 0 && this.#signal.changed())
    return fromOperation<void, AcceptError>(accepting, awaitingRoom, listener, () => ({
      attempt: () =>
        waiting.add(listener).values().next().value === listener && !this.#isFull
          ? leave()
          : new Until((wake) => this.#signal.subscribe(wake)),
      abandon: () => void leave()
    }))
  }

  #acceptFrom(listener: Handle): Effect.Effect<void, AcceptError> {
    const [acceptOne, untilRoom] = [this.#accept(listener, reading), this.#untilRoom(listener)]
    const loop = (): Effect.Effect<void, AcceptError> =>
      Effect.matchEffect(this.#isFull ? untilRoom : acceptOne, {
        onSuccess: loop,
        onFailure: (error) => {
          if (error.reason === "Closed") return Effect.void
          if (error.reason === "Timeout") return loop()
          return passing.has(error.reason) ? Effect.flatMap(this.#backOff(error), loop) : Effect.fail(error)
        }
      })
    return Effect.suspend(loop)
  }

  /** Until every listener is closed, or one fails. */
  run(): Effect.Effect<void, AcceptError> {
    let open = this.listeners.length
    return this.listeners
      .map((each) =>
        Effect.flatMap(this.#acceptFrom(each), () => (--open === 0 ? Effect.void : Effect.never))
      )
      .reduce(firstOf)
  }

  /** Work that goes on beside the accept loop, and through the drain. */
  get background(): Effect.Effect<never> | undefined {
    return this.#observer?.metrics?.sampling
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

  #report(cause: Cause.Cause<unknown>, peer?: Addr.Addr): Effect.Effect<unknown> {
    return callUser("onError", () => this.#onError(cause, peer))
  }

  /** Closes a handler's scope, then its connection, and reports what failed. */
  #finish(owner: Owner, scope: CloseableScope, ending: Mutable<Ending>): Effect.Effect<unknown> {
    const { exit } = ending
    return Effect.flatMap(Effect.exit(Scope.close(scope, exit)), (closing) => {
      const descriptor = owner.resources[0] as Descriptor
      if (Exit.isFailure(exit) || Exit.isFailure(closing)) descriptor.abandon()
      const wasInterrupted = Exit.isFailure(exit) && isInterruptedOnly(exit.cause)
      const closed = descriptor.closeNow(
        wasInterrupted ? undefined : closeBehindReply(descriptor, this.#closing)
      )
      const failed = [exit, closing].find((each) => Exit.isFailure(each) && !isInterruptedOnly(each.cause))
      for (const each of [exit, closing]) noteFailure(descriptor.endpoint, each)
      ending.exit = failed ?? exit
      const report =
        failed?._tag === "Failure" ? this.#report(failed.cause, clientOf(descriptor.endpoint)) : Effect.void
      // It may have begun earlier, since a bridge closes its connection within the handler.
      const closer = closerOf(descriptor)
      if (closer === undefined) return Effect.andThen(closed, report)
      if (wasInterrupted) closer.giveUp()
      return Effect.andThen(report, giveUpOnInterrupt(descriptor, Effect.interruptible(closer.result)))
    })
  }

  #start(connection: Handle, owner: Owner, scope: CloseableScope): void {
    this.#failures = 0
    const { endpoint } = Handle.descriptorOf(connection)
    const header = this.#headerStep?.(connection)
    const ending: Mutable<Ending> = { exit: Exit.void, isDraining: false, awaitsHeader: header !== undefined }
    const handle = (): Effect.Effect<unknown, unknown, Scope.Scope> => {
      const client = clientOf(endpoint)
      ending.awaitsHeader = false
      const handler = Effect.suspend(() => this.handler(connection, { client, draining: this.#draining }))
      return Effect.annotateLogs(handler, "peer", String(client))
    }
    const steps = header === undefined ? handle() : Effect.flatMap(header, handle)
    const work = Effect.onExit(Effect.interruptible(steps), (exit) =>
      this.#finish(owner, scope, Object.assign(ending, { exit, isDraining: this.#isDraining }))
    )
    const handling = this.#observer?.around(connection, work, () => ending) ?? work
    // The async context is its own, or a store that one handler enters would pass to those after it. The fiber starts
    // uninterruptible, so that it closes and reports its connection however early it is interrupted.
    const fiber = new AsyncContext().runInAsyncScope(this.fork, undefined, handling, scope, true)
    this.#handlers.add(fiber)
    fiber.addObserver((exit) => {
      noteFailure(endpoint, exit)
      this.#handlers.delete(fiber)
      this.#signal.changed()
    })
  }

  /** Closing a listener resets the connections that are queued on it. */
  #acceptQueued(listener: Handle, left: number): Effect.Effect<void> {
    if (left === 0 || this.#isFull) return Effect.void
    return Effect.matchEffect(this.#accept(listener, tryReading), {
      onSuccess: () => this.#acceptQueued(listener, left - 1),
      onFailure: () => Effect.void
    })
  }

  #close(listener: Handle): Effect.Effect<void> {
    const descriptor = Handle.descriptorOf(listener)
    const { descriptors, kernel, isShared } = descriptor.endpoint
    // Another holder will accept them.
    const isLastChance = !isShared && descriptors === 1 && !Duration.isZero(this.#drainTimeout)
    const queued = this.#acceptQueued(listener, isLastChance ? kernel.driver.constants.SOMAXCONN : 0)
    return Effect.andThen(queued, descriptor.closeEarly())
  }

  stop(whileDraining: Effect.Effect<never> | undefined): Effect.Effect<void> {
    const closing = Effect.forEach(this.#closesListener ? this.listeners : [], (each) => this.#close(each))
    return Effect.flatMap(closing, () => this.#drain(whileDraining))
  }

  #drain(whileDraining: Effect.Effect<never> | undefined): Effect.Effect<void> {
    this.#isDraining = true
    this.#stopping.changed()
    const ended = this.#signal.until(() => this.#handlers.size === 0)
    const deadline = Effect.sleep(this.#drainTimeout)
    const isWorthWaiting = this.#handlers.size > 0 && !Duration.isZero(this.#drainTimeout)
    return Effect.flatMap(
      isWorthWaiting
        ? firstOf(ended, whileDraining ? firstOf(deadline, whileDraining) : deadline)
        : Effect.void,
      () => {
        for (const fiber of this.#handlers) signalInterrupt(fiber)
        return ended
      }
    )
  }
}

/** Checks the arguments, and gives the Effect that serves. `whileDraining` runs for as long as a drain waits. */
export const prepareServer = (
  given: unknown,
  handler: Handler,
  options: ServeOptions,
  whileDraining?: Effect.Effect<never>
): Effect.Effect<Effect.Effect<void, AcceptError>, AcceptError> =>
  Effect.gen(function* () {
    const fork = yield* forker
    const [clock, clockService] = [yield* currentClock, yield* Effect.clockWith(Effect.succeed)]
    const listeners = [...new Set(Array.isArray(given) ? given : [given])]
    if (listeners.length === 0)
      yield* accepting.fail(refuse("InvalidArgument", "the list has no listener"), undefined)
    for (const each of listeners) yield* accepting.run(each, () => {})
    const server = yield* accepting.run(
      listeners[0],
      () => new Server(listeners, handler, options, fork, clock, clockService)
    )
    const serving = Effect.ensuring(
      server.run(),
      Effect.suspend(() => server.stop(whileDraining))
    )
    const { background } = server
    return background === undefined
      ? serving
      : Effect.scoped(Effect.andThen(Effect.forkScoped(Effect.interruptible(background)), serving))
  })
