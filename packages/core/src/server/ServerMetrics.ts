// The metrics of one server. No label holds a peer's address.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { type Instruments, instrumentsWith } from "../effect/metrics.js"
import { Signal } from "../effect/Signal.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { invalidArgument } from "../model/arguments.js"
import type { Closed } from "./serveTypes.js"

/** In seconds: OpenTelemetry's buckets for the duration of a connection, and two more for those that last. */
const boundaries = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 1800, 3600]

/** How often the bytes of connections that are still open are added. Counting each read and write would slow those down. */
const period = Duration.seconds(1)

export const labelsOf = (option: unknown): Record<string, string> => {
  if (option === true) return {}
  const isTable = typeof option === "object" && option !== null && !Array.isArray(option)
  if (isTable && Object.values(option).every((value) => typeof value === "string")) return { ...option }
  throw invalidArgument("metrics", "true, false, or labels whose values are text", option)
}

export class ServerMetrics {
  /** The open connections, and how many of their bytes have been counted. */
  readonly #open = new Map<Endpoint, { read: number; written: number }>()
  readonly #signal = new Signal()
  readonly #make: Instruments

  constructor(labels: Record<string, string>) {
    this.#make = instrumentsWith(labels)
  }

  #addOpen(count: number): Effect.Effect<void> {
    return this.#make.gauge("sockstate.server.open_connections", "Connections that are open")(count)
  }

  opened(endpoint: Endpoint): Effect.Effect<void> {
    if (this.#open.set(endpoint, { read: 0, written: 0 }).size === 1) this.#signal.changed()
    return Effect.andThen(
      this.#addOpen(1),
      this.#make.counter("sockstate.server.accepted", "Connections accepted")(1)
    )
  }

  #addBytes(endpoints: Iterable<Endpoint>): Effect.Effect<void> {
    let [read, written] = [0, 0]
    for (const endpoint of endpoints) {
      const counted = this.#open.get(endpoint)!
      // Bytes that were read ahead are taken back if they turn out to be a TLS handshake's.
      const now = Math.max(endpoint.reads.bytes, counted.read)
      read += now - counted.read
      written += endpoint.writes.bytes - counted.written
      counted.read = now
      counted.written = endpoint.writes.bytes
    }
    const add = (direction: string, count: number): Effect.Effect<void> =>
      this.#make.counter("sockstate.server.bytes", "Bytes read and written", [
        "network.io.direction",
        direction
      ])(count)
    return Effect.andThen(add("receive", read), add("transmit", written))
  }

  /** Keeps the count of bytes up to date for as long as it runs. */
  get sampling(): Effect.Effect<never> {
    return this.#signal
      .until(() => this.#open.size > 0)
      .pipe(
        Effect.andThen(Effect.sleep(period)),
        Effect.flatMap(() => this.#addBytes(this.#open.keys())),
        Effect.forever
      )
  }

  closed(
    endpoint: Endpoint,
    { duration, reason }: Closed,
    failedHandshake: string | undefined
  ): Effect.Effect<void> {
    const make = this.#make
    const updates = [
      this.#addBytes([endpoint]),
      this.#addOpen(-1),
      make.counter("sockstate.server.closed", "Connections closed", ["reason", reason])(1),
      make.histogram(
        "sockstate.server.connection.duration",
        "Seconds that a connection was open",
        boundaries
      )(Duration.toSeconds(duration))
    ]
    this.#open.delete(endpoint)
    if (failedHandshake !== undefined)
      updates.push(
        make.counter("sockstate.server.handshake_failures", "Handshakes that failed", [
          "protocol",
          failedHandshake
        ])(1)
      )
    return updates.reduce((first, second) => Effect.andThen(first, second))
  }
}
