// Begins and ends the plan's partitions and crashes, at their times or on their events.
import { attached } from "../model/attached.js"
import { groupsOf, kindOf, millisOf } from "../model/plans.js"
import type { Crash, FaultKind, Partition, Plan, Trigger } from "../model/planTypes.js"
import type { Listener } from "../world/Events.js"
import type { World } from "../world/World.js"
import { hostOf } from "./Host.js"
import { machineNamed } from "./processes.js"

type Timed = Pick<Plan, "partitions" | "crashes">

interface Entry {
  readonly fault: Partition | Crash
  /** Of the partitions that make up one split, only the first has one. */
  readonly kind: FaultKind | undefined
  readonly hasEnd: boolean
  hasBegun: boolean
}

const keyOf = ({ event, host, name, nth }: Trigger): string => `${host}\0${event}\0${name ?? ""}\0${nth ?? 1}`

export class Schedule implements Listener {
  readonly #entries: Array<Entry> = []
  /** The faults that wait for an event. */
  readonly #armed = new Map<string, Array<Entry>>()
  /** The faults that are due or under way, and will end. */
  readonly #pending = new Set<Entry>()
  readonly #calmWaiters = new Set<() => void>()
  readonly #start: number
  readonly #until: number | undefined

  constructor(private readonly world: World) {
    const { plan, timeline } = world
    this.#until = plan.until === undefined ? undefined : millisOf("until", plan.until)
    this.#start = timeline.now()
    world.events.listeners.push(this)
    this.#enter(plan)
  }

  /** Whether an event can still set off a fault. */
  get isOpen(): boolean {
    return !this.world.isCalm && this.#timeLeft > 0
  }

  get #timeLeft(): number {
    return this.#start + (this.#until ?? Infinity) - this.world.timeline.now()
  }

  hasBegun(fault: Partition | Crash): boolean {
    return this.#entries.some((entry) => entry.fault === fault && entry.hasBegun)
  }

  /** Adds faults to the plan of a run that is under way. Each must wait for an event, so that the plan replays it. */
  add({ crashes = [], partitions = [] }: Timed): void {
    const { plan } = this.world
    this.world.plan = {
      ...plan,
      partitions: [...(plan.partitions ?? []), ...partitions],
      crashes: [...(plan.crashes ?? []), ...crashes]
    }
    this.#enter({ crashes, partitions })
  }

  #enter({ crashes = [], partitions = [] }: Timed): void {
    for (const group of [...groupsOf(partitions), ...crashes.map((crash) => [crash])])
      for (const [index, fault] of group.entries()) {
        const hasEnd = fault.lasting !== undefined && millisOf("lasting", fault.lasting) < Infinity
        const entry = { fault, kind: index === 0 ? kindOf(group) : undefined, hasEnd, hasBegun: false }
        this.#entries.push(entry)
        if (fault.on === undefined) this.#setOff(entry)
        else this.#armed.set(keyOf(fault.on), [...(this.#armed.get(keyOf(fault.on)) ?? []), entry])
      }
  }

  onEvent(event: Trigger): void {
    const entries = this.#armed.size > 0 ? this.#armed.get(keyOf(event)) : undefined
    if (entries === undefined || !this.isOpen) return
    // Partitions first, in whatever order they were added, since a plan lists them first.
    for (const entry of entries.toSorted((a, b) => Number("host" in a.fault) - Number("host" in b.fault)))
      this.#setOff(entry)
  }

  #setOff(entry: Entry): void {
    const { link, plan, struck, timeline } = this.world
    const start = millisOf("after", entry.fault.after)
    const length = entry.hasEnd ? millisOf("lasting", entry.fault.lasting) : Infinity
    // Timers that are due together may be shuffled, and the end must not come first.
    if (start === Infinity || (length === 0 && plan.shuffle === true)) return
    const { begin, end } = this.#actionsOf(entry)
    const strike = (): void => {
      entry.hasBegun = true
      if (entry.kind !== undefined) struck.add(entry.kind)
      begin()
      if (!entry.hasEnd) this.#retire(entry)
    }
    this.#pending.add(entry)
    if (start === 0) strike()
    else timeline.after(start, strike)
    if (entry.hasEnd)
      timeline.after(start + length, () => {
        end()
        // A delay is over when the last packet that it slowed has arrived. Other delays may have added to it.
        const left = link.slowedUntil - timeline.now()
        if (left > 0) timeline.after(left, () => this.#retire(entry))
        else this.#retire(entry)
      })
  }

  #actionsOf(entry: Entry): { readonly begin: () => void; readonly end: () => void } {
    const { fault } = entry
    const { world } = this
    if ("host" in fault) {
      const [host, how] = [hostOf(world, machineNamed(world, fault.host)), fault.how ?? "crash"]
      return {
        begin: () => (fault.on === undefined ? host.strike(how, entry) : host.strikeInCall(how, entry)),
        end: () => host.relieve([how], entry)
      }
    }
    const [a, b] = [machineNamed(world, fault.between[0]), machineNamed(world, fault.between[1])]
    const ends = { a, b, oneWay: fault.oneWay === true }
    if (fault.delay === undefined)
      return { begin: () => world.link.cut(ends, entry), end: () => world.link.heal(ends, entry) }
    const millis = millisOf("delay", fault.delay)
    return {
      begin: () => world.link.slowDown(ends, entry, millis),
      end: () => world.link.speedUp(ends, entry, millis)
    }
  }

  #retire(entry: Entry): void {
    this.#pending.delete(entry)
    if (this.#pending.size === 0) for (const check of this.#calmWaiters) check()
  }

  /** Calls back once the plan's faults are over, and makes sure that no other begins. */
  whenCalm(task: () => void): () => void {
    const { world } = this
    let isTime = this.#until === undefined || this.#timeLeft <= 0
    const check = (): void => {
      if (!isTime || this.#pending.size > 0) return
      this.#calmWaiters.delete(check)
      if (!world.isCalm) world.chronicle.upset("the plan's faults are over", "main")
      world.isCalm = true
      world.timeline.atRest(task, "last")
    }
    const onTime = (): void => {
      isTime = true
      check()
    }
    const cancel = isTime ? undefined : world.timeline.after(this.#timeLeft, onTime)
    this.#calmWaiters.add(check)
    check()
    return () => {
      cancel?.()
      this.#calmWaiters.delete(check)
    }
  }
}

export const scheduleOf = attached<World, Schedule>((world) => new Schedule(world))
