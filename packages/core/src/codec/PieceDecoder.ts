import { ByteQueue } from "../buffers/ByteQueue.js"
import { payload } from "../model/arguments.js"
import { Decoder } from "./Decoder.js"
import { Flaw } from "./Flaw.js"
import { blank, type Format } from "./Format.js"

/**
 * Decodes a stream that arrives in pieces. Each generator throws the first flaw when it gets there, except that of an
 * over-long frame that the format skips, which goes to `onSkipped`.
 */
export class PieceDecoder<A> {
  private readonly decoder: Decoder<A>
  private readonly queue = new ByteQueue()

  constructor(
    format: Format<A>,
    private readonly onSkipped?: (flaw: Flaw) => void
  ) {
    this.decoder = Decoder.atStart(format)
  }

  /** The values that this piece completes. */
  push(piece: unknown): Generator<A> {
    this.queue.push(payload(piece))
    return this.values(false)
  }

  /** The values that the end of the stream completes. */
  end(): Generator<A> {
    return this.values(true)
  }

  private *values(hasEnded: boolean): Generator<A> {
    const { decoder, queue } = this
    while (decoder.measure(queue) > 0 || (hasEnded && decoder.measureAtEnd(queue) > 0)) {
      try {
        const value = decoder.take(queue, true)
        if (value !== blank) yield value
      } catch (thrown) {
        if (!(thrown instanceof Flaw) || thrown.reason !== "LimitExceeded") throw thrown
        this.onSkipped?.(thrown)
      }
    }
  }
}

/** The values in a whole stream that arrives in these pieces. */
export function* decodePieces<A>(
  format: Format<A>,
  pieces: Iterable<unknown>,
  onSkipped?: (flaw: Flaw) => void
): Generator<A> {
  const decoder = new PieceDecoder(format, onSkipped)
  for (const piece of pieces) yield* decoder.push(piece)
  yield* decoder.end()
}
