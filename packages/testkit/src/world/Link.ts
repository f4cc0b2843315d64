// The one link that joins all hosts: delays, partitions, hosts that are down, and what befalls datagrams.
import type { Fate } from "../model/planTypes.js"
import type { Tracker } from "../record/entries.js"
import { Claims, type Claimant } from "./Claims.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"

type Arrive = () => void

interface Packet {
  readonly from: Machine
  readonly to: Machine
  readonly arrive: Arrive
  /** The story leaves out a packet that has none. */
  readonly tracker: Tracker | undefined
  /** The packets of one sender arrive in order. */
  readonly sender?: object | undefined
  readonly isReliable: boolean
}

/** Packets that travel one behind the other. */
interface Convoy {
  readonly packets: Array<Packet>
  lastArrival: number
}

/** The way from one host to another. */
class Route {
  /** Who has cut it. */
  readonly cuts = new Claims<true>()
  /** The milliseconds that planned faults add to each packet's journey. */
  readonly delays = new Claims<number>()
  /** What the program has put in place of the plan's latency. */
  latency: number | undefined = undefined
  /** The packets that wait at its far end, while the program holds it. */
  held: Array<Packet> | undefined = undefined

  constructor(readonly name: string) {}
}

/** Two hosts, and whether only the way from the first to the second is meant. */
export interface Ends {
  readonly a: Machine
  readonly b: Machine
  readonly oneWay: boolean
}

export class Link {
  /** Told whenever it changes who can reach whom. */
  readonly observers = new Set<() => void>()
  /** When the last packet that a planned delay has slowed will arrive. */
  slowedUntil = -Infinity
  readonly #routes = new Map<Machine, Map<Machine, Route>>()
  readonly #down = new Set<Machine>()
  /** The TCP segments that will be sent again once they can get through. */
  #unsent: Array<Packet> = []
  readonly #convoys = new WeakMap<object, Convoy>()
  /** The convoy of each packet that takes the plan's latency and no more, oldest first. */
  readonly #punctual: Array<Convoy> = []
  #datagrams = 0

  constructor(private readonly world: Stage) {}

  #route(from: Machine, to: Machine): Route {
    const routes = this.#routes.get(from) ?? this.#routes.set(from, new Map()).get(from)!
    return routes.get(to) ?? routes.set(to, new Route(`${from.name}>${to.name}`)).get(to)!
  }

  isCut(from: Machine, to: Machine): boolean {
    return this.#route(from, to).cuts.isClaimed || this.#down.has(from) || this.#down.has(to)
  }

  /** Whether packets get there, and their answers do not get back. */
  isOneWay(from: Machine, to: Machine): boolean {
    return this.isCut(to, from) && !this.isCut(from, to)
  }

  /** Applies `change` to each way, and records the event if it changed any. */
  #change({ a, b, oneWay }: Ends, words: string, change: (route: Route) => boolean): boolean {
    const [there, back] = [change(this.#route(a, b)), !oneWay && change(this.#route(b, a))]
    if (!there && !back) return false
    const [from, to] = there ? [a.name, b.name] : [b.name, a.name]
    const ends = there && back ? `between ${from} and ${to}` : `from ${from} to ${to}`
    this.world.chronicle.upset(`the link ${ends} ${words}`, a.name, b.name, { ends, change: words })
    return true
  }

  cut(ends: Ends, by: Claimant): void {
    if (this.#change(ends, "is cut", ({ cuts }) => cuts.add(by, true))) this.#changed()
  }

  /** The link stays cut while anyone else wants it so. */
  heal(ends: Ends, by: Claimant): void {
    if (this.#change(ends, "is healed", ({ cuts }) => cuts.remove(by) && !cuts.isClaimed)) this.#changed()
  }

  slowDown(ends: Ends, by: Claimant, millis: number): void {
    this.#change(ends, `delays packets by ${millis} ms`, ({ delays }) => delays.add(by, millis) || true)
  }

  speedUp(ends: Ends, by: Claimant, millis: number): void {
    this.#change(ends, `ends its delay of ${millis} ms`, ({ delays }) => delays.remove(by))
  }

  setLatency(ends: Ends, millis: number): void {
    this.#change(ends, `has a latency of ${millis} ms`, (route) => route.latency !== (route.latency = millis))
  }

  hold(ends: Ends): void {
    this.#change(ends, "holds its packets", (route) => route.held !== (route.held ??= []))
  }

  release(ends: Ends): void {
    const released: Array<Array<Packet>> = []
    this.#change(ends, "releases its packets", (route) => {
      if (route.held === undefined) return false
      released.push(route.held)
      route.held = undefined
      return true
    })
    for (const packet of released.flat()) this.#arrive(packet)
  }

  /** Nothing reaches the host or leaves it, and it forgets what it would have sent again. */
  unplug(machine: Machine): void {
    this.#down.add(machine)
    for (const { from, tracker } of this.#unsent)
      if (from === machine) tracker?.lose("when its sender crashed")
    this.#unsent = this.#unsent.filter(({ from }) => from !== machine)
    this.#changed()
  }

  plugIn(machine: Machine): void {
    if (this.#down.delete(machine)) this.#changed()
  }

  #changed(): void {
    for (const observer of this.observers) observer()
    for (const packet of this.#unsent.splice(0)) this.#send(packet)
  }

  /** Delivers once. */
  reliably(from: Machine, to: Machine, arrive: Arrive, tracker?: Tracker, sender?: object): void {
    this.#send({ from, to, arrive, tracker, sender, isReliable: true })
  }

  #send(packet: Packet): void {
    if (this.isCut(packet.from, packet.to)) this.#keep(packet)
    else this.#travel(packet)
  }

  #isEitherDown({ from, to }: Packet): boolean {
    return this.#down.has(from) || this.#down.has(to)
  }

  #keep(packet: Packet): void {
    packet.tracker?.holdUp(this.#isEitherDown(packet) ? "down" : "cut")
    this.#unsent.push(packet)
  }

  /** Delivers any number of times, and in any order. */
  unreliably(from: Machine, to: Machine, arrive: Arrive, tracker: Tracker): void {
    const { chronicle, streams } = this.world
    const packet = { from, to, arrive, tracker, isReliable: false }
    const { name } = this.#route(from, to)
    const isCut = this.isCut(from, to)
    const fate = isCut ? "lose" : this.#nextFate(name)
    if (fate !== "deliver") chronicle.log(`fault: ${fate} the next datagram from ${from.name} to ${to.name}`)
    if (isCut) return tracker.lose(this.#isEitherDown(packet) ? "to a crash" : "in a partition")
    if (fate !== "deliver") tracker.blamePlan?.()
    if (fate === "lose") return tracker.lose("by the plan")
    if (fate === "delay") {
      tracker.holdUp("reordered")
      return this.#overtaken(1 + streams.of("fate", name).below(8), name, () => this.#travel(packet))
    }
    this.#travel(packet)
    if (fate === "duplicate") this.#travel(packet)
  }

  #nextFate(route: string): Fate {
    const { isCalm, plan, streams, struck } = this.world
    if (isCalm) return "deliver"
    const random = streams.of("fate", route)
    const fate =
      plan.datagrams?.[this.#datagrams++] ??
      (random.chance(plan.loss)
        ? "lose"
        : random.chance(plan.duplication)
          ? "duplicate"
          : random.chance(plan.reordering)
            ? "delay"
            : "deliver")
    if (fate !== "deliver")
      struck.add(({ lose: "loss", duplicate: "duplication", delay: "reordering" } as const)[fate])
    return fate
  }

  // By turns rather than time, so that reordering works on a test clock that nobody advances.
  #overtaken(turns: number, route: string, send: () => void): void {
    this.world.timeline.soon(turns === 1 ? send : () => this.#overtaken(turns - 1, route, send), route)
  }

  #travel(packet: Packet): void {
    const { jitter, latency, streams, timeline } = this.world
    const route = this.#route(packet.from, packet.to)
    const leader = packet.sender ?? packet
    const convoy = this.#convoys.get(leader) ?? { packets: [], lastArrival: -Infinity }
    let delay = route.delays.values.reduce((sum, each) => sum + each, route.latency ?? latency)
    if (jitter > 0) delay += streams.of("delay", route.name).next() * jitter
    else if (delay === 0 && convoy.packets.length === 0) return this.#arrive(packet)
    const now = timeline.now()
    const isPunctual =
      jitter === 0 && delay === latency && convoy.lastArrival <= now + delay && !streams.areSeparate
    if (!isPunctual) delay = Math.max(delay, convoy.lastArrival - now)
    else this.#punctual.push(convoy)
    convoy.lastArrival = now + delay
    if (route.delays.isClaimed) this.slowedUntil = Math.max(this.slowedUntil, convoy.lastArrival)
    convoy.packets.push(packet)
    this.#convoys.set(leader, convoy)
    // Timers that are due together fire in any order. Whichever fires, the oldest packet arrives.
    const next = (): Packet => (isPunctual ? this.#punctual.shift()! : convoy).packets.shift()!
    timeline.after(delay, () => this.#arrive(next()), route.name)
  }

  #arrive(packet: Packet): void {
    const { arrive, from, isReliable, to, tracker } = packet
    const { held } = this.#route(from, to)
    if (held !== undefined) {
      tracker?.holdUp("held")
      held.push(packet)
    } else if (!this.#down.has(to)) arrive()
    else if (isReliable) this.#keep(packet)
    else tracker?.lose("to a crash")
  }
}
