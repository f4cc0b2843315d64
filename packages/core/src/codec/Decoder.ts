import type { ByteQueue } from "../buffers/ByteQueue.js"
import { copyOut } from "../buffers/landing.js"
import { cutShort, type Flaw, flawOf } from "./Flaw.js"
import { blank, Format, Scan } from "./Format.js"
import { byteOrderMark, type Extent, type Piece, Span } from "./Span.js"

/**
 * Cuts one stream into frames. The bytes stay in the queue until their frame is whole, so it may be dropped at any time.
 * A span that is being discarded is the exception: each piece of it leaves as a frame that holds no value.
 */
export class Decoder<A = unknown> {
  private readonly scan = new Scan()
  private stamp = 0
  private length = 0
  /** What is wrong with the first frame. It is kept because a codec's functions must run only once for a frame. */
  private flaw: Flaw | undefined = undefined
  /** How far the first frame reaches, if its flaw is that it is too long and the format skips such frames. */
  private overlong: Extent | undefined = undefined
  /** What must be discarded before the next frame, in order. */
  private spans: Array<Span> = []
  /** The format, or a stand-in while there are spans, so that ordinary frames pay nothing for those. */
  private current: Format<A>

  constructor(
    private readonly format: Format<A>,
    /** How many bytes of the stream came before the queue's. */
    public offset: number = 0
  ) {
    this.current = format
  }

  /** A decoder for a stream from its first byte. */
  static atStart<A>(format: Format<A>): Decoder<A> {
    const decoder = new Decoder(format)
    if (format.edges.dropsMark) decoder.discard(new Span("byte order mark", byteOrderMark))
    return decoder
  }

  /** A decoder that goes on from here with another format. */
  withFormat<B>(format: Format<B>): Decoder<B> {
    const { offset, remnants } = this
    const next = offset === 0 && remnants.length === 0 ? Decoder.atStart(format) : new Decoder(format, offset)
    for (const span of remnants) next.discard(span)
    return next
  }

  /** The skipped frames and stopped bodies that no receive has passed yet. */
  get remnants(): Array<Span> {
    return this.spans.filter(({ kind }) => kind !== "byte order mark")
  }

  /** Discards a span before the next frame. */
  discard(span: Span): void {
    this.setSpans([...this.remnants, span])
  }

  /** Takes over the duty to discard the remnants, for a reader of the bytes that follow them. */
  takeRemnants(): Array<Span> {
    const { remnants } = this
    this.setSpans([])
    return remnants
  }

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
      return (this.length ||= queue.length === 0 ? 0 : this.current.measure(queue, this.scan))
    } catch (thrown) {
      return this.onRefusal(thrown, queue)
    }
  }

  /** For a stream that has ended where `measure` gave zero. It gives zero at a clean end, and throws within a frame. */
  measureAtEnd(queue: ByteQueue): number {
    if (this.spans.length > 0) {
      this.measure(queue)
      if ((this.length = this.measureSpan(queue, true)) > 0) return this.length
      if (this.spans[0] !== undefined) throw this.spans[0].cutShort(this.offset)
      if (this.measure(queue) > 0) return this.length
    }
    if (queue.length === 0) return 0
    try {
      this.length = this.format.edges.measureAtEnd?.(queue, this.scan) ?? 0
    } catch (thrown) {
      return this.onRefusal(thrown, queue)
    }
    if (this.length === 0) throw cutShort(queue.length, this.offset)
    return this.length
  }

  /** Removes the frame that was measured. One that is flawed stays, unless it `skipsFlawed`. */
  take(queue: ByteQueue, skipsFlawed: boolean): A | typeof blank {
    if (this.flaw === undefined) {
      try {
        const value = this.current.value(queue, this.scan)
        this.pass(queue)
        return value
      } catch (thrown) {
        this.flaw = this.located(thrown, this.scan.start)
        this.overlong = undefined
      }
    }
    if (!skipsFlawed) throw this.flaw
    this.flaw.isSkipped = true
    if (this.overlong === undefined) {
      this.flaw.frame = copyOut(queue.view(), 0, this.length)
      this.pass(queue)
    } else {
      this.discard(new Span("skipped frame", this.overlong))
    }
    throw this.flaw
  }

  /** The next measure starts afresh. */
  forget(): void {
    this.stamp = 0
  }

  /** Throws what the format refused, unless that is a frame to skip. Then it measures a piece, and `take` reports it. */
  private onRefusal(thrown: unknown, queue: ByteQueue): number {
    const { skip } = this.format.edges
    const flaw = this.located(thrown, 0)
    if (skip === undefined || flaw.reason !== "LimitExceeded") throw (this.flaw = flaw)
    try {
      this.overlong = skip(queue)
    } catch (worse) {
      throw (this.flaw = this.located(worse, 0))
    }
    if (this.overlong === undefined) return 0
    this.flaw = flaw
    return (this.length = this.overlong(queue, 0, false)?.length ?? queue.length)
  }

  private setSpans(spans: Array<Span>): void {
    this.spans = spans
    this.current = spans.length === 0 ? this.format : this.standIn()
    this.forget()
  }

  private standIn(): Format<A> {
    const { format, spans } = this
    return new Format<A>(
      (queue, scan) => this.measureSpan(queue, false) || (spans.length > 0 ? 0 : format.measure(queue, scan)),
      (_, { state }) => {
        spans[0]!.advance(state as Piece)
        if (spans[0]!.isDone) this.leaveSpan()
        return blank
      },
      format.write
    )
  }

  /** The length of the next piece to discard. Zero means that it needs more bytes, or that no span is left. */
  private measureSpan(queue: ByteQueue, hasEnded: boolean): number {
    while (this.spans[0] !== undefined) {
      const piece = this.spans[0].next(queue, hasEnded)
      if (piece === undefined) return 0
      if (piece.length > 0) {
        this.scan.state = piece
        return piece.length
      }
      this.leaveSpan()
    }
    return 0
  }

  private leaveSpan(): void {
    this.spans.shift()
    if (this.spans.length === 0) this.current = this.format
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
