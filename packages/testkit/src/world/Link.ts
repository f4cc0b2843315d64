// The one link that joins all hosts: delays, partitions, hosts that are down, and what befalls datagrams.
import type { Fate } from "../model/planTypes.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"

type Arrive = () => void

interface Packet {
  readonly from: Machine
  readonly to: Machine
  readonly arrive: Arrive
  /** For the diagram, which leaves out a packet that has none. */
  readonly label: string | undefined
  /** The packets of one sender arrive in order. */
  readonly sender?: object | undefined
  readonly isReliable: boolean
}

/** Packets that travel one behind the other. */
interface Convoy {
  readonly packets: Array<Packet>
  lastArrival: number
}

const keyOf = (from: Machine, to: Machine): string => `${from.name}\0${to.name}`

export class Link {
  /** Told whenever it changes who can reach whom. */
  readonly observers = new Set<() => void>()
  readonly #cuts = new Set<string>()
  readonly #down = new Set<Machine>()
  /** The TCP segments that will be sent again once they can get through. */
  #held: Array<Packet> = []
  readonly #convoys = new WeakMap<object, Convoy>()
  #datagrams = 0

  constructor(private readonly world: Stage) {}

  isCut(from: Machine, to: Machine): boolean {
    return (
      (this.#cuts.size > 0 && this.#cuts.has(keyOf(from, to))) || this.#down.has(from) || this.#down.has(to)
    )
  }

  /** Whether packets get there, and their answers do not get back. */
  isOneWay(from: Machine, to: Machine): boolean {
    return this.isCut(to, from) && !this.isCut(from, to)
  }

  cut(a: Machine, b: Machine, oneWay: boolean = false): void {
    this.#change("add", a, b, oneWay, "cut")
  }

  heal(a: Machine, b: Machine, oneWay: boolean = false): void {
    this.#change("delete", a, b, oneWay, "healed")
  }

  #change(how: "add" | "delete", a: Machine, b: Machine, oneWay: boolean, word: string): void {
    const before = this.#cuts.size
    for (const key of oneWay ? [keyOf(a, b)] : [keyOf(a, b), keyOf(b, a)]) this.#cuts[how](key)
    if (this.#cuts.size === before) return
    const ends = oneWay ? `from ${a.name} to ${b.name}` : `between ${a.name} and ${b.name}`
    this.world.chronicle.upset(`the link ${ends} is ${word}`, a.name, b.name)
    this.#changed()
  }

  /** Nothing reaches the host or leaves it, and it forgets what it would have sent again. */
  unplug(machine: Machine): void {
    this.#down.add(machine)
    this.#held = this.#held.filter(({ from }) => from !== machine)
    this.#changed()
  }

  plugIn(machine: Machine): void {
    if (this.#down.delete(machine)) this.#changed()
  }

  #changed(): void {
    for (const observer of this.observers) observer()
    for (const packet of this.#held.splice(0)) this.#send(packet)
  }

  /** Delivers once. */
  reliably(from: Machine, to: Machine, arrive: Arrive, label?: string, sender?: object): void {
    this.#send({ from, to, arrive, label, sender, isReliable: true })
  }

  #send(packet: Packet): void {
    if (this.isCut(packet.from, packet.to)) this.#held.push(packet)
    else this.#travel(packet)
  }

  /** Delivers any number of times, and in any order. */
  unreliably(from: Machine, to: Machine, arrive: Arrive, label: string): void {
    const { chronicle, random } = this.world
    const packet = { from, to, arrive, label, isReliable: false }
    const fate = this.isCut(from, to) ? "lose" : this.#nextFate()
    if (fate !== "deliver") chronicle.fault(`${fate} the next datagram from ${from.name} to ${to.name}`)
    if (fate === "lose") return chronicle.event("lost", from.name, to.name, label)
    if (fate === "delay") return this.#overtaken(1 + random.below(8), () => this.#travel(packet))
    this.#travel(packet)
    if (fate === "duplicate") this.#travel(packet)
  }

  #nextFate(): Fate {
    const { plan, random } = this.world
    const scripted = plan.datagrams?.[this.#datagrams++]
    if (scripted !== undefined) return scripted
    if (random.chance(plan.loss)) return "lose"
    if (random.chance(plan.duplication)) return "duplicate"
    return random.chance(plan.reordering) ? "delay" : "deliver"
  }

  // By turns rather than time, so that reordering works on a test clock that nobody advances.
  #overtaken(turns: number, send: () => void): void {
    this.world.timeline.soon(turns === 1 ? send : () => this.#overtaken(turns - 1, send))
  }

  #travel(packet: Packet): void {
    const { hasJitter, timeline } = this.world
    let delay = this.world.delay()
    if (delay === 0 && !hasJitter) return this.#arrive(packet)
    const leader = hasJitter ? (packet.sender ?? packet) : this
    const convoy = this.#convoys.get(leader) ?? { packets: [], lastArrival: -Infinity }
    this.#convoys.set(leader, convoy)
    convoy.packets.push(packet)
    if (hasJitter) {
      const now = timeline.now()
      delay = Math.max(delay, convoy.lastArrival - now)
      convoy.lastArrival = now + delay
    }
    // Whichever timer fires, the oldest packet arrives.
    timeline.after(delay, () => this.#arrive(convoy.packets.shift()!))
  }

  #arrive(packet: Packet): void {
    const { arrive, from, isReliable, label, to } = packet
    const isUp = !this.#down.has(to)
    if (!isUp && isReliable) return void this.#held.push(packet)
    if (label !== undefined) this.world.chronicle.event(isUp ? "arrived" : "lost", from.name, to.name, label)
    if (isUp) arrive()
  }
}
