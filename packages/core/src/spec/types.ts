import type { IpFamily } from "../model/types.js"

/** An option's value as JSON holds it. A duration is in milliseconds, and off is `false`. */
export type Value = boolean | number | string | ReadonlyArray<Value> | { readonly [field: string]: Value }

/** What every description has. */
export interface Common {
  /** Use only IP addresses of this family. */
  readonly family?: IpFamily
  /** By the names in `Opt`, with a small first letter. They are set in order, before binding or connecting. */
  readonly options?: { readonly [name: string]: Value }
}

/** A UDP or Unix datagram socket to bind. */
export interface Receiver extends Common {
  /** An address, `"host:port"`, or a port alone. */
  readonly address: string | number
  /** For a path: its permissions in octal, such as `"0660"`. */
  readonly mode?: string
  /** For a path. */
  readonly reclaimStale?: boolean
  /** For a path. */
  readonly removeOnClose?: boolean
}

/** A TCP or Unix stream listener. */
export interface Listener extends Receiver {
  readonly backlog?: number
}

/** A TCP or Unix stream connection. Durations are in milliseconds. */
export interface Dialler extends Common {
  /** An address or `"host:port"`; for TCP, also a list of them. */
  readonly address: string | ReadonlyArray<string>
  readonly timeout?: number
  /** For TCP. */
  readonly attemptTimeout?: number
  /** For TCP. */
  readonly attemptDelay?: number
  /** For TCP. */
  readonly strategy?: "happyEyeballs" | "inOrder"
}
