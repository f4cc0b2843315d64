/**
 * Address schemas and `Config` readers for Effect 3.
 *
 * @module sockstate/addr/schema
 */
import * as Config from "effect/Config"
import * as ConfigError from "effect/ConfigError"
import * as Either from "effect/Either"
import * as ParseResult from "effect/ParseResult"
import * as Schema from "effect/Schema"
import { isBlank } from "./codecs/spellings.js"
import { AddressError } from "./model/AddressError.js"
import { type Catalog, fromForms } from "./schemas/catalog.js"

/** Schemas that decode addresses from text and encode them as canonical text, with JSON Schema and arbitraries. */
export const AddrSchema: { readonly [Name in keyof Catalog]: Schema.Schema<Catalog[Name], string> } =
  fromForms(({ arbitrary, description, identifier, is, jsonSchema, parse }) =>
    Schema.transformOrFail(
      Schema.String.annotations({
        title: identifier,
        description,
        jsonSchema: { type: "string", ...jsonSchema }
      }),
      Schema.declare(is, { identifier, description, arbitrary: () => arbitrary, pretty: () => String }),
      {
        decode: (text, _, ast) => {
          const outcome = parse(text)
          return outcome instanceof AddressError
            ? ParseResult.fail(new ParseResult.Type(ast, text, outcome.message))
            : ParseResult.succeed(outcome)
        },
        encode: (address) => ParseResult.succeed(String(address))
      }
    )
  )

const empty = "it is empty"

/** An item of an indexed list has a path that ends in `[0]` or the like. */
const isEmptyVariable = (error: ConfigError.ConfigError): boolean =>
  ConfigError.isInvalidData(error) && error.message === empty && !/\[\d+\]$/.test(error.path.at(-1) ?? "")

/**
 * Reports an empty variable as missing, so that a default can stand in. Under `Config.array` a reader is given each
 * item in turn, so this reads the whole variable again: one empty item must not replace a list with its default.
 */
const emptyAsMissing = (config: Config.Config<object>): Config.Config<object> =>
  Config.mapOrFail(
    Config.orElseIf(config, {
      if: isEmptyVariable,
      orElse: () => Config.map(Config.array(Config.string()), (items) => items.every(isBlank))
    }),
    (found): Either.Either<object, ConfigError.ConfigError> => {
      if (typeof found !== "boolean") return Either.right(found)
      return Either.left(
        found
          ? ConfigError.MissingData([], empty)
          : ConfigError.InvalidData([], "an item of the list is empty")
      )
    }
  )

/**
 * `Config` readers: `AddrConfig.IpSocket("LISTEN")` reads the variable `LISTEN`. An empty variable counts as unset,
 * except where it is a valid value, which it is for `Prefixes` and `Unix`.
 */
export const AddrConfig: {
  readonly [Name in keyof Catalog]: {
    /** Reads the variable `name`, and parses it as this kind of address. */
    (name?: string): Config.Config<Catalog[Name]>
  }
} = fromForms(({ parseSetting }) => (name?: string): Config.Config<object> => {
  const config = emptyAsMissing(
    Config.mapOrFail(Config.string(), (text) => {
      const outcome = parseSetting(text)
      return outcome instanceof AddressError
        ? Either.left(ConfigError.InvalidData([], isBlank(text) ? empty : outcome.message))
        : Either.right(outcome)
    })
  )
  return name === undefined ? config : Config.nested(config, name)
})
