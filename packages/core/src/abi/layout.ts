// C data layouts for LP64. These throw faults; `CStruct` and `Cmsg` are their public faces.
import { littleEndian } from "@sockstate/addr/siblings"
import { byteArray, invalidArgument, wholeNumber } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import type { Codec } from "../model/optionTypes.js"
import type { TypeId } from "../model/phantom.js"

/** How a C type lies in memory. It is also an option's codec. */
export interface Layout<in out A> extends Codec<A> {
  readonly [TypeId]: TypeId
  /** `sizeof`, with trailing padding. */
  readonly size: number
  /** `alignof` */
  readonly alignment: number
}

export type Fields = { readonly [name: string]: { readonly size: number; readonly alignment: number } }
/** The value that a struct of these fields holds. */
export type StructOf<F> = { readonly [Name in keyof F]: F[Name] extends Layout<infer A> ? A : never }

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

export class Shape<A> implements Layout<A> {
  declare readonly [TypeId]: TypeId

  constructor(
    readonly size: number,
    readonly alignment: number,
    readonly get: (view: DataView, offset: number) => A,
    readonly put: (view: DataView, offset: number, value: A, what: string) => void,
    readonly offsets: ReadonlyMap<string, number> = new Map()
  ) {}

  /** Padding is zero. */
  readonly encode = (value: A): Uint8Array => {
    const view = new DataView(new ArrayBuffer(this.size))
    this.put(view, 0, value, "the value")
    return new Uint8Array(view.buffer)
  }

  readonly decode = (bytes: Uint8Array): A => this.at(bytes, 0)

  at(bytes: Uint8Array, offset: number): A {
    assertRoom(bytes, offset, this.size)
    return this.get(bytes.length === 0 ? new DataView(new ArrayBuffer(0)) : viewOf(bytes), offset)
  }
}

const assertRoom = (bytes: Uint8Array, offset: number, size: number): void => {
  const { length } = byteArray("the bytes", bytes)
  if (wholeNumber("the offset", offset, 0, length) + size > length) {
    throw refuse(
      "UnexpectedEnd",
      `${size} bytes are needed at offset ${offset}, and there are ${length - offset}`
    )
  }
}

/** Copies all of `bytes` to an offset, or nothing, and gives the offset after them. */
export const writeAt = (target: Uint8Array, offset: number, bytes: Uint8Array): number => {
  assertRoom(target, offset, bytes.length)
  target.set(bytes, offset)
  return offset + bytes.length
}

export const shapeOf = <A>(layout: Layout<A>): Shape<A> => {
  if (layout instanceof Shape) return layout
  throw invalidArgument("the layout", "one made by CStruct", layout)
}

export const alignUp = (offset: number, alignment: number): number =>
  Math.ceil(offset / alignment) * alignment

type Small = `${"Int" | "Uint"}${8 | 16 | 32}`

const small = (type: Small, little: boolean = littleEndian): Shape<number> => {
  const bits = Number(/\d+/.exec(type))
  const min = type.startsWith("U") ? 0 : -(2 ** (bits - 1))
  const [getter, setter] = [`get${type}`, `set${type}`] as const
  return new Shape(
    bits / 8,
    bits / 8,
    (view, offset) => view[getter](offset, little),
    (view, offset, value, what) =>
      view[setter](offset, wholeNumber(what, value, min, min + 2 ** bits - 1), little)
  )
}

const big = (type: "BigInt64" | "BigUint64", wrap: (bits: number, value: bigint) => bigint): Shape<bigint> =>
  new Shape(
    8,
    8,
    (view, offset) => view[`get${type}`](offset, littleEndian),
    (view, offset, value, what) => {
      if (typeof value !== "bigint" || wrap(64, value) !== value)
        throw invalidArgument(what, `a ${type}`, value)
      view[`set${type}`](offset, value, littleEndian)
    }
  )

const float = (type: "Float32" | "Float64", size: number): Shape<number> =>
  new Shape(
    size,
    size,
    (view, offset) => view[`get${type}`](offset, littleEndian),
    (view, offset, value, what) => {
      if (typeof value !== "number") throw invalidArgument(what, "a number", value)
      view[`set${type}`](offset, value, littleEndian)
    }
  )

export const int8 = small("Int8")
export const uint8 = small("Uint8")
export const int16 = small("Int16")
export const uint16 = small("Uint16")
export const int32 = small("Int32")
export const uint32 = small("Uint32")
export const uint16be = small("Uint16", false)
export const uint32be = small("Uint32", false)
export const int64 = big("BigInt64", BigInt.asIntN)
export const uint64 = big("BigUint64", BigInt.asUintN)
export const float32 = float("Float32", 4)
export const float64 = float("Float64", 8)

const maxSize = 1 << 24

export const bytes = (length: number): Shape<Uint8Array> =>
  new Shape<Uint8Array>(
    wholeNumber("the length", length, 0, maxSize),
    1,
    (view, offset) => new Uint8Array(view.buffer, view.byteOffset + offset, length).slice(),
    (view, offset, value, what) => {
      wholeNumber(`the length of ${what}`, byteArray(what, value).length, length, length)
      new Uint8Array(view.buffer, view.byteOffset + offset, length).set(value)
    }
  )

export const array = <A>(layout: Layout<A>, count: number): Shape<ReadonlyArray<A>> => {
  const item = shapeOf(layout)
  return new Shape<ReadonlyArray<A>>(
    wholeNumber("the count", count, 0, Math.floor(maxSize / Math.max(item.size, 1))) * item.size,
    item.alignment,
    (view, offset) => Array.from({ length: count }, (_, index) => item.get(view, offset + index * item.size)),
    (view, offset, values, what) => {
      if (!Array.isArray(values) || values.length !== count)
        throw invalidArgument(what, `an array of ${count}`, values)
      for (const [index, value] of values.entries())
        item.put(view, offset + index * item.size, value, `${what}[${index}]`)
    }
  )
}

export const struct = <F extends Fields>(fields: F, packed: boolean = false): Shape<StructOf<F>> => {
  let size = 0
  let alignment = 1
  const members = Object.entries(fields).map(([name, layout]) => {
    // JavaScript would move such a key to the front.
    if (/^\d/.test(name)) throw invalidArgument("a field's name", "a C identifier", name)
    const shape = shapeOf(layout as Layout<unknown>)
    const offset = packed ? size : alignUp(size, shape.alignment)
    size = offset + shape.size
    if (!packed) alignment = Math.max(alignment, shape.alignment)
    return { name, shape, offset }
  })
  return new Shape<StructOf<F>>(
    alignUp(size, alignment),
    alignment,
    (view, start) => {
      const value: Record<string, unknown> = {}
      for (const { name, offset, shape } of members) value[name] = shape.get(view, start + offset)
      return value as StructOf<F>
    },
    (view, start, value) => {
      for (const { name, offset, shape } of members) shape.put(view, start + offset, value?.[name], name)
    },
    new Map(members.map(({ name, offset }) => [name, offset]))
  )
}
