/** The option of every codec whose frames vary in length. */
export interface Limit {
  /** The longest frame, sent or received, without its delimiter or length field. Default 1 MiB. */
  readonly maxBytes?: number | undefined
}

/** Options of `Codec.delimited`. */
export interface DelimitedOptions extends Limit {
  /**
   * What becomes of a received frame that is longer than `maxBytes`. With `"fail"`, the default, nothing after it can be
   * read. With `"skip"` it is reported once, by a `CodecError` that has `skipped` set, and discarded as it arrives.
   */
  readonly tooLong?: "fail" | "skip" | undefined
  /** With `"deliver"`, the last frame of a stream needs no delimiter. With `"fail"`, the default, that is `"UnexpectedEnd"`. */
  readonly unterminated?: "fail" | "deliver" | undefined
  /** A value includes its delimiter, so one that is sent must end with its own. Default false. */
  readonly keepDelimiter?: boolean | undefined
}

/** Options of `Codec.lines`. */
export interface LinesOptions extends DelimitedOptions {
  /** What ends a line that is sent. Default `"\n"`. Either ends one that is received. */
  readonly ending?: "\n" | "\r\n" | undefined
  /** The encoding in both directions. Default `"utf8"`. A character that Latin-1 (ISO 8859-1) lacks is not sent. */
  readonly encoding?: "utf8" | "latin1" | undefined
  /** With `"replace"`, bytes that are not UTF-8 become U+FFFD. With `"fail"`, the default, their line is `"Malformed"`. */
  readonly invalid?: "fail" | "replace" | undefined
}

/** Options of `Codec.ndjson`. */
export interface NdjsonOptions extends Pick<
  LinesOptions,
  "maxBytes" | "tooLong" | "unterminated" | "invalid"
> {
  /** Makes the value of a line that is not blank, and throws to refuse it. Default `JSON.parse`. */
  readonly parse?: ((line: string) => unknown) | undefined
}

/** Options of `Codec.lengthPrefixed`. */
export interface LengthPrefixedOptions extends Pick<DelimitedOptions, "maxBytes" | "tooLong"> {
  /** How many bytes come before the length field. Default 0. */
  readonly offset?: number | undefined
  /** What to add to the field to get the number of bytes after it. Default 0. */
  readonly adjustment?: number | undefined
  /** A value is the whole frame, so one that is sent must hold its own length field. Default false. */
  readonly keepLengthField?: boolean | undefined
}
