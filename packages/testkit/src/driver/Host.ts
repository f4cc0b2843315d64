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
import { awaiting, scheduledBy, timedBy } from "../model/runtime.js"
import { processesOf } from "../sockets/Process.js"
import { collectGarbage } from "../unix/UnixSock.js"
import { Life } from "../world/Life.js"
import type { Machine } from "../world/Machine.js"
import type { World } from "../world/World.js"
import { firstProcessOn, kernelOfProcess, newPid, startProcess } from "./processes.js"

interface App {
  readonly effect: Effect.Effect<unknown, unknown, unknown>
  readonly fork: Fork
  running?: { readonly life: Life; readonly fiber: Running } | undefined
}

export class Host {
  readonly #apps: Array<App> = []
  #state: "up" | "paused" | "killed" | "down" | "retired" = "up"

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
    const life = new Life(world.timeline)
    const identity = { ...firstProcessOn(world, machine.name).identity, pid: newPid(world) }
    const kernel = kernelOfProcess(startProcess(world, machine, identity, true, life))
    const living = Effect.scoped(
      Effect.andThen(
        app.effect,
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

  #become(state: "up" | "paused" | "killed" | "down", words: string): void {
    this.#state = state
    this.world.chronicle.upset(`${this.machine.name} ${words}`, this.machine.name)
  }

  #endLives(): void {
    for (const app of this.#apps) {
      const life = app.running?.life
      app.running = undefined
      life?.die()
      for (const process of processesOf(this.world))
        if (process.life === life) for (const fd of process.descriptors) process.close(fd)
    }
    collectGarbage(this.world)
  }

  crash(): void {
    if (this.#state === "down" || this.#state === "retired") return
    this.#become("down", "crashes")
    this.world.link.unplug(this.machine)
    forgetConnections(this.machine)
    this.#endLives()
  }

  kill(): void {
    if (this.#state !== "up" && this.#state !== "paused") return
    this.#become("killed", "has its processes killed")
    this.#endLives()
  }

  pause(): void {
    if (this.#state !== "up") return
    this.#become("paused", "is paused")
    for (const { running } of this.#apps) running?.life.pause()
  }

  resume(): void {
    if (this.#state === "paused") this.#comeUp("goes on")
  }

  /** Undoes a crash or a kill. */
  revive(): void {
    if (this.#state !== "down" && this.#state !== "killed") return
    this.#comeUp("restarts")
    // Only then, so that a connection which has waited finds the app listening.
    this.world.timeline.atRest(() => this.#state !== "down" && this.world.link.plugIn(this.machine))
  }

  #comeUp(words: string): void {
    this.#become("up", words)
    for (const app of this.#apps) {
      if (app.running === undefined) this.#start(app)
      else app.running.life.resume()
    }
  }

  /** Interrupts the apps, and gives their fibers. Nothing befalls the host any more. */
  retire(): Array<Running> {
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
