// What the tests of TLS streams send.
import { randomBytes } from "node:crypto"

export const large = randomBytes(8 << 20)
