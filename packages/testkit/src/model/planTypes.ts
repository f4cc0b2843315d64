import type { DurationInput } from "@sockstate/core/siblings"

/** A call that a fault can strike. `"send"` is every write and send, and `"recv"` every read and receive. */
export type Syscall =
  | "socket"
  | "bind"
  | "listen"
  | "connect"
  | "accept"
  | "send"
  | "recv"
  | "shutdown"
  | "close"
  | "dup"
  | "getsockopt"
  | "setsockopt"

/** An errno for calls of one kind. With neither `nth` nor `chance`, all of them fail. */
export interface Failure {
  readonly call: Syscall
  /** Such as `"ECONNRESET"`. One that means the connection is gone also ends it for the peer. */
  readonly code: `E${string}`
  /** Only this one of those calls, from 1. A call that has to wait counts once. */
  readonly nth?: number | undefined
  /** From 0 to 1. */
  readonly chance?: number | undefined
  /** Only calls made on this host. */
  readonly host?: string | undefined
}

/** What befalls one datagram. A delayed one arrives after those that are sent just behind it. */
export type Fate = "deliver" | "lose" | "duplicate" | "delay"

/** Something that a host does. Each kind is counted from 1 for each host, across its restarts. */
export interface Trigger {
  readonly host: string
  /**
   * `"sending"` is just before a write or send, and `"sent"` just after the kernel has taken its last byte. One that
   * takes several syscalls counts once. `"point"` is a `Network.point`.
   */
  readonly event: "sending" | "sent" | "point"
  /** Which of those events. Default 1. */
  readonly nth?: number | undefined
  /** The name of the point. */
  readonly name?: string | undefined
}

/** A time during which two hosts cannot reach each other. Several with the same timing cut off a host, or split the network. */
export interface Partition {
  readonly between: readonly [string, string]
  /** The event that sets it off. By default that is the network's start. */
  readonly on?: Trigger | undefined
  /** From that event. Default 0. */
  readonly after?: DurationInput | undefined
  /** By default it never heals. */
  readonly lasting?: DurationInput | undefined
  /** Cuts only the way from the first host to the second. Default false. */
  readonly oneWay?: boolean | undefined
  /** The link is slow instead of cut: each packet that is sent meanwhile travels this much longer. */
  readonly delay?: DurationInput | undefined
}

/** A time during which a host's apps do not run. */
export interface Crash {
  readonly host: string
  /** The event that sets it off. By default that is the network's start. */
  readonly on?: Trigger | undefined
  /** From that event. Default 0. */
  readonly after?: DurationInput | undefined
  /** Then it is restarted or resumed. By default it never is. */
  readonly lasting?: DurationInput | undefined
  /** As by the function of this name in `Network`. Default `"crash"`. */
  readonly how?: "crash" | "kill" | "pause" | undefined
}

/** Everything that is to go wrong in one run, as plain data. Each chance is from 0 to 1. */
export interface Plan {
  /**
   * With 3, each host and link has a random stream of its own for each kind of choice, so that removing one fault does
   * not move the others. Without it, they share streams.
   */
  readonly version?: 3 | undefined
  /** Decides every chance. By default each run draws a new one, and prints it on failure. */
  readonly seed?: number | undefined
  readonly errors?: ReadonlyArray<Failure> | undefined
  /** The chance that a read of a stream returns only some of the bytes that have arrived. */
  readonly shortReads?: number | undefined
  /** The chance that a write to a stream takes only some of the bytes. */
  readonly shortWrites?: number | undefined
  /** The most bytes that the first reads of any stream return, in turn. */
  readonly readSizes?: ReadonlyArray<number> | undefined
  /** The most bytes that the first writes to any stream take, in turn. */
  readonly writeSizes?: ReadonlyArray<number> | undefined
  /** The chance that a read or write of TCP finds the connection reset. */
  readonly resets?: number | undefined
  /** The chance that a UDP datagram is lost. */
  readonly loss?: number | undefined
  /** The chance that a UDP datagram arrives twice. */
  readonly duplication?: number | undefined
  /** The chance that a UDP datagram is overtaken. */
  readonly reordering?: number | undefined
  /** What befalls the first UDP datagrams, in turn. */
  readonly datagrams?: ReadonlyArray<Fate> | undefined
  /** How long each TCP or UDP packet travels, on Effect's Clock. */
  readonly latency?: DurationInput | undefined
  /** Each packet travels up to this much longer, as the seed decides. A TCP connection keeps its order. */
  readonly jitter?: DurationInput | undefined
  /** Lets the seed pick which fiber runs next, of those that can. */
  readonly shuffle?: boolean | undefined
  readonly partitions?: ReadonlyArray<Partition> | undefined
  readonly crashes?: ReadonlyArray<Crash> | undefined
  /** After this long, events set off no more faults. `Network.calm` waits for it. */
  readonly until?: DurationInput | undefined
  /** How many descriptors each process may have open. */
  readonly descriptorLimit?: number | undefined
}

export const faultKinds = [
  "crash",
  "kill",
  "pause",
  "partition",
  "isolation",
  "split",
  "delay",
  "error",
  "reset",
  "loss",
  "duplication",
  "reordering",
  "shortRead",
  "shortWrite"
] as const

/** What `Network.explore` counts. An isolation cuts one host off from several, and a split several from several. */
export type FaultKind = (typeof faultKinds)[number]

/** Which faults a generated plan may have. */
export interface SeedOptions {
  /** Also lose datagrams and reset connections. Default false. */
  readonly lossy?: boolean | undefined
  /**
   * The network's hosts. With them a plan also has latency, jitter, shuffling, and partitions and crashes that end.
   * `"main"` never crashes. Run it with `clock: "auto"`.
   */
  readonly hosts?: ReadonlyArray<string> | undefined
  /** The latest start of a partition or crash, and its greatest length. Default 10 seconds. */
  readonly within?: DurationInput | undefined
}
