// Effect 4 generates from schemas alone. This is as much of fast-check as the generators use, on top of those.
import * as Schema from "effect/Schema"
import type { FastCheck } from "../generators/FastCheck.js"

/** A schema of plain numbers and arrays, which Effect draws and shrinks, and the value that each draw stands for. */
export class Recipe<A> {
  constructor(
    readonly draws: Schema.Codec<unknown>,
    readonly build: (drawn: unknown) => A
  ) {}

  map<B>(change: (value: A) => B): Recipe<B> {
    return new Recipe(this.draws, (drawn) => change(this.build(drawn)))
  }

  filter(holds: (value: A) => boolean): Recipe<A> {
    return new Recipe(this.draws.check(Schema.makeFilter((drawn) => holds(this.build(drawn)))), this.build)
  }
}

interface Lengths {
  readonly minLength?: number
  readonly maxLength: number
}

interface Weighted {
  readonly weight: number
  readonly arbitrary: Recipe<unknown>
}

const integer = ({ max, min }: { min: number; max: number }): Recipe<number> =>
  new Recipe(Schema.Int.check(Schema.isBetween({ minimum: min, maximum: max })), Number)

const nat = (max: number = 2 ** 31 - 1): Recipe<number> => integer({ min: 0, max })

const constantFrom = <A>(...values: Array<A>): Recipe<A> =>
  nat(values.length - 1).map((index) => values[index]!)

const array = <A>({ build, draws }: Recipe<A>, { maxLength, minLength = 0 }: Lengths): Recipe<Array<A>> =>
  new Recipe(
    Schema.Array(draws).check(Schema.isMinLength(minLength), Schema.isMaxLength(maxLength)),
    (drawn) => (drawn as Array<unknown>).map((item) => build(item))
  )

const tuple = (...parts: Array<Recipe<unknown>>): Recipe<Array<unknown>> =>
  new Recipe(Schema.Tuple(parts.map(({ draws }) => draws)), (drawn) =>
    parts.map(({ build }, index) => build((drawn as Array<unknown>)[index]))
  )

/** A union has no weights, so each choice is in it as often as it weighs. Options of fast-check's are left out. */
const oneof = (...choices: Array<Recipe<unknown> | Weighted | object>): Recipe<unknown> => {
  const members = choices.flatMap((choice): Array<Recipe<unknown>> => {
    if (choice instanceof Recipe) return [choice]
    return "weight" in choice ? Array.from({ length: choice.weight }, () => choice.arbitrary) : []
  })
  return new Recipe(
    Schema.Union(members.map(({ draws }, index) => Schema.Tuple([Schema.Literal(index), draws]))),
    (drawn) => {
      const [index, inner] = drawn as [number, unknown]
      return members[index]!.build(inner)
    }
  )
}

export const recipes: { readonly [Name in keyof FastCheck]: (...args: Array<never>) => Recipe<unknown> } = {
  array,
  boolean: () => constantFrom(false, true),
  constant: constantFrom,
  constantFrom,
  integer,
  nat,
  oneof,
  record: (fields: Record<string, Recipe<unknown>>) =>
    tuple(...Object.values(fields)).map((values) =>
      Object.fromEntries(Object.keys(fields).map((key, index) => [key, values[index]]))
    ),
  tuple,
  uint8Array: (lengths: Lengths) => array(nat(255), lengths).map((bytes) => Uint8Array.from(bytes))
}
