// The `sockstate` entry of the linter's settings. A wrong one is an error, since ignoring it would switch checks off
// with no sign.
import type { Context } from "./linter.js"

/** A function of the user's, in another file, whose Effect retires a handle when it succeeds. */
export interface Consumer {
  /** The end of the path that it is imported from. */
  readonly from: string
  /** Its export, or a member of one, as in `Smtp.hello`. */
  readonly name: string
  /** The position of the handle among its arguments. */
  readonly argument: number
  readonly leaves: "stale" | "closed"
}

export interface Settings {
  /** Pairs of the end of a path and the module that it stands for. */
  readonly aliases: ReadonlyArray<readonly [ending: string, module: string]>
  readonly consumers: ReadonlyArray<Consumer>
}

const wrong = (path: string, expected: string, value: unknown): Error =>
  new Error(
    `settings.${path} must be ${expected}, but it is ${value === undefined ? "missing" : JSON.stringify(value)}.`
  )

const objectAt = (path: string, value: unknown, keys?: ReadonlyArray<string>): { [key: string]: unknown } => {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw wrong(path, "an object", value)
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key))
  if (unknown !== undefined)
    throw new Error(`settings.${path} has the unknown key "${unknown}". Its keys are ${keys!.join(", ")}.`)
  return { ...value }
}

const consumerAt = (path: string, value: unknown): Consumer => {
  const given = objectAt(path, value, ["from", "name", "argument", "leaves"])
  const { argument = 0, from, leaves = "stale", name } = given
  if (typeof from !== "string" || from === "")
    throw wrong(`${path}.from`, `the end of an import's path, such as "/smtp.js"`, from)
  if (typeof name !== "string" || !/^[\p{ID_Continue}$]+(\.[\p{ID_Continue}$]+)*$/u.test(name))
    throw wrong(`${path}.name`, `the name of an export, such as "hello" or "Smtp.hello"`, name)
  if (typeof argument !== "number" || !Number.isInteger(argument) || argument < 0)
    throw wrong(`${path}.argument`, "the position of the handle, counted from 0", argument)
  if (leaves !== "stale" && leaves !== "closed") throw wrong(`${path}.leaves`, `"stale" or "closed"`, leaves)
  return { from, name, argument, leaves }
}

const parse = (value: unknown): Settings => {
  const { aliases = {}, consumers = [] } = objectAt("sockstate", value, ["aliases", "consumers"])
  if (!Array.isArray(consumers))
    throw wrong("sockstate.consumers", `a list such as [{ "from": "/smtp.js", "name": "hello" }]`, consumers)
  return {
    aliases: Object.entries(objectAt("sockstate.aliases", aliases)).map(([ending, module]) => {
      if (typeof module === "string") return [ending, module]
      throw wrong(`sockstate.aliases["${ending}"]`, `a module's name, such as "sockstate"`, module)
    }),
    consumers: consumers.map((each, index) => consumerAt(`sockstate.consumers[${index}]`, each))
  }
}

const parsed = new WeakMap<object, Settings>()

/** Throws if the settings are wrong. */
export const settingsOf = ({ settings }: Context): Settings => {
  if (!parsed.has(settings)) parsed.set(settings, parse(settings.sockstate ?? {}))
  return parsed.get(settings)!
}
