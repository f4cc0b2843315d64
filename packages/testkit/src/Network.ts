import type { Connected, Socket } from "@sockstate/core"
import {
  type DurationInput,
  firstOf,
  Handle,
  KernelKey,
  layerOfContext,
  phantom,
  ResolverKey,
  serviceKey,
  type TypeId,
  wholeNumber
} from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Console from "effect/Console"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { Buffer } from "node:buffer"
import { leakError, listWorld } from "./driver/descriptors.js"
import {
  currentProcess,
  firstProcessOn,
  kernelOfProcess,
  machineNamed,
  makeWorld,
  MemoryKernel,
  resolverOf,
  startProcess
} from "./driver/networks.js"
import { NetworkOptionsError, SimulationError } from "./model/errors.js"
import type { Options } from "./model/networkTypes.js"
import { checked } from "./model/plans.js"
import { pause } from "./model/realTime.js"
import { processesOf } from "./sockets/Process.js"
import type { World } from "./world/World.js"

export type { Ips, Options } from "./model/networkTypes.js"

/** The requirement of the functions that steer an in-memory network. {@link layer} and {@link run} provide it. */
export interface Network {
  readonly [TypeId]: "Network"
}

const NetworkKey = serviceKey<Network>("sockstate/testkit/Network")

const theWorld: Effect.Effect<World, never, Network> = Effect.map(Effect.context<Network>(), (context) =>
  phantom(Context.get(context, NetworkKey))
)

const acquire = (options: Options): Effect.Effect<World, never, Scope.Scope> =>
  Effect.acquireRelease(
    Effect.clockWith((clock) => Effect.sync(() => makeWorld(options, clock))),
    (world) => Effect.sync(() => world.timeline.stop())
  )

const contextOf = (world: World, options: Options): Context.Context<Network> =>
  Context.make(NetworkKey, phantom(world)).pipe(
    Context.add(KernelKey, kernelOfProcess(firstProcessOn(world, "main"))),
    Context.add(ResolverKey, resolverOf(world, options))
  )

const shownLines = 60

const story = ({ seed, trace }: World): string => {
  const heading = trace.length > shownLines ? `The last ${shownLines} calls` : "The calls"
  return `Replay it with the seed ${seed}. ${heading}:${["", ...trace.slice(-shownLines)].join("\n  ")}`
}

/**
 * A new network in memory. Sockets made under it load no addon and touch no real network. It keeps time by the
 * Clock that it is built with, so provide a test clock outside it. If the program fails, it prints the seed and
 * the end of the trace.
 */
export const layer = (options: Options = {}): Layer.Layer<Network> =>
  layerOfContext(
    Effect.gen(function* () {
      const world = yield* acquire(options)
      yield* Effect.addFinalizer((exit) => {
        if (exit._tag === "Failure")
          return Console.error(`A program failed on the in-memory network. ${story(world)}`)
        return world.unmodelled === undefined ? Effect.void : Effect.die(world.unmodelled)
      })
      return contextOf(world, options)
    })
  )

/** Options of {@link run}. */
export interface RunOptions extends Options {
  /** Fail, with the trace, if the program has not ended after this much real time. By default it may take any. */
  readonly timeout?: DurationInput | undefined
}

/**
 * Runs a program on a new network, in a scope of its own. If it fails, dies or leaves a descriptor open, the
 * error has the seed and the trace. It prints nothing, so it suits a property that is being shrunk.
 */
export const run = <A, E, R>(
  program: Effect.Effect<A, E, R>,
  options: RunOptions = {}
): Effect.Effect<A, SimulationError, Exclude<Exclude<R, Scope.Scope>, Network>> =>
  Effect.scoped(
    Effect.flatMap(acquire(options), (world) => {
      const fail = (cause: unknown): Effect.Effect<never, SimulationError> => {
        const message = `${cause instanceof Error ? String(cause) : JSON.stringify(cause)}\n${story(world)}`
        return Effect.fail(new SimulationError({ seed: world.seed, trace: world.trace, cause, message }))
      }
      const provided = Effect.provide(Effect.scoped(program), contextOf(world, options))
      const judged = Effect.matchCauseEffect(provided, {
        onFailure: (cause) => fail(world.unmodelled ?? Cause.squash(cause)),
        onSuccess: (value) => {
          const leaked = listWorld(world)
          if (world.unmodelled !== undefined) return fail(world.unmodelled)
          return leaked.length === 0 ? Effect.succeed(value) : fail(leakError(leaked))
        }
      })
      if (options.timeout === undefined) return judged
      const expire = Effect.flatMap(pause(options.timeout), () =>
        fail(new Error("The program did not end in time"))
      )
      return firstOf(judged, expire)
    })
  ) as Effect.Effect<A, SimulationError>

type Relocate = <A, E, R>(program: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R | Network>

/** Makes a program's new sockets on another host. A socket stays on the host that made it. */
export const onHost =
  (name: string): Relocate =>
  (program) =>
    Effect.flatMap(theWorld, (world) =>
      Effect.provideService(program, KernelKey, kernelOfProcess(firstProcessOn(world, name)))
    )

/** Who a process is. What is left out is as for the process that starts it, but for a new pid. */
export interface Identity {
  readonly pid?: number | undefined
  readonly uid?: number | undefined
  readonly gid?: number | undefined
  readonly groups?: ReadonlyArray<number> | undefined
  /** Its security label. By default it has none. */
  readonly label?: Uint8Array | string | undefined
}

/**
 * Makes a program's new sockets in a new process of the current host, with its own descriptors and credentials.
 * Unless its uid is 0, it may not bind a port below 1024.
 */
export const asProcess =
  ({ gid, groups, label, pid, uid }: Identity): Relocate =>
  (program) =>
    Effect.flatMap(Effect.andThen(theWorld, currentProcess), (parent) => {
      const { identity, machine, world } = parent!
      const id = (what: string, value: number): number =>
        checked(() => wholeNumber(what, value, 0, 2 ** 31 - 1))
      const child = {
        pid: id("pid", pid ?? 5_000_000 + processesOf(world).length),
        uid: id("uid", uid ?? identity.uid),
        gid: id("gid", gid ?? identity.gid),
        groups: (groups ?? identity.groups).map((group) => id("each group", group)),
        label: label === undefined ? identity.label : Buffer.from(label)
      }
      return Effect.provideService(
        program,
        KernelKey,
        kernelOfProcess(startProcess(world, machine, child, false))
      )
    })

/** Cuts two hosts off from each other. Datagrams are lost; TCP waits, and gives up when its options say. */
export const partition = (a: string, b: string): Effect.Effect<void, never, Network> =>
  Effect.map(theWorld, (world) => world.link.cut(machineNamed(world, a), machineNamed(world, b)))

/** Ends a partition. What TCP had sent meanwhile now arrives. */
export const heal = (a: string, b: string): Effect.Effect<void, never, Network> =>
  Effect.map(theWorld, (world) => world.link.heal(machineNamed(world, a), machineNamed(world, b)))

/** Resets a TCP connection at both ends. It does nothing to one that has ended. */
export const reset = (
  connection: Socket.SocketLike<Connected, "stream", Socket.IpFamily>
): Effect.Effect<void, never, Network> =>
  Effect.map(theWorld, (world) => {
    const { closed, fd, kernel } = Handle.descriptorOf(phantom(connection))
    if (!(kernel instanceof MemoryKernel) || kernel.process.world !== world)
      throw new NetworkOptionsError({ message: `Could not reset ${connection}: it is not on this network.` })
    if (closed) return
    world.log(`fault: the connection of ${fd} on ${kernel.process.name} is reset`)
    kernel.process.sockAt(fd).abort("ECONNRESET")
  })

/** The latest 10,000 calls and faults, one to a line. */
export const trace: Effect.Effect<ReadonlyArray<string>, never, Network> = Effect.map(
  theWorld,
  (world) => world.trace
)

/** The seed of this run. */
export const seed: Effect.Effect<number, never, Network> = Effect.map(theWorld, (world) => world.seed)
