import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import { closeBy } from "../closing/Closer.js"
import { resetOnClose } from "../closing/probes.js"
import { type DurationInput, millisOn } from "../effect/compat.js"
import { firstOf } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { type Clock, currentClock, Timer } from "../engine/Timer.js"
import { positiveDuration } from "../model/arguments.js"
import { RelayError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import { Pump, relayIn } from "./Pump.js"
import { SharedPipe } from "./SharedPipe.js"

/** Options of {@link relay}. */
export interface RelayOptions {
  /** Fail with reason `"Timeout"` once neither direction has moved for this long, on Effect's Clock. By default there is no limit. */
  readonly idleTimeout?: DurationInput | undefined
  /** The same once one side has ended its stream, for a peer that never ends its own. The shorter of the two then counts. */
  readonly halfCloseTimeout?: DurationInput | undefined
}

/** How many bytes a relay wrote in each direction. */
export interface Relayed {
  readonly aToB: number
  readonly bToA: number
}

/** How long the bytes that came before a reset get to go ahead of it. */
const graceMillis = 1000

/** Begins to close with a reset, which waits until the peer has what was written or the time is up. */
const reset = (descriptor: Descriptor, timeout: Duration.Duration, clock: Clock): Effect.Effect<void> => {
  descriptor.abandon()
  if (!descriptor.closed) resetOnClose(descriptor)
  const closed = descriptor.closeNow(closeBy({ until: "acknowledged", timeout, clock }))
  return Effect.andThen(descriptor.owner.prune(), closed)
}

const run = (
  a: Handle,
  b: Handle,
  idleTimeout: Duration.Duration,
  halfCloseTimeout: Duration.Duration,
  clock: Clock,
  now: () => number
): Effect.Effect<Relayed, RelayError> => {
  const [near, far] = [Handle.descriptorOf(a), Handle.descriptorOf(b)]
  const pipe = new SharedPipe(near.kernel)
  const stopped = new Signal()
  let running = 2
  let failure: RelayError | undefined
  const stop = (error?: RelayError): void => {
    failure ??= error
    running--
    stopped.changed()
  }

  // Bytes also move when a peer takes them from the kernel's queue, and when only part of a TLS record arrives.
  const gauge = ({ endpoint, outputGauge }: Descriptor): number =>
    outputGauge + endpoint.reads.progress * 2 ** 16
  const timerOf = (timeout: Duration.Duration): Timer =>
    new Timer(clock, timeout, () => gauge(near) + gauge(far))
  let idle = timerOf(idleTimeout)
  const onIdle = (): void => {
    // After a busy spell timers run before sockets are served, so input may be waiting.
    if (there.hasInput || back.hasInput) onMove()
    else
      stop(
        relayIn.error(
          refuse(
            "Timeout",
            `nothing moved within the ${idle.timeout === idleTimeout ? "idle" : "half-close"} timeout`
          ),
          a
        )
      )
  }
  const onMove = (): void => void idle.start(onIdle)
  const onEnd = (): void => {
    if (Duration.toMillis(halfCloseTimeout) < Duration.toMillis(idle.timeout)) {
      idle.dispose()
      idle = timerOf(halfCloseTimeout).start(onIdle)
    }
    stop()
  }
  const [there, back] = [new Pump(a, b, pipe, onMove), new Pump(b, a, pipe, onMove)]

  const isBroken = (): boolean =>
    failure !== undefined && (failure.reason !== "Timeout" || failure.errno !== undefined)
  let graceEnds = 0

  return Effect.scopedWith((scope) =>
    Effect.gen(function* () {
      onMove()
      for (const direction of [there.run("a", "b"), back.run("b", "a")]) {
        const pumping = Effect.match(direction, { onSuccess: onEnd, onFailure: stop })
        yield* Effect.forkIn(Effect.interruptible(pumping), scope)
      }
      yield* stopped.until(() => running === 0 || failure !== undefined)
      if (!isBroken()) return
      const ends = now() + graceMillis
      // A write can meet the reset while the other direction still has the peer's last bytes to read.
      yield* firstOf(
        stopped.until(() => running === 0 || failure?.syscall !== "send"),
        Effect.sleep(graceMillis)
      )
      graceEnds = ends
    })
  ).pipe(
    Effect.ensuring(
      Effect.suspend(() => {
        idle.dispose()
        pipe.release()
        if (!isBroken()) return Effect.void
        const timeout = Duration.millis(Math.max(0, graceEnds - now()))
        return Effect.andThen(reset(near, timeout, clock), reset(far, timeout, clock))
      })
    ),
    Effect.flatMap(() => {
      const counts = { aToB: there.count, bToA: back.count }
      return failure === undefined
        ? Effect.succeed(counts)
        : Effect.fail(new RelayError({ ...failure, message: failure.message, ...counts }))
    })
  )
}

/**
 * Copies each connection's bytes to the other, unread ones first, until both have ended; each end is passed on as a
 * half-close. If one breaks, both are closed with a reset, and it fails. After a timeout or an interruption both stay
 * open, and any bytes in passage go to the next read. Descriptors are not passed on.
 *
 * @category writing bytes
 */
export const relay: {
  (b: ByteStream, options?: RelayOptions): (a: ByteStream) => Effect.Effect<Relayed, RelayError>
  (a: ByteStream, b: ByteStream, options?: RelayOptions): Effect.Effect<Relayed, RelayError>
} = dual(
  (args) => args.length > 2 || Handle.is(args[1]),
  (a: unknown, b: unknown, options?: RelayOptions) =>
    Effect.gen(function* () {
      const clock = yield* currentClock
      const service = yield* Effect.clockWith(Effect.succeed)
      yield* relayIn.run(b, () => {})
      return yield* yield* relayIn.run(a, ({ endpoint }) => {
        const [first, second] = [relayIn.admit(a), relayIn.admit(b)]
        if (Handle.descriptorOf(second).endpoint === endpoint)
          throw refuse("InvalidArgument", "both are the same socket")
        const idleTimeout = positiveDuration("idleTimeout", options?.idleTimeout ?? Duration.infinity)
        const halfCloseTimeout = positiveDuration(
          "halfCloseTimeout",
          options?.halfCloseTimeout ?? Duration.infinity
        )
        return run(first, second, idleTimeout, halfCloseTimeout, clock, () => millisOn(service))
      })
    })
)
