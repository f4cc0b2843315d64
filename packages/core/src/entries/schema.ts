/**
 * Schemas and `Config` readers for descriptions of sockets, and schemas on codecs, on Effect 3.
 *
 * @module sockstate/schema
 */
import * as Config from "effect/Config"
import * as ConfigError from "effect/ConfigError"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { dual } from "effect/Function"
import * as Option from "effect/Option"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import type { Codec } from "../codec/codecTypes.js"
import { transformed } from "../codec/custom.js"
import { defineCodec, formatOf } from "../codec/Format.js"
import { SpecError } from "../model/errors.js"
import { deepestLeaf, joinLeaves, type Leaf, parseLeaves } from "../spec/leaves.js"
import { fromSpecs, isSpec, parseSpec, problemOf, type Specs } from "../spec/parse.js"

/** Schemas that decode a description from an object, JSON text or an address, and encode it as plain JSON. */
export const SpecSchema: { readonly [Name in keyof Specs]: Schema.Schema<Specs[Name], unknown> } = fromSpecs(
  (name) =>
    Schema.transformOrFail(
      Schema.Unknown,
      Schema.declare((value) => isSpec(name, value), { identifier: name }),
      {
        decode: (input, _, ast) => {
          const { outcome, warn } = parseSpec(name, input)
          if (!(outcome instanceof SpecError))
            return warn === Effect.void ? ParseResult.succeed(outcome) : Effect.as(warn, outcome)
          const issue = new ParseResult.Type(ast, input, problemOf(outcome))
          const [first, ...rest] = outcome.path
          return ParseResult.fail(
            first === undefined ? issue : new ParseResult.Pointer([first, ...rest], input, issue)
          )
        },
        encode: ParseResult.succeed
      }
    )
)

/** Every value at the current path or below it, since a misspelt key must get a warning. */
const leaves = (depth: number): Config.Config<ReadonlyArray<Leaf>> => {
  const own = Config.map(Config.option(Config.string()), (value) =>
    Option.toArray(value).map((text): Leaf => [[], text])
  )
  if (depth === 0) return own
  return Config.zipWith(own, Config.hashMap(leaves(depth - 1)), (here, children) => [
    ...here,
    ...[...children].flatMap(([key, below]) => below.map(([path, text]): Leaf => [[key, ...path], text]))
  ])
}

const leavesAt = (prefix: ReadonlyArray<string>): Config.Config<ReadonlyArray<Leaf>> =>
  prefix.reduceRight((config, segment) => Config.nested(config, segment), leaves(deepestLeaf))

const leavesUnder = (name: string): Config.Config<ReadonlyArray<Leaf>> =>
  name.includes("_")
    ? Config.zipWith(leavesAt([name]), leavesAt(name.split("_")), joinLeaves)
    : leavesAt([name])

/** `Config` readers: `SpecConfig.Listener("WEB")` reads `WEB_ADDRESS`, `WEB_OPTIONS_NO_DELAY` and so on, or `WEB` alone. */
export const SpecConfig: {
  readonly [Name in keyof Specs]: {
    /** Reads a description from the variables under `name`, such as `WEB_ADDRESS`, or from `WEB` alone. */
    (name: string): Config.Config<Specs[Name]>
  }
} = fromSpecs(
  (spec) =>
    (name: string): Config.Config<object> =>
      Config.mapOrFail(leavesUnder(name), (found): Either.Either<object, ConfigError.ConfigError> => {
        const { isUnset, outcome, warn } = parseLeaves(spec, found, name)
        // A Config runs no Effect here, so this goes to the default logger.
        Effect.runSync(warn)
        if (isUnset) return Either.left(ConfigError.MissingData([name], "Expected a description of a socket"))
        return outcome instanceof SpecError
          ? Either.left(ConfigError.InvalidData([name, ...outcome.path.map(String)], problemOf(outcome)))
          : Either.right(outcome)
      })
)

/**
 * Puts a schema on a codec, such as `Codec.ndjson()`. A frame that it refuses is a `CodecError` with reason
 * `"Malformed"` and the schema's error as its cause. The schema must be synchronous.
 */
export const withSchema: {
  <A, I>(schema: Schema.Schema<A, I>): (self: Codec<I, unknown>) => Codec<A>
  <A, I>(self: Codec<NoInfer<I>, unknown>, schema: Schema.Schema<A, I>): Codec<A>
} = dual(2, <A, I>(self: Codec<I, unknown>, schema: Schema.Schema<A, I>): Codec<A> =>
  defineCodec(() => transformed(formatOf(self), Schema.decodeUnknownSync(schema), Schema.encodeSync(schema)))
)
