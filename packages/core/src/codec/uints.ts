// Unsigned integers on the wire.
import type { ByteQueue } from "../buffers/ByteQueue.js"
import { oneOf } from "../model/arguments.js"
import type { Uint } from "./codecTypes.js"
import { Flaw } from "./Flaw.js"

/** A queue serves as it is, since a view for each frame would cost more than reading it. */
type Bytes = Uint8Array | ByteQueue

export interface UintFormat {
  readonly max: number
  /** How many bytes the integer at `at` takes, or zero while they have not all arrived. */
  sizeAt(bytes: Bytes, at: number): number
  /** The least that it can be, going by the bytes that have arrived. */
  read(bytes: Bytes, at: number): number
  write(value: number, out: ByteQueue): void
}

const fixedSize = (size: number, isBigEndian: boolean): UintFormat => {
  const shifts = Array.from({ length: size }, (_, index) => 8 * (isBigEndian ? size - 1 - index : index))
  return {
    max: 256 ** size - 1,
    sizeAt: (bytes, at) => (at + size <= bytes.length ? size : 0),
    read: (bytes, at) => {
      let value = 0
      for (let index = 0; index < size; index++) value |= (bytes.at(at + index) ?? 0) << shifts[index]!
      return value >>> 0
    },
    write: (value, out) => {
      const at = out.extend(size)
      const { storage } = out
      for (let index = 0; index < size; index++) storage[at + index] = value >>> shifts[index]!
    }
  }
}

/** Above `max` the value that it reads is rounded, but never down to `max`. */
const sixtyFourBits = (isBigEndian: boolean): UintFormat => {
  const half = fixedSize(4, isBigEndian)
  const [high, low] = isBigEndian ? [0, 4] : [4, 0]
  return {
    max: Number.MAX_SAFE_INTEGER,
    sizeAt: (bytes, at) => (at + 8 <= bytes.length ? 8 : 0),
    read: (bytes, at) => half.read(bytes, at + high) * 2 ** 32 + half.read(bytes, at + low),
    write: (value, out) => {
      const [upper, lower] = [Math.floor(value / 2 ** 32), value % 2 ** 32]
      half.write(isBigEndian ? upper : lower, out)
      half.write(isBigEndian ? lower : upper, out)
    }
  }
}

const longestVarint = 10

const varint: UintFormat = {
  max: Number.MAX_SAFE_INTEGER,
  sizeAt: (bytes, at) => {
    for (let size = 1; size <= longestVarint; size++) {
      if (at + size > bytes.length) return 0
      if (bytes.at(at + size - 1)! < 0x80) return size
    }
    throw new Flaw("Malformed", `a varint is longer than ${longestVarint} bytes`, at)
  },
  read: (bytes, at) => {
    let value = 0
    for (let index = 0; index < longestVarint; index++) {
      const byte = bytes.at(at + index) ?? 0
      value += (byte & 0x7f) * 128 ** index
      if (byte < 0x80) break
    }
    return value
  },
  write: (value, out) => {
    for (; value >= 0x80; value = Math.floor(value / 128)) out.pushByte(0x80 | (value % 128))
    out.pushByte(value)
  }
}

const uints: Record<Uint | "u64be" | "u64le", UintFormat> = {
  u8: fixedSize(1, true),
  u16be: fixedSize(2, true),
  u16le: fixedSize(2, false),
  u24be: fixedSize(3, true),
  u32be: fixedSize(4, true),
  u32le: fixedSize(4, false),
  u64be: sixtyFourBits(true),
  u64le: sixtyFourBits(false),
  varint
}
const names = Object.keys(uints) as Array<keyof typeof uints>

export const uintOf = (name: unknown): UintFormat => uints[oneOf("the format", name, names)]
