// The timer behind every timeout of a socket.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { type Fork, forker, type Running, signalInterrupt } from "../effect/compat.js"

/** The real clock, which needs no fiber, or a way to start a fiber that sleeps on another, such as a TestClock. */
export type Clock = "real" | Fork

let defaultClock: unknown

export const isRealClock = (service: unknown): boolean =>
  service === (defaultClock ??= Effect.runSync(Effect.clockWith(Effect.succeed)))

export const currentClock: Effect.Effect<Clock> = Effect.clockWith((service): Effect.Effect<Clock> =>
  isRealClock(service) ? Effect.succeed("real") : forker
)

/** The longest delay that `setTimeout` takes. */
const longestDelay = 2 ** 31 - 1

/** How often in one timeout a gauge is read. The timer therefore fires at most a quarter of its timeout late. */
const readings = 4

/**
 * Calls back once its timeout has passed since the last `start`. Some progress raises no event, as when a peer reads too
 * little to make a socket writable. For that, a timer polls a `gauge`, and starts over whenever its reading has changed.
 */
export class Timer {
  private readonly ticks: number
  private ticksLeft = 0
  private reading: number | undefined = undefined
  private onExpiry: (() => void) | undefined = undefined
  private native: NodeJS.Timeout | undefined = undefined
  private sleeper: Running | undefined = undefined

  constructor(
    readonly clock: Clock,
    readonly timeout: Duration.Duration,
    readonly gauge?: () => number
  ) {
    const fewest = clock === "real" ? Math.ceil(Duration.toMillis(timeout) / longestDelay) : 1
    this.ticks = Math.max(fewest, gauge === undefined ? 1 : readings)
  }

  start(onExpiry: () => void): this {
    this.stop()
    if (!Duration.isFinite(this.timeout)) return this
    this.onExpiry = onExpiry
    this.ticksLeft = this.ticks
    if (this.clock === "real") {
      this.reading = this.gauge?.()
      this.startNative()
    } else {
      this.sleeper = this.clock(this.sleep())
    }
    return this
  }

  /** A native timer is left to run out unheard, since refreshing it for the next `start` is cheaper than making one. */
  stop(): void {
    const { sleeper } = this
    this.onExpiry = this.sleeper = undefined
    if (sleeper !== undefined) signalInterrupt(sleeper)
  }

  dispose(): void {
    this.stop()
    clearTimeout(this.native)
    this.native = undefined
  }

  private get interval(): number {
    return Duration.toMillis(this.timeout) / this.ticks
  }

  private sleep(): Effect.Effect<void> {
    const ticking = (pause: number): Effect.Effect<void> =>
      Effect.flatMap(Effect.sleep(pause), () => (this.tick() ? ticking(this.interval) : Effect.void))
    if (this.gauge === undefined) return ticking(this.interval)
    // The kernel goes on acknowledging while a test clock stands still. So the first reading waits until the clock moves.
    const first = Math.min(1, this.interval)
    return Effect.flatMap(Effect.sleep(first), () => {
      this.reading = this.gauge!()
      return ticking(this.interval - first)
    })
  }

  private startNative(): void {
    if (this.native !== undefined) return void this.native.refresh()
    // The global one, as in Effect's own clock, so that a test runner's fake timers drive both.
    this.native = setTimeout(() => this.tick() && this.startNative(), Math.ceil(this.interval)).unref()
  }

  /** Says whether another tick is due. */
  private tick(): boolean {
    const { onExpiry, reading } = this
    if (onExpiry === undefined) return false
    this.reading = this.gauge?.()
    this.ticksLeft = this.reading === reading ? this.ticksLeft - 1 : this.ticks
    if (this.ticksLeft > 0) return true
    this.onExpiry = this.sleeper = undefined
    onExpiry()
    return false
  }
}
