import * as Effect from "effect/Effect"
import { codecError, Flaw } from "../codec/Flaw.js"
import { Contract, type Subject } from "../engine/Contract.js"
import { Handle } from "../engine/Handle.js"
import { type CodecError, FramedError, ReadError, WriteError } from "../model/errors.js"

const sockets = { allowed: [{ states: ["Connected"], kinds: ["stream"] }], takesTls: true } as const

/** A call on frames can also fail by its codec, or by an earlier write. */
class FrameContract<E> extends Contract<E | WriteError | CodecError> {
  override fail(
    thrown: unknown,
    socket: unknown,
    subject?: Subject
  ): Effect.Effect<never, E | WriteError | CodecError> {
    if (thrown instanceof WriteError) return Effect.fail(thrown)
    if (!(thrown instanceof Flaw)) return super.fail(thrown, socket, subject)
    const action = this.terms.syscall === "recv" ? "decode" : "encode"
    return Effect.fail(codecError(thrown, action, Handle.is(socket) ? Handle.peerText(socket) : undefined))
  }
}

export const making = new Contract({
  error: FramedError,
  syscall: "recv",
  action: "frame the connection",
  ...sockets
})

export const receiving = new FrameContract<ReadError>({
  error: ReadError,
  syscall: "recv",
  action: "receive a frame",
  ...sockets
})

export const sending = new FrameContract<WriteError>({
  error: WriteError,
  syscall: "send",
  action: "send frames",
  ...sockets
})
