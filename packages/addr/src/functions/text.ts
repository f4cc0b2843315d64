import type * as Effect from "effect/Effect"
import * as internal from "../codecs/parse.js"
import type { AddressError } from "../model/AddressError.js"
import { orThrow, toEffect } from "../model/outcome.js"
import type { Addr, Ip, Parsed, ParsedIp, Prefix } from "../model/types.js"

/** The longest text that the parsers look at. */
export const maxTextLength: number = internal.maxTextLength

/**
 * Parses a socket address: `"127.0.0.1:80"`, `"[fe80::1%2]:80"`, `"/run/app.sock"`, `"@name"` or `"unix:app.sock"`.
 * It is strict: no host names, spaces, leading zeros or short forms such as `127.1`. It never guesses, so a
 * relative path needs `./` or `unix:` before it.
 */
export const parse = <Text extends string>(text: Text): Effect.Effect<Parsed<Text>, AddressError> =>
  toEffect(() => internal.parseAddr(text) as Parsed<Text> | AddressError)

/** {@link parse} for constants: it throws the `AddressError`. */
export const unsafeParse = <Text extends string>(text: Text): Parsed<Text> =>
  orThrow(internal.parseAddr(text)) as Parsed<Text>

/** Parses an IP address with no port: `"10.0.0.1"` or `"ff02::1"`. */
export const parseIp = <Text extends string>(text: Text): Effect.Effect<ParsedIp<Text>, AddressError> =>
  toEffect(() => internal.parseIp(text) as ParsedIp<Text> | AddressError)

/** {@link parseIp} for constants: it throws the `AddressError`. */
export const unsafeParseIp = <Text extends string>(text: Text): ParsedIp<Text> =>
  orThrow(internal.parseIp(text)) as ParsedIp<Text>

/** The canonical text (RFC 5952 for IPv6). Parsing it gives an equal address, and it is safe to log. */
export const format = (address: Addr | Ip | Prefix): string => address.toString()
