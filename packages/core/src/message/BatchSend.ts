// Sending with sendmmsg(2), with segmentation offload where the kernel has it.
import { Plan } from "@sockstate/native"
import { type ControlMessage, encodeControl } from "../abi/control.js"
import { uint16 } from "../abi/layout.js"
import { ByteQueue } from "../buffers/ByteQueue.js"
import { windowOf } from "../buffers/Gather.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { more, type Operation, type Progress } from "../engine/operation.js"
import { Slot } from "../engine/Slot.js"
import { maxVectors } from "../model/arguments.js"
import { codeOf } from "../model/errno.js"
import { constant, probeInt } from "../options/access.js"
import { assertStaysUnbound, stalled } from "../stream/sendAttempt.js"

/** One checked element of a batch. */
export interface Item {
  readonly parts: ReadonlyArray<Uint8Array>
  readonly length: number
  readonly target: Uint8Array
  readonly control: ReadonlyArray<ControlMessage>
  /** The size of each datagram but the last; the whole length if it is not to be cut. */
  readonly segmentSize: number
}

// Newer kernels take 128 segments; 64 suits all. The bytes must also fit one IPv4 datagram.
const maxSegments = 64
const maxOffloadBytes = 65_507
// One syscall's worth, so that a large batch still yields to the event loop.
const maxRows = 128
const maxBytes = 1024 * 1024

// The device cannot checksum, or a segment exceeds the MTU. Sent singly, each datagram goes or gives its own error.
const offloadRefusals = new Set<string | undefined>(["EIO", "EINVAL", "EMSGSIZE"])

/** A kernel without the option ignores the control message, and would send one huge datagram. */
const canSegment = (descriptor: Descriptor): boolean =>
  descriptor.endpoint.isIp && probeInt(descriptor, "IPPROTO_UDP", "UDP_SEGMENT") !== undefined

let lastSegmenting: { readonly size: number; readonly control: Uint8Array } | undefined

/** The control message that asks for datagrams of `size`. */
const segmenting = (descriptor: Descriptor, size: number): Uint8Array => {
  if (lastSegmenting?.size !== size) {
    const [level, type] = [constant(descriptor, "IPPROTO_UDP"), constant(descriptor, "UDP_SEGMENT")]
    lastSegmenting = { size, control: encodeControl([{ level, type, data: uint16.encode(size) }]) }
  }
  return lastSegmenting.control
}

const plan = new Int32Array(maxRows * Plan.size)
const rowBytes = new Int32Array(maxRows)
const extras = new ByteQueue()

const segments = new Slot<boolean>()

const hasOffload = (descriptor: Descriptor): boolean =>
  segments.get(descriptor.endpoint) ?? segments.set(descriptor.endpoint, canSegment(descriptor))

export class BatchSend implements Operation<number> {
  #index = 0
  /** Bytes of the current item that have been sent. */
  #offset = 0
  #sent = 0
  #offload: boolean | undefined = undefined
  #stalls = 0

  constructor(
    private readonly descriptor: Descriptor,
    private readonly items: ReadonlyArray<Item>
  ) {}

  attempt(): Progress<number> {
    const { fd, kernel } = this.descriptor
    const first = this.items[this.#index]
    if (first === undefined) return 0
    assertStaysUnbound(this.descriptor, first.target)
    const parts: Array<Uint8Array> = []
    extras.clear()
    const count = kernel.driver.sendmmsg(fd, parts, plan, this.#plan(parts), extras.view(), 0)
    if (count === kernel.again) return stalled(this.descriptor, first.target, this.#stalls++)
    if (count < 0) {
      if (
        rowBytes[0]! <= first.segmentSize ||
        !offloadRefusals.has(codeOf(kernel.driver.constants, -count))
      ) {
        return count
      }
      this.#offload = false
      return more
    }
    this.#stalls = 0
    for (let row = 0; row < count; row++) this.#advance(this.descriptor.noteSent(rowBytes[row]!))
    kernel.budget.charge(count >> 2)
    return this.#index < this.items.length ? more : this.#sent
  }

  abandon(): object {
    return { sent: this.#sent }
  }

  #advance(bytes: number): void {
    const { length, segmentSize } = this.items[this.#index]!
    this.descriptor.kernel.budget.chargeBytes(bytes)
    this.#sent += bytes <= segmentSize ? 1 : Math.ceil(bytes / segmentSize)
    this.#offset += bytes
    if (this.#offset < length) return
    this.#index++
    this.#offset = 0
  }

  /** How many of an item's bytes one row may carry. */
  #stride({ length, segmentSize }: Item): number {
    if (length <= segmentSize) return length
    this.#offload ??= hasOffload(this.descriptor)
    const segments = this.#offload ? Math.min(maxSegments, Math.floor(maxOffloadBytes / segmentSize)) : 1
    return segmentSize * Math.max(segments, 1)
  }

  /** Fills in the rows for one syscall, and gives their count. */
  #plan(parts: Array<Uint8Array>): number {
    let rows = 0
    let total = 0
    let index = this.#index
    let offset = this.#offset
    let target: Uint8Array | undefined
    let targetOffset = 0
    for (let item; rows < maxRows && total < maxBytes && (item = this.items[index]) !== undefined; rows++) {
      const bytes = Math.min(this.#stride(item), item.length - offset)
      const window = bytes === item.length ? item.parts : windowOf(item.parts, offset, bytes)
      if (parts.length + window.length > maxVectors) break
      for (const part of window) parts.push(part)
      if (item.target !== target) {
        targetOffset = extras.length
        extras.push((target = item.target))
      }
      const row = rows * Plan.size
      plan[row + Plan.parts] = window.length
      plan[row + Plan.addressOffset] = targetOffset
      plan[row + Plan.addressLength] = item.target.length
      plan[row + Plan.controlOffset] = extras.length
      if (item.control.length > 0) extras.push(encodeControl(item.control))
      if (bytes > item.segmentSize) extras.push(segmenting(this.descriptor, item.segmentSize))
      plan[row + Plan.controlLength] = extras.length - plan[row + Plan.controlOffset]!
      rowBytes[rows] = bytes
      total += bytes
      offset += bytes
      if (offset < item.length) continue
      index++
      offset = 0
    }
    return rows
  }
}
