import { after, defer } from "@sockstate/native"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { performance } from "node:perf_hooks"
import type { Duplex } from "node:stream"
import { firstOf } from "../../effect/race.js"
import { Contract } from "../../engine/Contract.js"
import { Endpoint } from "../../engine/Endpoint.js"
import { Handle } from "../../engine/Handle.js"
import { Kernel, KernelKey } from "../../engine/Kernel.js"
import { withOwner } from "../../engine/Owner.js"
import { invalidArgument } from "../../model/arguments.js"
import { AdoptError } from "../../model/errors.js"
import { catchFault, refuse } from "../../model/Fault.js"
import { phantom } from "../../model/phantom.js"
import type { ByteStream } from "../../model/types.js"
import { closeMillis, StreamSocket, type Timers } from "./StreamSocket.js"

const contract = new Contract({ error: AdoptError, syscall: "recv", action: "adopt the Node stream" })

const realTimers: Timers = {
  defer,
  after: (millis, callback) => after(millis, callback, millis < closeMillis),
  now: () => performance.now()
}

class StreamKernel extends Kernel {
  constructor(private readonly socket: StreamSocket) {
    super(socket.driver)
  }

  override get lastError(): Error | undefined {
    return this.socket.error
  }
}

const adopted = new WeakSet<Duplex>()

const assertAdoptable = (duplex: Duplex): void => {
  if (["read", "write", "end", "destroy", "on"].some((name) => typeof Object(duplex)[name] !== "function"))
    throw invalidArgument("the stream", "a Duplex, such as Duplex.from({ readable, writable }) gives", duplex)
  if (adopted.has(duplex)) throw refuse("InvalidArgument", "it already has an owner")
}

/**
 * A connection over any Node stream, such as a child's stdio, a WebSocket or an SSH channel, for `Framed`, `Tls`, `relay`
 * and the reads and writes of a byte stream. It has no addresses or options. An error of the stream is the `cause` of ours.
 *
 * The scope owns the stream. Closing ends it, and destroys it 10 seconds later if it has not closed by then; the scope
 * waits that long for its output to be written. A scope that fails destroys it at once.
 */
export const fromDuplex = (duplex: Duplex): Effect.Effect<ByteStream, AdoptError, Scope.Scope> =>
  Effect.gen(function* () {
    const simulated = Option.getOrUndefined(yield* Effect.serviceOption(KernelKey))
    let socket: StreamSocket | undefined
    // It is added first, and so runs after the close.
    yield* Effect.addFinalizer((exit) => {
      if (socket === undefined || socket.isFlushed) return Effect.void
      const flushed = socket.changes.until(() => socket!.isFlushed)
      return Effect.map(
        exit._tag === "Failure" ? Effect.void : firstOf(flushed, Effect.sleep(closeMillis)),
        () => {
          if (!socket!.isFlushed) duplex.destroy()
        }
      )
    })
    return yield* withOwner((owner) =>
      catchFault((): ByteStream => {
        assertAdoptable(duplex)
        owner.assertOpen()
        adopted.add(duplex)
        socket = new StreamSocket(duplex, simulated?.driver ?? realTimers)
        return phantom(
          Handle.open(new Endpoint(new StreamKernel(socket), "Connected", "stream", "other"), -1, owner)
        )
      }).pipe(Effect.mapError((fault) => contract.error(fault, undefined)))
    )
  })
