// What a call of the library does to the handles that it is given. The table says which calls retire one.
import { type Row, type Source, table } from "@sockstate/core/table"
import { effect, runCallback } from "../model/calls.js"
import { andThen, fail, succeed, succeedOrFail } from "../model/paths.js"
import { reportEscapes, retire, whyRetired } from "../model/retirements.js"
import type { AbstractState, Handle, Node, Paths, Value } from "../model/types.js"
import {
  constant,
  contentsOf,
  fresh,
  havocShared,
  itemsOf,
  newHandle,
  record,
  undefinedValue
} from "../model/values.js"
import { make, makers } from "./makers.js"

type Applied = NonNullable<Value["applied"]>

const rows = new Map<string, Row>(Object.entries(table))

/** Reports the retired handles among a call's arguments, and says whether there were none. */
export const admits = ({ args, name, site }: Applied, state: AbstractState): boolean =>
  args
    .flatMap((arg) => contentsOf(arg, false))
    .map((value) => {
      // A Stream or a Sink uses its socket when something runs it.
      if (name.startsWith("Stream.")) return value.applied === undefined || admits(value.applied, state)
      const { at = site, handle, isPiped = false } = value
      const retirement = whyRetired(handle, state, rows.get(name)?.forgives)
      if (retirement === undefined) return true
      reportEscapes(value, state)
      state.search.reportMisuse({ node: at, handle, isPiped, retirement, state })
      return false
    })
    .every(Boolean)

const mayBe = ({ kinds, states }: Source, handle: Handle): boolean => {
  const allows = (allowed: ReadonlyArray<string> | undefined, name: string): boolean =>
    allowed?.includes(name) ?? true
  return (
    (handle.kind === undefined || allows(kinds, handle.kind)) &&
    (handle.states?.some((name) => allows(states, name)) ?? true)
  )
}

const errorOf = ({ error }: Row): Value => record({ _tag: constant(error) })

const retiring = (row: Row, applied: Applied, state: AbstractState): Paths => {
  const { args, name: call, site } = applied
  const [self = undefinedValue] = args
  const handles = (itemsOf(self) ?? [self]).filter((value) => !value.constant).map(({ handle }) => handle)
  const sources = row.from.filter((source) => handles.every((handle) => mayBe(source, handle)))
  if (sources.length === 0) return fail(state, errorOf(row))

  const { encrypts = false, leaves, option, takesNumber, to } = row
  const result =
    make(applied, state) ??
    fresh(
      leaves === "stale"
        ? { handle: newHandle(to ? { ...self.handle, isCertain: true, states: to } : {}) }
        : {}
    )
  const isRetiring =
    leaves !== "usable" &&
    (option === undefined || args.at(-1)?.fields?.get(option)?.constant?.is === true) &&
    (!takesNumber || self.handle.kind === "descriptor")
  const closing = sources.filter(({ afterFailure }) => afterFailure === "closed")

  let [succeeded, failed] = [state, state]
  for (const handle of isRetiring ? handles : []) {
    const successor = leaves === "stale" && { successor: result.handle }
    succeeded = retire(succeeded, { handle, call, site, leaves, encrypts, ...successor })
    if (closing.length === sources.length)
      failed = retire(failed, { handle, call, site, leaves: "closed", byFailure: true })
    else if (closing.length > 0)
      failed = { ...failed, perhapsClosed: [...(failed.perhapsClosed ?? []), handle.descriptor] }
  }
  return [...succeed(succeeded, result), ...fail(failed, errorOf(row))]
}

/** The line to show is that of the run, since a Setup may serve many sockets. */
const runSetup = (
  { args: [self = undefinedValue, setup = undefinedValue], site }: Applied,
  state: AbstractState
): Paths =>
  (setup.steps ?? [undefined]).reduce(
    (paths, name) =>
      andThen(paths, (socket, after) =>
        name === undefined
          ? succeed(after, fresh())
          : retiring(rows.get(name)!, { name, site, args: [socket] }, after)
      ),
    succeed(state, self)
  )

const perform = (applied: Applied, state: AbstractState): Paths => {
  const { args, name } = applied
  const row = rows.get(name)
  // The path goes on as if the mistake were mended, to find the next one.
  if (!admits(applied, state)) return [...succeed(state, fresh()), ...fail(state)]
  if (name.startsWith("Stream.")) return succeedOrFail(havocShared(state))
  // A handler runs beside the server, so it is only checked.
  if (name === "Socket.serve" && args[1]?.definition)
    runCallback(args[1], [fresh({ handle: newHandle({}) }), fresh()], state, applied.site)
  if (row !== undefined) return retiring(row, applied, state)
  if (name === "Setup.run") return [...runSetup(applied, state), ...fail(state)]
  return [
    ...succeed(state, name === "Socket.set" ? args[0] : (make(applied, state) ?? fresh())),
    ...fail(state)
  ]
}

/** A call of the library. Whether it was data-first shows in what is done with it: it is run, or called. */
export const apply = (name: string, args: ReadonlyArray<Value>, site: Node): Value => {
  const applied = { name, args, site }
  return {
    ...effect((state) => perform(applied, state)),
    applied,
    call: ([self = undefinedValue], state) => succeed(state, apply(name, [self, ...args], site))
  }
}

/** The transitions of what a function of `Setup` gives. */
export const stepsOf = (name: string, args: ReadonlyArray<Value>): NonNullable<Value["steps"]> => {
  const parts =
    name === "all" ? (itemsOf(args[0] ?? undefinedValue) ?? [undefinedValue]) : name === "andThen" ? args : []
  return rows.has(`Socket.${name}`) ? [`Socket.${name}`] : parts.flatMap(({ steps }) => steps ?? [undefined])
}

const needs = new Map([
  ["Socket.set", 2],
  ["Setup.run", 1],
  ["Framed.make", 1]
])

/** For `andThen` and `tap`, which take an Effect or a function: whether a call lacks its socket, if that can be told. */
export const isDataLast = ({ args, name }: Applied, piped: Value): boolean | undefined => {
  const [first] = args
  const needed = rows.get(name)?.dual ?? needs.get(name)
  if (first?.handle.isCertain) return false
  if (needed === undefined) {
    if (rows.has(name) || makers.has(name)) return false
    // It retires nothing, so it is enough that no handle is blamed in error.
    return first === undefined || (first.constant ?? first.name) !== undefined
  }
  if (args.length <= needed) return true
  if (args.length > needed + 1 || args[needed]!.constant?.is !== undefined) return false
  return (first!.constant ?? first!.fields) !== undefined || piped.handle.isCertain ? true : undefined
}
