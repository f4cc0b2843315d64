/**
 * Arbitraries and a schema of fault plans that `@effect/vitest` takes, on Effect 4.
 *
 * @module sockstate/testkit/effect4
 */
import { phantom } from "@sockstate/core/siblings"
import * as Arbitrary from "effect/Arbitrary"
import * as Effect from "effect/Effect"
import type { TypeLambda } from "effect/HKT"
import * as Schema from "effect/Schema"
import * as SchemaGetter from "effect/SchemaGetter"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"
import { type Recipe, recipes } from "./effect4/Recipe.js"
import { catalogOn } from "./generators/catalog.js"
import type { Catalog } from "./generators/catalogTypes.js"
import { inMillis } from "./model/plans.js"
import type { Plan, SeedOptions } from "./model/planTypes.js"
import { problemOf } from "./model/storedPlans.js"

interface ArbitraryLambda extends TypeLambda {
  readonly type: Arbitrary.Arbitrary<this["Target"]>
}

type Entry = Recipe<unknown> | ((...args: Array<unknown>) => Recipe<unknown>)

const catalog = catalogOn(phantom(recipes))

const arbitraryOf = ({ build, draws }: Recipe<unknown>): Arbitrary.Arbitrary<unknown> =>
  Arbitrary.map(Arbitrary.schema(draws), build)

/** What `Arbitraries.make` gives, as Effect's own `Arbitrary`. It needs no fast-check. */
export const arbitraries: Catalog<ArbitraryLambda> = phantom(
  Object.fromEntries(
    Object.entries<Entry>(phantom(catalog)).map(([name, entry]) => [
      name,
      typeof entry === "function"
        ? (...args: Array<unknown>) => arbitraryOf(entry(...args))
        : arbitraryOf(entry)
    ])
  )
)

/**
 * Decodes a stored plan, encodes one as plain JSON, and generates those of `arbitraries.faults(options)`.
 * With `hosts` it refuses a plan that names another host.
 */
export const planSchema = (options: SeedOptions = {}): Schema.Codec<Plan, unknown> =>
  Schema.Unknown.pipe(
    Schema.decodeTo(
      Schema.declare((value): value is Plan => problemOf(value, options) === undefined, {
        identifier: "Plan",
        toCodecArbitrary: () => {
          const { build, draws }: Recipe<Plan> = phantom(catalog.faults(options))
          return Schema.link<Plan>()(draws, {
            decode: SchemaGetter.transform(build),
            encode: SchemaGetter.forbidden(() => "A plan does not keep what it was drawn from")
          })
        }
      }),
      SchemaTransformation.transformEffect<Plan, unknown>({
        decode: (input) => {
          const message = problemOf(input, options)
          return message === undefined
            ? Effect.succeed(input as Plan)
            : Effect.fail(new SchemaIssue.InvalidValue({ message }))
        },
        encode: (plan) => Effect.succeed(inMillis(plan))
      })
    )
  )
