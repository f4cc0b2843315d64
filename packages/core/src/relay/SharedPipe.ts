// splice(2) moves bytes between sockets without a copy, by way of a pipe. The addon leaves that empty after each call,
// so all relays share one, which lasts while any of them has used it.
import type { Result } from "@sockstate/native"
import { report } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Kernel } from "../engine/Kernel.js"

const pipes = new WeakMap<Kernel, { readonly ends: Int32Array; readonly users: Set<SharedPipe> }>()

/** One relay's hold on the pipe. */
export class SharedPipe {
  constructor(private readonly kernel: Kernel) {}

  /** As `Driver.splice`, which fills `report`. It gives zero where that cannot be used. */
  splice(source: Descriptor, sink: Descriptor, spill: Uint8Array): Result {
    const { driver } = this.kernel
    const isPlain = ({ endpoint, kernel }: Descriptor): boolean =>
      kernel === this.kernel && endpoint.isIp && !endpoint.isShared && endpoint.filter === undefined
    if (driver.splice === undefined || source.endpoint.drained || !isPlain(source) || !isPlain(sink)) return 0
    if (!pipes.has(this.kernel)) {
      const ends = new Int32Array(2)
      if (driver.pipe!(ends, spill.length) < 0) return 0
      pipes.set(this.kernel, { ends, users: new Set() })
    }
    const { ends, users } = pipes.get(this.kernel)!
    users.add(this)
    const count = driver.splice(source.fd, sink.fd, ends[0]!, ends[1]!, spill, report)
    // A protocol that has no splice.
    if (count === -driver.constants.EINVAL) return 0
    if (count > 0) this.kernel.spendBytes(count)
    return count
  }

  release(): void {
    const pipe = pipes.get(this.kernel)
    if (!pipe?.users.delete(this) || pipe.users.size > 0) return
    pipes.delete(this.kernel)
    for (const end of pipe.ends) this.kernel.driver.close(end)
  }
}
