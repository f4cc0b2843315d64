import type * as Effect from "effect/Effect"
import * as internal from "./abi/layout.js"
import type { Fields, Layout, StructOf } from "./abi/layout.js"
import { catchLayout, define } from "./abi/layoutErrors.js"
import { byteArray, oneOf } from "./model/arguments.js"
import type { LayoutError } from "./model/errors.js"
import { refuse } from "./model/Fault.js"

export type { Layout, StructOf }

/** `int8_t` */
export const int8: Layout<number> = internal.int8
/** `uint8_t` */
export const uint8: Layout<number> = internal.uint8
/** `int16_t` */
export const int16: Layout<number> = internal.int16
/** `uint16_t` */
export const uint16: Layout<number> = internal.uint16
/** `int32_t`, and `int` */
export const int32: Layout<number> = internal.int32
/** `uint32_t`, and `unsigned` */
export const uint32: Layout<number> = internal.uint32
/** `int64_t`, and `long` */
export const int64: Layout<bigint> = internal.int64
/** `uint64_t`, and `size_t` */
export const uint64: Layout<bigint> = internal.uint64
/** `uint16_t` in network byte order */
export const uint16be: Layout<number> = internal.uint16be
/** `uint32_t` in network byte order */
export const uint32be: Layout<number> = internal.uint32be
/** `float` */
export const float32: Layout<number> = internal.float32
/** `double` */
export const float64: Layout<number> = internal.float64

/** `uint8_t[length]`, as a Uint8Array. */
export const bytes = (length: number): Layout<Uint8Array> => define(() => internal.bytes(length))

/** `item[count]` */
export const array = <A>(item: Layout<A>, count: number): Layout<ReadonlyArray<A>> =>
  define(() => internal.array(item, count))

/** A struct of these fields in order, aligned and padded as C does, or with no padding if `packed`. */
export const struct = <F extends Fields>(
  fields: F,
  options?: { readonly packed?: boolean | undefined }
): Layout<StructOf<F>> => define(() => internal.struct(fields, options?.packed === true))

/** `offsetof` */
export const offsetOf = <A>(layout: Layout<A>, field: keyof A & string): number =>
  define(() => {
    const { offsets } = internal.shapeOf(layout)
    return offsets.get(oneOf("the field", field, [...offsets.keys()]))!
  })

/** The value whose bytes are all zero. */
export const zeroed = <A>(layout: Layout<A>): A => layout.decode(new Uint8Array(layout.size))

/** Reads one value at an offset, which need not be aligned. More bytes may follow it. */
export const read = <A>(
  layout: Layout<A>,
  source: Uint8Array,
  offset: number = 0
): Effect.Effect<A, LayoutError> => catchLayout(() => internal.shapeOf(layout).at(source, offset))

/** Reads values that lie end to end. Bytes left over are an error. */
export const iterate = <A>(
  layout: Layout<A>,
  source: Uint8Array
): Effect.Effect<ReadonlyArray<A>, LayoutError> =>
  catchLayout(() => {
    const shape = internal.shapeOf(layout)
    const count = byteArray("the bytes", source).length / shape.size
    if (!Number.isInteger(count)) {
      throw refuse(
        "UnexpectedEnd",
        `${source.length} bytes are not a whole number of values of ${shape.size}`
      )
    }
    return Array.from({ length: count }, (_, index) => shape.at(source, index * shape.size))
  })

/** A value's bytes, with zero padding. A field out of range is an error. */
export const toBytes = <A>(layout: Layout<A>, value: NoInfer<A>): Effect.Effect<Uint8Array, LayoutError> =>
  catchLayout(() => internal.shapeOf(layout).encode(value))

/** Writes one value at an offset, and gives the offset after it. A failure writes nothing. */
export const write = <A>(
  layout: Layout<A>,
  value: NoInfer<A>,
  target: Uint8Array,
  offset: number = 0
): Effect.Effect<number, LayoutError> =>
  catchLayout(() => internal.writeAt(target, offset, internal.shapeOf(layout).encode(value)))
