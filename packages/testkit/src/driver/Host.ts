// The apps of one host, and all that can befall them.
import {
  type Fork,
  isInterruptedOnly,
  KernelKey,
  type Running,
  signalInterrupt
} from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { forgetConnections } from "../ip/TcpSock.js"
import { attached } from "../model/attached.js"
import { awaiting, scheduledBy, seededBy, timedBy } from "../runtime/processor.js"
import { processesOf } from "../sockets/Process.js"
import { collectGarbage } from "../unix/UnixSock.js"
import { byHand, type Claimant, Claims } from "../world/Claims.js"
import { Life } from "../world/Life.js"
import type { Machine } from "../world/Machine.js"
import type { World } from "../world/World.js"
import { firstProcessOn, kernelOfProcess, newPid, startProcess } from "./processes.js"

interface App {
  readonly effect: Effect.Effect<unknown, unknown, unknown>
  readonly fork: Fork
  running?: { readonly life: Life; readonly fiber: Running } | undefined
}

/**
 * What can befall a host. Faults stack, and the host is in the state of the first row that anyone claims.
 *
 * | State   | Its kernel | Its apps                        |
 * | ------- | ---------- | ------------------------------- |
 * | `crash` | Is down    | Are gone                        |
 * | `kill`  | Runs       | Are gone                        |
 * | `pause` | Runs       | Are frozen                      |
 * | `stop`  | Runs       | Run their finalizers, then exit |
 */
const mishaps = ["crash", "kill", "pause", "stop"] as const

export type Mishap = (typeof mishaps)[number]

const words = { crash: "crashes", kill: "has its processes killed", pause: "is paused", stop: "is stopped" }

export class Host {
  readonly #apps: Array<App> = []
  readonly #claims = new Map(mishaps.map((each) => [each, new Claims<true>()]))
  #state: Mishap | "up" | "retired" = "up"

  constructor(
    private readonly world: World,
    private readonly machine: Machine
  ) {}

  /** On a host that is not up, the app starts once it is. */
  add(effect: App["effect"], fork: Fork): void {
    const app = { effect, fork }
    this.#apps.push(app)
    if (this.#state === "up") this.#start(app)
  }

  #start(app: App): void {
    const { machine, world } = this
    const life = new Life(world.timeline, machine.name, world.events, world.defects)
    const identity = { ...firstProcessOn(world, machine.name).identity, pid: newPid(world) }
    const kernel = kernelOfProcess(startProcess(world, machine, identity, true, life))
    const effect = world.streams.areSeparate
      ? seededBy(world.streams.of("app", machine.name).below(2 ** 31))(app.effect)
      : app.effect
    const living = Effect.scoped(
      Effect.andThen(
        effect,
        awaiting(() => {})
      )
    ).pipe(
      Effect.provideService(KernelKey, kernel),
      Effect.onError((cause) =>
        Effect.sync(
          () => isInterruptedOnly(cause) || world.fail(Cause.squash(cause), `The app on ${machine.name}`)
        )
      )
    )
    const fiber = app.fork(Effect.exit(scheduledBy(life)(timedBy(life)(living))) as Effect.Effect<unknown>)
    app.running = { life, fiber }
  }

  /** The process is gone, and the kernel closes its descriptors. */
  #end(app: App): void {
    const life = app.running?.life
    app.running = undefined
    life?.die()
    for (const process of processesOf(this.world))
      if (process.life === life) for (const fd of process.descriptors) process.close(fd)
    collectGarbage(this.world)
  }

  strike(how: Mishap, by: Claimant): void {
    this.#claims.get(how)!.add(by, true)
    this.#settle()
  }

  /** The apps may be in the middle of a call, so they freeze now, and lose their descriptors once that has returned. */
  strikeInCall(how: Mishap, by: Claimant): void {
    if (this.#state === "retired") return
    for (const { running } of this.#apps) running?.life.pause()
    this.#claims.get(how)!.add(by, true)
    this.world.timeline.soon(() => this.#settle(), this.machine.name)
  }

  /** Withdraws a claimant's faults. The host comes up if they were the last. */
  relieve(kinds: ReadonlyArray<Mishap>, by: Claimant): void {
    for (const how of kinds) this.#claims.get(how)!.remove(by)
    this.#settle()
  }

  restart(): void {
    this.strike("kill", byHand)
    this.relieve(mishaps, byHand)
  }

  /** Interrupts the apps, and calls back once each has exited, or has been stopped dead. */
  stop(done: () => void): void {
    this.#claims.get("stop")!.add(byHand, true)
    this.relieve(["pause"], byHand)
    const stopping = this.#apps.flatMap((app) => (app.running === undefined ? [] : [{ app, ...app.running }]))
    let left = stopping.length
    if (left === 0) done()
    for (const { app, fiber, life } of stopping) {
      life.whenDead(() => --left === 0 && done())
      fiber.addObserver(() => life.soon(() => this.#end(app)))
      life.soon(() => signalInterrupt(fiber))
    }
  }

  #settle(): void {
    const { machine, world } = this
    const before = this.#state
    const state = mishaps.find((each) => this.#claims.get(each)!.isClaimed) ?? "up"
    if (before === "retired" || state === before) return
    this.#state = state
    const isAlive = this.#apps.some(({ running }) => running !== undefined)
    const recovery = before === "pause" && (isAlive || this.#apps.length === 0) ? "goes on" : "restarts"
    world.chronicle.upset(`${machine.name} ${state === "up" ? recovery : words[state]}`, machine.name)
    if (state === "crash") {
      world.link.unplug(machine)
      forgetConnections(machine)
    }
    for (const app of this.#apps) {
      if (state === "crash" || state === "kill") this.#end(app)
      else if (state === "pause") app.running?.life.pause()
      else if (app.running !== undefined) app.running.life.resume()
      else if (state === "up") this.#start(app)
    }
    // Only at rest, so that a connection which has waited finds the app listening.
    if (before === "crash") world.timeline.atRest(() => this.#state !== "crash" && world.link.plugIn(machine))
  }

  /** Interrupts the apps, and gives their fibers. Nothing befalls the host any more. */
  retire(): Array<Running> {
    this.#settle()
    this.#state = "retired"
    return this.#apps.splice(0).flatMap(({ running }) => {
      if (running === undefined) return []
      running.life.resume()
      signalInterrupt(running.fiber)
      return [running.fiber]
    })
  }
}

const hostsOf = attached<World, Map<Machine, Host>>(
  (world) => new Map([...world.machines.values()].map((machine) => [machine, new Host(world, machine)]))
)

export const hostOf = (world: World, machine: Machine): Host => hostsOf(world).get(machine)!

/** Ends every app that is alive, and waits for its finalizers. */
export const retireHosts = (world: World): Effect.Effect<void> =>
  Effect.suspend(() =>
    Effect.forEach(
      [...hostsOf(world).values()].flatMap((host) => host.retire()),
      (fiber) => awaiting<unknown>((wake) => void fiber.addObserver(wake)),
      { discard: true }
    )
  )
