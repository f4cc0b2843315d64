// A body is read by many pulls, and no other read may come between them. So the body itself keeps a place in the read
// lane from its first pull to its last byte. Each pull waits in a lane of the body's own, and the body passes on to it
// whatever the socket tells the read lane.
import * as Option from "effect/Option"
import type { ByteQueue } from "../buffers/ByteQueue.js"
import { Decoder } from "../codec/Decoder.js"
import { blank, Format, type Scan } from "../codec/Format.js"
import type { Piece, Span } from "../codec/Span.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { Lane, type LaneMember } from "../engine/Lane.js"
import { more, type Operation, type Progress, untilRetried } from "../engine/operation.js"
import { type Fault, refuse } from "../model/Fault.js"
import { readAhead, takeFrame } from "../stream/readAhead.js"
import type { Framer } from "./Framer.js"

/** Makes a frame of each piece of a span. It only decodes. */
const piecesOf = (span: Span): Format<Uint8Array> => {
  const measure = (queue: ByteQueue, scan: Scan, hasEnded: boolean = false): number => {
    const piece = (scan.state = span.next(queue, hasEnded))
    return piece?.length ?? 0
  }
  const value = (queue: ByteQueue, { state }: Scan): Uint8Array | typeof blank => {
    const piece = state as Piece
    span.advance(piece)
    return piece.contents === 0 ? blank : queue.copy(0, piece.contents)
  }
  return new Format(measure, value, () => {}, { measureAtEnd: (queue, scan) => measure(queue, scan, true) })
}

export class Body implements LaneMember, Operation<Option.Option<Uint8Array>> {
  previous: LaneMember | undefined = undefined
  next: LaneMember | undefined = undefined
  isInLane = true
  isAccepted = false
  readonly isPartWay = false
  readonly descriptor: Descriptor
  readonly pulls = new Lane()
  private readonly reads: Lane
  /** It is made when the body's turn comes, from where the frames before it ended. */
  private decoder: Decoder<Uint8Array> | undefined = undefined
  private isStopped = false
  /** The read lane's progress when a pull last looked. */
  private progressSeen = 0

  /** It takes its place behind the reads that are waiting. */
  constructor(
    private readonly framer: Framer,
    private readonly span: Span
  ) {
    this.descriptor = framer.sender.descriptor
    this.reads = this.descriptor.endpoint.reads
    this.reads.join(this)
  }

  get isBlocked(): boolean {
    return this.pulls.first?.isBlocked ?? false
  }

  /** The next bytes of the body, or None after its last. */
  attempt(): Progress<Option.Option<Uint8Array>> {
    const { pulls, reads } = this
    this.framer.assertCurrent()
    this.framer.sender.throwUnreportedWriteError()
    try {
      return reads.first === this ? this.read(this.decoder ?? this.begin()) : untilRetried
    } finally {
      // The read timeout restarts whenever a byte arrives, also one of a TLS record that is not whole yet.
      pulls.progress += reads.progress - this.progressSeen
      this.progressSeen = reads.progress
    }
  }

  /** No more will be pulled. A body whose turn has not come keeps its place, since its bytes are still to come there. */
  stop(): void {
    this.isStopped = true
    this.pulls.keepTimer(undefined)
    if (this.reads.first === this) this.handBack()
  }

  onEdge(): void {
    this.pulls.first?.onEdge()
  }

  scheduleRetry(): void {
    const { isCurrent, sender } = this.framer
    const isOver = !isCurrent || !Handle.isLive(sender.handle)
    if (isOver || (this.isStopped && this.reads.first === this)) this.handBack()
    this.pulls.retryAll()
  }

  expire(why?: string): void {
    this.pulls.first?.expire(why)
  }

  abort(fault: Fault): void {
    this.handBack()
    for (const pull of this.pulls.members) pull.abort(fault)
  }

  private begin(): Decoder<Uint8Array> {
    const frames = this.framer.decoder
    if (frames.remnants.some(({ kind }) => kind === "body")) {
      this.leave()
      throw refuse("UnreadData", "the body before this one was stopped before its end", {
        cure: "A body cannot be resumed. Receive the next frame, which discards the rest of it."
      })
    }
    this.decoder = new Decoder(piecesOf(this.span), frames.offset)
    for (const remnant of frames.takeRemnants()) this.decoder.discard(remnant)
    return this.decoder
  }

  private read(decoder: Decoder<Uint8Array>): Progress<Option.Option<Uint8Array>> {
    const { descriptor, span } = this
    const { endpoint } = descriptor
    const bytes = span.isDone ? blank : takeFrame(endpoint, decoder, false, 1)
    if (span.isDone) this.handBack()
    if (typeof bytes !== "symbol") return Option.some(bytes)
    if (span.isDone) return Option.none()
    if (bytes === more) return more
    const count = readAhead(descriptor, decoder)
    if (count === 0) throw span.cutShort(decoder.offset)
    return count < 0 ? count : more
  }

  /** Gives the stream back to the frames, whose decoder must discard whatever is left of the body. */
  private handBack(): void {
    if (!this.isInLane) return
    const { decoder, span } = this
    const frames = this.framer.shared.current!.decoder
    if (decoder !== undefined) {
      frames.takeRemnants()
      frames.offset = decoder.offset
      for (const remnant of decoder.remnants) frames.discard(remnant)
    }
    if (!span.isDone) frames.discard(span)
    this.leave()
  }

  private leave(): void {
    this.isInLane = false
    this.reads.leave(this)
    this.previous = this.next = undefined
  }
}
