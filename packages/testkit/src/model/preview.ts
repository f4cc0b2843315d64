const previewLength = 32

/** The start of some bytes, safe to print. */
export const preview = (bytes: Uint8Array): string => {
  const characters = Array.from(bytes.subarray(0, previewLength), (byte) =>
    byte >= 0x20 && byte < 0x7f && byte !== 0x22 && byte !== 0x5c
      ? String.fromCharCode(byte)
      : `\\x${byte.toString(16).padStart(2, "0")}`
  )
  return `"${characters.join("")}${bytes.length > previewLength ? "…" : ""}"`
}
