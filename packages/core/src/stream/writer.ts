// The operation behind `writeAll`, which the bridges also run without a fiber.
import type * as Effect from "effect/Effect"
import { Gather } from "../buffers/Gather.js"
import { Background } from "../engine/Background.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { type Operation, writing } from "../engine/operation.js"
import type { Clock } from "../engine/Timer.js"
import { byteStream } from "../model/allowed.js"
import { payload } from "../model/arguments.js"
import { WriteError } from "../model/errors.js"
import type { Payload } from "../model/types.js"
import { SendAll, sendBytes, sendSome } from "./sendAttempt.js"

export const contract = new Contract({ ...byteStream, error: WriteError, syscall: "send", action: "write" })

export const writer = (descriptor: Descriptor, data: Payload): Operation<void> => {
  if (Array.isArray(data) && data.length !== 1) {
    const gather = new Gather(data)
    return new SendAll(descriptor, gather.length, (start) => sendSome(descriptor, gather, start), undefined)
  }
  const bytes = payload(Array.isArray(data) ? data[0] : data)
  const { length } = bytes
  return new SendAll(descriptor, length, (start) => sendBytes(descriptor, bytes, start, length), undefined)
}

/** Starts a `writeAll` that no interruption stops, and gives an Effect that waits for it. */
export const writeInBackground = (
  socket: unknown,
  data: Payload,
  clock: Clock
): Effect.Effect<void, WriteError> => {
  try {
    const handle = contract.admit(socket)
    const descriptor = Handle.descriptorOf(handle)
    const operation = writer(descriptor, data)
    return new Background(contract, writing, handle, descriptor.endpoint.writes, operation, clock).start()
      .result
  } catch (thrown) {
    return contract.fail(thrown, socket)
  }
}
