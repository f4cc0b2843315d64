// Metrics on either major of Effect, which differ in how one gets labels and buckets.
import type * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import { isEffect4 } from "./compat.js"

type Update = (value: number) => Effect.Effect<void>
type Label = readonly [key: string, value: string]

/** Each function makes a metric at its first call, and gives the way to add to it. */
export interface Instruments {
  counter(name: string, description: string, label?: Label): Update
  gauge(name: string, description: string): Update
  histogram(name: string, description: string, boundaries: ReadonlyArray<number>): Update
}

// By name at run time, since each major lacks the other's.
const call = <A = object>(name: string, ...args: Array<unknown>): A => Reflect.get(Metric, name)(...args)

const histogramOf = (name: string, description: string, boundaries: ReadonlyArray<number>): object => {
  if (isEffect4) return call("histogram", name, { description, boundaries })
  // Effect 4 has no module MetricBoundaries to import, so a timer that is never used makes them.
  const { keyType } = call<{ keyType: { boundaries: unknown } }>("timerWithBoundaries", name, boundaries)
  return call("histogram", name, keyType.boundaries, description)
}

export const instrumentsWith = (labels: Readonly<Record<string, string>>): Instruments => {
  const made = new Map<string, Update>()
  const once = (key: string, how: "update" | "modify", make: () => object, label?: Label): Update => {
    if (!made.has(key)) {
      const all = [...Object.entries(labels), ...(label === undefined ? [] : [label])]
      const metric = isEffect4
        ? call("withAttributes", make(), Object.fromEntries(all))
        : all.reduce((each, pair) => call("tagged", each, ...pair), make())
      made.set(key, (value) => call(how, metric, value))
    }
    return made.get(key)!
  }
  return {
    counter: (name, description, label) =>
      once(
        `${name} ${label?.[1]}`,
        "update",
        () => Metric.counter(name, { description, incremental: true }),
        label
      ),
    gauge: (name, description) => once(name, "modify", () => Metric.gauge(name, { description })),
    histogram: (name, description, boundaries) =>
      once(name, "update", () => histogramOf(name, description, boundaries))
  }
}
