// Receiving with recvmmsg(2), and cutting apart what receive offload joined.
import { maxAddressBytes, Report, type Result } from "@sockstate/native"
import { intOf } from "../abi/scalars.js"
import { spread } from "../buffers/Gather.js"
import { allocate, copyOut, copyOutShared, landingSize } from "../buffers/landing.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Slot } from "../engine/Slot.js"
import type { Family } from "../model/types.js"
import type { Message } from "./Message.js"
import type { PacketInfo } from "./packetInfo.js"
import { type Contents, noContents, openControl } from "./receivedControl.js"
import { assertReadable, landingFor, senderOf } from "./recvAttempt.js"

/** One received message, with what the kernel knows of its packet. */
export interface Datagram<F extends Family = Family> extends Message<F>, PacketInfo {}

/** Datagrams that have left the kernel and not yet been asked for. Only receive offload leaves any. */
export interface Surplus {
  readonly datagrams: Array<Datagram>
  next: number
  readonly contents: Array<Contents>
}

const heldSurplus = new Slot<Surplus>({ isInput: true })

export const largestDatagram = 65_536
export const maxBatch = 1024
const controlSlot = 256
const reportSlot = Report.size + 1

/** `CMSG_SPACE(sizeof(int))`: the segment size, when it comes alone, is read without the general decoder. */
const soleInt = 24

/** Its size follows the caller's limits and not the bytes that came, so it lasts only until it is collected. */
let batchLanding: WeakRef<Uint8Array> | undefined

/** A slot in each for what comes beside a message's bytes. */
class Sides {
  readonly addresses = allocate(maxBatch * maxAddressBytes)
  readonly control = allocate(maxBatch * controlSlot)
  readonly words = new Int32Array(this.control.buffer)
  readonly reports = new Int32Array(maxBatch * reportSlot)
}
let sides: Sides | undefined

const datagram = (
  bytes: Uint8Array,
  from: Datagram["from"],
  truncated: boolean,
  info: PacketInfo
): Datagram => ({
  data: bytes,
  from,
  truncated,
  destination: info.destination,
  interface: info.interface,
  tos: info.tos,
  ecn: info.ecn,
  hopLimit: info.hopLimit,
  timestamp: info.timestamp
})

/** One recvmmsg(2), with a slot of `data` for each message. */
const receiveSlots = (
  descriptor: Descriptor,
  data: Uint8Array,
  slots: number,
  slotSize: number,
  into: Array<Datagram>,
  contentsInto?: Array<Contents>
): Result => {
  const { endpoint, fd, kernel } = descriptor
  const { IPPROTO_UDP, MSG_CTRUNC, MSG_TRUNC, UDP_GRO } = kernel.driver.constants
  const { addresses, control, reports, words } = (sides ??= new Sides())
  const count = kernel.driver.recvmmsg(fd, slots, data, slotSize, addresses, control, controlSlot, reports)
  assertReadable(descriptor, count)

  for (let slot = 0; slot < count; slot++) {
    const at = slot * reportSlot
    const flags = reports[at + Report.flags]!
    const length = reports[at + Report.size]!
    const controlLength = reports[at + Report.controlLength]!
    const from = senderOf(descriptor, addresses, slot * maxAddressBytes, reports[at + Report.addressLength]!)
    kernel.budget.chargeBytes(length)
    let contents = noContents
    let segment = 0
    const start = slot * controlSlot
    const header = start >> 2
    if (controlLength === soleInt && words[header + 2] === IPPROTO_UDP && words[header + 3] === UDP_GRO) {
      segment = words[header + 4]!
    } else if (controlLength > 0) {
      contents = openControl(
        endpoint,
        control.subarray(start, start + controlLength),
        (flags & MSG_CTRUNC) !== 0,
        undefined,
        0
      )
      const joined = contents.control.find(({ level, type }) => level === IPPROTO_UDP && type === UDP_GRO)
      if (joined !== undefined) {
        segment = intOf(joined.data)
        contents = { ...contents, control: contents.control.filter((message) => message !== joined) }
      }
    }
    const truncated = (flags & MSG_TRUNC) !== 0
    if (segment <= 0) {
      into.push(datagram(copyOut(data, slot * slotSize, length), from, truncated, contents))
    } else {
      const { buffer } = copyOutShared(data, slot * slotSize, length)
      for (let offset = 0; offset < length; offset += segment) {
        const piece = new Uint8Array(buffer, offset, Math.min(segment, length - offset))
        into.push(datagram(piece, from, truncated && offset + segment >= length, contents))
      }
    }
    while (contentsInto !== undefined && contentsInto.length < into.length) contentsInto.push(contents)
  }
  return count
}

/** Slots above the usual size would mostly stay empty, so each message is measured first and received by itself. */
const receiveLarge = (
  descriptor: Descriptor,
  most: number,
  maxBytes: number,
  into: Array<Datagram>
): Result => {
  const { driver } = descriptor.kernel
  const { POLLERR, POLLIN } = driver.constants
  for (let count = 0; count < most; count++) {
    // A pending error is left for the next call, since a peek would consume it.
    if (count > 0 && (driver.poll(descriptor.fd, POLLIN) & (POLLIN | POLLERR)) !== POLLIN) return count
    const landing = landingFor(descriptor, maxBytes)
    const result =
      typeof landing === "number" ? landing : receiveSlots(descriptor, landing, 1, landing.length, into)
    if (count === 0) assertReadable(descriptor, result)
    if (result < 0) return count === 0 ? result : count
  }
  return most
}

/** Adds the datagrams that are queued to `into`, and beside each its control data to `contentsInto`. */
export const receiveBatch = (
  descriptor: Descriptor,
  slots: number,
  slotSize: number,
  into: Array<Datagram>,
  contentsInto?: Array<Contents>
): Result => {
  if (descriptor.endpoint.isIp) slotSize = Math.min(slotSize, largestDatagram)
  if (slotSize > landingSize) return receiveLarge(descriptor, slots, slotSize, into)
  let landing = batchLanding?.deref()
  if (landing === undefined || landing.length < slots * slotSize)
    batchLanding = new WeakRef((landing = allocate(slots * slotSize)))
  return receiveSlots(descriptor, landing, slots, slotSize, into, contentsInto)
}

/** The surplus of a socket with receive offload, filled from up to `slots` of the kernel's messages if it is empty. */
export const surplusOf = (descriptor: Descriptor, slots: number): Surplus | Result => {
  const { endpoint } = descriptor
  const held = heldSurplus.get(endpoint)
  if (held !== undefined) return held
  const surplus: Surplus = { datagrams: [], next: 0, contents: [] }
  const count = receiveBatch(descriptor, slots, largestDatagram, surplus.datagrams, surplus.contents)
  return count < 0 ? count : heldSurplus.set(endpoint, surplus)
}

export const consume = ({ endpoint }: Descriptor, surplus: Surplus, count: number): void => {
  surplus.next += count
  if (surplus.next >= surplus.datagrams.length) heldSurplus.set(endpoint, undefined)
}

export const cut = (whole: Datagram, maxBytes: number): Datagram =>
  whole.data.length <= maxBytes
    ? whole
    : { ...whole, data: whole.data.subarray(0, maxBytes), truncated: true }

/** A single receive on a socket with receive offload. It fills `parts` as the kernel would have. */
export const receiveCoalesced = (
  descriptor: Descriptor,
  parts: ReadonlyArray<Uint8Array>,
  peek: boolean
): { length: number; from: Datagram["from"]; truncated: boolean; contents: Contents } | Result => {
  const surplus = surplusOf(descriptor, 1)
  if (typeof surplus === "number") return surplus
  const whole = surplus.datagrams[surplus.next]!
  const contents = surplus.contents[surplus.next]!
  if (!peek) consume(descriptor, surplus, 1)
  const length = spread(whole.data, parts)
  return { length, from: whole.from, truncated: whole.truncated || length < whole.data.length, contents }
}
