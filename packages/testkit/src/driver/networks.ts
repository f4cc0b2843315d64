// Builds an in-memory network from its options.
import { Addr } from "@sockstate/addr"
import { Resolver } from "@sockstate/core"
import { anyIp, invalidArgument, KernelKey, oneOf, ResolverKey, serviceKey } from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Options } from "../model/networkTypes.js"
import { broadcast, ipText, isGroup, isLoopback, isWildcard } from "../model/places.js"
import { checked, checkPlan, millisOf } from "../model/plans.js"
import type { Crash } from "../model/planTypes.js"
import { Random } from "../model/Random.js"
import type { Identity } from "../sockets/Sock.js"
import { Machine } from "../world/Machine.js"
import { Timeline } from "../world/Timeline.js"
import { VirtualTimeline } from "../world/VirtualTimeline.js"
import { World } from "../world/World.js"
import { hostOf } from "./Host.js"
import { firstProcessOn, kernelOfProcess, machineNamed, startProcess } from "./processes.js"

export const WorldKey = serviceKey<World>("sockstate/testkit/Network")

export const hostNames = ({ hosts }: Pick<Options, "hosts">): Array<string> =>
  Object.keys({ main: "", ...hosts })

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

const schedule = (world: World): void => {
  const during = (
    { after, lasting }: Pick<Crash, "after" | "lasting">,
    begin: () => void,
    end: () => void
  ): void => {
    const start = millisOf("after", after)
    const length = lasting === undefined ? Infinity : millisOf("lasting", lasting)
    // Timers that are due together may be shuffled, and the end must not come first.
    if (length === 0 && world.plan.shuffle === true) return
    if (start === 0) begin()
    else world.timeline.after(start, begin)
    if (length < Infinity) world.timeline.after(start + length, end)
  }
  for (const partition of world.plan.partitions ?? []) {
    const [a, b] = [machineNamed(world, partition.between[0]), machineNamed(world, partition.between[1])]
    during(
      partition,
      () => world.link.cut(a, b, partition.oneWay),
      () => world.link.heal(a, b, partition.oneWay)
    )
  }
  for (const crash of world.plan.crashes ?? []) {
    const [host, how] = [hostOf(world, machineNamed(world, crash.host)), crash.how ?? "crash"]
    during(
      crash,
      () => host[how](),
      () => (how === "pause" ? host.resume() : host.revive())
    )
  }
}

const makeWorld = (options: Options, time: unknown, clock: Clock.Clock): World => {
  const machines = machinesOf(options)
  const plan = options.faults ?? {}
  checkPlan(plan, [...machines.keys()])
  if (time !== undefined) oneOf("the clock", time, ["auto"])
  const seed = plan.seed ?? Math.floor(Math.random() * 2 ** 31)
  const shuffler = plan.shuffle === true ? new Random(~seed) : undefined
  const world = new World(
    machines,
    new (time === undefined ? Timeline : VirtualTimeline)(clock, shuffler),
    plan,
    seed
  )
  for (const machine of machines.values()) startProcess(world, machine, ownIdentity(), true, world.life)
  schedule(world)
  return world
}

export const acquireWorld = (options: Options, time?: "auto"): Effect.Effect<World, never, Scope.Scope> =>
  Effect.acquireRelease(
    Effect.clockWith((clock) => Effect.sync(() => checked(() => makeWorld(options, time, clock)))),
    (world) => Effect.sync(() => world.timeline.stop())
  )

const resolverOf = ({ machines }: World, { names }: Options): Resolver.Resolver =>
  Resolver.fromTable({
    localhost: [Addr.loopbackV6, Addr.loopbackV4],
    ...Object.fromEntries([...machines].map(([name, { ips }]) => [name, ips])),
    ...Object.fromEntries(Object.entries(names ?? {}).map(([name, ips]) => [name, [ips].flat()]))
  })

export const contextOf = (world: World, options: Options): Context.Context<never> =>
  Context.make(WorldKey, world).pipe(
    Context.add(KernelKey, kernelOfProcess(firstProcessOn(world, "main"))),
    Context.add(ResolverKey, resolverOf(world, options))
  ) as Context.Context<never>
