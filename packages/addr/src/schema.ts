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

/** `Config` readers: `AddrConfig.IpSocket("LISTEN")` reads the variable `LISTEN`. */
export const AddrConfig: {
  readonly [Name in keyof Catalog]: (name?: string) => Config.Config<Catalog[Name]>
} = fromForms(({ parseSetting }) => (name?: string): Config.Config<object> => {
  const config = Config.mapOrFail(Config.string(), (text) => {
    const outcome = parseSetting(text)
    return outcome instanceof AddressError
      ? Either.left(ConfigError.InvalidData([], outcome.message))
      : Either.right(outcome)
  })
  return name === undefined ? config : Config.nested(config, name)
})
