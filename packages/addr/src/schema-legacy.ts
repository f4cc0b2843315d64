/**
 * Address schemas for apps on `@effect/schema`, whose schemas `effect/Schema` cannot use.
 *
 * @module sockstate/addr/schema-legacy
 */
import * as ParseResult from "@effect/schema/ParseResult"
import * as Schema from "@effect/schema/Schema"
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
