import { escape } from "@sockstate/addr/siblings"
import { CodecError, type Reason } from "../model/errors.js"
import { Fault, type Particulars } from "../model/Fault.js"

/** A fault of the bytes or of a value, and not of the socket. */
export class Flaw extends Fault {
  /** The bytes of a frame that was passed over. */
  frame: Uint8Array | undefined = undefined
  /** Its frame was passed over, so the next one can be read. */
  isSkipped = false

  constructor(
    readonly reason: Reason,
    readonly problem: string,
    /** Counted from the start of its frame, until the decoder adds that. */
    public offset: number = 0,
    particulars?: Particulars
  ) {
    super([reason, problem], particulars)
  }
}

export const tooLong = (maxBytes: number): Flaw =>
  new Flaw("LimitExceeded", `a frame is longer than ${maxBytes} bytes`, 0, {
    cure: "Raise maxBytes, if frames that long are expected."
  })

export const cutShort = (count: number, offset: number = 0): Flaw =>
  new Flaw("UnexpectedEnd", `the stream ended after ${count} bytes of a frame`, offset)

/** Whatever a codec threw, the user's functions included. */
export const flawOf = (thrown: unknown, reason: Reason, offset: number = 0): Flaw => {
  if (thrown instanceof Flaw) return thrown
  if (thrown instanceof Fault && typeof thrown.why !== "number")
    return new Flaw(reason, thrown.why[1], offset)
  const text =
    thrown instanceof Error ? thrown.message : typeof thrown === "string" ? thrown : "the codec threw"
  // It may quote what the peer sent.
  return new Flaw(reason, escape(text.slice(0, 200)), offset, { cause: thrown })
}

export const codecError = (
  flaw: Flaw,
  action: "decode" | "encode" | "define",
  address?: string
): CodecError => {
  const { frame, isSkipped, offset, particulars, problem, reason } = flaw
  const what = {
    decode: `decode the stream${address === undefined ? "" : ` from ${address}`} at byte ${offset}`,
    encode: "encode the value",
    define: "make the codec"
  }[action]
  const outcome = isSkipped && frame === undefined ? " It was skipped." : ""
  return new CodecError({
    reason,
    ...(action === "decode" && { offset }),
    ...(frame !== undefined && { frame }),
    ...(isSkipped && { skipped: true }),
    ...(address !== undefined && { address }),
    ...(particulars.cause !== undefined && { cause: particulars.cause }),
    message: `Could not ${what}: ${problem}.${outcome}${particulars.cure === undefined ? "" : ` ${particulars.cure}`}`
  })
}
