// Streams. Building one changes nothing; running it is modelled as one element that passes through its operators.
import { checkCallbacks, effect, invokeCallback, run, runCallback, withFuel } from "../model/calls.js"
import { beginEndlessLoop } from "../model/fibers.js"
import { andThen, fail, succeed, succeedOrFail, withValue } from "../model/paths.js"
import type { AbstractState, Applied, Node, Paths, Value } from "../model/types.js"
import { fresh, havocShared, undefinedValue } from "../model/values.js"
import { admits } from "./admission.js"

const perElement = /^Stream\.(filterEffect|mapEffect|tap|runForEach(Array|Chunk|While)?)$/
const fromEffect = /^Stream\.(fromEffect(Repeat)?|repeatEffect(Option)?|scoped)$/

/** The operators that are known never to stop before their source does. */
const exhaustive =
  /^Stream\.(decodeText|filter|filterEffect|map|mapEffect|splitLines|tap|run(Collect|Count|Drain|ForEach(Array|Chunk)?))$/

const pull = ({ applied }: Value, state: AbstractState): Paths =>
  applied === undefined ? succeedOrFail(state) : withFuel(state, () => pullThrough(applied, state))

/** The paths on which one element comes out of a Stream, with that element as their value. */
const pullThrough = (applied: Applied, state: AbstractState): Paths => {
  const { args, name, site } = applied
  const [self = undefinedValue, callback = undefinedValue] = args
  if (!name.startsWith("Stream.")) {
    admits(applied, state)
    return [...succeed(state, fresh()), ...fail(state)]
  }
  if (fromEffect.test(name)) return run(self, state)
  if (/^Stream\.unwrap(Scoped)?$/.test(name)) return andThen(run(self, state), pull)
  if (name === "Stream.flatMap")
    return andThen(
      andThen(pull(self, state), (element, after) => invokeCallback(callback, [element], after, site)),
      pull
    )
  if (perElement.test(name))
    return andThen(pull(self, state), (element, after) => {
      const paths = runCallback(callback, [element], after, site)
      return name === "Stream.mapEffect" ? paths : withValue(paths, element)
    })
  // The other arguments may be Streams, Sinks or callbacks, and it is not known when each runs.
  for (const other of args.slice(1)) pull(other, state)
  checkCallbacks(
    args.filter((arg) => !arg.applied),
    state,
    site
  )
  return withValue(pull(self, state), fresh())
}

/** The name of the call that a Stream is read to the end of, or of the first operator that may stop it early. */
const sourceOf = ({ args: [self], name }: Applied): string =>
  exhaustive.test(name) && self?.applied ? sourceOf(self.applied) : name

const consume = (applied: Applied, before: AbstractState): Paths => {
  const source = sourceOf(applied)
  const isEndless = /^(Socket|Framed)\.(accept|read|recv)Stream$/.test(source)
  const state = isEndless ? beginEndlessLoop(before) : before
  // A Stream has a scope and fibers of its own, which have ended when it has.
  const ends = pullThrough(applied, { ...state, meanwhile: undefined }).map((path) => ({
    ...path,
    state: { ...havocShared(path.state), finalizers: state.finalizers, fibers: state.fibers }
  }))
  // Closing the socket is a way to end its Stream, but after a transition the next element meets a stale handle.
  if (isEndless || /^Stream\.from(Iterable|Queue)$/.test(source))
    for (const { exit, state: after } of ends) {
      const added = after.retired.filter((each) => !state.retired.includes(each))
      if (exit === undefined && added.length > 0 && added.every(({ leaves }) => leaves === "stale"))
        pullThrough(applied, after)
    }
  // The Stream may be empty.
  return [...withValue(ends, fresh()), ...succeed(havocShared(state), fresh())]
}

/** A call of `Stream`. Running it stands for consuming it, and calling it shows that it was data-last. */
export const applyStream = (name: string, args: ReadonlyArray<Value>, site: Node): Value => {
  const applied = { name, args, site }
  return {
    ...effect((state) => consume(applied, { ...state, unstarted: undefined })),
    applied,
    call: ([self = undefinedValue], state) => succeed(state, applyStream(name, [self, ...args], site))
  }
}
