const typedArray: object = Object.getPrototypeOf(Uint8Array.prototype)

// Unlike `instanceof`, this admits the arrays of another realm, as in Jest, and no look-alike.
const typeOf = Object.getOwnPropertyDescriptor(typedArray, Symbol.toStringTag)!.get!

/** Whether a value is a Uint8Array that still has its memory. */
export const isBytes = (value: unknown): value is Uint8Array => {
  if (typeOf.call(value) !== "Uint8Array") return false
  // On Node 20, optimized code can read `length` as it was before a detach, and `byteLength` is a slow call.
  if ((value as Uint8Array)[0] !== undefined) return true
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
