// Constructors of abstract values, and updates of the store.
import type { AbstractState, Cell, Handle, Retirement, Value } from "./types.js"

let count = 0

/** A handle that aliases nothing, unless `known` says so. Passing `known` marks it as certain. */
export const newHandle = (known?: Partial<Handle>): Handle => ({
  descriptor: {},
  endpoint: {},
  isCertain: known !== undefined,
  ...known
})

/** The connection of a Framed. One that came from elsewhere gets a connection of which nothing is known. */
export const connectionOf = (framed: Handle): Handle => (framed.over ??= newHandle({}))

// Keys are built from other keys, so their length could double with each line of arithmetic. A key over this
// limit is replaced by a unique symbol.
const maxKeyLength = 400

/** A fresh symbolic value, of which only `known` is known. */
export const fresh = (known?: Partial<Value>): Value => ({
  handle: newHandle(),
  ...known,
  key: known?.key !== undefined && known.key.length <= maxKeyLength ? known.key : `#${++count}`
})

export const constant = (is: unknown): Value => fresh({ key: `${typeof is} ${String(is)}`, constant: { is } })

export const undefinedValue = constant(undefined)

export const record = (fields: { readonly [name: string]: Value }, known?: Partial<Value>): Value =>
  fresh({ fields: new Map(Object.entries(fields)), ...known })

export const list = (items: ReadonlyArray<Value>): Value =>
  fresh({ fields: new Map(items.map((item, index) => [String(index), item])), isList: true })

/** The items of an array whose every item is known. */
export const itemsOf = ({ fields, isList }: Value): ReadonlyArray<Value> | undefined =>
  isList && fields?.size ? [...fields.values()] : undefined

/** The leaves of a nested literal, or else the value itself. An outcome is a leaf unless `withOutcomes`. */
export const contentsOf = (value: Value, withOutcomes: boolean): ReadonlyArray<Value> =>
  value.fields === undefined || (value.isOutcome && !withOutcomes)
    ? [value]
    : [...value.fields.values()].flatMap((field) => contentsOf(field, withOutcomes))

/** The union of the `correlated` sets of some values, for a value that is computed from them. */
export const correlatedWith = (values: ReadonlyArray<Value>): ReadonlyArray<Retirement> => [
  ...new Set(values.flatMap(({ correlated }) => correlated ?? []))
]

/** The location of `object[name]` in the store. */
export const memberKey = (object: Value, name: Value): string => `${object.key}[${name.key}]`

export const writeCell = (state: AbstractState, key: string, cell: Cell): AbstractState => ({
  ...state,
  store: new Map(state.store).set(key, cell)
})

/**
 * The transfer function of opaque code. It may have put a new socket in any member or shared variable, so
 * those cells are forgotten, and the next read gives a fresh value. Constants are kept, so that a flag such
 * as `isOpen` goes on guarding its socket.
 */
export const havocShared = (state: AbstractState): AbstractState => {
  const kept = [...state.store].filter(([, { isShared, value }]) => !isShared || value.constant)
  return kept.length === state.store.size ? state : { ...state, store: new Map(kept) }
}
