// Ties the processes of an in-memory network to the library's kernels.
import { defectsOf, Kernel, KernelKey, oneOf } from "@sockstate/core/siblings"
import type * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { DeadlockError } from "../model/errors.js"
import { checked } from "../model/plans.js"
import { Process, processesOf } from "../sockets/Process.js"
import type { Identity } from "../sockets/Sock.js"
import type { Life } from "../world/Life.js"
import type { Machine } from "../world/Machine.js"
import type { World } from "../world/World.js"
import { memoryDriver } from "./memoryDriver.js"

export class MemoryKernel extends Kernel {
  readonly waiting = new Set<object>()

  constructor(readonly process: Process) {
    super(memoryDriver(process))
  }

  override hold(call?: object): void {
    if (call !== undefined) this.waiting.add(call)
  }

  override noteFailedHandler(cause: Cause.Cause<unknown>): void {
    const { life, machine, world } = this.process
    if (life.defects === undefined) return
    for (const defect of defectsOf(cause)) world.fail(defect, `A connection's handler on ${machine.name}`)
  }

  override releaseAtExit(release: () => void): void {
    this.process.world.timeline.atStop.push(release)
  }

  override letGo(call?: object): void {
    if (call !== undefined) this.waiting.delete(call)
  }
}

/** The in-memory process that the program runs as; undefined on the real kernel. */
export const currentProcess: Effect.Effect<Process | undefined> = Effect.map(
  Effect.context<never>(),
  (context) => {
    const kernel = Option.getOrUndefined(Context.getOption(context, KernelKey))
    return kernel instanceof MemoryKernel ? kernel.process : undefined
  }
)

const kernels = new WeakMap<Process, MemoryKernel>()

export const kernelOfProcess = (process: Process): MemoryKernel => kernels.get(process)!

export const startProcess = (
  world: World,
  machine: Machine,
  identity: Identity,
  /** Whether it goes by the host's name, and may bind any port. */
  isFirst: boolean,
  life: Life
): Process => {
  const name = isFirst ? machine.name : `${machine.name}/${identity.pid}`
  const process = new Process(world, machine, identity, isFirst || identity.uid === 0, name, life)
  processesOf(world).push(process)
  kernels.set(process, new MemoryKernel(process))
  return process
}

export const machineNamed = ({ machines }: World, name: unknown): Machine =>
  machines.get(checked(() => oneOf("the host", name, [...machines.keys()])))!

export const firstProcessOn = (world: World, name: unknown): Process =>
  processesOf(world).find(({ machine }) => machine === machineNamed(world, name))!

export const newPid = (world: World): number => 5_000_000 + processesOf(world).length

/** Those of a process that was stopped dead wait for nothing. */
export const waitingCalls = (world: World): DeadlockError["waiting"] =>
  processesOf(world)
    .filter(({ descriptors }) => descriptors.length > 0)
    .flatMap((process) =>
      [...kernelOfProcess(process).waiting].map((call) => ({
        host: process.machine.name,
        call: String(call)
      }))
    )
