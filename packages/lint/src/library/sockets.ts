// What a call of the library does to the handles that it is given. The table says which calls retire one.
import type { Row, Source } from "@sockstate/core/table"
import { checkCallbacks, effect, runCallback } from "../model/calls.js"
import { andThen, fail, succeed } from "../model/paths.js"
import { retire } from "../model/retirements.js"
import type { AbstractState, Applied, Handle, Node, Paths, Value } from "../model/types.js"
import { connectionOf, constant, fresh, itemsOf, newHandle, record, undefinedValue } from "../model/values.js"
import { admits, rows } from "./admission.js"
import { make, makers } from "./makers.js"
import { scoped } from "./scopes.js"

const mayBe = ({ kinds, states }: Source, handle: Handle): boolean => {
  const allows = (allowed: ReadonlyArray<string> | undefined, name: string): boolean =>
    allowed?.includes(name) ?? true
  return (
    (handle.kind === undefined || allows(kinds, handle.kind)) &&
    (handle.states?.some((name) => allows(states, name)) ?? true)
  )
}

const errorOf = ({ error }: Row): Value => record({ _tag: constant(error) })

/** The handle that a call gives for one that it makes stale. */
const replacement = (call: string, { to }: Row, handle: Handle): Handle => {
  if (call === "Framed.detach") return connectionOf(handle)
  if (call === "Framed.withCodec")
    return newHandle({ descriptor: handle.descriptor, over: connectionOf(handle) })
  return newHandle(to ? { ...handle, isCertain: true, states: to } : {})
}

const retiring = (row: Row, applied: Applied, state: AbstractState): Paths => {
  const { args, name: call, site } = applied
  const [self = undefinedValue] = args
  const handles = (itemsOf(self) ?? [self]).filter((value) => !value.constant).map(({ handle }) => handle)
  const sources = row.from.filter((source) => handles.every((handle) => mayBe(source, handle)))
  if (sources.length === 0) return fail(state, errorOf(row))

  const { encrypts = false, leaves, option, takesNumber } = row
  const result =
    make(applied, state) ?? fresh(leaves === "stale" ? { handle: replacement(call, row, self.handle) } : {})
  const isRetiring =
    leaves !== "usable" &&
    (option === undefined || args.at(-1)?.fields?.get(option)?.constant?.is === true) &&
    (!takesNumber || self.handle.kind === "descriptor")
  const closing = sources.filter(({ afterFailure }) => afterFailure === "closed")

  let [succeeded, failed] = [state, state]
  for (const handle of isRetiring ? handles : []) {
    // The connection that `detach` gives cannot stand where the Framed did.
    const successor = leaves === "stale" && result.handle !== handle.over && { successor: result.handle }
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

/** A handler runs beside the server, so it is only checked. Its scope owns the connection. */
const checkHandler = (handler: Value, { name: call, site }: Applied, state: AbstractState): void => {
  const handling = effect((inner) => {
    const handle = newHandle({})
    inner.scope?.push({ handle, call, site })
    return runCallback(handler, [fresh({ handle }), fresh()], inner, site)
  })
  scoped(handling, { ...state, meanwhile: undefined }, site, call)
}

const perform = (applied: Applied, state: AbstractState): Paths => {
  const { args, name, site } = applied
  const row = rows.get(name)
  // The path goes on as if the mistake were mended, to find the next one.
  if (!admits(applied, state)) return [...succeed(state, fresh()), ...fail(state)]
  if (name === "Socket.serve" && args[1]?.definition) checkHandler(args[1], applied, state)
  else checkCallbacks(args, state, site)
  if (row !== undefined) return retiring(row, applied, state)
  if (name === "Setup.run") return [...runSetup(applied, state), ...fail(state)]
  const result = name === "Socket.set" ? (args[0] ?? fresh()) : (make(applied, state) ?? fresh())
  const after =
    name === "Client.make"
      ? { ...state, clients: [...(state.clients ?? []), { handle: result.handle, call: name, site }] }
      : state
  return [...succeed(after, result), ...fail(state)]
}

/** A call of the library. Whether it was data-first shows in what is done with it: it is run, or called. */
export const apply = (name: string, args: ReadonlyArray<Value>, site: Node): Value => {
  const applied = { name, args, site }
  return {
    ...effect((state) => perform(applied, { ...state, unstarted: undefined })),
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
  ["Framed.make", 1],
  ["Client.make", 0]
])

/** For `andThen` and `tap`, which take an Effect or a function: whether a call lacks its socket, if that can be told. */
export const isDataLast = ({ args, isDeclared, name }: Applied, piped: Value): boolean | undefined => {
  const [first] = args
  const needed = rows.get(name)?.dual ?? needs.get(name)
  if (first?.handle.isCertain) return false
  if (isDeclared)
    return first === undefined || (first.constant ?? first.fields) !== undefined ? true : undefined
  if (needed === undefined) {
    if (rows.has(name) || makers.has(name)) return false
    // It retires nothing, so it is enough that no handle is blamed in error.
    return first === undefined || (first.constant ?? first.name) !== undefined
  }
  if (args.length <= needed) return true
  if (args.length > needed + 1 || args[needed]!.constant?.is !== undefined) return false
  return (first!.constant ?? first!.fields) !== undefined || piped.handle.isCertain ? true : undefined
}
