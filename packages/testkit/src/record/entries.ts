// What the story of a run is made of. Entries hold facts, and become text only if the run fails.

/** When something happened. */
export interface Moment {
  /** In virtual milliseconds. Undefined on any other clock. */
  readonly time: number | undefined
  /** Its place among all moments of the run. */
  readonly order: number
}

/** A socket. The `name` is a port, or a Unix socket's address, or `#` and a number for one that has none. */
export interface End {
  /** A host's name, or the address of a group or of no host. */
  readonly host: string
  readonly name: number | string
}

export interface Path {
  readonly from: End
  readonly to: End
}

/** Anything but a message. An upset is a change to a host or a link, and a fault strikes one call. */
export interface Remark {
  readonly kind: "upset" | "fault" | "call" | "log" | "note"
  readonly at: Moment
  /** The one or two that it is about. */
  readonly hosts: ReadonlyArray<string>
  readonly text: string | (() => string)
  /** For an upset of a link: which link, and what befell it. */
  readonly link?: { readonly ends: string; readonly change: string } | undefined
}

/** Why a packet is late: the link is cut, its receiver is down, the program holds it, or the plan reorders it. */
export type Obstacle = "cut" | "down" | "held" | "reordered"

/** Follows a packet over the link. */
export interface Tracker {
  holdUp(obstacle: Obstacle): void
  /** The reason completes "lost". */
  lose(reason: string): void
  /** The plan has chosen this packet for a fault. */
  blamePlan?(): void
}

/** The `Journal`, as its messages see it. */
export interface Witness {
  now(): Moment
  onSettled(delivery: Delivery): void
  onFault(message: Message): void
}

/** How many bytes of a message are kept to be shown. */
export const headLength = 240

const none = new Uint8Array(0)

/** One write or datagram as the program made it, or a step in opening or closing a connection. */
export class Message {
  readonly at: Moment
  /** One for each host that it goes to. */
  readonly deliveries: Array<Delivery> = []
  head: Uint8Array = none
  length = 0
  /** How many of its bytes the kernel has taken. */
  written = 0
  hadShortWrite = false
  passedSockets = 0
  /** How an attempt to connect ended. */
  outcome: { readonly text: string; readonly at: Moment } | undefined = undefined

  constructor(
    readonly witness: Witness,
    readonly kind: "write" | "datagram" | "connect" | "accept" | "refuse" | "close" | "reset",
    readonly path: Path
  ) {
    this.at = witness.now()
  }

  /** Starts its journey to one host. */
  sendTo(host: string = this.path.to.host): Delivery {
    const delivery = new Delivery(this, host)
    this.deliveries.push(delivery)
    return delivery
  }

  conclude(text: string): void {
    this.outcome ??= { text, at: this.witness.now() }
  }
}

/** What became of a message on its way to one host. */
export class Delivery implements Tracker {
  /** When its last byte arrived, and when a duplicate did. */
  readonly arrivals: Array<Moment> = []
  arrivedBytes = 0
  obstacle: Obstacle | undefined = undefined
  loss: { readonly reason: string; readonly at: Moment } | undefined = undefined
  /** It is for a group, and no socket of this host wanted it. */
  isIgnored = false
  readBytes = 0
  reads = 0
  hadShortRead = false
  /** When its last byte was read. */
  readAt: Moment | undefined = undefined

  constructor(
    readonly message: Message,
    readonly host: string
  ) {}

  /** When it first arrived whole, or else was lost. */
  get settledAt(): Moment | undefined {
    return this.arrivals[0] ?? this.loss?.at
  }

  holdUp(obstacle: Obstacle): void {
    this.obstacle = obstacle
  }

  blamePlan(): void {
    this.message.witness.onFault(this.message)
  }

  lose(reason: string): void {
    if (this.settledAt !== undefined) return
    this.loss = { reason, at: this.message.witness.now() }
    this.message.witness.onSettled(this)
  }

  arrive(bytes: number = this.message.length): void {
    if ((this.arrivedBytes += bytes) < this.message.length) return
    if (this.settledAt === undefined) this.message.witness.onSettled(this)
    this.arrivals.push(this.message.witness.now())
  }

  read(bytes: number, isShort: boolean = false): void {
    this.reads++
    if ((this.readBytes += bytes) < this.message.length) this.hadShortRead ||= isShort
    else this.readAt ??= this.message.witness.now()
  }
}

export type Entry = Remark | Message
