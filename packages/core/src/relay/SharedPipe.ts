// splice(2) moves bytes between sockets without a copy, by way of a pipe. The addon leaves that empty after each call
// that succeeds, so all relays share one, which lasts while any of them has used it.
import type { Result } from "@sockstate/native"
import { report } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Kernel } from "../engine/Kernel.js"

const pipes = new WeakMap<Kernel, { readonly ends: Int32Array; readonly users: Set<SharedPipe> }>()

/** One relay's hold on the pipe. */
export class SharedPipe {
  private isRefused = false

  constructor(private readonly kernel: Kernel) {}

  /** As `Driver.splice`, which fills `report`. It gives zero where that cannot be used. */
  splice(source: Descriptor, sink: Descriptor, spill: Uint8Array): Result {
    const { driver } = this.kernel
    const isPlain = ({ endpoint, kernel }: Descriptor): boolean =>
      kernel === this.kernel && endpoint.isIp && !endpoint.isShared && endpoint.filter === undefined
    if (
      driver.splice === undefined ||
      this.isRefused ||
      source.endpoint.drained ||
      !isPlain(source) ||
      !isPlain(sink)
    )
      return 0
    if (!pipes.has(this.kernel)) {
      const ends = new Int32Array(2)
      if (driver.pipe!(ends, spill.length) < 0) return 0
      pipes.set(this.kernel, { ends, users: new Set() })
    }
    const { ends, users } = pipes.get(this.kernel)!
    users.add(this)
    const count = driver.splice(source.fd, sink.fd, ends[0]!, ends[1]!, spill, report)
    if (source.noteReceived(count, false) > 0) sink.noteSent(report[0]!)
    if (count >= 0 || count === this.kernel.again) return count
    // It may hold bytes now, which must never reach another connection.
    this.closePipe()
    // The protocol has no splice, or a sandbox refuses it. Nothing was moved.
    const { EINVAL, ENOSYS, EPERM } = driver.constants
    this.isRefused = count === -EINVAL || count === -ENOSYS! || count === -EPERM!
    return this.isRefused ? 0 : count
  }

  release(): void {
    const pipe = pipes.get(this.kernel)
    if (pipe?.users.delete(this) && pipe.users.size === 0) this.closePipe()
  }

  private closePipe(): void {
    for (const end of pipes.get(this.kernel)!.ends) this.kernel.driver.close(end)
    pipes.delete(this.kernel)
  }
}
