// The length of an ECDSA signature varies by a few bytes, by a chance that no seed decides.

const recordTypes = { changeCipherSpec: 20, handshake: 22, encrypted: 23 }
const serverKeyExchange = 12
const certificateVerify = 15

/** What TLS 1.3 puts around the signature: the message's header, the algorithm, the length, the inner type and the tag. */
const overhead = 4 + 2 + 2 + 1 + 16

/** The longest signature on P-256, P-384 and P-521. One is hardly ever 6 bytes shorter. */
const longest = [72, 104, 139]

/** An RSA signature alone is this long. */
const shortestRsa = 256

/** Whether these bytes begin with a flight of a TLS handshake that is signed with ECDSA. */
export const isSignedWithEcdsa = (bytes: Uint8Array): boolean => {
  if (bytes[0] !== recordTypes.handshake && bytes[0] !== recordTypes.changeCipherSpec) return false
  for (let at = 0; at + 5 < bytes.length && bytes[at + 1] === 3;) {
    const [type, length, message] = [bytes[at], bytes[at + 3]! * 256 + bytes[at + 4]!, bytes[at + 5]]
    const isSignature =
      type === recordTypes.encrypted
        ? longest.some((most) => length - overhead <= most && length - overhead > most - 6)
        : type === recordTypes.handshake &&
          (message === serverKeyExchange || message === certificateVerify) &&
          length < shortestRsa &&
          // The Finished that follows ChangeCipherSpec is encrypted, so its first byte means nothing.
          bytes[at + 8] === length - 4 &&
          bytes[at + 7] === 0
    if (isSignature) return true
    at += 5 + length
  }
  return false
}
