// The one Effect that every call which may wait goes through.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { isEffect4 } from "../effect/compat.js"
import { longestAlarm } from "../engine/Alarm.js"
import type { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import type { Mode, Operation } from "../engine/operation.js"
import { Failed, isWaiting, Waiter } from "../engine/Waiter.js"
import { phantom } from "../model/phantom.js"
import type { Primitive } from "./Adapter.js"
import { effect3 } from "./effect3.js"
import { effect4 } from "./effect4.js"
import { Finished } from "./Finished.js"
import { runMasked } from "./masked.js"

/** Checks a call's arguments. A hot call passes them along, since a closure for each call costs more. */
type Prepare<A, Argument> = (
  descriptor: Descriptor,
  argument: Argument,
  mode: Mode,
  address: unknown
) => Operation<A>

export const adapter = isEffect4 ? effect4() : effect3()

let realClock: unknown

/** Any other clock, such as a TestClock, is asked through Effect. */
const suitsAlarm = (timeout: Duration.Duration, fiber: object): boolean =>
  adapter.clockOf(fiber) === (realClock ??= Effect.runSync(Effect.clockWith(Effect.succeed))) &&
  Duration.toMillis(timeout) <= longestAlarm

class OperationEffect<A, E, Argument> implements Primitive {
  constructor(
    private readonly contract: Contract<E>,
    private readonly mode: Mode,
    private readonly socket: unknown,
    private readonly prepare: Prepare<A, Argument>,
    private readonly argument: Argument,
    private readonly address: unknown
  ) {}

  evaluateOn(fiber: object): Effect.Effect<A, E> {
    if (!adapter.recognises(fiber)) return this.masked()
    const waiter = this.begin(fiber)
    return waiter === undefined
      ? this.masked()
      : waiter instanceof Failed
        ? waiter.failure
        : adapter.start(waiter, fiber)
  }

  private masked(): Effect.Effect<A, E> {
    return runMasked(() => this.begin(undefined)!)
  }

  /** Given a fiber, the waiter keeps its own time. It is undefined if it cannot. */
  protected begin(fiber: object | undefined): Waiter<A, E> | Failed<E> | undefined {
    const { address, contract, mode, socket } = this
    try {
      const handle = contract.admit(socket)
      const descriptor = Handle.descriptorOf(handle)
      const lane = descriptor.endpoint.lane(mode.direction)
      const keepsTime = fiber !== undefined && lane.timeout !== undefined
      if (keepsTime && !suitsAlarm(lane.timeout!, fiber)) return undefined
      const operation = this.prepare(descriptor, this.argument, mode, address)
      return new Waiter(contract, mode, handle, lane, operation, address, keepsTime)
    } catch (thrown) {
      return new Failed(contract.fail(thrown, socket, { address }))
    }
  }
}

adapter.makeEffect(OperationEffect)

const usualIterator: () => Iterator<unknown, never> = Reflect.get(OperationEffect.prototype, Symbol.iterator)

class EagerEffect<A, E, Argument> extends OperationEffect<A, E, Argument> {
  /** Only `yield*` calls this, at the moment when its fiber would run the Effect. */
  [Symbol.iterator](): Iterator<unknown, A> {
    const waiter = this.begin(undefined)!
    const outcome = waiter instanceof Failed ? waiter : waiter.attemptIfFlowing()
    if (isWaiting(outcome)) return usualIterator.call(this)
    return outcome instanceof Failed ? outcome.failure[Symbol.iterator]() : new Finished(outcome)
  }
}

/** Checks the socket, lets `prepare` check the arguments, and runs the operation in its turn. */
export const fromOperation = <A, E, Argument = undefined>(
  contract: Contract<E>,
  mode: Mode,
  socket: unknown,
  prepare: Prepare<A, Argument>,
  argument?: Argument,
  address?: unknown
): Effect.Effect<A, E> =>
  phantom(new OperationEffect(contract, mode, socket, prepare, argument as Argument, address))

/** {@link fromOperation} for a single transfer, which in a generator and under load takes no interpreter step. */
export const fromTransfer: typeof fromOperation = (contract, mode, socket, prepare, argument, address) =>
  phantom(new EagerEffect(contract, mode, socket, prepare, argument as never, address))
