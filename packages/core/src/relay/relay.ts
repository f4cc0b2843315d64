import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import { type DurationInput, millisOn } from "../effect/compat.js"
import { firstOf, nextTurn } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { positiveDuration } from "../model/arguments.js"
import { RelayError } from "../model/errors.js"
import { catchFault, refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import { lingering } from "../options/lingering.js"
import { Pump, relayIn } from "./Pump.js"
import { SharedPipe } from "./SharedPipe.js"

/** Options of {@link relay}. */
export interface RelayOptions {
  /** Fail with reason `"Timeout"` once neither direction has moved for this long, on Effect's Clock. By default there is no limit. */
  readonly idleTimeout?: DurationInput | undefined
}

/** How many bytes a relay wrote in each direction. */
export interface Relayed {
  readonly aToB: number
  readonly bToA: number
}

/** How long the bytes that came before a reset get to go ahead of it. */
const grace = Duration.seconds(1)

const acknowledged = (descriptor: Descriptor): Effect.Effect<void> =>
  Effect.suspend(() => {
    const { closed, endpoint, fd, kernel } = descriptor
    const isOwed =
      !closed && endpoint.isIp && endpoint.brokenBy === undefined && kernel.driver.unacknowledged(fd) > 0
    const { POLLHUP, POLLERR } = kernel.driver.constants
    return isOwed && (kernel.driver.poll(fd, 0) & (POLLERR | POLLHUP)) === 0
      ? Effect.andThen(Effect.sleep(5), acknowledged(descriptor))
      : Effect.void
  })

const reset = (descriptor: Descriptor): Effect.Effect<void> =>
  catchFault(() => {
    descriptor.abandon()
    if (!descriptor.closed && descriptor.endpoint.isIp) lingering.set(descriptor, 0)
  }).pipe(Effect.ignore, Effect.andThen(descriptor.closeEarly()))

const run = (
  a: Handle,
  b: Handle,
  idleMillis: number | undefined,
  now: () => number
): Effect.Effect<Relayed, RelayError> => {
  const descriptors = [a, b].map(Handle.descriptorOf)
  const pipe = new SharedPipe(descriptors[0]!.kernel)
  const stopped = new Signal()
  let [running, lastMove] = [2, now()]
  let failure: RelayError | undefined
  const onMove = idleMillis === undefined ? () => {} : () => void (lastMove = now())
  const [there, back] = [new Pump(a, b, pipe, onMove), new Pump(b, a, pipe, onMove)]

  const stop = (error?: RelayError): void => {
    failure ??= error
    running--
    stopped.changed()
  }
  const idle = (limit: number): Effect.Effect<void> =>
    Effect.sleep(Math.max(0, Math.ceil(lastMove + limit - now()))).pipe(
      // After a busy spell, timers run before the sockets are looked at.
      Effect.andThen(nextTurn),
      Effect.flatMap(() =>
        now() - lastMove < limit
          ? idle(limit)
          : Effect.sync(() =>
              stop(relayIn.error(refuse("Timeout", "nothing moved within the idle timeout"), a))
            )
      )
    )
  const isBroken = (): boolean =>
    failure !== undefined && (failure.reason !== "Timeout" || failure.errno !== undefined)
  // A write can meet the reset while the other direction still has the peer's last bytes to read.
  const lastBytes = Effect.andThen(
    stopped.until(() => running === 0 || failure?.syscall !== "send"),
    Effect.forEach(descriptors, acknowledged)
  )

  return Effect.scopedWith((scope) =>
    Effect.gen(function* () {
      for (const pump of [there, back]) {
        const pumping = Effect.match(pump.run, { onSuccess: () => stop(), onFailure: stop })
        yield* Effect.forkIn(Effect.interruptible(pumping), scope)
      }
      if (idleMillis !== undefined) yield* Effect.forkIn(Effect.interruptible(idle(idleMillis)), scope)
      yield* stopped.until(() => running === 0 || failure !== undefined)
      if (isBroken()) yield* firstOf(lastBytes, Effect.sleep(grace))
    })
  ).pipe(
    Effect.ensuring(
      Effect.suspend(() => {
        pipe.release()
        return isBroken() ? Effect.forEach(descriptors, reset) : Effect.void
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
 */
export const relay: {
  (b: ByteStream, options?: RelayOptions): (a: ByteStream) => Effect.Effect<Relayed, RelayError>
  (a: ByteStream, b: ByteStream, options?: RelayOptions): Effect.Effect<Relayed, RelayError>
} = dual(
  (args) => args.length > 2 || Handle.is(args[1]),
  (a: unknown, b: unknown, options?: RelayOptions) =>
    Effect.clockWith((clock) =>
      Effect.flatten(
        Effect.andThen(
          relayIn.run(b, () => {}),
          relayIn.run(a, ({ endpoint }) => {
            const [first, second] = [relayIn.admit(a), relayIn.admit(b)]
            if (Handle.descriptorOf(second).endpoint === endpoint)
              throw refuse("InvalidArgument", "both are the same socket")
            const limit = options?.idleTimeout
            const idle =
              limit === undefined ? Infinity : Duration.toMillis(positiveDuration("idleTimeout", limit))
            return run(first, second, idle === Infinity ? undefined : idle, () => millisOn(clock))
          })
        )
      )
    )
)
