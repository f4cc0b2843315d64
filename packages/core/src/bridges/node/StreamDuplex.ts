// The data path of a Node stream over one of our connections. `NetDuplex` adds the rest of what a `net.Socket` has.
//
// | State     | Known by              | Reads and writes                          |
// | --------- | --------------------- | ----------------------------------------- |
// | Pending   | `handle` is undefined | Wait for `attach`, if it is `connecting`  |
// | Attached  |                       | Are calls of the engine, with no fiber    |
// | Destroyed | `destroyed`           | Are cancelled, and the connection closes  |
//
// No listener runs inside a fiber: results come from the event loop, or by way of `later`.
import type * as Cause from "effect/Cause"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { Duplex, type DuplexOptions } from "node:stream"
import { defaultCloseTimeout } from "../../closing/Closer.js"
import { AsyncContext } from "../../effect/AsyncContext.js"
import type { Fork } from "../../effect/compat.js"
import { firstOf } from "../../effect/race.js"
import { Signal } from "../../effect/Signal.js"
import type { Descriptor } from "../../engine/Descriptor.js"
import { Handle } from "../../engine/Handle.js"
import { reading, writing } from "../../engine/operation.js"
import { type Clock, Timer } from "../../engine/Timer.js"
import { Failed, isWaiting } from "../../engine/Waiter.js"
import { shutDown } from "../../lifecycle/shutDown.js"
import type { ReadError, WriteError } from "../../model/errors.js"
import { orElse } from "../../model/Fault.js"
import { readContract } from "../../stream/readAttempt.js"
import { contract as writeContract, writer } from "../../stream/writer.js"
import { CallbackCall } from "./CallbackCall.js"
import { bytesOf, ReadBuffer, type Written } from "./chunks.js"
import { closedBeforeConnection, errorWithCode, socketClosed, toNodeError } from "./nodeErrors.js"

/** What a stream needs of the fiber that made it. */
export interface Surroundings {
  readonly fork: Fork
  readonly clock: Clock
  /** Runs a task in a later turn. On a simulated host it waits while that is paused, and never runs once it is dead. */
  readonly defer: (task: () => void) => void
}

type Callback = (error?: Error | null) => void
type Chunk = Uint8Array | null

const causeOf = ({ failure }: Failed<unknown>): Cause.Cause<unknown> =>
  (Effect.runSyncExit(failure) as { readonly cause: Cause.Cause<unknown> }).cause

export class StreamDuplex extends Duplex {
  bytesRead = 0
  connecting = false
  /** In milliseconds. */
  timeout: number | undefined = undefined
  protected handle: Handle | undefined = undefined
  /** The bytes that were handed to the connection. */
  protected bytesDispatched = 0
  readonly #context = new AsyncContext()
  /** Changes after each write, and when the stream is destroyed. */
  readonly #written = new Signal()
  readonly #released = new Signal()
  #isReleased = false
  #wantsBytes = false
  #isReading = false
  #keepsAlive = true
  /** The one call that makes all of its reads. */
  #read: CallbackCall<Chunk, ReadError> | undefined = undefined
  /** The options that were set before it had a connection. */
  readonly #settings: Array<(descriptor: Descriptor) => void> = []
  /** The write or the end that waits for a connection. */
  #held: { readonly step: () => void; readonly callback: Callback } | undefined = undefined
  #timer: Timer | undefined = undefined
  #timerMillis = 0
  #lastGauge: number | undefined = undefined

  constructor(
    protected readonly surroundings: Surroundings,
    options: DuplexOptions
  ) {
    super({ ...options, decodeStrings: false })
  }

  protected get descriptor(): Descriptor | undefined {
    return this.handle && Handle.descriptorOf(this.handle)
  }

  /** `announce` runs once the options are set, and before anything is written. */
  protected attach(handle: Handle, announce?: () => void): void {
    this.handle = handle
    this.connecting = false
    for (const step of this.#settings.splice(0)) this.whenAttached(step)
    this.noteActivity()
    // As in Node, it reads from the start, so that it notices the peer's end even if nobody listens.
    this.later(() => {
      if (this.#wantsBytes) this.#pump()
      else if (!this.isPaused()) this.read(0)
    })
    announce?.()
    this.#takeHeld()?.step()
  }

  #takeHeld(): { readonly step: () => void; readonly callback: Callback } | undefined {
    const held = this.#held
    this.#held = undefined
    return held
  }

  /** Acts on the connection now, or once there is one. A refusal is ignored, as in Node. */
  protected whenAttached(step: (descriptor: Descriptor) => void): void {
    const { descriptor } = this
    if (descriptor === undefined) this.#settings.push(step)
    else if (!descriptor.closed) orElse(undefined, () => step(descriptor))
  }

  /** Runs a task that may call listeners: outside any fiber, and in the async context in which the stream was made. */
  protected later(task: () => void): void {
    this.surroundings.defer(() => this.#context.enter(task, undefined, undefined))
  }

  override _read(): void {
    this.#wantsBytes = true
    if (this.handle !== undefined) this.#pump()
  }

  /** Reads until the stream's buffer is full or the call has to wait. A listener may ask for more meanwhile. */
  #pump(): void {
    if (this.#isReading) return
    this.#isReading = true
    const read = (this.#read ??= this.#makeRead())
    try {
      while (this.#wantsBytes && !read.isInLane && !this.destroyed) {
        const outcome = read.retry()
        if (!isWaiting(outcome)) this.#deliver(outcome)
      }
    } finally {
      this.#isReading = false
    }
  }

  #makeRead(): CallbackCall<Chunk, ReadError> {
    const descriptor = this.descriptor!
    const operation = new ReadBuffer(descriptor)
    const { clock } = this.surroundings
    const call = new CallbackCall<Chunk, ReadError>(
      readContract,
      reading,
      this.handle!,
      descriptor.endpoint.reads,
      operation,
      clock
    )
    call.setKeepsAlive(this.#keepsAlive)
    call.onResult = this.#onRead
    return call
  }

  readonly #onRead = (result: Chunk | Failed<ReadError>): void =>
    this.#context.enter(this.#afterWait, this, result)

  #afterWait(result: Chunk | Failed<ReadError>): void {
    try {
      if (!this.destroyed) this.#deliver(result)
    } finally {
      this.#pump()
    }
  }

  #deliver(result: Chunk | Failed<ReadError>): void {
    this.#wantsBytes = false
    if (result instanceof Failed) {
      // A connection that its owner has closed just ends the stream.
      const error = this.descriptor!.closed ? undefined : toNodeError(causeOf(result), "read")
      return this.later(() => this.destroy(error))
    }
    this.noteActivity()
    if (result === null) {
      this.push(null)
      return void this.read(0)
    }
    this.bytesRead += result.length
    if (this.push(result)) this.#wantsBytes = true
  }

  override _write(chunk: Uint8Array | string, encoding: BufferEncoding, callback: Callback): void {
    this.#write(bytesOf([{ chunk, encoding }]), callback)
  }

  override _writev(chunks: Array<Written>, callback: Callback): void {
    this.#write(bytesOf(chunks), callback)
  }

  #write(chunks: Array<Uint8Array>, callback: Callback): void {
    const { descriptor, handle } = this
    if (descriptor === undefined) {
      if (!this.connecting) return callback(socketClosed())
      return void (this.#held = { step: () => this.#write(chunks, callback), callback })
    }
    const lane = descriptor.endpoint.writes
    const call = new CallbackCall<void, WriteError>(
      writeContract,
      writing,
      handle!,
      lane,
      writer(descriptor, chunks),
      this.surroundings.clock
    )
    const finish = (result: void | Failed<WriteError>): void => {
      if (result instanceof Failed) return this.later(() => callback(toNodeError(causeOf(result), "write")))
      this.noteActivity()
      for (const { length } of chunks) this.bytesDispatched += length
      callback()
      this.#written.changed()
    }
    call.onResult = (result) => this.#context.enter(finish, undefined, result)
    const outcome = call.retry()
    if (isWaiting(outcome)) this.noteActivity()
    else finish(outcome)
  }

  override _final(callback: Callback): void {
    if (this.handle === undefined) return void (this.#held = { step: () => this._final(callback), callback })
    // It fails only on a connection that is broken, which a read or a write reports.
    this.whenAttached((descriptor) => shutDown(descriptor, "write"))
    // As in Node, so that a destroy in the same turn still comes before "finish".
    this.later(callback)
  }

  override _destroy(error: Error | null, callback: Callback): void {
    const { descriptor } = this
    const held = this.#takeHeld()
    this.connecting = false
    this.#timer?.dispose()
    if (error !== null) descriptor?.abandon()
    // At once, so that no call of this stream takes or gives another byte.
    const closed =
      descriptor &&
      Effect.andThen(
        descriptor.closeNow(),
        Effect.suspend(() => descriptor.owner.prune())
      )
    const finish = (): void => {
      try {
        held?.callback(closedBeforeConnection())
      } finally {
        callback(error)
        // Behind the tick in which Node emits "close".
        process.nextTick(() => {
          this.#isReleased = true
          this.#written.changed()
          this.#released.changed()
        })
      }
    }
    // A write that the close has cancelled hears of that in a microtask, and its callback must come first.
    this.surroundings
      .fork(Effect.andThen(closed ?? Effect.void, this.cleanUp()))
      .addObserver(() => queueMicrotask(() => this.later(finish)))
  }

  /** What else must end before the stream has closed. */
  protected cleanUp(): Effect.Effect<void> {
    return Effect.void
  }

  /** Destroys the stream. Unless its scope has failed, what was written to it first gets time to leave. */
  static release(stream: StreamDuplex, hasFailed: boolean): Effect.Effect<void> {
    const isFlushed = (): boolean => hasFailed || stream.destroyed || stream.writableLength === 0
    const flush = Effect.suspend(() => {
      while (!isFlushed() && stream.writableCorked > 0) stream.uncork()
      if (isFlushed()) return Effect.void
      return firstOf(stream.#written.until(isFlushed), Effect.sleep(defaultCloseTimeout))
    })
    const destroy = Effect.suspend(() => {
      if (hasFailed || stream.writableLength > 0) stream.descriptor?.abandon()
      stream.destroy()
      return StreamDuplex.released(stream)
    })
    return Effect.ensuring(flush, destroy)
  }

  /** Waits until the stream has been destroyed, its connection has closed, and it has emitted "close". */
  static released(stream: StreamDuplex): Effect.Effect<void> {
    return stream.#released.until(() => stream.#isReleased)
  }

  ref(): this {
    this.#read?.setKeepsAlive(true)
    this.#keepsAlive = true
    return this
  }

  unref(): this {
    this.#read?.setKeepsAlive(false)
    this.#keepsAlive = false
    return this
  }

  setTimeout(millis: number, listener?: () => void): this {
    if (this.destroyed) return this
    if (typeof millis !== "number" || !(millis >= 0 && millis < Infinity)) {
      const code = typeof millis === "number" ? "ERR_OUT_OF_RANGE" : "ERR_INVALID_ARG_TYPE"
      throw errorWithCode(code, `The timeout must be a finite number of milliseconds, not ${String(millis)}`)
    }
    this.timeout = millis
    this.#timer?.stop()
    // node:http turns the same timeout off and on for each request, so the timer is kept.
    if (millis !== 0 && millis !== this.#timerMillis) {
      this.#timer?.dispose()
      this.#timer = new Timer(this.surroundings.clock, Duration.millis((this.#timerMillis = millis)))
    }
    if (listener !== undefined) this[millis === 0 ? "off" : "once"]("timeout", listener)
    this.noteActivity()
    return this
  }

  /** A long write is no idleness while its bytes move. */
  get #gauge(): number | undefined {
    const { descriptor } = this
    return descriptor?.endpoint.writes.first && descriptor.outputGauge
  }

  /** Restarts the timeout. */
  protected noteActivity(): void {
    if (!this.timeout || this.destroyed) return
    this.#lastGauge = this.#gauge
    this.#timer!.start(this.#onIdle)
  }

  readonly #onIdle = (): void => {
    const { timeout } = this
    if (this.#gauge !== this.#lastGauge) this.noteActivity()
    else this.later(() => this.timeout === timeout && !this.destroyed && this.emit("timeout"))
  }
}
