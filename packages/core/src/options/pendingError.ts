import { noteErrno } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { sockopt } from "./access.js"
import { integer } from "./codecs.js"

const pendingError = sockopt("SOL_SOCKET", "SO_ERROR", integer(0, 4095))

/** Takes and clears the errno that the kernel has stored on a socket; 0 if there is none. */
export const takeErrno = (descriptor: Descriptor): number => {
  const errno = pendingError.get(descriptor)
  noteErrno(descriptor.endpoint, errno)
  return errno
}
