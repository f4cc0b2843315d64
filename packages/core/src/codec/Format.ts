import { pipeArguments } from "effect/Pipeable"
import type { ByteQueue } from "../buffers/ByteQueue.js"
import { invalidArgument, maxReceive, wholeNumber } from "../model/arguments.js"
import { phantom } from "../model/phantom.js"
import { codecError, flawOf } from "./Flaw.js"
import type { Extent } from "./Span.js"

/** What is known of the frame at the front, so that no byte is looked at twice however they trickle in. */
export class Scan {
  /** How far a search has come. */
  searched = 0
  /** Where the contents lie, once the frame is whole. */
  start = 0
  end = 0
  /** The format's own. */
  state: unknown = undefined

  reset(): void {
    this.searched = 0
    this.state = undefined
  }
}

/** Stands for a frame that holds no value, such as a blank line between JSON texts. */
export const blank: unique symbol = Symbol("blank")

/** What a format does at the start of a stream, at its end and at the limit. No ordinary frame meets these. */
export interface Edges {
  /** A byte order mark at the start of the stream is discarded. */
  readonly dropsMark?: boolean
  /** `measure` once more, after it gave zero and the stream ended. */
  readonly measureAtEnd?: (queue: ByteQueue, scan: Scan) => number
  /** How far the over-long frame at the front reaches, or undefined until that is known. Without this, it is fatal. */
  readonly skip?: ((queue: ByteQueue) => Extent | undefined) | undefined
}

/** What a `Codec` is at run time. Each function throws to refuse. */
export class Format<A = unknown> {
  constructor(
    /** The length of the frame that the queue begins with, or zero while it is not whole. There is at least one byte. */
    readonly measure: (queue: ByteQueue, scan: Scan) => number,
    /** The value of the frame that was just measured. It keeps no view of the queue. */
    readonly value: (queue: ByteQueue, scan: Scan) => A | typeof blank,
    readonly write: (value: unknown, out: ByteQueue) => void,
    readonly edges: Edges = {}
  ) {}

  /** Adds a whole frame, or throws a flaw and adds nothing. */
  encode(value: unknown, out: ByteQueue): void {
    const { length } = out
    try {
      this.write(value, out)
    } catch (thrown) {
      out.truncate(length)
      throw flawOf(thrown, "InvalidArgument")
    }
  }

  pipe(): unknown {
    return pipeArguments(this, arguments)
  }
}

export const formatOf = (codec: unknown): Format => {
  if (codec instanceof Format) return codec
  throw invalidArgument("the codec", "one that a function of Codec gave, such as Codec.lines()", codec)
}

export const limitOf = (options: { readonly maxBytes?: number | undefined } | undefined): number =>
  wholeNumber("maxBytes", options?.maxBytes ?? 1024 * 1024, 0, maxReceive)

/** Codecs are constants of a program, so a mistake in one throws its `CodecError`. */
export const defineCodec = (build: () => Format): never => {
  try {
    return phantom(build())
  } catch (thrown) {
    throw codecError(flawOf(thrown, "InvalidArgument"), "define")
  }
}
