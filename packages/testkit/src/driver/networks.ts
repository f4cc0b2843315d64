// Builds an in-memory network from its options, and ties its processes to the library's kernels.
import { Addr } from "@sockstate/addr"
import { Resolver } from "@sockstate/core"
import { anyIp, invalidArgument, Kernel, KernelKey, oneOf } from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Options } from "../model/networkTypes.js"
import { broadcast, ipText, isGroup, isLoopback, isWildcard } from "../model/places.js"
import { checked, checkPlan, millisOf } from "../model/plans.js"
import { Process, processesOf } from "../sockets/Process.js"
import type { Identity } from "../sockets/Sock.js"
import { Machine } from "../world/Machine.js"
import { Timeline } from "../world/Timeline.js"
import { World } from "../world/World.js"
import { memoryDriver } from "./memoryDriver.js"

export class MemoryKernel extends Kernel {
  constructor(readonly process: Process) {
    super(memoryDriver(process))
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
  isFirst: boolean
): Process => {
  const name = isFirst ? machine.name : `${machine.name}/${identity.pid}`
  const process = new Process(world, machine, identity, isFirst || identity.uid === 0, name)
  processesOf(world).push(process)
  kernels.set(process, new MemoryKernel(process))
  return process
}

export const machineNamed = ({ machines }: World, name: unknown): Machine =>
  machines.get(checked(() => oneOf("the host", name, [...machines.keys()])))!

export const firstProcessOn = (world: World, name: unknown): Process =>
  processesOf(world).find(({ machine }) => machine === machineNamed(world, name))!

const machinesOf = (options: Options): Map<string, Machine> => {
  const taken = new Set<string>()
  const table = { main: ["198.51.100.1", "2001:db8:ffff::1"], ...options.hosts }
  return new Map(
    Object.entries(table).map(([name, addresses]) => {
      const ips = [addresses].flat().map((address) => ipText(anyIp(address)))
      for (const ip of ips) {
        if (taken.has(ip) || isLoopback(ip) || isWildcard(ip) || isGroup(ip) || ip === broadcast)
          throw invalidArgument(`each address of the host ${name}`, "a unicast one that it alone has", ip)
        taken.add(ip)
      }
      return [name, new Machine(name, ips)]
    })
  )
}

// The real one, so that code which compares a peer with itself needs no change.
const ownIdentity = (): Identity => ({
  pid: process.pid,
  uid: process.geteuid?.() ?? 0,
  gid: process.getegid?.() ?? 0,
  groups: process.getgroups?.() ?? [],
  label: undefined
})

export const makeWorld = (options: Options, clock: Clock.Clock): World =>
  checked(() => {
    const machines = machinesOf(options)
    const plan = options.faults ?? {}
    checkPlan(plan, [...machines.keys()])
    const seed = plan.seed ?? Math.floor(Math.random() * 2 ** 31)
    const world = new World(machines, new Timeline(clock), plan, seed, millisOf("latency", plan.latency))
    for (const machine of machines.values()) startProcess(world, machine, ownIdentity(), true)
    for (const { after, between, lasting } of plan.partitions ?? []) {
      const [a, b] = [machineNamed(world, between[0]), machineNamed(world, between[1])]
      const start = millisOf("after", after)
      if (start === 0) world.link.cut(a, b)
      else world.timeline.after(start, () => world.link.cut(a, b))
      if (lasting !== undefined)
        world.timeline.after(start + millisOf("lasting", lasting), () => world.link.heal(a, b))
    }
    return world
  })

export const resolverOf = ({ machines }: World, { names }: Options): Resolver.Resolver =>
  Resolver.fromTable({
    localhost: [Addr.loopbackV6, Addr.loopbackV4],
    ...Object.fromEntries([...machines].map(([name, { ips }]) => [name, ips])),
    ...Object.fromEntries(Object.entries(names ?? {}).map(([name, ips]) => [name, [ips].flat()]))
  })
