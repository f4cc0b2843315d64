import { ByteQueue } from "../buffers/ByteQueue.js"
import { copyOut } from "../buffers/landing.js"
import { payload } from "../model/arguments.js"
import { Flaw, flawOf } from "./Flaw.js"
import { blank, type Format, Scan } from "./Format.js"

/** Cuts one stream into frames. The bytes stay in the queue until their frame is whole, so it may be dropped at any time. */
export class Decoder<A = unknown> {
  private readonly scan = new Scan()
  private stamp = 0
  private length = 0
  /** What is wrong with the first frame. It is kept because a codec's functions must run only once for a frame. */
  private flaw: Flaw | undefined = undefined

  constructor(
    private readonly format: Format<A>,
    /** How many bytes of the stream came before the queue's. */
    public offset: number = 0
  ) {}

  /** The length of the queue's first frame, or zero while it is not whole. */
  measure(queue: ByteQueue): number {
    if (queue.stamp !== this.stamp) {
      this.stamp = queue.stamp
      this.length = 0
      this.flaw = undefined
      this.scan.reset()
    }
    if (this.length === 0 && this.flaw !== undefined) throw this.flaw
    try {
      return (this.length ||= queue.length === 0 ? 0 : this.format.measure(queue, this.scan))
    } catch (thrown) {
      throw (this.flaw = this.located(thrown, 0))
    }
  }

  /** Removes the frame that was measured. One with wrong contents stays, unless it `skipsFlawed`. */
  take(queue: ByteQueue, skipsFlawed: boolean): A | typeof blank {
    if (this.flaw === undefined) {
      try {
        const value = this.format.value(queue, this.scan)
        this.pass(queue)
        return value
      } catch (thrown) {
        this.flaw = this.located(thrown, this.scan.start)
      }
    }
    if (skipsFlawed) {
      this.flaw.frame = copyOut(queue.view(), 0, this.length)
      this.pass(queue)
    }
    throw this.flaw
  }

  /** The next measure starts afresh. */
  forget(): void {
    this.stamp = 0
  }

  /** For a stream that ended with `count` bytes of a frame. */
  cutShort(count: number): Flaw {
    return new Flaw("UnexpectedEnd", `the stream ended after ${count} bytes of a frame`, this.offset)
  }

  private pass(queue: ByteQueue): void {
    queue.drop(this.length)
    this.offset += this.length
    this.scan.reset()
  }

  private located(thrown: unknown, otherwise: number): Flaw {
    const flaw = flawOf(thrown, "Malformed", otherwise)
    flaw.offset += this.offset
    return flaw
  }
}

/** Decodes a stream that arrives in pieces. Each generator throws the first flaw when it gets there. */
export class PieceDecoder<A> {
  private readonly decoder: Decoder<A>
  private readonly queue = new ByteQueue()

  constructor(format: Format<A>) {
    this.decoder = new Decoder(format)
  }

  /** The values that this piece completes. */
  *push(piece: unknown): Generator<A> {
    const { decoder, queue } = this
    queue.push(payload(piece))
    while (decoder.measure(queue) > 0) {
      const value = decoder.take(queue, true)
      if (value !== blank) yield value
    }
  }

  /** The values that the end of the stream completes. */
  end(): Iterable<A> {
    if (this.queue.length > 0) throw this.decoder.cutShort(this.queue.length)
    return []
  }
}

/** The values in a whole stream that arrives in these pieces. */
export function* decodePieces<A>(format: Format<A>, pieces: Iterable<unknown>): Generator<A> {
  const decoder = new PieceDecoder(format)
  for (const piece of pieces) yield* decoder.push(piece)
  yield* decoder.end()
}
