// What was written to one connection, and what its peer may therefore have received.
import assert from "node:assert/strict"
import { createCipheriv } from "node:crypto"

export const largestBody = 400_000
export const prefixSize = 4
const headerSize = prefixSize + 8
const noise = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(
  Buffer.alloc(4 * largestBody)
)

/** A length-prefixed frame that names its connection and its number there. Plain writes have the same form. */
export const recordOf = (connection: number, number: number, size: number): Buffer => {
  const start = (connection * 104_729 + number * 7919) % (noise.length - largestBody)
  const bytes = Buffer.concat([Buffer.alloc(headerSize), noise.subarray(start, start + size)])
  bytes.writeUInt32BE(bytes.length - prefixSize, 0)
  bytes.writeUInt32BE(connection, prefixSize)
  bytes.writeUInt32BE(number, prefixSize + 4)
  return bytes
}

export interface Entry {
  readonly bytes: Buffer
  readonly writer: object
  /**
   * - `"unknown"`: its call was interrupted, or failed part-way.
   * - `"refused"`: its call said that nothing was sent.
   * - `"accepted"`: it is a frame that the library has buffered.
   * - `"written"`: its call, or a later flush, said that the kernel has it.
   */
  status: "unknown" | "refused" | "accepted" | "written"
}

export class Ledger {
  readonly entries: Array<Entry> = []

  constructor(private readonly connection: number) {}

  add(writer: object, size: number): Entry {
    const bytes = recordOf(this.connection, this.entries.length, size)
    const entry: Entry = { bytes, writer, status: "unknown" }
    this.entries.push(entry)
    return entry
  }

  get accepted(): Array<Entry> {
    return this.entries.filter(({ status }) => status === "accepted")
  }

  /** Checks what the peer received, which must include every entry whose status is `due`. Gives whether it ends in a cut. */
  check(received: Buffer, due: ReadonlyArray<Entry["status"]>): boolean {
    const whole = new Set<Entry>()
    const newest = new Map<object, number>()
    let rest = received
    while (rest.length >= headerSize) {
      const number = rest.readUInt32BE(prefixSize + 4)
      const entry = this.entries[number]
      const piece = rest.subarray(0, entry?.bytes.length)
      const where = `at byte ${received.length - rest.length} of ${received.length}`
      assert.ok(entry?.bytes.subarray(0, piece.length).equals(piece), `no whole write begins ${where}`)
      assert.ok(number > (newest.get(entry.writer) ?? -1), `write ${number} is repeated or late ${where}`)
      newest.set(entry.writer, number)
      if (piece.length < entry.bytes.length) break
      assert.notEqual(entry.status, "refused", `write ${number} was refused, and arrived`)
      whole.add(entry)
      rest = rest.subarray(piece.length)
    }
    const isBeginning = (entry: Entry) =>
      !whole.has(entry) && entry.bytes.subarray(0, rest.length).equals(rest)
    assert.ok(rest.length === 0 || this.entries.some(isBeginning), "the last bytes begin no write")
    for (const [number, entry] of this.entries.entries()) {
      const isOvertaken = entry.status === "written" && number < (newest.get(entry.writer) ?? -1)
      if (isOvertaken || due.includes(entry.status))
        assert.ok(whole.has(entry), `write ${number} was ${entry.status}, and did not arrive`)
    }
    return rest.length > 0
  }
}
