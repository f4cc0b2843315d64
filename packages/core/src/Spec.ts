import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { SocketFileOptions } from "./lifecycle/socketFile.js"
import {
  type BindError,
  type ConnectError,
  type CreateError,
  type ListenError,
  type SetOptionError,
  SpecError
} from "./model/errors.js"
import { phantom } from "./model/phantom.js"
import type { Bound, Connected, IpFamily, Kind, Listening, Socket, State } from "./model/types.js"
import * as Setup from "./Setup.js"
import { runSetup, setupOf as stepOf } from "./setup/Pipeline.js"
import { familiesOf } from "./spec/addresses.js"
import { builtIn } from "./spec/optionNames.js"
import { parseSpec, type Specs } from "./spec/parse.js"
import type { Common, Dialler, Listener, Receiver } from "./spec/types.js"
import * as Tcp from "./Tcp.js"
import * as Udp from "./Udp.js"
import * as Unix from "./Unix.js"

export type { Dialler, Listener, Receiver, Value } from "./spec/types.js"

const parser =
  <Name extends keyof Specs>(name: Name) =>
  (input: unknown): Effect.Effect<Specs[Name], SpecError> =>
    Effect.suspend(() => {
      const { outcome, warn } = parseSpec(name, input)
      return outcome instanceof SpecError ? Effect.fail(outcome) : Effect.as(warn, outcome)
    })

/**
 * Reads a listener from an object, an address, a port, or the text or bytes of a JSON file, which may have comments.
 * The result is plain JSON in one spelling.
 */
export const parseListener: (input: unknown) => Effect.Effect<Listener, SpecError> = parser("Listener")

/** Reads a dialler, as {@link parseListener} does a listener. */
export const parseDialler: (input: unknown) => Effect.Effect<Dialler, SpecError> = parser("Dialler")

/** Reads a receiver, as {@link parseListener} does a listener. */
export const parseReceiver: (input: unknown) => Effect.Effect<Receiver, SpecError> = parser("Receiver")

/** A socket whose family only its description knows, as a union that narrows on `family`. */
export type Made<S extends State, K extends Kind> = { [F in IpFamily | "unix"]: Socket<S, K, F> }[
  IpFamily | "unix"]

type Making<S extends State, K extends Kind, E> = Effect.Effect<
  Made<S, K>,
  SpecError | CreateError | SetOptionError | E,
  Scope.Scope
>

type Step = Setup.Setup<State, Setup.Same, Kind, IpFamily | "unix", SetOptionError>

/** Where a description has both, each family's socket takes its own. */
const ipv6Twins: { readonly [name: string]: string } = { ttl: "unicastHops", tos: "trafficClass" }

/** A name or a port alone may come to either family, so an option for one is set only on a socket that carries it. */
const setupOf = ({ options = {} }: Common): Step =>
  Setup.all(
    Object.entries(options).map(([name, value]): Step => {
      const entry = builtIn().get(name)!
      const step: Step = phantom(Setup.set(phantom(entry), value))
      const suits = ({ family }: Socket): boolean =>
        (entry.limits.families?.includes(family) ?? true) &&
        !(family === "ipv6" && (ipv6Twins[name] ?? "") in options)
      return stepOf((socket: Socket) =>
        Effect.catchIf(
          suits(socket) ? runSetup<Socket, SetOptionError>(step, socket) : Effect.succeed(socket),
          ({ reason }) => reason === "WrongFamily",
          () => Effect.succeed(socket)
        )
      )
    })
  )

const isUnix = ({ address }: Specs[keyof Specs]): boolean => familiesOf(address).includes("unix")

const fileOf = ({ mode, reclaimStale, removeOnClose }: Receiver): SocketFileOptions => ({
  mode: mode === undefined ? undefined : Number.parseInt(mode, 8),
  reclaimStale,
  removeOnClose
})

/** `Tcp.listen` or `Unix.listen`, as a description says. One that was not parsed yet is checked first. */
export const listen = (description: Listener): Making<Listening, "stream", BindError | ListenError> =>
  Effect.flatMap(parseListener(description), (spec): Making<Listening, "stream", BindError | ListenError> => {
    const options = { backlog: spec.backlog, setup: setupOf(spec) }
    return isUnix(spec)
      ? Unix.listen(String(spec.address), { ...options, ...fileOf(spec) })
      : phantom(Tcp.listen(spec.address, { ...options, family: spec.family }))
  })

/** `Udp.bind` or `Unix.bind`, as a description says. */
export const bind = (description: Receiver): Making<Bound, "datagram", BindError> =>
  Effect.flatMap(parseReceiver(description), (spec): Making<Bound, "datagram", BindError> =>
    isUnix(spec)
      ? Unix.bind(String(spec.address), { ...fileOf(spec), setup: setupOf(spec) })
      : phantom(Udp.bind(spec.address, { family: spec.family, setup: setupOf(spec) }))
  )

/** `Tcp.connect` or `Unix.connect`, as a description says. */
export const connect = (description: Dialler): Making<Connected, "stream", ConnectError> =>
  Effect.flatMap(parseDialler(description), (spec): Making<Connected, "stream", ConnectError> =>
    isUnix(spec)
      ? Unix.connect(String(spec.address), { timeout: spec.timeout, setup: setupOf(spec) })
      : phantom(Tcp.connect(spec.address, { ...spec, setup: setupOf(spec) }))
  )
