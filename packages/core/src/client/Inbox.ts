import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { Signal } from "../effect/Signal.js"

/** Frames that wait for a Stream to take them, followed by that Stream's end. */
export class Inbox<E> {
  readonly #frames: Array<unknown> = []
  readonly #arrivals = new Signal()
  #end: Effect.Effect<Option.Option<never>, E> | undefined = undefined

  constructor(
    private readonly capacity: number,
    /** Told when a full inbox has room again. */
    private readonly room: Signal
  ) {}

  get isFull(): boolean {
    return this.#end === undefined && this.#frames.length >= this.capacity
  }

  /** After the end, a frame is thrown away. */
  add(frame: unknown): void {
    if (this.#end !== undefined) return
    this.#frames.push(frame)
    this.#arrivals.changed()
  }

  /** The frames that it holds can still be taken. Only the first end counts. */
  end(error?: E): void {
    this.#end ??= error === undefined ? Effect.succeed(Option.none()) : Effect.fail(error)
    this.#arrivals.changed()
    this.room.changed()
  }

  /** Takes one frame at a time, so that a Stream which stops early leaves the rest to the next. */
  readonly take: Effect.Effect<Option.Option<unknown>, E> = Effect.suspend(() => {
    if (this.isFull) this.room.changed()
    if (this.#frames.length > 0) return Effect.succeed(Option.some(this.#frames.shift()))
    const arrival = this.#arrivals.until(() => this.#frames.length > 0 || this.#end !== undefined)
    return this.#end ?? Effect.flatMap(arrival, () => this.take)
  })
}
