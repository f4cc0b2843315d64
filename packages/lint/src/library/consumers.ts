// The functions that the user's settings declare to consume a handle.
import { effect } from "../model/calls.js"
import { fail, succeed, succeedOrFail } from "../model/paths.js"
import { retire } from "../model/retirements.js"
import type { Node, Value } from "../model/types.js"
import { fresh, havocShared, newHandle } from "../model/values.js"
import type { DeclaredImport } from "../source/imports.js"
import type { Consumer } from "../source/settings.js"
import { admits } from "./admission.js"

/** One call. If its result is called in turn, it was data-last, and that call has the handle. */
const consuming = (consumer: Consumer, self: Value | undefined, site: Node): Value => {
  const { leaves, name } = consumer
  const applied = { name, args: self ? [self] : [], site, isDeclared: true }
  return {
    ...effect((before) => {
      const state = havocShared(before)
      if (self === undefined || self.constant || !admits(applied, before)) return succeedOrFail(state)
      const { handle } = self
      // The successor may be of another sort, as a Framed is to its connection, but it is closed with the old handle.
      const successor = leaves === "stale" && {
        successor: newHandle({ descriptor: handle.descriptor, over: handle.over })
      }
      const retired = retire(state, { handle, call: name, site, leaves, ...successor })
      // What a failure leaves is not known.
      return [...succeed(retired, fresh(successor ? { handle: successor.successor } : {})), ...fail(state)]
    }),
    applied,
    call: ([later], state) => succeed(state, consuming(consumer, later, site))
  }
}

/** The value of an import that is a consumer or has some among its members. `base` is what else is known of it. */
export const withConsumers = ({ consumers, path }: DeclaredImport, base: Value): Value => {
  const consumer = consumers.find(({ name }) => name === path)
  const call: Value["call"] =
    consumer && ((args, state, site) => succeed(state, consuming(consumer, args[consumer.argument], site)))
  const member = (name: string): Value | undefined => {
    const inner = path === "" ? name : `${path}.${name}`
    const within = consumers.filter((each) => `${each.name}.`.startsWith(`${inner}.`))
    return within.length === 0 ? undefined : withConsumers({ consumers: within, path: inner }, fresh())
  }
  return { ...base, ...(call && { call }), member }
}
