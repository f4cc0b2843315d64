// The one Effect that every call which may wait goes through.
import type * as Effect from "effect/Effect"
import { isEffect4 } from "../effect/compat.js"
import type { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import type { Mode, Operation } from "../engine/operation.js"
import { Failed, Waiter } from "../engine/Waiter.js"
import { phantom } from "../model/phantom.js"
import type { Primitive } from "./Adapter.js"
import { effect3 } from "./effect3.js"
import { effect4 } from "./effect4.js"
import { runMasked } from "./masked.js"

/** Checks a call's arguments. A hot call passes them along, since a closure for each call costs more. */
type Prepare<A, Argument> = (
  descriptor: Descriptor,
  argument: Argument,
  mode: Mode,
  address: unknown
) => Operation<A>

export const adapter = isEffect4 ? effect4() : effect3()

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
    const { mode, socket } = this
    const isTimed =
      Handle.is(socket) && Handle.descriptorOf(socket).endpoint.lane(mode.direction).timeout !== undefined
    if (isTimed || !adapter.recognises(fiber)) return this.masked()
    const waiter = this.begin()
    return waiter instanceof Failed ? waiter.failure : adapter.start(waiter, fiber)
  }

  private masked(): Effect.Effect<A, E> {
    return runMasked(() => this.begin())
  }

  private begin(): Waiter<A, E> | Failed<E> {
    const { address, contract, mode, socket } = this
    try {
      const handle = contract.admit(socket)
      const descriptor = Handle.descriptorOf(handle)
      const operation = this.prepare(descriptor, this.argument, mode, address)
      return new Waiter(contract, mode, handle, descriptor.endpoint.lane(mode.direction), operation, address)
    } catch (thrown) {
      return new Failed(contract.fail(thrown, socket, { address }))
    }
  }
}

adapter.makeEffect(OperationEffect)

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
