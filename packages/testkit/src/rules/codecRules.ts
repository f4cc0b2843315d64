// What holds of every codec: however a stream is cut, it gives the same frames.
import { ByteQueue, decodePieces, Flaw, type Format } from "@sockstate/core/siblings"
import { Buffer } from "node:buffer"
import { inspect, isDeepStrictEqual } from "node:util"
import type { Random } from "../model/Random.js"

interface Decoded {
  readonly frames: Array<unknown>
  readonly error?: { readonly reason: string; readonly offset: number }
}

const decode = (format: Format, stream: Uint8Array, cuts: ReadonlyArray<number>): Decoded => {
  const frames: Array<unknown> = []
  const pieces = [0, ...cuts].map((start, index) => stream.subarray(start, cuts[index]))
  try {
    for (const frame of decodePieces(format, pieces)) frames.push(frame)
    return { frames }
  } catch (thrown) {
    if (!(thrown instanceof Flaw)) throw thrown
    return { frames, error: { reason: thrown.reason, offset: thrown.offset } }
  }
}

const show = (value: unknown): string =>
  inspect(value, { breakLength: Infinity, maxArrayLength: 16, maxStringLength: 200 })

const places = 128

/** No cut again, a cut at each place in turn, one after every byte, and some at random. */
const cutsOf = (length: number, random: Random): Array<ReadonlyArray<number>> => {
  const every = Array.from({ length: Math.max(length - 1, 0) }, (_, index) => index + 1)
  const single =
    every.length <= places ? every : Array.from({ length: places }, () => every[random.below(every.length)]!)
  const scattered = [0.5, 0.1, 0.01].flatMap((rate) =>
    [1, 2, 3].map(() => every.filter(() => random.chance(rate)))
  )
  return [[], ...single.map((place) => [place]), every, ...scattered]
}

const splitProblem = (format: Format, stream: Uint8Array, random: Random): string | undefined => {
  const whole = decode(format, stream, [])
  for (const cuts of cutsOf(stream.length, random)) {
    const split = decode(format, stream, cuts)
    if (!isDeepStrictEqual(split, whole))
      return `${show(Buffer.from(stream).toString("latin1"))} gives ${show(whole)} at once, and then ${show(split)} when cut at ${show(cuts)}.`
  }
  return undefined
}

/** A stream, and the same cut short and with a wrong byte, since errors must not depend on the cuts either. */
const variantsOf = (stream: Uint8Array, random: Random): Array<Uint8Array> => [
  stream,
  ...[1, 2, 3].flatMap(() => {
    const damaged = Uint8Array.from(stream)
    damaged[random.below(stream.length)] = random.below(256)
    return [stream.subarray(0, random.below(stream.length)), damaged]
  })
]

/** What is wrong with a codec, if anything is. */
export const codecProblem = (
  format: Format,
  values: ReadonlyArray<unknown>,
  streams: ReadonlyArray<Uint8Array>,
  random: Random
): string | undefined => {
  const encoded = new ByteQueue()
  for (const value of values) format.encode(value, encoded)
  const { error, frames } = decode(format, encoded.view(), [])
  if (error !== undefined || frames.length !== values.length)
    return `the ${values.length} values come back as ${show({ frames, error })}.`
  for (const stream of [encoded.view(), ...streams].flatMap((each) => variantsOf(each, random))) {
    const problem = splitProblem(format, stream, random)
    if (problem !== undefined) return problem
  }
  return undefined
}
