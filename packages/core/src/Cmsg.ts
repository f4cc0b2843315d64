import type * as Effect from "effect/Effect"
import { type ControlMessage, decodeControl, encodeControl, lengthOf, spaceOf } from "./abi/control.js"
import { int32, writeAt } from "./abi/layout.js"
import { catchLayout } from "./abi/layoutErrors.js"
import { ucred } from "./abi/structs.js"
import type { LayoutError } from "./model/errors.js"

export type { ControlMessage }

/** `CMSG_LEN`: a message's header and data. */
export const length = (dataLength: number): number => lengthOf(dataLength)

/** `CMSG_SPACE`: a message's header, data and padding. */
export const space = (dataLength: number): number => spaceOf(dataLength)

/** The space for a message with this many descriptors. */
export const spaceForFds = (count: number): number => spaceOf(count * int32.size)

/** The space for a message with credentials. */
export const spaceForCredentials: number = spaceOf(ucred.size)

/** The control buffer that holds these messages. */
export const encode = (messages: ReadonlyArray<ControlMessage>): Effect.Effect<Uint8Array, LayoutError> =>
  catchLayout(() => encodeControl(messages))

/** Writes one message at an offset, and gives the offset for the next. A failure writes nothing. */
export const write = (
  message: ControlMessage,
  target: Uint8Array,
  offset: number = 0
): Effect.Effect<number, LayoutError> => catchLayout(() => writeAt(target, offset, encodeControl([message])))

/** The messages in a control buffer. A length that does not fit the buffer is an error. */
export const decode = (bytes: Uint8Array): Effect.Effect<ReadonlyArray<ControlMessage>, LayoutError> =>
  catchLayout(() => decodeControl(bytes))
