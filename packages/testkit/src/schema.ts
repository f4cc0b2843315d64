/**
 * Arbitraries and a schema of fault plans that `@effect/vitest` takes, on Effect 3.
 *
 * @module sockstate/testkit/schema
 */
import { phantom } from "@sockstate/core/siblings"
import * as FastCheck from "effect/FastCheck"
import type { TypeLambda } from "effect/HKT"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { catalogOn } from "./generators/catalog.js"
import type { Catalog } from "./generators/catalogTypes.js"
import { inMillis } from "./model/plans.js"
import type { Plan, SeedOptions } from "./model/planTypes.js"
import { problemOf } from "./model/storedPlans.js"

interface ArbitraryLambda extends TypeLambda {
  readonly type: FastCheck.Arbitrary<this["Target"]>
}

/** What `Arbitraries.make` gives, built on Effect's own fast-check, whichever one you have installed. */
export const arbitraries: Catalog<ArbitraryLambda> = phantom(catalogOn(phantom(FastCheck)))

/**
 * Decodes a stored plan, encodes one as plain JSON, and generates those of `arbitraries.faults(options)`.
 * With `hosts` it refuses a plan that names another host.
 */
export const planSchema = (options: SeedOptions = {}): Schema.Schema<Plan, unknown> =>
  Schema.transformOrFail(
    Schema.Unknown,
    Schema.declare((value): value is Plan => problemOf(value, options) === undefined, {
      identifier: "Plan",
      arbitrary: () => () => arbitraries.faults(options)
    }),
    {
      decode: (input, _, ast) => {
        const problem = problemOf(input, options)
        return problem === undefined
          ? ParseResult.succeed(input as Plan)
          : ParseResult.fail(new ParseResult.Type(ast, input, problem))
      },
      encode: (plan) => ParseResult.succeed(inMillis(plan))
    }
  )
