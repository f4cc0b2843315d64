import { AddressError } from "@sockstate/addr"
import { type Catalog, type Form, fromForms, isBlank } from "@sockstate/addr/siblings"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Schema from "effect/Schema"
import * as SchemaIssue from "effect/SchemaIssue"
import * as SchemaTransformation from "effect/SchemaTransformation"
import type { Codec } from "../../codec/codecTypes.js"
import { transformed } from "../../codec/custom.js"
import { defineCodec, formatOf } from "../../codec/Format.js"
import { SpecError } from "../../model/errors.js"
import { deepestLeaf, joinLeaves, type Leaf, mayHoldList, parseLeaves } from "../../spec/leaves.js"
import { fromSpecs, isSpec, parseSpec, problemOf, type Specs } from "../../spec/parse.js"
import type { Path } from "../../spec/scalars.js"

const schemaOf = (
  { description, identifier, is }: Form<object>,
  parse: (text: string) => object
): Schema.Codec<object, string> =>
  Schema.String.annotate({ title: identifier, description }).pipe(
    Schema.decodeTo(
      Schema.declare(is, { identifier, description, toFormatter: () => String }),
      SchemaTransformation.transformEffect({
        decode: (text: string) => {
          const outcome = parse(text)
          return outcome instanceof AddressError
            ? Effect.fail(new SchemaIssue.InvalidValue({ message: outcome.message }))
            : Effect.succeed(outcome)
        },
        encode: (address: object) => Effect.succeed(String(address))
      })
    )
  )

/** Schemas that decode addresses from text and encode them as canonical text. */
export const AddrSchema: { readonly [Name in keyof Catalog]: Schema.Codec<Catalog[Name], string> } =
  fromForms((form) => schemaOf(form, form.parse))

/** Reports a variable as missing whatever it holds, so that a default can stand in. An empty union takes no input. */
const missing = (name?: string): Config.Config<never> =>
  Config.schema(Schema.Union([]).annotate({ message: "Expected a value, but it is unset or empty" }), name)

/** `Config` readers: `AddrConfig.IpSocket("LISTEN")` reads the variable `LISTEN`. */
export const AddrConfig: {
  readonly [Name in keyof Catalog]: {
    /** Reads the variable `name`, and parses it as this kind of address. */
    (name?: string): Config.Config<Catalog[Name]>
  }
} = fromForms(
  (form) =>
    (name?: string): Config.Config<object> =>
      Config.flatMap(Config.String(name), (text) =>
        isBlank(text) && form.parseSetting(text) instanceof AddressError
          ? missing(name)
          : Config.schema<object>(schemaOf(form, form.parseSetting), name)
      )
)

const issueOf = (error: SpecError, ...prefix: Array<string>): SchemaIssue.Issue =>
  new SchemaIssue.Pointer(
    [...prefix, ...error.path],
    new SchemaIssue.InvalidValue({ message: problemOf(error) })
  )

/** Schemas that decode a description from an object, JSON text or an address, and encode it as plain JSON. */
export const SpecSchema: { readonly [Name in keyof Specs]: Schema.Codec<Specs[Name], unknown> } = fromSpecs(
  (name) =>
    Schema.Unknown.pipe(
      Schema.decodeTo(
        Schema.declare((value) => isSpec(name, value), { identifier: name }),
        SchemaTransformation.transformEffect<object, unknown>({
          decode: (input) => {
            const { outcome, warn } = parseSpec(name, input)
            return outcome instanceof SpecError ? Effect.fail(issueOf(outcome)) : Effect.as(warn, outcome)
          },
          encode: Effect.succeed
        })
      )
    )
)

const anything = Schema.UndefinedOr(Schema.String)

const orNothing = <A>(config: Config.Config<ReadonlyArray<A>>): Config.Config<ReadonlyArray<A>> =>
  Config.orElse(config, () => Config.succeed([]))

const keysAt = (path: Path, isList: boolean): Config.Config<Path> =>
  Config.map(
    Config.all([
      orNothing(Config.map(Config.schema(Schema.Record(Schema.String, anything), path), Object.keys)),
      isList
        ? orNothing(Config.map(Config.schema(Schema.Array(anything), path), (items) => [...items.keys()]))
        : Config.succeed([])
    ]),
    ([names, indexes]) => (names.length > 0 ? names : indexes)
  )

/** Every value at a path or below it, since a misspelt key must get a warning. */
const leavesAt = (prefix: Path, below: Path = []): Config.Config<ReadonlyArray<Leaf>> => {
  const path = [...prefix, ...below]
  const own = orNothing(
    Config.map(Config.schema(Schema.String, path), (text): Array<Leaf> => [[below.map(String), text]])
  )
  if (below.length >= deepestLeaf) return own
  return Config.flatMap(keysAt(path, mayHoldList(below)), (keys) =>
    Config.map(Config.all([own, ...keys.map((key) => leavesAt(prefix, [...below, key]))]), (lists) =>
      lists.flat()
    )
  )
}

const leavesUnder = (name: string): Config.Config<ReadonlyArray<Leaf>> =>
  name.includes("_")
    ? Config.map(Config.all([leavesAt([name]), leavesAt(name.split("_"))]), (both) => joinLeaves(...both))
    : leavesAt([name])

/** `Config` readers: `SpecConfig.Listener("WEB")` reads `WEB_ADDRESS`, `WEB_OPTIONS_NO_DELAY` and so on, or `WEB` alone. */
export const SpecConfig: {
  readonly [Name in keyof Specs]: {
    /** Reads a description from the variables under `name`, such as `WEB_ADDRESS`, or from `WEB` alone. */
    (name: string): Config.Config<Specs[Name]>
  }
} = fromSpecs(
  (spec) =>
    (name: string): Config.Config<unknown> =>
      Config.flatMap(leavesUnder(name), (leaves): Config.Config<unknown> => {
        const { isUnset, outcome, warn } = parseLeaves(spec, leaves, name)
        const warned = Config.mapEffect(Config.succeed(undefined), () => warn)
        return Config.flatMap(warned, (): Config.Config<unknown> => {
          if (isUnset) return missing(name)
          return outcome instanceof SpecError
            ? Config.fail(new Schema.SchemaError(issueOf(outcome, name)))
            : Config.succeed(outcome)
        })
      })
)

/**
 * Puts a schema on a codec, such as `Codec.ndjson()`. A frame that it refuses is a `CodecError` with reason
 * `"Malformed"` and the schema's error as its cause. The schema must be synchronous.
 */
export const withSchema: {
  <A, I>(schema: Schema.Codec<A, I>): (self: Codec<I, unknown>) => Codec<A>
  <A, I>(self: Codec<NoInfer<I>, unknown>, schema: Schema.Codec<A, I>): Codec<A>
} = dual(2, <A, I>(self: Codec<I, unknown>, schema: Schema.Codec<A, I>): Codec<A> =>
  defineCodec(() => transformed(formatOf(self), Schema.decodeUnknownSync(schema), Schema.encodeSync(schema)))
)
