import { sockopt } from "./access.js"
import { linger } from "./codecs.js"

/** `SO_LINGER`, as the library itself reads and sets it. */
export const lingering = sockopt("SOL_SOCKET", "SO_LINGER", linger)
