import type * as Effect from "effect/Effect"
import { Contract } from "../engine/Contract.js"
import { dual } from "../engine/dual.js"
import { more, writing } from "../engine/operation.js"
import { numberOf } from "../engine/OwnedFd.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { wholeNumber } from "../model/arguments.js"
import { WriteError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type * as Fd from "../model/fdTypes.js"
import type { Connected, Socket } from "../model/types.js"
import { assertWhole, notePartialWrite } from "./partialWrites.js"
import { largestSend } from "./sendAttempt.js"

const regularFile = "The source must be a regular file that is open for reading."

const contract = new Contract({
  error: WriteError,
  syscall: "sendfile",
  action: "send a file",
  allowed: [{ states: ["Connected"], kinds: ["stream"] }],
  cures: { EBADF: regularFile, EINVAL: regularFile, ESPIPE: regularFile }
})

/** Options of {@link sendFile}. */
export interface SendFileOptions {
  /** Where to start in the file. Default 0. */
  readonly offset?: number | undefined
  /** How many bytes to send; a file that ends first fails with `"UnexpectedEnd"`. By default, all the rest. */
  readonly length?: number | undefined
}

/**
 * Writes a file's bytes without copying them through the process, with sendfile(2), and gives their count.
 * It is like `writeAll` in all else, and leaves the file's position alone. The disk is read on this thread,
 * up to 1 MiB at a time, so it suits files that are cached or on a fast disk.
 *
 * @category writing bytes
 */
export const sendFile: {
  (
    file: Fd.Owned | number,
    options?: SendFileOptions
  ): (self: Socket<Connected, "stream">) => Effect.Effect<number, WriteError>
  (
    self: Socket<Connected, "stream">,
    file: Fd.Owned | number,
    options?: SendFileOptions
  ): Effect.Effect<number, WriteError>
} = dual(1, "options", (self, file, options) =>
  fromOperation<number, WriteError>(contract, writing, self, (descriptor) => {
    const { endpoint, fd, kernel } = descriptor
    const offset = wholeNumber("offset", options?.offset ?? 0, 0, Number.MAX_SAFE_INTEGER)
    const rest = Number.MAX_SAFE_INTEGER - offset
    const length = wholeNumber("length", options?.length ?? rest, 0, rest)
    let written = 0
    return {
      attempt: () => {
        assertWhole(endpoint)
        const count = kernel.driver.sendfile(
          fd,
          numberOf(file, kernel),
          offset + written,
          Math.min(length - written, largestSend)
        )
        if (count < 0) return count
        written += descriptor.noteSent(count)
        if (written === length || (count === 0 && options?.length === undefined)) return written
        if (count === 0) throw refuse("UnexpectedEnd", `the file ended after ${written} of ${length} bytes`)
        return more
      },
      abandon: (fault) => notePartialWrite(endpoint, written, fault)
    }
  })
)
