import { Effect, Schema } from "effect"
import { Codec } from "sockstate"
import { expect } from "vitest"
import { isEffect4, it, text } from "../../../../test/support/effect.js"

const entry = isEffect4 ? "../../src/entries/effect4.js" : "../../src/entries/schema.js"
const { withSchema } = await import(/* @vite-ignore */ entry)

it("a schema on a codec converts both ways, and refuses with its own error as the cause", function* () {
  const codec: any = Codec.ndjson().pipe(withSchema(Schema.Struct({ id: Schema.NumberFromString })))
  expect(text(yield* Codec.encode(codec, { id: 7 }))).toBe('{"id":"7"}\n')
  expect(yield* Codec.decode(codec, '{"id":"7"}\n')).toEqual([{ id: 7 }])
  const error = yield* Effect.flip(Codec.decode(codec, '{"id":"7"}\n{}\n'))
  expect(error).toMatchObject({ reason: "Malformed", offset: 11, message: expect.stringContaining("id") })
  expect(error.cause).toBeInstanceOf(Error)
  expect((yield* Effect.flip(Codec.encode(codec, { id: "7" }))).reason).toBe("InvalidArgument")
})
