import type { AbstractState, Cell, Handle, Retirement, Value } from "./types.js"

let count = 0

export const newHandle = (known?: Partial<Handle>): Handle => ({
  descriptor: {},
  endpoint: {},
  isCertain: known !== undefined,
  ...known
})

// Keys are made of other keys, so they could double with each line of arithmetic.
const maxKeyLength = 400

/** A new value, of which only this much is known. */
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

/** A value, and all that lies in it if it is a literal. */
export const contentsOf = (value: Value, withOutcomes: boolean): ReadonlyArray<Value> =>
  value.fields === undefined || (value.isOutcome && !withOutcomes)
    ? [value]
    : [...value.fields.values()].flatMap((field) => contentsOf(field, withOutcomes))

export const correlatedWith = (values: ReadonlyArray<Value>): ReadonlyArray<Retirement> => [
  ...new Set(values.flatMap(({ correlated }) => correlated ?? []))
]

export const memberKey = (object: Value, name: Value): string => `${object.key}[${name.key}]`

export const writeCell = (state: AbstractState, key: string, cell: Cell): AbstractState => ({
  ...state,
  store: new Map(state.store).set(key, cell)
})

/** After code out of sight has run, which may have put a new socket in any member or shared variable. */
export const havocShared = (state: AbstractState): AbstractState => {
  const kept = [...state.store].filter(([, { isShared, value }]) => !isShared || value.constant)
  return kept.length === state.store.size ? state : { ...state, store: new Map(kept) }
}
