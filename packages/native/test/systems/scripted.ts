import type { Addon } from "../../src/model/Addon.js"

type Answer = number | ((...args: Array<any>) => number)

/** An addon whose calls give the results that are queued for them, and otherwise zero. */
export const scripted = (constants: Record<string, number>, names: ReadonlyArray<string>) => {
  const queued = new Map<string, Array<Answer>>()
  const made: Array<Array<any>> = []
  const call =
    (name: string) =>
    (...args: Array<unknown>) => {
      made.push([name, ...args.map((each) => (each instanceof Uint8Array ? [...each] : each))])
      const answer = queued.get(name)?.shift() ?? 0
      return typeof answer === "number" ? answer : answer(...args)
    }
  return {
    addon: { constants, ...Object.fromEntries(names.map((name) => [name, call(name)])) } as unknown as Addon,
    answer: (name: string, ...answers: Array<Answer>) => void queued.set(name, answers),
    /** The arguments of each such call since the last look. */
    seen: (name: string) => made.splice(0).flatMap(([each, ...args]) => (each === name ? [args] : []))
  }
}

export const numbered = (names: string, from: number) =>
  Object.fromEntries(names.split(/\s+/).map((name, index) => [name, from + index]))

export const int = (...values: Array<number>) => new Uint8Array(Int32Array.from(values).buffer)
export const none = new Uint8Array(0)
