// The bytes of control messages.
import { byteArray, invalidArgument } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { alignUp } from "./layout.js"
import { cmsghdr } from "./structs.js"

/** One control message, also called ancillary data. */
export interface ControlMessage {
  /** Such as `SOL_SOCKET`. */
  readonly level: number
  /** Such as `SCM_RIGHTS`. */
  readonly type: number
  readonly data: Uint8Array
}

export const maxControlBytes = 64 * 1024
/** `SCM_MAX_FD` */
export const maxFds = 253

export const lengthOf = (dataLength: number): number => cmsghdr.size + dataLength
export const spaceOf = (dataLength: number): number => alignUp(lengthOf(dataLength), cmsghdr.alignment)

export const encodeControl = (messages: ReadonlyArray<ControlMessage>): Uint8Array => {
  if (!Array.isArray(messages)) throw invalidArgument("the control messages", "an array", messages)
  let size = 0
  for (const message of messages) size += spaceOf(byteArray("a control message's data", message?.data).length)
  if (size > maxControlBytes) {
    throw refuse("LimitExceeded", `the control data has ${size} bytes, and the limit is ${maxControlBytes}`)
  }
  const bytes = new Uint8Array(new ArrayBuffer(size))
  let offset = 0
  for (const { data, level, type } of messages) {
    bytes.set(cmsghdr.encode({ length: BigInt(lengthOf(data.length)), level, type }), offset)
    bytes.set(data, offset + cmsghdr.size)
    offset += spaceOf(data.length)
  }
  return bytes
}

/** Each message's data is a copy. The last one may lack its padding, as the kernel leaves it. */
export const decodeControl = (bytes: Uint8Array): Array<ControlMessage> => {
  const messages: Array<ControlMessage> = []
  for (let offset = 0; offset < byteArray("the bytes", bytes).length;) {
    const { length, level, type } = cmsghdr.at(bytes, offset)
    if (length < cmsghdr.size || length > bytes.length - offset) {
      throw refuse(
        "InvalidArgument",
        `the control message at offset ${offset} claims ${length} of ${bytes.length - offset} bytes`
      )
    }
    const data = new Uint8Array(bytes.subarray(offset + cmsghdr.size, offset + Number(length)))
    messages.push({ level, type, data })
    offset += spaceOf(data.length)
  }
  return messages
}
