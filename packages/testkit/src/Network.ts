import type { Connected, Socket } from "@sockstate/core"
import { Handle, KernelKey, layerOfContext, phantom, wholeNumber } from "@sockstate/core/siblings"
import * as Console from "effect/Console"
import type * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { Buffer } from "node:buffer"
import { retireHosts } from "./driver/Host.js"
import { clipped } from "./driver/logs.js"
import { acquireWorld, contextOf, optionNames, theWorld } from "./driver/networks.js"
import {
  currentProcess,
  firstProcessOn,
  kernelOfProcess,
  MemoryKernel,
  newPid,
  startProcess
} from "./driver/processes.js"
import { NetworkOptionsError, type SimulationError } from "./model/errors.js"
import type { Explored, ExploreOptions, Network, Options, RunOptions } from "./model/networkTypes.js"
import { checked, text as anyText, warnOfUnknown } from "./model/plans.js"
import { onClock } from "./runtime/processor.js"
import { pcapOf } from "./record/pcap.js"
import { diagramOf } from "./simulation/diagram.js"
import { explore as exploreSeeds } from "./simulation/explore.js"
import { run as runOnce, runOptionNames, storyOf } from "./simulation/run.js"
import { VirtualTimeline } from "./world/VirtualTimeline.js"

export type {
  Explored,
  ExploreOptions,
  Ips,
  LinkOptions,
  Network,
  Options,
  RunOptions
} from "./model/networkTypes.js"
export * from "./simulation/controls.js"
export * from "./simulation/properties.js"

/**
 * A new network in memory. Sockets made under it load no addon and touch no real network. It keeps time by the
 * Clock that it is built with, so provide a test clock outside it. If the program fails, it prints the seed and
 * what led to the failure.
 */
export const layer = (options: Options = {}): Layer.Layer<Network> =>
  layerOfContext(
    Effect.gen(function* () {
      if (Reflect.get(options, "clock") !== undefined)
        throw new NetworkOptionsError({
          message: "Could not set up the network: only Network.run takes a clock."
        })
      yield* warnOfUnknown("Network.layer", options, optionNames)
      const world = yield* acquireWorld(options)
      let failure: { readonly cause: unknown } | undefined
      world.onFailure = (cause, who) => {
        failure ??= { cause }
        world.chronicle.remark("note", "main", `${who} failed: ${String(cause)}`)
      }
      yield* Effect.addFinalizer((exit) =>
        Effect.flatMap(retireHosts(world), () => {
          if (exit._tag === "Failure")
            return Console.error(`A program failed on the in-memory network. ${storyOf(world)}`)
          if (world.unmodelled !== undefined) return Effect.die(world.unmodelled)
          const unhandled = world.defects?.firstUnhandled
          if (unhandled !== undefined) return Effect.die(unhandled.defect)
          return failure === undefined ? Effect.void : Effect.die(failure.cause)
        })
      )
      return phantom(contextOf(world, options)) as Context.Context<Network>
    })
  )

/**
 * Runs a program on a new network, in a scope of its own. If it fails, dies or leaves a descriptor open, the
 * error has the seed and the trace. It prints nothing, so it suits a property that is being shrunk.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 * import { Network } from "sockstate/testkit"
 *
 * const program = Effect.gen(function* () {
 *   yield* Network.host("db", Effect.flatMap(Tcp.listen(7000), Socket.serve(Socket.writeAll("hello\n"))))
 *   return yield* Socket.readLine(yield* Tcp.connect("db:7000"))
 * })
 *
 * await Effect.runPromise(Network.run(program, { clock: "auto", hosts: { db: "10.0.0.2" } }))
 * ```
 */
export const run = <A, E, R>(
  program: Effect.Effect<A, E, R>,
  options: RunOptions = {}
): Effect.Effect<A, SimulationError, Exclude<Exclude<R, Scope.Scope>, Network>> =>
  Effect.andThen(
    warnOfUnknown("Network.run", options, [...optionNames, ...runOptionNames]),
    runOnce(program, options)
  )

/**
 * Runs a program under `clock: "auto"` with the plans of many seeds. When one fails, it prints a line that replays
 * it, shrinks the plan, prints the line again, and fails with that run's error. The program must make its state anew each time.
 * Effect's default logger is silent in these runs: the error has the logs of the one that failed.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 * import { Network } from "sockstate/testkit"
 *
 * const program = Effect.gen(function* () {
 *   yield* Network.host("db", Effect.flatMap(Tcp.listen(7000), Socket.serve(Socket.writeAll("hello\n"))))
 *   return yield* Socket.readLine(yield* Tcp.connect("db:7000"))
 * })
 *
 * // This client never retries, so the search fails, with a plan of faults that breaks it.
 * await Effect.runPromise(Network.explore(program, { hosts: { db: "10.0.0.2" }, runs: 100 }))
 * ```
 */
export const explore = <A, E, R>(
  program: Effect.Effect<A, E, R>,
  options: ExploreOptions = {}
): Effect.Effect<Explored, SimulationError, Exclude<Exclude<R, Scope.Scope>, Network>> =>
  exploreSeeds(program, options)

/** Runs real I/O or a real timer, on the Clock around the network. Virtual time stands still meanwhile. */
export const outside = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R | Network> =>
  Effect.flatMap(Effect.all([theWorld, currentProcess]), ([{ life, timeline }, process]) =>
    timeline instanceof VirtualTimeline
      ? Effect.acquireUseRelease(
          Effect.sync(() => timeline.hold(process?.life ?? life)),
          () => onClock(timeline.clock)(effect),
          (letGo) => Effect.sync(letGo)
        )
      : effect
  )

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
      const { identity, life, machine, world } = parent!
      const id = (what: string, value: number): number =>
        checked(() => wholeNumber(what, value, 0, 2 ** 31 - 1))
      const child = {
        pid: id("pid", pid ?? newPid(world)),
        uid: id("uid", uid ?? identity.uid),
        gid: id("gid", gid ?? identity.gid),
        groups: (groups ?? identity.groups).map((group) => id("each group", group)),
        label: label === undefined ? identity.label : Buffer.from(label)
      }
      return Effect.provideService(
        program,
        KernelKey,
        kernelOfProcess(startProcess(world, machine, child, false, life))
      )
    })

/** Resets a TCP connection at both ends. It does nothing to one that has ended. */
export const reset = (
  connection: Socket.SocketLike<Connected, "stream", Socket.IpFamily>
): Effect.Effect<void, never, Network> =>
  Effect.map(theWorld, (world) => {
    const { closed, fd, kernel } = Handle.descriptorOf(phantom(connection))
    if (!(kernel instanceof MemoryKernel) || kernel.process.world !== world)
      throw new NetworkOptionsError({ message: `Could not reset ${connection}: it is not on this network.` })
    if (closed) return
    const sock = kernel.process.sockAt(fd)
    world.log(`fault: the connection of ${fd} on ${kernel.process.name} is reset`)
    if (sock.path !== undefined) world.chronicle.aboutSocket("fault", sock.path, "is reset by the program")
    sock.abort("ECONNRESET")
  })

/** The latest 10,000 calls and faults, one to a line. Under `clock: "auto"` each starts with its time. */
export const trace: Effect.Effect<ReadonlyArray<string>, never, Network> = Effect.map(
  theWorld,
  (world) => world.chronicle.trace
)

/** The latest 250 messages, faults, logs and notes, as the text of a Mermaid sequence diagram. */
export const diagram: Effect.Effect<string, never, Network> = Effect.map(theWorld, (world) =>
  diagramOf(world.chronicle.journal)
)

/**
 * The TCP and UDP packets so far, each as it left its sender, as the bytes of a pcap file for Wireshark or tcpdump. It
 * has the latest 16 MiB.
 */
export const pcap: Effect.Effect<Uint8Array, never, Network> = Effect.map(theWorld, (world) =>
  pcapOf(world.chronicle.capture.packets)
)

/**
 * Adds a line to the message of a failure, the trace and the diagram, with its time and host. On real sockets it does
 * nothing.
 */
export const note = (text: string): Effect.Effect<void> =>
  Effect.map(currentProcess, (process) => {
    checked(() => anyText("the note", text))
    process?.world.chronicle.remark("note", process.machine.name, `${process.name} notes: ${clipped(text)}`)
  })

/** The seed of this run. */
export const seed: Effect.Effect<number, never, Network> = Effect.map(theWorld, (world) => world.seed)
