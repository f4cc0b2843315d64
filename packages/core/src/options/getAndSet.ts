import type * as Effect from "effect/Effect"
import { dual } from "../engine/dual.js"
import type { ForEveryFamily, OfFamily } from "../model/cures.js"
import type { GetOptionError, SetOptionError } from "../model/errors.js"
import type { Readable, Writable } from "../model/optionTypes.js"
import { phantom } from "../model/phantom.js"
import type { Family, Kind, Socket, SocketLike, State } from "../model/types.js"
import { getOption, setOption } from "./OptionEntry.js"

/**
 * Sets an option, with setsockopt(2), and gives the same socket. It compiles only where the option works.
 * A value out of range fails with reason `"InvalidArgument"` before any syscall.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Opt, Socket, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const connection = yield* Tcp.connect("localhost:8080")
 *   yield* Socket.set(connection, Opt.NoDelay, true)
 *   return yield* Socket.get(connection, Opt.NoDelay)
 * }).pipe(Effect.scoped)
 * ```
 *
 * @category options
 */
export const set: {
  <A, S extends State, K extends Kind, F extends Family>(
    option: Writable<A, S, K, F>,
    value: NoInfer<A>
  ): <S1 extends S, K1 extends K, F1 extends F, T = Socket<S1, K1, F1>>(
    self: OfFamily<F> & T & SocketLike<S1, K1, F1>
  ) => Effect.Effect<T, SetOptionError>
  <A, S extends State, K extends Kind, F extends Family, T = Socket<S, K, F>, Allowed extends Family = F>(
    self: T & SocketLike<S, K, F>,
    option: ForEveryFamily<F, Allowed> &
      Writable<A, NoInfer<S>, NoInfer<K>, NoInfer<F>> &
      Writable<never, never, never, Allowed>,
    value: NoInfer<A>
  ): Effect.Effect<T, SetOptionError>
} = dual(2, (self, option, value) => setOption(self, option, value))

/**
 * Reads an option, with getsockopt(2). It reports what the kernel says, which may differ from what was set.
 *
 * @category options
 */
export const get: {
  <A, S extends State, K extends Kind, F extends Family>(
    option: Readable<A, S, K, F>
  ): (self: OfFamily<F> & SocketLike<S, K, F>) => Effect.Effect<A, GetOptionError>
  <A, S extends State, K extends Kind, F extends Family, Allowed extends Family = F>(
    self: SocketLike<S, K, F>,
    option: ForEveryFamily<F, Allowed> &
      Readable<A, NoInfer<S>, NoInfer<K>, NoInfer<F>> &
      Readable<unknown, never, never, Allowed>
  ): Effect.Effect<A, GetOptionError>
} = dual(1, (self, option) => phantom(getOption(self, option)))
