// The fibers of a client, and how it ends.
import * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { firstOf } from "../effect/race.js"
import type { CodecError, ReadError, WriteError } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import type { Dispatcher, Why } from "./Dispatcher.js"
import { beat } from "./heartbeat.js"

type Receive = Effect.Effect<Option.Option<unknown>, ReadError | WriteError | CodecError>

/** Waits until a full inbox has room. If that holds up other requests for too long, it ends the inbox or fails. */
const stall = (client: Dispatcher): Effect.Effect<void, Fault> => {
  const { changes, inFlight, pushes, settings, waiting } = client
  const inbox = client.stalledOn!
  const holdsUpOthers = (): boolean =>
    [...inFlight.values(), ...waiting].some((call) => call.isAwaited && call.inbox !== inbox)
  const overflow = (what: string, limit: string): Fault =>
    refuse("LimitExceeded", `unread ${what} held up other requests for stallTimeout`, {
      cure: `Read them in a fiber that makes no request on this client, or raise ${limit}.`
    })
  const giveUp = Effect.suspend(() => {
    if (!holdsUpOthers()) return Effect.void
    if (inbox === pushes) return Effect.fail(overflow("pushes", "maxUnreadPushes"))
    return Effect.sync(() =>
      inbox.end(client.errorOf(overflow("frames of an answer", "maxUnreadFrames"), true))
    )
  })
  const deadline = changes
    .until(holdsUpOthers)
    .pipe(Effect.andThen(Effect.sleep(settings.stallTimeout)), Effect.andThen(giveUp))
  return Effect.map(
    firstOf(
      changes.until(() => !inbox.isFull),
      deadline
    ),
    () => void (inbox.isFull || (client.stalledOn = undefined))
  )
}

const read = (client: Dispatcher, receive: Receive): Effect.Effect<never, Why> =>
  Effect.gen(function* () {
    for (;;) {
      while (client.stalledOn !== undefined) yield* stall(client)
      const frame = yield* receive
      const fault =
        frame._tag === "Some"
          ? client.dispatch(frame.value)
          : refuse("UnexpectedEnd", "the peer ended the connection")
      if (fault !== undefined) return yield* Effect.fail(fault)
    }
  })

/** A write can meet a reset while replies to earlier requests are still to be read. */
const readToEnd = (client: Dispatcher, receive: Receive): Effect.Effect<never, Why> =>
  Effect.matchEffect(read(client, receive), {
    onSuccess: Effect.succeed,
    onFailure: (why) => {
      const { _tag, errno, reason } = why as WriteError
      const wasReset = _tag === "WriteError" && errno !== undefined && reason !== "Timeout"
      return wasReset ? Effect.mapError(read(client, receive), () => why) : Effect.fail(why)
    }
  })

/** The connection is of no more use, so the frames that have not left are withdrawn. */
const end = (client: Dispatcher, why: Why): Effect.Effect<void> =>
  Effect.suspend(() => {
    const { sender } = client.framer
    if (!client.stop(why)) return Effect.void
    // This program has closed or replaced the Framed, which still delivers them.
    if ("reason" in why && (why.reason === "Closed" || why.reason === "Stale"))
      return Effect.sync(() => client.failInFlight(Infinity, true))
    return Effect.map(sender.abandon(), () => {
      sender.isFailureReported = true
      client.failInFlight(sender.handedOver, true)
    })
  })

/** Runs a client until it fails or the scope closes. */
export const start = (client: Dispatcher, receive: Receive): Effect.Effect<void, never, Scope.Scope> =>
  Effect.gen(function* () {
    const { heartbeat } = client.settings
    const work = firstOf(readToEnd(client, receive), client.writer)
    const failure = Effect.flip(heartbeat === undefined ? work : firstOf(work, beat(client, heartbeat)))
    yield* Effect.addFinalizer(() =>
      Effect.sync(() => {
        // The Framed goes on to deliver what it has buffered.
        if (client.stop(refuse("Closed", "the scope of this Client has closed")))
          client.failInFlight(Infinity, false)
      })
    )
    yield* Effect.forkScoped(
      Effect.uninterruptible(Effect.flatMap(Effect.interruptible(failure), (why) => end(client, why)))
    )
  })
