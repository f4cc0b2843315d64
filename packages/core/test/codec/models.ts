// Every combination of the codecs' options, each with a model that reads a whole stream at once and shares no code with
// the codec. Streams and values are Latin-1 strings, so that one character is one byte.
import { Effect } from "effect"
import fc from "fast-check"
import { Codec } from "sockstate"
import { captureLogs } from "../../../../test/support/effect.js"

/** A value, or an error as `!reason@offset`. One that ends with `+` was passed over, and any other error is the last. */
export type Event = string

export interface Case {
  readonly name: string
  readonly codec: Codec.Codec<any, any>
  readonly streams: fc.Arbitrary<string>
  readonly model: (stream: string) => Array<Event>
}

export const bytesOf = (stream: string) => new Uint8Array(Buffer.from(stream, "latin1"))
export const valueEvent = (value: unknown): Event =>
  `=${JSON.stringify(value instanceof Uint8Array ? Buffer.from(value).toString("latin1") : value)}`

/** A frame with wrong contents has no offset here, since the model does not look for the byte. */
export const errorEvent = ({ frame, offset, reason, skipped }: any): Event =>
  frame === undefined ? `!${reason}@${offset}${skipped ? "+" : ""}` : `!${reason}${skipped ? "+" : ""}`

/** What a Stream shows of some events: it logs a skipped over-long frame, and ends at any other error. */
export const asStreamed = (events: Array<Event>) => {
  const isLogged = (event: Event) => /^!LimitExceeded.*\+$/.test(event)
  const end = events.findIndex((event) => event.startsWith("!") && !isLogged(event))
  const seen = end < 0 ? events : events.slice(0, end + 1)
  return { events: seen.filter((event) => !isLogged(event)), warnings: seen.filter(isLogged).length }
}

const maxBytes = 4
const mark = "\xef\xbb\xbf"

const combinations = (choices: Record<string, Array<unknown>>): Array<any> =>
  Object.entries(choices).reduce<Array<object>>(
    (all, [name, values]) =>
      all.flatMap((each) => [each, ...values.map((value) => ({ ...each, [name]: value }))]),
    [{}]
  )

const madeOf = (...parts: Array<string>) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 16, size: "max" }).map((list) => list.join(""))

/** `ending` matches a delimiter, and `valueOf` gives the events of a frame that is within the limit. */
const endedModel =
  (options: any, ending: RegExp, valueOf: (frame: string) => Array<Event>, isText = false) =>
  (stream: string) => {
    const events: Array<Event> = []
    const hasMark = isText && options.encoding === undefined && stream.startsWith(mark)
    for (let at = hasMark ? 3 : 0; at < stream.length;) {
      const rest = stream.slice(at)
      const match = ending.exec(rest)
      const whole = match === null ? rest : rest.slice(0, match.index + match[0].length)
      const contents = match !== null ? rest.slice(0, match.index) : isText ? rest.replace(/\r$/, "") : rest
      const isCut = match === null && options.unterminated === undefined
      // A stream that is cut within a delimiter has not shown that those bytes are contents.
      const certain = isCut && !isText ? contents.replace(/--?$/, "") : contents
      if (certain.length > maxBytes) {
        events.push(`!LimitExceeded@${at}${options.tooLong ? "+" : ""}`)
        if (!options.tooLong) return events
      } else if (!isCut) events.push(...valueOf(options.keepDelimiter ? whole : contents))
      if (isCut) return [...events, `!UnexpectedEnd@${at}`]
      at += whole.length
    }
    return events
  }

const textOf = (options: any, frame: string) =>
  options.encoding
    ? frame
    : new TextDecoder("utf-8", { fatal: !options.invalid, ignoreBOM: true }).decode(bytesOf(frame))

const orMalformed = (events: (frame: string) => Array<Event>) => (frame: string) => {
  try {
    return events(frame)
  } catch {
    return ["!Malformed+"]
  }
}

const marked = (streams: fc.Arbitrary<string>) =>
  fc.tuple(fc.constantFrom("", mark, "\xef", "\xef\xbb"), streams).map((parts) => parts.join(""))

const ends = { tooLong: ["skip"], unterminated: ["deliver"] }

const lines = combinations({ ...ends, keepDelimiter: [true], invalid: ["replace"], encoding: ["latin1"] })
  .filter(({ encoding, invalid }) => !(encoding && invalid))
  .map((options) => ({
    name: `lines ${JSON.stringify(options)}`,
    codec: Codec.lines({ ...options, maxBytes }),
    streams: marked(madeOf("a", "bc", "\n", "\n", "\r\n", "\r", "\xc3\xa9", "\x80", mark)),
    model: endedModel(
      options,
      /\r?\n/,
      orMalformed((frame) => [valueEvent(textOf(options, frame))]),
      true
    )
  }))

const ndjson = combinations({
  ...ends,
  invalid: ["replace"],
  parse: [(line: string) => [JSON.parse(line)]]
}).map((options) => ({
  name: `ndjson with ${Object.keys(options).join(", ")}`,
  codec: Codec.ndjson({ ...options, maxBytes }),
  streams: marked(madeOf("1", "23", "\n", "\n", "\r\n", " ", '"\x80"', "\r")),
  model: endedModel(
    options,
    /\r?\n/,
    orMalformed((frame) =>
      frame.trim() === "" ? [] : [valueEvent((options.parse ?? JSON.parse)(textOf(options, frame)))]
    ),
    true
  )
}))

const delimited = combinations({ ...ends, keepDelimiter: [true] }).flatMap((options) =>
  (
    [
      ["--x", /--x/, madeOf("a", "bc", "-", "--x", "--x", "x")],
      [["\r\n", "\r", ",", "--x", "-"], /\r\n|--x|[\r,-]/, madeOf("a", "bcd", "\r", "\n", ",", "-", "--x")]
    ] as const
  ).map(([delimiter, ending, streams]) => ({
    name: `delimited ${JSON.stringify([delimiter, options])}`,
    codec: Codec.delimited(delimiter, { ...options, maxBytes }),
    streams,
    model: endedModel(options, ending, (frame) => [valueEvent(frame)])
  }))
)

const fields: Record<string, (length: number) => string> = {
  u8: (length) => String.fromCharCode(length),
  u64be: (length) => String.fromCharCode(length).padStart(8, "\0"),
  u64le: (length) => String.fromCharCode(length).padEnd(8, "\0"),
  varint: (length) => `${String.fromCharCode(0x80 | length)}\0`
}

/** Whole frames, of which the last may lack one byte of its contents. */
const sized = combinations({ tooLong: ["skip"], keepLengthField: [true], offset: [1] }).flatMap((options) =>
  Object.entries(fields).map(([format, field]) => {
    const [header, adjustment] = options.offset ? ["T", -2] : ["", 0]
    const start = header.length + field(0).length
    const model = (stream: string) => {
      const events: Array<Event> = []
      for (let at = 0; at < stream.length;) {
        const length = stream.charCodeAt(at + (format === "u64be" ? start - 1 : header.length)) % 128
        const end = at + start + length + adjustment
        const value = header + stream.slice(at + start, end)
        if (header.length + length + adjustment > maxBytes) {
          events.push(`!LimitExceeded@${at}${options.tooLong ? "+" : ""}`)
          if (!options.tooLong) return events
        } else if (end <= stream.length)
          events.push(valueEvent(options.keepLengthField ? stream.slice(at, end) : value))
        if (end > stream.length) events.push(`!UnexpectedEnd@${at}`)
        at = end
      }
      return events
    }
    return {
      name: `lengthPrefixed ${JSON.stringify([format, options])}`,
      codec: Codec.lengthPrefixed(format as any, { ...options, adjustment, maxBytes }),
      streams: fc.tuple(fc.array(fc.nat(7), { maxLength: 4 }), fc.boolean()).map(([lengths, isCut]) => {
        const stream = lengths
          .map((length) => header + field(length - adjustment) + "\x01".repeat(length))
          .join("")
        return isCut && lengths.at(-1) ? stream.slice(0, -1) : stream
      }),
      model
    }
  })
)

export const cases: Array<Case> = [...lines, ...ndjson, ...delimited, ...sized]

/** A stream in the pieces that `cuts` gives: bit `n` of it cuts after byte `n`. */
export const cut = (stream: string, cuts: bigint): Array<Uint8Array> => {
  const pieces = [""]
  for (const [index, byte] of [...stream].entries()) {
    pieces[pieces.length - 1] += byte
    if ((cuts >> BigInt(index)) & 1n) pieces.push("")
  }
  return pieces.filter((piece) => piece !== "").map(bytesOf)
}

export const anyCuts = fc.oneof(fc.constantFrom(0n, -1n), fc.bigInt({ min: 0n, max: 2n ** 64n }))

/** Runs a Stream or an Effect of values, and gives its events and how many warnings it logged. */
export const observe = (
  run: (onValue: (value: unknown) => Effect.Effect<unknown>) => Effect.Effect<unknown, any, any>
) =>
  Effect.gen(function* () {
    const events: Array<Event> = []
    const { logged, next } = yield* captureLogs
    const program = run((value) => Effect.sync(() => events.push(valueEvent(value))))
    yield* logged(
      Effect.match(program, { onSuccess() {}, onFailure: (error) => events.push(errorEvent(error)) })
    )
    yield* logged(Effect.logInfo("end"))
    let warnings = 0
    while (((yield* next) as any).level.startsWith("warn")) warnings++
    return { events, warnings }
  })
