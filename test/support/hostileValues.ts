// Arguments that the library and its addon must survive.
import fc from "fast-check"

const guard = 0xa5
const margin = 32

/** Made anew for each call. `intact` says that no byte outside the view was written. */
export interface Argument {
  readonly value: unknown
  readonly intact?: () => boolean
}
export type Recipe = fc.Arbitrary<() => Argument>

export const plain = (values: fc.Arbitrary<unknown>): Recipe => values.map((value) => () => ({ value }))

const detach = (buffer: ArrayBuffer) => void structuredClone(buffer, { transfer: [buffer] })
const resizable = (size: number): any => new (ArrayBuffer as any)(size, { maxByteLength: 2 * size })

const backings = {
  ordinary: (size: number) => new ArrayBuffer(size),
  shared: (size: number) => new SharedArrayBuffer(size),
  detached: (size: number) => new ArrayBuffer(size),
  shrunk: resizable,
  grown: resizable
}

// A path in a sockaddr_un could name a socket of the machine's. An abstract name stays in the namespace.
const withoutPath = (bytes: Uint8Array) => (bytes[0] === 1 && bytes[1] === 0 ? bytes.fill(0, 2, 3) : bytes)

const contents = fc.oneof(
  fc.uint8Array({ maxLength: 300, size: "max" }),
  fc.constantFrom(0, 1, 4, 8, 12, 16, 128, 129, 4096, 65_540).map((size) => new Uint8Array(size)),
  // The starts of a sockaddr_in, a sockaddr_in6 and a sockaddr_un.
  fc
    .tuple(fc.constantFrom(2, 10, 1), fc.uint8Array({ maxLength: 120, size: "max" }))
    .map(([domain, rest]) => Uint8Array.of(domain, 0, ...rest)),
  fc.array(fc.nat(3), { maxLength: 20 }).map((numbers) => new Uint8Array(Int32Array.from(numbers).buffer))
)

const views = (View: Uint8ArrayConstructor | Int32ArrayConstructor): Recipe =>
  fc
    .tuple(contents, fc.constantFrom("ordinary", "ordinary", "ordinary", ...Object.keys(backings)))
    .map(([bytes, backing]) => () => {
      const length = Math.floor(bytes.length / View.BYTES_PER_ELEMENT)
      const size = length * View.BYTES_PER_ELEMENT
      const buffer = backings[backing as keyof typeof backings](size + 2 * margin)
      const whole = new Uint8Array(buffer).fill(guard)
      whole.set(withoutPath(bytes.slice(0, size)), margin)
      const value = new View(buffer, margin, length)
      if (backing === "detached") detach(buffer)
      if (backing === "shrunk") buffer.resize(margin + (size >> 1))
      if (backing === "grown") buffer.resize(2 * buffer.byteLength)
      const edges = () => [...whole.subarray(0, margin), ...whole.subarray(margin + size, size + 2 * margin)]
      return { value, intact: () => whole.byteLength === 0 || edges().every((byte) => byte === guard) }
    })

export const bytes = views(Uint8Array)
export const ints = views(Int32Array)

/** Arrays of buffers, some with a getter that detaches the buffers before it. */
export const vectors: Recipe = fc
  .tuple(
    fc.array(bytes, { maxLength: 5 }),
    fc.constantFrom("", "", "", "detaching", "throwing", "long", "sparse")
  )
  .map(([recipes, twist]) => () => {
    const parts = recipes.map((make) => make())
    const value = parts.map((part) => part.value as Uint8Array)
    const get = () => {
      if (twist === "throwing") throw new TypeError("Argument thrown by a getter")
      for (const { buffer } of value.slice(0, parts.length))
        if (buffer instanceof ArrayBuffer && buffer.byteLength > 0) detach(buffer)
      return new Uint8Array(4)
    }
    if (twist === "detaching" || twist === "throwing") Object.defineProperty(value, value.length, { get })
    if (twist === "long") value.push(...Array.from({ length: 1022 }, () => new Uint8Array(1)))
    if (twist === "sparse") value.length = 2 ** 32 - 1
    return { value, intact: () => parts.every((part) => part.intact!()) }
  })

/** No whole number here is low enough to be a descriptor that something else has open. */
export const oddities: ReadonlyArray<unknown> = [
  [undefined, null, true, "", "3", 3n, Symbol("s"), {}, [], [null], () => 3, Object(3), Object.create(null)],
  [
    Number.NaN,
    Infinity,
    -Infinity,
    -1,
    1.5,
    2 ** 31 - 1,
    2 ** 31,
    2 ** 32 + 3,
    -(2 ** 31) - 1,
    2 ** 53,
    1e300
  ],
  [new ArrayBuffer(16), new DataView(new ArrayBuffer(16)), new Uint8ClampedArray(16), new Float64Array(4)],
  [Object.create(Uint8Array.prototype), new Proxy(new Uint8Array(8), {}), new Proxy([], {})]
].flat()

/** Views whose memory is gone: one detached, and one whose buffer shrank. */
export const deadViews = () => {
  const [detached, shrunk] = [new ArrayBuffer(32), resizable(32)]
  const dead = [detached, shrunk].map((buffer) => new Uint8Array(buffer, 8, 16))
  detach(detached)
  shrunk.resize(12)
  return dead
}

const revoked = Proxy.revocable([], {})
revoked.revoke()

export const misfits: Recipe = fc.oneof(
  fc.nat(oddities.length - 1).map((index) => () => ({ value: oddities[index] })),
  fc.constant(() => ({ value: revoked.proxy })),
  bytes,
  ints,
  vectors
)
