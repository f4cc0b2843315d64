import { catalogOn } from "./generators/catalog.js"
import type { Catalog } from "./generators/catalogTypes.js"
import type { FastCheck, FastCheckLambda } from "./generators/FastCheck.js"

export type { CallOptions } from "./generators/catalogTypes.js"
export type { FastCheck } from "./generators/FastCheck.js"

/** Each shrinks towards its simplest value: zeros, short names, fewer pieces, fewer faults, fewer calls. */
export interface Arbitraries extends Catalog<FastCheckLambda> {}

/**
 * Builds the arbitraries on your own fast-check: `Arbitraries.make(fc)`. For `@effect/vitest`, take them from
 * `sockstate/testkit/schema` or `sockstate/testkit/effect4`.
 */
export const make = (fc: FastCheck): Arbitraries => catalogOn(fc)
