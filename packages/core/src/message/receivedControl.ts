// Sorts received control data into the fields of a message.
import type { Addr } from "@sockstate/addr"
import * as Option from "effect/Option"
import { type ControlMessage, decodeControl } from "../abi/control.js"
import { type Credentials, decodeCredentials } from "../abi/credentials.js"
import { ucred } from "../abi/structs.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { OwnedFd } from "../engine/OwnedFd.js"
import { discard, type Owner } from "../engine/Owner.js"
import type * as Fd from "../model/fdTypes.js"
import type { Family } from "../model/types.js"
import { isMarked } from "./packetEnds.js"
import { noPacketInfo, packetFields, type PacketInfo } from "./packetInfo.js"
import { descriptorsIn } from "./unixControl.js"

/** Everything about a received message but its bytes. */
export interface Envelope<F extends Family = Family> extends PacketInfo {
  readonly from: Addr.OfFamily<F>
  /** Whether the message was longer than the room for it. */
  readonly truncated: boolean
  /** What kind of data this is, where it is not ordinary. */
  readonly flags: ReadonlyArray<"outOfBand" | "endOfRecord" | "errorQueue">
  /** Whether descriptors or other control data were lost: there was no room, or no descriptors were left. */
  readonly controlTruncated: boolean
  /** The descriptors that came with it, owned by the scope of the call. */
  readonly fds: ReadonlyArray<Fd.Owned>
  /** The sender's credentials, with `Opt.PassCredentials` on. */
  readonly credentials: Option.Option<Credentials>
  /** The control messages that no other field holds. */
  readonly control: ReadonlyArray<ControlMessage>
}

export type Contents = {
  -readonly [Field in keyof Omit<Envelope, "from" | "truncated" | "flags">]: Envelope[Field]
}

export const noContents: Contents = Object.freeze({
  ...noPacketInfo,
  controlTruncated: false,
  fds: Object.freeze([]),
  credentials: Option.none(),
  control: Object.freeze([])
})

export const openControl = (
  endpoint: Endpoint,
  bytes: Uint8Array,
  cut: boolean,
  owner: Owner | undefined,
  maxFds: number
): Contents => {
  const { kernel } = endpoint
  const { constants } = kernel.driver
  const fds: Array<Fd.Owned> = []
  const control: Array<ControlMessage> = []
  const contents: Contents = { ...noContents, controlTruncated: cut, fds, control }
  for (const message of decodeControl(bytes)) {
    const numbers = descriptorsIn(message, constants)
    // Not undefined, which would equal a constant that this system lacks.
    const type = message.level === constants.SOL_SOCKET ? message.type : null
    if (numbers !== undefined) {
      for (const fd of numbers) {
        if (owner !== undefined && fds.length < maxFds) {
          fds.push(new OwnedFd(kernel, fd, owner))
        } else {
          // Padding, and room meant for other messages, admit more than were asked for.
          discard(kernel, fd)
          contents.controlTruncated = true
        }
      }
    } else if (type === constants.SCM_CREDENTIALS && message.data.length >= ucred.size) {
      contents.credentials = decodeCredentials(message.data)
    } else if (!(type === constants.SCM_TIMESTAMP && isMarked.get(endpoint))) {
      const fields = packetFields(message, constants)
      if (fields === undefined) control.push(message)
      else Object.assign(contents, fields)
    }
  }
  return contents
}
