// The one Effect that every call which may wait goes through.
import * as Effect from "effect/Effect"
import { isEffect4 } from "../effect/compat.js"
import type { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import type { Mode, Operation } from "../engine/operation.js"
import { type Clock, currentClock, isRealClock } from "../engine/Timer.js"
import { Failed, Waiter } from "../engine/Waiter.js"
import { phantom } from "../model/phantom.js"
import type { Adapter, Primitive } from "./Adapter.js"
import { effect3 } from "./effect3.js"
import { effect4 } from "./effect4.js"
import { runMasked } from "./masked.js"
import { tested } from "./selfTest.js"

/** Checks a call's arguments. A hot call passes them along, since a closure for each call costs more. */
type Prepare<A, Argument> = (
  descriptor: Descriptor,
  argument: Argument,
  mode: Mode,
  address: unknown
) => Operation<A>

/** Undefined until the first call, and null if Effect's internals are not to be used. */
let adapter: Adapter | null | undefined

class OperationEffect<A, E, Argument> implements Primitive {
  constructor(
    private readonly contract: Contract<E>,
    private readonly mode: Mode,
    private readonly socket: unknown,
    private readonly prepare: Prepare<A, Argument>,
    private readonly argument: Argument,
    private readonly address: unknown,
    /** The fiber's clock, once that has been looked up. */
    private readonly clock: Clock | undefined
  ) {}

  evaluateOn(fiber: object): Effect.Effect<A, E> {
    if (!adapter!.recognises(fiber)) return this.withPublicApi()
    const waiter = this.begin(fiber, this.clock)
    if (waiter === undefined) return Effect.flatMap(currentClock, (clock) => this.withClock(clock))
    return waiter instanceof Failed ? waiter.failure : adapter!.start(waiter, fiber)
  }

  withPublicApi(): Effect.Effect<A, E> {
    return Effect.flatMap(currentClock, (clock) => runMasked(() => this.begin(undefined, clock)!))
  }

  private withClock(clock: Clock): Effect.Effect<A, E> {
    const { address, argument, contract, mode, prepare, socket } = this
    return phantom(new OperationEffect(contract, mode, socket, prepare, argument, address, clock))
  }

  /** It gives undefined if the call has a timeout, and needs a clock other than the real one for that. */
  private begin(fiber: object | undefined, clock: Clock | undefined): Waiter<A, E> | Failed<E> | undefined {
    const { address, contract, mode, socket } = this
    try {
      const handle = contract.admit(socket)
      const descriptor = Handle.descriptorOf(handle)
      const lane = descriptor.endpoint.lane(mode.direction)
      if (clock === undefined && lane.timeout !== undefined) {
        if (!isRealClock(adapter!.clockOf(fiber!))) return undefined
        clock = "real"
      }
      const operation = this.prepare(descriptor, this.argument, mode, address)
      const waiter = new Waiter(contract, mode, handle, lane, operation, clock, address)
      waiter.fiber = fiber
      return waiter
    } catch (thrown) {
      return new Failed(contract.fail(thrown, socket, { address }))
    }
  }
}

/** How calls park fibers by Effect's internals, or null if they do not. `SOCKSTATE_FIBERS=public` turns that off. */
export const currentAdapter = (): Adapter | null => {
  if (adapter !== undefined) return adapter
  adapter = (process.env["SOCKSTATE_FIBERS"] !== "public" && tested(isEffect4 ? effect4 : effect3)) || null
  adapter?.makeEffect(OperationEffect)
  return adapter
}

/** Checks the socket, lets `prepare` check the arguments, and runs the operation in its turn. */
export const fromOperation = <A, E, Argument = undefined>(
  contract: Contract<E>,
  mode: Mode,
  socket: unknown,
  prepare: Prepare<A, Argument>,
  argument?: Argument,
  address?: unknown
): Effect.Effect<A, E> => {
  const isAdapted = currentAdapter() !== null
  const effect = new OperationEffect(
    contract,
    mode,
    socket,
    prepare,
    argument as Argument,
    address,
    undefined
  )
  return isAdapted ? phantom(effect) : effect.withPublicApi()
}
