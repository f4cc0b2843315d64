// Builds an in-memory network from its options.
import { Addr } from "@sockstate/addr"
import { Resolver } from "@sockstate/core"
import {
  anyIp,
  flag,
  invalidArgument,
  KernelKey,
  oneOf,
  phantom,
  ResolverKey,
  serviceKey
} from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Network, Options, RunOptions } from "../model/networkTypes.js"
import { broadcast, ipText, isGroup, isLoopback, isWildcard } from "../model/places.js"
import { checked, checkPlan } from "../model/plans.js"
import { Streams } from "../model/Random.js"
import { Defects } from "../runtime/defects.js"
import type { Identity } from "../sockets/Sock.js"
import { Machine } from "../world/Machine.js"
import { taskQueue } from "../world/TaskQueue.js"
import { Timeline } from "../world/Timeline.js"
import { VirtualTimeline } from "../world/VirtualTimeline.js"
import { World } from "../world/World.js"
import { recordLogs } from "./logs.js"
import { firstProcessOn, kernelOfProcess, startProcess } from "./processes.js"
import { scheduleOf } from "./Schedule.js"

export const WorldKey = serviceKey<World>("sockstate/testkit/Network")

export const theWorld: Effect.Effect<World, never, Network> = Effect.map(
  Effect.context<Network>(),
  (context) => Context.get<World, World, World>(phantom(context), WorldKey)
)

export const optionNames: ReadonlyArray<keyof Options> = ["hosts", "names", "faults", "failOnDefect"]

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

const makeWorld = (options: Options, run: RunOptions | undefined, clock: Clock.Clock): World => {
  const time = run?.clock
  const defects = flag("failOnDefect", options.failOnDefect ?? true) ? new Defects() : undefined
  const machines = machinesOf(options)
  const plan = options.faults ?? {}
  checkPlan(plan, [...machines.keys()])
  if (time !== undefined) oneOf("the clock", time, ["auto"])
  const seed = plan.seed ?? Math.floor(Math.random() * 2 ** 31)
  const streams = new Streams(seed, plan.version === 3)
  const timeline = new (time === undefined ? Timeline : VirtualTimeline)(clock, taskQueue(plan, streams))
  const world = new World(machines, timeline, plan, seed, streams, defects, run !== undefined)
  for (const machine of machines.values()) startProcess(world, machine, ownIdentity(), true, world.life)
  scheduleOf(world)
  return world
}

/** A Layer gives no `run`: it passes no verdict on the program that it serves. */
export const acquireWorld = (options: Options, run?: RunOptions): Effect.Effect<World, never, Scope.Scope> =>
  Effect.acquireRelease(
    Effect.clockWith((clock) => Effect.sync(() => checked(() => makeWorld(options, run, clock)))),
    (world) => Effect.sync(() => world.timeline.stop())
  ).pipe(Effect.tap(recordLogs))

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
