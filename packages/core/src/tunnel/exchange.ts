// One request to a proxy, and its answer.
import * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import type { ProxyError, ReadError, WriteError } from "../model/errors.js"
import { catchFault, Fault, type Particulars, refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import { readExact, readInto } from "../stream/read.js"
import { writeAll } from "../stream/write.js"

/** A proxy's refusal, with the fields that its answer adds to the error. */
export class Refusal extends Fault {
  constructor(
    why: Fault["why"],
    readonly answer: Pick<ProxyError, "replyCode" | "status" | "statusText">,
    particulars?: Particulars
  ) {
    super(why, particulars)
  }
}

/**
 * Gives the length of the answer that the bytes begin with, or undefined until it has all arrived. It throws a fault as
 * soon as they show that the proxy has refused, or speaks another protocol.
 */
export type Parser = (bytes: Buffer) => number | undefined

export type ExchangeFailure = Fault | ReadError | WriteError

export const largestAnswer = 16 * 1024

export const checkScheme: Particulars = { cure: "Check the scheme and the port of the proxy's URL." }

export const checkCredentials = (wereGiven: boolean): Particulars => ({
  cure: `${wereGiven ? "Check" : "Give"} the user and the password in the proxy's URL, percent-encoded.`
})

/** Sends a request and reads its answer. It peeks first, so that the target's first bytes stay unread. */
export const exchange = (
  connection: ByteStream,
  request: Uint8Array,
  parse: Parser
): Effect.Effect<Buffer, ExchangeFailure> =>
  Effect.gen(function* () {
    yield* writeAll(connection, request)
    const buffer = Buffer.alloc(largestAnswer)
    for (let taken = 0; taken < largestAnswer;) {
      const count = yield* readInto(connection, buffer.subarray(taken), { peek: true })
      if (count._tag === "None")
        return yield* Effect.fail(
          refuse("UnexpectedEnd", "the proxy closed the connection before it had answered", checkScheme)
        )
      const seen = taken + count.value
      const length = yield* catchFault(() => parse(buffer.subarray(0, seen)))
      yield* readExact(connection, (length ?? seen) - taken)
      if (length !== undefined) return buffer.subarray(0, length)
      taken = seen
    }
    return yield* Effect.fail(
      refuse("LimitExceeded", `the proxy's answer is longer than ${largestAnswer} bytes`)
    )
  })
