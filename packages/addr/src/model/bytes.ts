const typedArray: object = Object.getPrototypeOf(Uint8Array.prototype)

// Unlike `instanceof`, this admits the arrays of another realm, as in Jest, and no look-alike.
const typeOf = Object.getOwnPropertyDescriptor(typedArray, Symbol.toStringTag)!.get!

/** Whether a value is a Uint8Array that still has its memory. */
export const isBytes = (value: unknown): value is Uint8Array => {
  if (typeOf.call(value) !== "Uint8Array") return false
  // Not `length`, which optimized code on Node 20 can read as it was before a detach.
  if ((value as Uint8Array).byteLength > 0) return true
  try {
    // It throws if the buffer was detached, or shrank from under the view.
    return (value as Uint8Array).at(0) === undefined
  } catch {
    return false
  }
}

/** What a value that {@link isBytes} refuses should have been. */
export const expectedBytes = (value: unknown): string =>
  typeOf.call(value) === "Uint8Array" ? "a Uint8Array whose buffer is not detached or shrunk" : "a Uint8Array"
