import * as Data from "effect/Data"
import { hidePassword, quote } from "./quote.js"

/** Text or bytes that are not a valid address. The message quotes the input and says what is wrong. */
export class AddressError extends Data.TaggedError("AddressError")<{
  /** The input, as text. */
  readonly input: string
  /** What is wrong with it. */
  readonly problem: string
  readonly message: string
}> {
  constructor(fields: { readonly input: string; readonly problem: string }) {
    super({
      ...fields,
      input: hidePassword(fields.input),
      message: `Invalid address ${quote(fields.input)}: ${fields.problem}`
    })
  }
}
