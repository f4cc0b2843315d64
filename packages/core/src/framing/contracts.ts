import * as Effect from "effect/Effect"
import { codecError, Flaw } from "../codec/Flaw.js"
import { Contract, type Subject } from "../engine/Contract.js"
import { Handle } from "../engine/Handle.js"
import { byteStream } from "../model/allowed.js"
import { invalidArgument } from "../model/arguments.js"
import { type CodecError, FramedError, ReadError, WriteError } from "../model/errors.js"
import { Framer } from "./Framer.js"
import { sendTerms } from "./Sender.js"

export const asFramer = (framed: unknown): Framer => {
  if (!(framed instanceof Framer)) throw invalidArgument("the connection", "what Framed.make gave", framed)
  framed.assertCurrent()
  return framed
}

/** A call on frames takes a `Framed` in place of a socket. It can also fail by its codec, or by an earlier write. */
class FrameContract<E> extends Contract<E | WriteError | CodecError> {
  override admit(framed: unknown): Handle {
    const { sender } = asFramer(framed)
    if (this.terms.syscall === "send") sender.throwWriteError()
    return super.admit(sender.handle)
  }

  override fail(
    thrown: unknown,
    target: unknown,
    subject?: Subject
  ): Effect.Effect<never, E | WriteError | CodecError> {
    const handle = target instanceof Framer ? target.sender.handle : target
    if (thrown instanceof WriteError) return Effect.fail(thrown)
    if (!(thrown instanceof Flaw)) return super.fail(thrown, handle, subject)
    const action = this.terms.syscall === "recv" ? "decode" : "encode"
    return Effect.fail(codecError(thrown, action, Handle.is(handle) ? Handle.peerText(handle) : undefined))
  }
}

export const making = new Contract({
  ...byteStream,
  error: FramedError,
  syscall: "recv",
  action: "frame the connection"
})

export const receiving = new FrameContract<ReadError>({
  ...byteStream,
  error: ReadError,
  syscall: "recv",
  action: "receive a frame"
})

export const sending = new FrameContract<WriteError>(sendTerms)
