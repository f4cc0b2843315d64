// Decodes one frame that arrives byte by byte, and prints each codec's nanoseconds a byte at 1 MiB and at 10 MiB.
import { Effect } from "effect"
import { Codec } from "sockstate"

const limit = { maxBytes: 1 << 24 }
const codecs = [
  Codec.lines(limit),
  Codec.delimited("\r\n\r\n", limit),
  Codec.ndjson(limit),
  Codec.lengthPrefixed("varint", limit),
  Codec.make({ ...limit, decode: (read) => read.line(), encode: (line) => [line, "\n"] })
]
const singles = Array.from({ length: 256 }, (_, byte) => Uint8Array.of(byte))

const cost = (codec, size) => {
  const pieces = Array.from(Effect.runSync(Codec.encode(codec, "a".repeat(size))), (byte) => singles[byte])
  globalThis.gc()
  const began = performance.now()
  const [frame] = Effect.runSync(Codec.decode(codec, pieces))
  if (frame.length !== size) throw new Error("the frame differs")
  return ((performance.now() - began) * 1e6) / size
}

console.log(
  JSON.stringify(
    codecs.map((codec) => [1 << 20, 1 << 20, 10 << 20].map((size) => cost(codec, size)).slice(1))
  )
)
