import { Readiness, type Result } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import { noBytes } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Filter } from "../engine/Filter.js"
import { maxVectors } from "../model/arguments.js"
import { receiveFromKernel } from "../stream/readAttempt.js"

/** The socket itself, as what lies beneath a filter. */
export class KernelWire implements Filter {
  constructor(private readonly descriptor: Descriptor) {}

  recv(into: Uint8Array, length: number, _peek: boolean, waits: boolean): Result {
    return receiveFromKernel(this.descriptor, waits, into, length, 0)
  }

  send(parts: ReadonlyArray<Uint8Array>): Result {
    const { fd, kernel } = this.descriptor
    const count =
      kernel.batch.takeSent() ??
      (parts.length === 1
        ? kernel.driver.send(fd, parts[0]!, 0, parts[0]!.length, 0)
        : kernel.driver.sendmsg(fd, parts.slice(0, maxVectors), 0, noBytes, noBytes))
    if (count > 0) kernel.spendBytes(count)
    else if (count === kernel.again) this.descriptor.watch(Readiness.writable)
    return count
  }

  flush(): Result {
    return 0
  }

  end(): Result {
    const { fd, kernel } = this.descriptor
    return kernel.driver.shutdown(fd, kernel.driver.constants.SHUT_WR)
  }

  absorb(): void {}

  stage(bytes: Uint8Array): void {
    this.descriptor.kernel.batch.stage(this.descriptor.fd, bytes)
  }

  onReady(readiness: number): number {
    return readiness
  }

  abandon(): void {}

  close(release: (result: Result) => Effect.Effect<void>): Effect.Effect<void> {
    return release(0)
  }
}
