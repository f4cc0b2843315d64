import type { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Fd from "./Fd.js"
import { fd } from "./lifecycle/inspect.js"
import type { SocketFileOptions } from "./lifecycle/socketFile.js"
import { traced } from "./lifecycle/spans.js"
import * as transitions from "./lifecycle/transitions.js"
import type { BindError, ConnectError, InspectError, ListenError, SetOptionError } from "./model/errors.js"
import type { Writable } from "./model/optionTypes.js"
import { phantom } from "./model/phantom.js"
import type {
  AddressInput,
  Bound,
  Connected,
  Family,
  Kind,
  Listening,
  Socket,
  State,
  Unbound
} from "./model/types.js"
import { setOption } from "./options/OptionEntry.js"
import { Pipeline, runSetup, setupOf } from "./setup/Pipeline.js"
import type { Same, Setup } from "./setup/setupTypes.js"

export type { Same, Setup } from "./setup/setupTypes.js"

/** Any setup at all. */
export type Any = Setup<never, State | Same, never, never, unknown, unknown>

/** The state that a socket in state `S` has after a setup that ends in `To`. */
export type After<S, To> = To extends Same ? S : To

/**
 * The states that a setup may end in and the next cannot start from. `Same` is unfit only if no state suits both.
 * A step of type `any` may end in every state, and is not checked.
 */
type Unfit<From, Middle, Needed> = [State] extends [Middle]
  ? never
  : Middle extends Same
    ? [From & Needed] extends [never]
      ? From
      : never
    : Exclude<Middle, Needed>

/** One setup after another; or, where that is impossible, a sentence that says why. */
export type Then<A, B> =
  A extends Setup<infer From, infer Middle, infer K1, infer F1, infer E1, infer R1>
    ? B extends Setup<infer Needed, infer To, infer K2, infer F2, infer E2, infer R2>
      ? [K1 & K2] extends [never]
        ? `A step for a ${K2} socket cannot follow one for a ${K1} socket`
        : [F1 & F2] extends [never]
          ? `A step for the family ${F2} cannot follow one for ${F1}`
          : [Unfit<From, Middle, Needed>] extends [never]
            ? Setup<
                [State] extends [Middle] ? From : Same extends Middle ? From & Needed : From,
                Extract<After<Middle, To>, State | Same>,
                K1 & K2,
                F1 & F2,
                E1 | E2,
                R1 | R2
              >
            : `A step needs a socket that is ${Needed}, and it would be ${Unfit<From, Middle, Needed> & string}`
      : never
    : A

/** Several setups in order; or, where that is impossible, a sentence that says why. */
export type All<List, Done = Setup<State, Same>> = List extends readonly [infer Head, ...infer Rest]
  ? All<Rest, Then<Done, Head>>
  : List extends readonly []
    ? Done
    : List extends ReadonlyArray<infer Each extends Setup<never, Same, never, never, unknown, unknown>>
      ? Then<Done, Each>
      : "In a list of unknown length, no step may change the state"

/** A conditional step gives a union of results, and every one of them must be a setup. */
type Possible<Result> = [Result] extends [object] ? unknown : Extract<Result, string>

type FamilyOf<A> = A extends string ? Addr.Parsed<A>["family"] : A extends Addr.Addr ? A["family"] : never

/** Does nothing. */
export const empty: Setup<State, Same> = /* @__PURE__ */ setupOf(Effect.succeed)

/** `Socket.set` as a step. */
export const set = <A, S extends State, K extends Kind, F extends Family>(
  option: Writable<A, S, K, F>,
  value: NoInfer<A>
): Setup<S, Same, K, F, SetOptionError> =>
  setupOf((socket) =>
    traced("set", socket, setOption(socket, option, value), { "sockstate.option": option?.name })
  )

/** `Socket.bind` as a step. */
export const bind = <const A extends AddressInput, O extends SocketFileOptions | undefined = undefined>(
  address: A,
  options?: O
): Setup<Unbound, Bound, Kind, FamilyOf<A> & (O extends undefined ? Family : "unix"), BindError> =>
  setupOf((socket: Socket<Unbound, Kind, "unix">) => transitions.bind(socket, address as string, options))

/** `Socket.listen` as a step. */
export const listen = (
  options?: transitions.ListenOptions
): Setup<Bound, Listening, "stream" | "seqpacket", Family, ListenError> =>
  setupOf((socket) => transitions.listen(socket, options))

/** `Socket.connect` as a step. */
export const connect: {
  (
    addresses: ReadonlyArray<AddressInput>
  ): Setup<Unbound | Bound | Connected, Connected, "datagram" | "raw", Family, ConnectError>
  <const A extends AddressInput>(
    address: A
  ): Setup<Unbound | Bound, Connected, Kind, FamilyOf<A>, ConnectError>
} = (address: unknown) => setupOf((socket: Socket<Unbound>) => transitions.connect(socket, address as string))

/** Your own Effect as a step. The type of its parameter says which sockets it allows. */
export const tap = <
  S extends State = State,
  K extends Kind = Kind,
  F extends Family = Family,
  E = never,
  R = never
>(
  step: (socket: Socket<S, K, F>) => Effect.Effect<unknown, E, R>
): Setup<NoInfer<S>, Same, NoInfer<K>, NoInfer<F>, NoInfer<E>, NoInfer<R>> =>
  setupOf((socket) =>
    traced(
      "tap",
      socket,
      Effect.as(
        Effect.suspend(() => step(socket)),
        socket
      )
    )
  )

/** Your own Effect on the descriptor, such as a call to another addon. The number is borrowed while it runs. */
export const withFd = <E = never, R = never>(
  step: (fd: Fd.Borrowed) => Effect.Effect<unknown, E, R>
): Setup<State, Same, Kind, Family, E | InspectError, R> => tap((socket) => Effect.flatMap(fd(socket), step))

const inOrder = (steps: ReadonlyArray<unknown>): never =>
  setupOf((socket) =>
    steps.reduce<Effect.Effect<Socket, unknown, unknown>>(
      (before, step) => Effect.flatMap(before, (next) => runSetup(step, next)),
      Effect.succeed(socket)
    )
  )

/** One setup and then another. An impossible order, or a mix of kinds or families, does not compile. */
export const andThen: {
  <B extends Any>(
    that: B
  ): <A extends Any>(self: A & NoInfer<Possible<Then<A, B>>>) => Exclude<Then<A, B>, string>
  <A extends Any, B extends Any>(
    self: A,
    that: B & NoInfer<Possible<Then<A, B>>>
  ): Exclude<Then<A, B>, string>
} = dual(2, (self: Any, that: Any) => inOrder([self, that]))

/** Several setups in order, as with {@link andThen}. */
export const all = <const List extends ReadonlyArray<Any>>(
  steps: List & NoInfer<Possible<All<List>>>
): Exclude<All<List>, string> => inOrder([...steps])

/** Runs a setup only if a condition holds. It must leave the state alone, or the type could not say what comes of it. */
export const when = <S extends State, K extends Kind, F extends Family, E, R>(
  condition: boolean | ((socket: Socket<NoInfer<S>, NoInfer<K>, NoInfer<F>>) => boolean),
  setup: Setup<S, Same, K, F, E, R>
): Setup<S, Same, K, F, E, R> =>
  setupOf((socket) =>
    (typeof condition === "function" ? condition(socket) : condition)
      ? runSetup(setup, socket)
      : Effect.succeed(socket)
  )

/** Runs a setup only on sockets of one family, and so makes it fit them all. */
export const whenFamily = <F extends Family, S extends State, K extends Kind, E, R>(
  family: F,
  setup: Setup<S, Same, K, NoInfer<F>, E, R>
): Setup<S, Same, K, Family, E, R> => phantom(when((socket) => socket.family === family, setup))

/** Goes on when a setup fails with reason `"Unsupported"`, as on an older kernel. The rest of that setup is skipped. */
export const optional = <S extends State, K extends Kind, F extends Family, E, R>(
  setup: Setup<S, Same, K, F, E, R>
): Setup<S, Same, K, F, E, R> =>
  setupOf((socket) =>
    Effect.catchIf(
      runSetup(setup, socket),
      (error) => Object(error).reason === "Unsupported",
      () => Effect.succeed(socket)
    )
  )

/**
 * Runs a setup on a socket, and gives the socket in its new state. Each step has a tracing span. If one fails,
 * the steps before it stay done, and the socket still belongs to its scope.
 */
export const run: {
  <From extends State, To extends State | Same, K extends Kind, F extends Family, E, R>(
    setup: Setup<From, To, K, F, E, R>
  ): <S1 extends From, K1 extends K, F1 extends F>(
    self: Socket<S1, K1, F1>
  ) => Effect.Effect<Socket<Extract<After<S1, To>, State>, K1, F1>, E, R>
  <S extends State, To extends State | Same, K extends Kind, F extends Family, E, R>(
    self: Socket<S, K, F>,
    setup: Setup<NoInfer<S>, To, NoInfer<K>, NoInfer<F>, E, R>
  ): Effect.Effect<Socket<Extract<After<S, To>, State>, K, F>, E, R>
} = dual(2, (self: Socket, setup: Any) => runSetup(setup, self))

/** Whether a value is a setup. */
export const isSetup = (value: unknown): value is Any => value instanceof Pipeline
