// The options and the setup of a one-step constructor.
import * as Effect from "effect/Effect"
import type { SetOptionError } from "../model/errors.js"
import type { Writable } from "../model/optionTypes.js"
import type { Family, Kind, Socket, State, Unbound } from "../model/types.js"
import { OnlyV6 } from "../options/ip.js"
import { setOption } from "../options/OptionEntry.js"
import { runOptional } from "./Pipeline.js"
import type { Same, Setup } from "./setupTypes.js"

export type Setting = readonly [option: Writable<never, never, never, never>, value: unknown]

/** For an option that is off by default, and that some systems lack. */
export const onlyIfOn = (value: unknown): unknown => (value === false ? undefined : value)

/** The option of every one-step constructor that takes a setup. */
export interface WithSetup<To extends State | Same, K extends Kind, F extends Family, E, R> {
  /** Runs on each new socket, after the other options and before it is bound or connected. */
  readonly setup?: Setup<Unbound, To, NoInfer<K>, NoInfer<F>, E, R> | undefined
}

/** Sets each option that has a value, and runs the setup. Only-v6 is always set, since its default is a system setting. */
export const configure = <S extends Socket>(
  socket: S,
  { onlyV6, setup }: { readonly onlyV6?: boolean | undefined; readonly setup?: unknown },
  ...settings: ReadonlyArray<Setting>
): Effect.Effect<S, SetOptionError> => {
  const stack: Setting = [OnlyV6, socket.family === "ipv6" ? (onlyV6 ?? false) : undefined]
  return Effect.forEach(
    [stack, ...settings].filter(([, value]) => value !== undefined),
    ([option, value]) => setOption(socket, option, value),
    { discard: true }
  ).pipe(Effect.flatMap(() => runOptional(setup, socket)))
}
